"""Methods: the solvers side by side, and the model that they solve."""

import streamlit as st

from locinv.ui import layout
from locinv.ui.methods import running
from locinv.ui.methods.choices import trial_controls
from locinv.ui.methods.comparison import comparison
from locinv.ui.methods.formulas import formulas
from locinv.ui.methods.model_download import model_download
from locinv.ui.methods.refinement import refinement

TABS = ("Comparison", "Outer approximation", "Model")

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
if run and choices:
    running.start(running.COMPARISON, choices)
    st.session_state["methods-tab"] = TABS[0]

compared, outer, model = st.tabs(TABS, key="methods-tab", on_change="rerun")
if compared.open:
    with compared:
        comparison(choices)
if outer.open:
    with outer:
        refinement()
if model.open:
    with model:
        model_download()
        formulas()
