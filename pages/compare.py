"""Saved scenarios side by side, against the reference."""

import streamlit as st

from locinv.analysis.narrative import safe_sites
from locinv.charts.comparison import site_grid, stacked_costs
from locinv.charts.difference import maps_alike
from locinv.report.scoreboard import scoreboard
from locinv.ui import layout, session
from locinv.ui.figures import show
from locinv.ui.library import saved_scenarios
from locinv.ui.reporting import comparison_button
from locinv.ui.text import escape
from locinv.ui.whatifs.choosing import chosen_cases
from locinv.ui.whatifs.detail import what_changes

top = st.container(horizontal=True, vertical_alignment="center")
with top:
    layout.heading("Compare", "What each scenario changes, and which differences are real.")
cases = chosen_cases()

if cases:
    with top:
        comparison_button(cases)
    with layout.card("scoreboard"):
        st.html(scoreboard(cases))

    changes, costs, maps, sites = st.tabs(
        ["What changes", "Costs", "Maps", "Sites chosen"], key="compare-view", on_change="rerun"
    )
    if changes.open:
        with changes:
            what_changes(cases)
    if costs.open:
        with costs, layout.card("costs", "Yearly cost by category"):
            named = [(case.name, case.pricing) for case in cases]
            show(stacked_costs(named, units=session.instance().settings.units), key="stacked-costs")
    if maps.open:
        columns = maps.columns(2)
        for n, (case, chart) in enumerate(zip(cases, maps_alike(cases), strict=True)):
            with columns[n % 2], layout.card(f"network-{n}", case.name):
                show(chart, key=f"network-{n}")
    if sites.open:
        with sites, layout.card("sites", "Which sites are chosen"):
            st.markdown(escape(safe_sites(cases)))
            show(site_grid(cases), key="site-grid")

if session.saved():
    with layout.card("library", "Saved scenarios"):
        saved_scenarios()
