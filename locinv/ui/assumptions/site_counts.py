"""The first question where rents are unknown: how many DCs, and what does each further one gain?"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from locinv.analysis.comparison import CostChange
from locinv.analysis.site_counts import COUNTS, SiteCount, best_site_counts, steps, with_count
from locinv.charts.formats import Units
from locinv.jobs import Job
from locinv.model import Result
from locinv.model.wording import counted
from locinv.ui import layout, session, tasks
from locinv.ui.controls import action
from locinv.ui.text import escape

_KEY = "site-counts"


def rents_unknown() -> bool:
    """And the scenario leaves the number of DCs to be chosen."""
    free = session.scenario().may_change == "everything"
    return free and "fixed_cost" in session.instance().starter_values


def site_count_card() -> None:
    """A button for each number of DCs. The list is worked out once the present design is."""
    job = _job()
    with layout.card("site-counts", "How many DCs?"):
        st.caption(
            "Yearly cost before rents, which your files lack. A further DC pays if its rent is "
            "below what it saves."
        )
        if job is not None:
            _buttons(list(job.updates))
        if job is None or job.active:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(len(job.updates) / COUNTS if job else 0.0)
                if job is not None:
                    tasks.stop_button(job, "stop-site-counts")
        elif job.state != "done":
            st.caption(escape(job.error or "Stopped early."))
            st.button("Work out the list again", on_click=action(_start))
        elif not job.updates:
            st.caption("No number of DCs was found to meet this scenario.")


def running_job() -> Job | None:
    """The job that the card waits for, so that the page can follow it."""
    job = _job() if rents_unknown() else None
    return job if job is not None and job.active else None


def _job() -> Job | None:
    job = tasks.get(_KEY, tag=_tag())
    if job is not None and job.state != "cancelled":
        return job
    if (outdated := tasks.get(_KEY)) is not None:
        outdated.cancel()
    return None if session.tab().solving else _start()


def _tag() -> object:
    return session.tab().study.data, with_count(session.scenario(), None)


def _start() -> Job:
    tab = session.tab()
    work = partial(best_site_counts, tab.instance, tab.scenario, **tab.search._asdict())
    return tasks.start(_KEY, work, tag=_tag())


def _buttons(found: Sequence[SiteCount]) -> None:
    tab, units = session.tab(), session.instance().settings.units
    shown = len(tab.best.design.levels) if tab.best and tab.best.design else None
    dearest, bars = max((entry.running_cost for entry in found), default=0.0) or 1.0, []
    with st.container(key="site-counts"):
        for entry, step in zip(found, [None, *steps(found)], strict=False):
            key, cost = f"site-count-{entry.dcs}", units.short_money(entry.running_cost)
            bars.append(f".st-key-{key} {{ --li-share: {entry.running_cost / dearest:.1%} }}")
            st.button(
                f"**{counted(entry.dcs, 'DC')}** {escape(cost)} *{escape(_gain(step, units))}*",
                key=key,
                type="primary" if entry.dcs == shown else "secondary",
                width="stretch",
                on_click=action(_take, entry),
            )
    if bars:
        st.html(f"<style>{' '.join(bars)}</style>")


def _gain(step: CostChange | None, units: Units) -> str:
    if step is None:
        return "the fewest"
    size = units.short_money(abs(step.found))
    # With wide gaps, even the first two digits of a gain are in doubt.
    rough = step.most - step.least > 0.1 * abs(step.found)
    words = f"{'saves' if step.found <= 0 else 'adds'} {'about ' if rough else ''}{size}"
    return words if step.real else "no proven gain"


def _take(entry: SiteCount) -> None:
    tab = session.tab()
    scenario = with_count(tab.scenario, entry.dcs)
    known = Result(scenario.apply(tab.instance), tab.search.method, entry.design)
    tab.known.keep(scenario, replace(known, lower_bound=entry.lower_bound), searched=False)
    session.revise(scenario)
