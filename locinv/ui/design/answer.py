"""The top of the Design page, which follows a solve as it runs."""

import streamlit as st

from locinv.analysis.capacity import rule_warning
from locinv.analysis.comparison import Case
from locinv.analysis.narrative import measured_from, split_sentence
from locinv.charts.assignment import assignment_map
from locinv.charts.convergence import convergence
from locinv.charts.costs import cost_by_category
from locinv.model import Result
from locinv.ui import layout, reference, session, tasks
from locinv.ui.assumptions import site_counts
from locinv.ui.design.headline import NAME_ROOM, headline
from locinv.ui.design.site import site_panel
from locinv.ui.design.status import problems, status_bar
from locinv.ui.figures import show_when_changed
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape

FIRST_DESIGN_SECONDS = 0.5  # waiting this long is quicker than drawing the old design first
CUSTOMERS_DRAWN_A_SECOND = 1000  # a large map follows a solve less often, to keep the page lively


def answer() -> None:
    tab = session.tab()
    inputs = tab.scenario, tab.solve
    if tab.solve is not None:
        tab.solve.await_design(FIRST_DESIGN_SECONDS)
    # The working scenario has the cores first.
    job = tab.solve.job if tab.solve and tab.solving else reference.ensure_solved()
    versus, waiting = reference.case(), job is not None and job.active
    job = job if waiting else site_counts.running_job()

    def view() -> None:
        if (tab.scenario, tab.solve) != inputs:
            st.rerun()  # one of the buttons here has changed what the rest of the page shows
        tab.keep_progress()
        with st.container(key="answer"):
            _view(tab, versus, waiting)

    tasks.live(job, view)


def _view(tab: TabState, versus: Case | None, waiting: bool) -> None:
    solving = tab.solving  # asked first, so that an unfinished design is never called final
    best = tab.best
    shown = best if best is not None and best.design is not None else tab.previous
    stale = shown is not None and shown is not best
    case = None if shown is None else Case.solved(tab.scenario, shown)
    today = None if shown is None else reference.todays_case(shown.instance)
    layout.figures(headline(case, None if stale else versus, today), stale=stale)

    with st.container(key="problems"):
        if case is not None and not stale and (text := _on_reference(case, versus, waiting)):
            st.caption(escape(text))
        if not solving:
            problems(tab, best)
        if warning := rule_warning(tab.scenario, tab.applied):
            st.warning(warning, icon=":material/warning:")
    left, right = st.columns([7, 3])
    with left, layout.card("map"):
        status_bar(tab, best, solving=solving, stale=stale)
        _map(tab, shown)
    with right:
        if tab.selected in tab.instance.dcs.row:
            site_panel(tab, tab.selected, None if stale else shown)
        elif site_counts.rents_unknown():
            site_counts.site_count_card()
        elif shown is not None:
            _charts(shown)


def _on_reference(case: Case, versus: Case | None, waiting: bool) -> str:
    """What the headline figures cannot say about their differences."""
    if versus is not None and versus.result is None:
        return split_sentence(versus, case)
    if versus is not None:
        unnamed = len(versus.name) > NAME_ROOM and versus.instance != case.instance
        return measured_from(versus) if unnamed else ""
    choice = reference.chosen()
    if choice.scenario == case.scenario:
        return ""
    cause = "is still to be solved" if waiting else "has no design"
    return f"No differences are shown, as the reference, “{choice.name}”, {cause}."


def _map(tab: TabState, shown: Result | None) -> None:
    instance, design = (shown.instance, shown.design) if shown else (tab.applied, None)
    pricing = shown.pricing if shown else None
    version: object = design
    pause = len(instance.customers) / CUSTOMERS_DRAWN_A_SECOND
    if design and tab.solve and tab.solving and pause > tasks.REFRESH_SECONDS:
        version = tab.solve.job.seconds // pause
    clicked = show_when_changed(
        lambda: assignment_map(instance, pricing, selected=tab.selected),
        (instance, version, tab.selected),
        key="map",
        clickable=True,
    )
    if clicked is not None:
        tab.selected = None if clicked == tab.selected else clicked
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
