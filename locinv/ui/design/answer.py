"""The top of the Design page, which follows a solve as it runs."""

import streamlit as st

from locinv.charts.assignment import assignment_map
from locinv.charts.convergence import convergence
from locinv.charts.costs import cost_by_category
from locinv.model import Result
from locinv.ui import layout, session, tasks
from locinv.ui.design.headline import headline
from locinv.ui.design.site import site_panel
from locinv.ui.design.status import problems, status_bar
from locinv.ui.design.today import priced_today
from locinv.ui.desk import Desk
from locinv.ui.figures import show_when_changed
from locinv.ui.text import escape

FIRST_DESIGN_SECONDS = 0.5  # waiting this long is quicker than drawing the old design first
CUSTOMERS_DRAWN_A_SECOND = 1000  # a large map follows a solve less often, to keep the page lively


def answer() -> None:
    desk = session.desk()
    inputs = desk.scenario, desk.solve
    if desk.solve is not None:
        desk.solve.await_design(FIRST_DESIGN_SECONDS)

    def view() -> None:
        if (desk.scenario, desk.solve) != inputs:
            st.rerun()  # one of the buttons here has changed what the rest of the page shows
        with st.container(key="answer"):
            _view(desk)

    tasks.live(desk.solve.job if desk.solve else None, view)


def _view(desk: Desk) -> None:
    solving = desk.solving  # asked first, so that an unfinished design is never called final
    best = desk.best
    shown = best if best is not None and best.design is not None else desk.previous
    stale = shown is not None and shown is not best
    before = desk.previous.pricing if desk.previous and not stale else None
    today = None if shown is None else priced_today(shown.instance)
    layout.figures(headline(shown, before, today), stale=stale)

    with st.container(key="problems"):
        if not solving:
            problems(desk, best)
    left, right = st.columns([7, 3])
    with left, layout.card("map"):
        status_bar(desk, best, solving=solving, stale=stale)
        _map(desk, shown)
    with right:
        if desk.selected in desk.instance.dcs.row:
            site_panel(desk, desk.selected, None if stale else shown)
        elif shown is not None:
            _charts(shown)


def _map(desk: Desk, shown: Result | None) -> None:
    instance, design = (shown.instance, shown.design) if shown else (desk.applied, None)
    pricing = shown.pricing if shown else None
    version: object = design
    pause = len(instance.customers) / CUSTOMERS_DRAWN_A_SECOND
    if design and desk.solve and desk.solving and pause > tasks.REFRESH_SECONDS:
        version = desk.solve.job.seconds // pause
    clicked = show_when_changed(
        lambda: assignment_map(instance, pricing, selected=desk.selected),
        (instance, version, desk.selected),
        key="map",
        clickable=True,
    )
    if clicked is not None:
        desk.selected = None if clicked == desk.selected else clicked
        st.rerun()


def _charts(result: Result) -> None:
    if (pricing := result.pricing) is None:
        return
    with layout.card("categories", "Where the money goes"):
        show_when_changed(lambda: cost_by_category(pricing), pricing.costs, key="categories")
    with layout.card("convergence", "Cost and lower bound"):
        if history := result.history:
            show_when_changed(
                lambda: convergence({result.method: history}), history, key="convergence"
            )
        else:
            st.caption("This run has reported no progress.")
        for note in result.notes:
            st.caption(escape(note))
