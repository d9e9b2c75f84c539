"""The home page: change the scenario on the left, and see its best design on the right."""

import streamlit as st

from locinv.ui import layout, reference, session
from locinv.ui.design import effort, rules, sliders
from locinv.ui.design.answer import answer
from locinv.ui.design.details import details
from locinv.ui.design.toolbar import toolbar

session.tab().ensure_solved()

with st.sidebar:
    sliders.service()
    sliders.capacity()
    layout.fold("Demand and costs", sliders.demand_and_costs)
    layout.fold("Sites and rules", rules.sites_and_rules)
    if len(reference.choices()) > 1:
        layout.fold("Reference", reference.picker)
    layout.fold("Solver", effort.solver_settings)

toolbar()
answer()
details()
