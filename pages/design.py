"""The home page: change the scenario on the map or in the sidebar, and see its best design."""

import streamlit as st

from locinv.ui import layout, reference, session
from locinv.ui.design import effort, rules, sliders, targets
from locinv.ui.design.answer import answer
from locinv.ui.design.details import details
from locinv.ui.design.freedom import freedom_switch
from locinv.ui.design.service import has_service
from locinv.ui.design.toolbar import toolbar

session.tab().ensure_solved()

with st.sidebar:
    freedom_switch()
    sliders.service()
    sliders.capacity()
    layout.fold("Demand and costs", sliders.demand_and_costs)
    layout.fold("Sites and capacity", rules.sites_and_capacity)
    if has_service(session.instance()):
        layout.fold("Delivery targets", targets.delivery_targets)
    if len(reference.choices()) > 1:
        layout.fold("Reference", reference.picker)
    layout.fold("Solver", effort.solver_settings)

toolbar()
answer()
details()
