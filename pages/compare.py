"""Saved scenarios side by side, against a baseline."""

import streamlit as st

from locinv.analysis.comparison import difference
from locinv.analysis.narrative import safe_sites, story
from locinv.charts.comparison import site_grid, stacked_costs, waterfall
from locinv.charts.difference import difference_map, maps_alike, moved_demand
from locinv.report.scoreboard import scoreboard
from locinv.ui import layout, session
from locinv.ui.figures import show
from locinv.ui.library import saved_scenarios
from locinv.ui.reporting import comparison_button
from locinv.ui.text import escape
from locinv.ui.whatifs.choosing import chosen_cases
from locinv.ui.whatifs.detail import is_it_real, keep_or_change, pick_other

top = st.container(horizontal=True, vertical_alignment="center")
with top:
    layout.heading("Compare", "What each scenario changes, and which differences are real.")
with st.container():
    cases = chosen_cases()

if cases:
    baseline, *others = cases
    with top:
        comparison_button(cases)
    with layout.card("scoreboard"):
        st.html(scoreboard(cases))
    with layout.card("costs", "Yearly cost by category"):
        show(stacked_costs([(case.name, case.pricing) for case in cases]), key="stacked-costs")

    across = 2 if len(cases) in (2, 4) else 3
    for n, (case, chart) in enumerate(zip(cases, maps_alike(cases, across), strict=True)):
        if n % across == 0:
            columns = st.columns(across)
        with columns[n % across], layout.card(f"network-{n}", case.name):
            show(chart, key=f"network-{n}")

    with layout.card("sites", "Which sites are chosen"):
        st.caption(escape(safe_sites(cases)))
        show(site_grid(cases), key="site-grid")

    st.subheader(
        f"From {escape(baseline.name)} to…" if others[1:] else "What changes", anchor=False
    )
    other = pick_other(others)
    change = difference(baseline.design, other.design, other.instance)
    left, right = st.columns(2)
    with left, layout.card("story", "In words"):
        st.markdown(layout.bullets(story(baseline, other)))
        is_it_real(baseline, other)
    with right, layout.card("waterfall", "From one cost to the other"):
        show(waterfall(baseline, other), key="waterfall")

    left, right = st.columns([3, 2])
    with left, layout.card("difference", "What changes on the map"):
        show(difference_map(baseline, other, height=390), key="difference-map")
    with right, layout.card("flows", "Demand that moves"):
        if change.demand_moved:
            show(moved_demand(baseline, other, height=390), key="moved-demand")
        else:
            st.caption("No demand moves from one DC to another.")

    if other.result is not None:
        with layout.card("keep", "Keep the network, or change it?"):
            keep_or_change(baseline, other)

if session.saved():
    with layout.card("library", "Saved scenarios"):
        saved_scenarios()
