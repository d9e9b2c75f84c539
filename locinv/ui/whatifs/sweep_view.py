"""A sweep's charts as they fill in, and opening one of its points as a scenario."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import cast

import plotly.graph_objects as go
import streamlit as st

from locinv.analysis.comparison import Case
from locinv.analysis.narrative import cost_sentence, split_sentence
from locinv.analysis.parameters import wording
from locinv.analysis.sensitivity import Plan, SweepRun, steady_sites
from locinv.analysis.sweep import Point
from locinv.charts.assignment import assignment_map
from locinv.charts.sensitivity import heat_map, tornado
from locinv.charts.sweep import Curves
from locinv.report.sweeps import (
    cost_title,
    has_frontier,
    reference_note,
    steady_note,
    sweep_note,
    sweep_table,
    sweep_title,
    switch_lines,
)
from locinv.report.tables import to_read
from locinv.ui import layout, reference, session
from locinv.ui.figures import show, show_when_changed
from locinv.ui.guard import guarded
from locinv.ui.tables import show_table
from locinv.ui.text import escape
from locinv.workspace.outcomes import SavedOutcome


def draw_sweep(saved: SavedOutcome, running: bool) -> None:
    """The charts. A click on any point offers it as a scenario."""
    plan, points = cast(SweepRun, saved.outcome)
    versus = _reference_for(plan)
    inputs = points, versus and (versus.name, versus.cost, versus.floor)

    def chart(key: str, title: str, build: Callable[[], go.Figure], note: str = "") -> None:
        with layout.card(key, title):
            clicked = show_when_changed(build, inputs, key=key, clickable=True)
            if note:
                st.caption(escape(note))
        if clicked is not None and not running:
            _offer(plan, points[int(clicked)])

    hint = "" if running else " Click a point to open it as a scenario."
    origin = f" {reference_note(plan, points, versus)}" if versus else ""
    st.caption(escape(sweep_note(plan, points) + origin + hint))
    if len(plan.axes) == 1:
        curves = Curves(plan, points, versus)
        left, *right = st.columns(2 if has_frontier(plan) else 1)
        with left:
            chart("total-cost", cost_title(plan), curves.total_cost)
        if right:
            with right[0]:
                chart("frontier", "Cost against delivery on time", curves.frontier)
        steady, title = (
            steady_sites(points),
            f"DCs that change, as thick as their {curves.scale.by}",
        )
        if any(len(point.levels) > len(steady) for point in points):
            chart("changing-dcs", title, curves.open_dcs, steady_note(points))
        chart("by-category", "Cost by category", curves.by_category)
    elif plan.axes:
        chart("heat-map", sweep_title(plan), partial(heat_map, plan, points, versus))
    else:
        chart("tornado", sweep_title(plan), partial(tornado, plan, points, versus))
    if not running:
        if len(plan.axes) == 1:
            _list_switches(plan, points)
        _list_points(plan, points)


def _list_switches(plan: Plan, points: Sequence[Point]) -> None:
    lines = [f"- **{escape(at)}**: {escape(what)}" for at, what in switch_lines(plan, points)]
    with layout.card("switches", "Where the network changes"):
        st.markdown("\n".join(lines) or "Nowhere: the same DCs stay open, at the same levels.")


def _list_points(plan: Plan, points: Sequence[Point]) -> None:
    with layout.card("points", "All points"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            labels = [wording(point.parameters) or "No change" for point in points]
            label = st.selectbox("Point", labels, label_visibility="collapsed")
            if st.button("Look at this point"):
                _offer(plan, points[labels.index(label)])
        table = to_read(sweep_table(plan.instance, points, _reference_for(plan)), plan.applied)
        show_table(table, key="sweep-table", file_name="sweep.csv")


def _reference_for(plan: Plan) -> Case | None:
    """None for a sweep of data that has since been edited."""
    return reference.case() if plan.instance == session.instance() else None


@st.dialog("A point of the sweep", width="medium")
def _offer(plan: Plan, point: Point) -> None:
    result = point.result(plan.instance)
    st.markdown(f"**{escape(point.scenario.name)}**  \n{escape(result.summary())}")
    if result.pricing is not None:
        if versus := _reference_for(plan):
            case = Case.solved(point.scenario, result)
            st.markdown(escape(f"{cost_sentence(versus, case)} {split_sentence(versus, case)}"))
        show(assignment_map(result.instance, result.pricing, height=380), key="point-map")
    with st.container(horizontal=True), guarded():
        if st.button("Open as a scenario", type="primary"):
            session.set_scenario(point.scenario, result)
            st.switch_page("pages/design.py")
        if st.button("Save for comparing"):
            session.notify(f"Saved “{session.save(point.scenario, result).name}”.")
            st.rerun()
