"""A sweep's charts as they fill in, and opening one of its points as a scenario."""

from collections.abc import Callable, Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from locinv.analysis.parameters import wording
from locinv.analysis.sensitivity import Plan
from locinv.analysis.sweep import Point
from locinv.charts.assignment import assignment_map
from locinv.charts.sensitivity import heat_map, tornado
from locinv.charts.sweep import Curves
from locinv.jobs import Job
from locinv.report.sweeps import sweep_note, sweep_table, sweep_title, switch_lines
from locinv.ui import layout, session
from locinv.ui.figures import show, show_when_changed
from locinv.ui.guard import guarded
from locinv.ui.tables import show_table
from locinv.ui.text import escape
from locinv.ui.whatifs.sweeping import found_by


def draw_sweep(job: Job) -> None:
    """The charts. A click on any point offers it as a scenario."""
    plan, points = found_by(job)
    if not points:
        return

    def chart(key: str, title: str, build: Callable[[], go.Figure]) -> None:
        with layout.card(key, title):
            clicked = show_when_changed(build, points, key=key, clickable=True)
        if clicked is not None and not job.active:
            _offer(plan, points[int(clicked)])

    hint = "" if job.active else " Click a point to open it as a scenario."
    st.caption(escape(sweep_note(plan, points) + hint))
    if len(plan.axes) == 1:
        curves = Curves(plan, points)
        left, right = st.columns(2)
        with left:
            chart("total-cost", "Yearly cost", curves.total_cost)
        with right:
            chart("frontier", "Cost against delivery on time", curves.frontier)
        chart("open-dcs", "Open DCs, as thick as their capacity", curves.open_dcs)
        chart("by-category", "Cost by category", curves.by_category)
    elif plan.axes:
        chart("heat-map", sweep_title(plan), partial(heat_map, plan, points))
    else:
        chart("tornado", sweep_title(plan), partial(tornado, plan, points))


def list_switches(plan: Plan, points: Sequence[Point]) -> None:
    lines = [f"- **{escape(at)}**: {escape(what)}" for at, what in switch_lines(plan, points)]
    with layout.card("switches", "Where the network changes"):
        st.markdown("\n".join(lines) or "Nowhere: the same DCs stay open, at the same levels.")


def list_points(plan: Plan, points: Sequence[Point]) -> None:
    with layout.card("points", "All points"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            labels = [wording(point.parameters) or "No change" for point in points]
            label = st.selectbox("Point", labels, label_visibility="collapsed")
            if st.button("Look at this point"):
                _offer(plan, points[labels.index(label)])
        show_table(sweep_table(plan.instance, points), key="sweep-table", file_name="sweep.csv")


@st.dialog("A point of the sweep", width="medium")
def _offer(plan: Plan, point: Point) -> None:
    result = point.result(plan.instance)
    st.markdown(f"**{escape(point.scenario.name)}**  \n{escape(result.summary())}")
    if result.pricing is not None:
        show(assignment_map(result.instance, result.pricing, height=380), key="point-map")
    with st.container(horizontal=True), guarded():
        if st.button("Open as a scenario", type="primary"):
            session.set_scenario(point.scenario, result)
            st.switch_page("pages/design.py")
        if st.button("Save for comparing"):
            session.notify(f"Saved “{session.save(point.scenario, result).name}”.")
            st.rerun()
