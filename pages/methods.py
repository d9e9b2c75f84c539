"""Methods: the solvers side by side, and the model that they solve."""

import streamlit as st

from locinv.ui import layout, session
from locinv.ui.methods.formulas import formulas
from locinv.ui.methods.trial import trial_controls, trial_view

layout.heading("Methods", "How fast each solver gets how close, on the present scenario.")

with st.sidebar:
    choices = trial_controls()
    run = st.button(
        "Run",
        type="primary",
        icon=":material/play_arrow:",
        disabled=not choices["methods"],
        width="stretch",
    )

trial_view(session.applied(), choices, run)
formulas()
