"""The line above the map: what the solver is doing or has proven, and the button that fits."""

from html import escape as html

import streamlit as st

from locinv.analysis.editing import freedom_of
from locinv.jobs import Job
from locinv.model import Pricing, Result
from locinv.model.rounds import BOUND_SOURCES
from locinv.model.wording import listed
from locinv.solvers import METHODS
from locinv.ui import layout, tasks
from locinv.ui.controls import action
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape

_BUTTON = "solve"  # one key, so that Stop takes the place of the button that began the solve


def status(tab: TabState, best: Result | None, *, solving: bool, stale: bool) -> None:
    """`stale` says that the map below shows a design for earlier inputs."""
    job = tab.solve.job if tab.solve else None
    if job is not None and solving:
        state, (text, detail) = "solving", _under_way(job, best)
    elif best is not None and best.design is not None:
        state, (text, detail) = "solved", _outcome(job, best)
    else:
        infeasible = best is not None and best.status == "infeasible"
        state, text, detail = "none", "No feasible design" if infeasible else "No design yet", ""
    if stale:
        detail = "Out of date: this is the last design"
    source = BOUND_SOURCES.get(best.bound_source or "") if best else None
    tip = f"The lower bound comes from the {source}." if source else ""
    st.html(
        f'<div class="li-status" role="status" title="{tip}" data-state="{state}" '
        f'data-stale-design="{str(stale).lower()}">'
        f"<span><b>{html(text)}</b> <small>{html(detail)}</small></span></div>"
    )


def solve_button(tab: TabState, best: Result | None, *, solving: bool) -> None:
    if tab.solve is not None and solving:
        tasks.stop_button(tab.solve.job, _BUTTON)
    elif best is not None and best.status != "infeasible":
        st.button(
            "Prove it" if best.design else "Try the exact method",
            key=_BUTTON,
            type="secondary" if best.status == "optimal" else "primary",
            icon=":material/verified:",
            help="Run the exact method, which closes the gap between cost and lower bound.",
            on_click=action(tab.start, tab.proof),
        )


def broken_rules(pricing: Pricing) -> None:
    """For a network that is priced as it is, though it cannot meet the scenario."""
    full = [str(broken.dc) for broken in pricing.violations if broken.kind == "capacity"]
    causes = [f"Over capacity: {listed(full)}."] * bool(full)
    causes += [broken.message for broken in pricing.violations if broken.kind != "capacity"][:2]
    text = f"**As it is, this network cannot cope.** {escape(' '.join(causes))}"
    st.warning(f"{text} The cost ignores that.", icon=":material/warning:")


def problems(tab: TabState, best: Result | None) -> None:
    """Why there is no answer, or no complete one, and what else the solver has to say."""
    job = tab.solve.job if tab.solve else None
    if job is not None and job.error:
        kept = " The best design found so far is kept." if best and best.design else ""
        st.error(escape(job.error + kept), icon=":material/error:")
    elif best is not None and best.status == "infeasible":
        _reasons(best.infeasible_because, kept=freedom_of(tab.scenario) != "everything")
    elif best is not None and best.design is None:
        stopped = job is not None and job.state == "stopped"
        text = "The solve was stopped before it had a design." if stopped else best.summary()
        st.warning(escape(text), icon=":material/hourglass_disabled:")
        st.button("Search again", on_click=action(tab.start, tab.search), key="again")
    for note in best.notes if best else ():
        st.info(escape(note), icon=":material/info:")


def _reasons(reasons: tuple[str, ...], *, kept: bool) -> None:
    # The first are contradictions and the last is about the whole network; between come customers.
    chief, others = (
        (reasons, ()) if len(reasons) <= 4 else (reasons[:2] + reasons[-1:], reasons[2:-1])
    )
    advice = " Let the solver change more, at the top of the sidebar." * kept
    text = f"**No design can meet this scenario.**{advice}\n{layout.bullets(chief)}"
    st.error(text, icon=":material/block:")
    if others:
        st.expander(f"{len(others)} more reasons").markdown(layout.bullets(others))


def _under_way(job: Job, best: Result | None) -> tuple[str, str]:
    if delay := tasks.delay_of(job):
        return ("Starting…", delay) if delay != "Starting…" else (delay, "")
    doing = "Searching…"
    if best is not None and best.method == "exact":
        round_ = best.history[-1].round if best.history else 0
        doing = f"Proving, round {round_}…" if round_ else "Proving…"
    return doing, f"{job.seconds:.0f} s"


def _outcome(job: Job | None, best: Result) -> tuple[str, str]:
    ending = "stopped after " if job is not None and job.state in ("stopped", "failed") else ""
    method = METHODS.get(best.method, best.method)
    proven = "Optimal for assumed figures" if best.instance.starter_values else "Proven optimal"
    verdict = proven if best.status == "optimal" else "Best design found"
    return verdict, f"{method}, {ending}{best.seconds:.1f} s"
