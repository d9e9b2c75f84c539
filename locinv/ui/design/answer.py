"""The top of the Design page, which follows a solve as it runs."""

import streamlit as st

from locinv.analysis.capacity import rule_warning
from locinv.analysis.comparison import Case
from locinv.analysis.narrative import measured_from, split_sentence
from locinv.analysis.selection import Area, Customer, Dc, Selection, Supplier, exists
from locinv.model import Result
from locinv.model.kept_network import fixed_design
from locinv.ui import layout, reference, session, tasks
from locinv.ui.assumptions import site_counts
from locinv.ui.design import map_view, overview
from locinv.ui.design.customers import area_panel, customer_panel
from locinv.ui.design.headline import NAME_ROOM, headline
from locinv.ui.design.new_site import spot_panel
from locinv.ui.design.site import site_panel
from locinv.ui.design.status import broken_rules, problems, solve_button, status
from locinv.ui.design.supplier import supplier_panel
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape

FIRST_DESIGN_SECONDS = 0.5  # waiting this long is quicker than drawing the old design first
CUSTOMERS_DRAWN_A_SECOND = 1000  # a large map follows a solve less often, to keep the page lively
LONGEST_PAUSE_SECONDS = 4.0


def answer() -> None:
    tab = session.tab()
    inputs = tab.scenario, tab.solve
    if tab.solve is not None:
        tab.solve.await_design(FIRST_DESIGN_SECONDS * tasks.slowdown())
    # The working scenario has the cores first.
    job = tab.solve.job if tab.solve and tab.solving else reference.ensure_solved()
    versus, waiting = _versus(tab), job is not None and job.active
    job = job if waiting else site_counts.running_job()

    def view() -> None:
        if (tab.scenario, tab.solve) != inputs or session.has_notices():
            st.rerun()  # one of the controls here has changed what the rest of the page shows
        tab.keep_progress()
        with st.container(key="answer"):
            _view(tab, versus, waiting)

    # A browser that holds a large map falls behind if the page is refreshed as often as usual.
    tasks.live(job, view, max(tasks.REFRESH_SECONDS, _pause(tab) / 2))


def _pause(tab: TabState) -> float:
    """Seconds between drawings of the map while a solve runs."""
    return min(len(tab.instance.customers) / CUSTOMERS_DRAWN_A_SECOND, LONGEST_PAUSE_SECONDS)


def _versus(tab: TabState) -> Case | None:
    """A change to today's network is measured from it, unless the user has picked a reference."""
    keeps_today = tab.scenario.may_change != "everything" and not tab.scenario.kept_levels
    return (keeps_today and tab.reference is None and reference.today()) or reference.case()


def _view(tab: TabState, versus: Case | None, waiting: bool) -> None:
    solving = tab.solving  # asked first, so that an unfinished design is never called final
    best = tab.best
    current = _case(tab, best)
    case = current or (Case.solved(tab.scenario, tab.previous) if tab.previous else None)
    stale = case is not current
    today = None if case is None else reference.todays_case(case.instance)
    layout.figures(headline(case, None if stale else versus, today), stale=stale)

    with st.container(key="problems"):
        if current is not None and (text := _on_reference(current, versus, waiting)):
            st.caption(escape(text))
        if current is not None and current.result is None:
            broken_rules(current.pricing)
        elif not solving:
            problems(tab, best)
        if warning := rule_warning(tab.scenario, tab.applied):
            st.warning(warning, icon=":material/warning:")
    if tab.selected is not None and not exists(tab.selected, tab.applied):
        tab.selected = None
    left, right = st.columns([7, 3], gap="xsmall")
    with left, layout.card("map"):
        with st.container(key="status", horizontal=True, vertical_alignment="center", wrap=False):
            status(tab, best, solving=solving, stale=stale)
            map_view.tools(tab)
            solve_button(tab, best, solving=solving)
        _map(tab, case)
    with right:
        if tab.selected is not None:
            with layout.card("picked"):
                _panel(tab, tab.selected, current)
        elif site_counts.rents_unknown():
            site_counts.site_count_card()
        elif case is not None:
            with st.container(key="overview", gap="xsmall"):
                overview.dc_list(tab, case.instance, case.pricing)
                if solving and best is not None and best.method == "exact":
                    overview.progress_chart(best, "convergence")
                else:
                    overview.cost_chart(case.instance, case.pricing)


def _case(tab: TabState, best: Result | None) -> Case | None:
    """The present scenario's design. A network that may not change is priced even if it fails."""
    if best is not None and best.design is not None:
        return Case.solved(tab.scenario, best)
    if best is not None and best.status == "infeasible" and (design := fixed_design(tab.applied)):
        case = Case(tab.scenario, tab.applied, design)
        if all(broken.kind != "lane" for broken in case.pricing.violations):
            return case
    return None


def _on_reference(case: Case, versus: Case | None, waiting: bool) -> str:
    """What the headline figures cannot say about their differences."""
    if versus is not None and versus.result is None:
        return split_sentence(versus, case) if case.scenario.may_change == "everything" else ""
    if versus is not None:
        unnamed = len(versus.name) > NAME_ROOM and versus.instance != case.instance
        return measured_from(versus) if unnamed else ""
    choice = reference.chosen()
    if choice.scenario == case.scenario:
        return ""
    cause = "is still to be solved" if waiting else "has no design"
    return f"No differences are shown, as the reference, “{choice.name}”, {cause}."


def _map(tab: TabState, case: Case | None) -> None:
    if case is None:
        map_view.network_map(tab, tab.applied, None, None)
        return
    version: object = case.design
    pause = _pause(tab)
    if tab.solve and tab.solving and pause > tasks.REFRESH_SECONDS:
        version = tab.solve.job.seconds // pause
    map_view.network_map(tab, case.instance, case.pricing, version)


def _panel(tab: TabState, picked: Selection, case: Case | None) -> None:
    pricing = None if case is None else case.pricing
    match picked:
        case Dc(name):
            site_panel(tab, name, pricing)
        case Customer(name):
            customer_panel(tab, name, case)
        case Supplier(name):
            supplier_panel(tab, name, pricing)
        case Area():
            area_panel(tab, picked, pricing)
        case _:
            spot_panel(tab, picked)
