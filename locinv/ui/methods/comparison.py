"""How the chosen methods did, and any one's design on the map."""

from typing import Any

import streamlit as st

from locinv.analysis.trial import runs_of, scoreboard
from locinv.charts.assignment import assignment_map
from locinv.charts.convergence import convergence
from locinv.jobs import Job
from locinv.model import Result
from locinv.solvers import METHODS
from locinv.solvers.api import PAPER_METHODS
from locinv.ui import layout, session, tasks
from locinv.ui.figures import show, show_when_changed
from locinv.ui.methods.running import COMPARISON, TrialRequest, request_of, share_done
from locinv.ui.tables import show_table
from locinv.ui.text import escape


def comparison(choices: dict[str, Any] | None) -> None:
    if (job := tasks.get(COMPARISON)) is None:
        layout.empty_state(
            "See how the methods compare",
            "Tick the methods on the left and press Run. Each starts from nothing, on the present "
            "scenario, with the same time.",
        )
        return
    if choices is None or request_of(job) != TrialRequest(session.applied(), choices):
        st.warning("Out of date: the scenario or the choices have changed. Press Run again.")
    with layout.card("trial", "Cost of the best design so far"):
        tasks.watch(job, label="Running", fraction=share_done, draw=_progress)
    ended = [run.result for run in runs_of(job.updates).values() if run.result is not None]
    if not job.active and (designs := {r.method: r for r in ended if r.design is not None}):
        with layout.card("trial-map", "A method's design"):
            _map(designs)


def _progress(job: Job) -> None:
    runs = runs_of(job.updates)
    results = [run.result for run in runs.values() if run.result is not None]
    if proof := next((result for result in results if result.status == "infeasible"), None):
        st.error(escape(proof.summary()))
    elif runs:
        histories = {METHODS[method]: run.history for method, run in runs.items() if run.history}
        if histories:
            units = request_of(job).instance.settings.units
            show(convergence(histories, height=300, units=units), key="trial")
        show_table(scoreboard(runs), key="trial-table")
        st.caption(
            "Error is measured from the cheapest design here, and proven error from the best lower "
            f"bound: no design costs less than that. {_on_moves(job)}"
        )
        for result in results:
            for note in result.notes:
                st.caption(escape(f"{METHODS[result.method]}: {note}"))


def _on_moves(job: Job) -> str:
    choices = request_of(job).choices
    if set(choices["methods"]).isdisjoint(PAPER_METHODS):
        return ""
    if choices["annealing"].transfer_move:
        return "The paper's methods ran with a transfer move that is ours, not the paper's."
    return "The paper's methods ran as printed."


def _map(results: dict[str, Result]) -> None:
    method = st.pills(
        "Method on the map",
        list(results),
        default=next(iter(results)),
        required=True,
        format_func=METHODS.__getitem__,
        label_visibility="collapsed",
    )
    result = results[method]
    st.caption(escape(result.summary()))
    show_when_changed(
        lambda: assignment_map(result.instance, result.pricing), result, key="trial-map"
    )
