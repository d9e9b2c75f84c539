"""Assumptions: change the starter values, and see which of them matter."""

import streamlit as st

from locinv.data.starter_values import other_assumptions
from locinv.ui import layout, session
from locinv.ui.assumptions.effects import show_effects
from locinv.ui.assumptions.form import starter_form

instance = session.instance()
with st.container(horizontal=True):
    layout.heading("Assumptions", "Figures that your files lack, and which of them to go and find.")
    st.page_link("pages/design.py", label="Back to the map", icon=":material/arrow_back:")

if not instance.starter_values:
    layout.empty_state("No figure is a starter value", "The Data page has every figure in use.")
left, right = st.columns([11, 10])
if notes := other_assumptions(instance):
    st.expander("How the files were read").markdown(layout.bullets(notes))
if instance.starter_values:
    with left, layout.card("starter-values", "Starter values"):
        st.caption("Type over any of them. Tick **Known** once a figure is no longer a guess.")
        starter_form()
    with right, layout.card("starter-effects", "Which of them matter"):
        show_effects()
