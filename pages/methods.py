"""Methods: the solvers side by side, and the model that they solve."""

import streamlit as st

from locinv.ui import layout, session
from locinv.ui.methods.formulas import formulas
from locinv.ui.methods.trial import trial_controls, trial_view

layout.heading("Methods", "How close each solver gets on the present scenario, and how soon.")

with st.sidebar:
    choices = trial_controls()
    run = st.button(
        "Run",
        type="primary",
        icon=":material/play_arrow:",
        disabled=choices is None,
        width="stretch",
    )

trial_view(session.applied(), choices, run)
formulas()
