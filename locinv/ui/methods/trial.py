"""Choosing methods, running them on the working scenario, and showing how they did."""

from functools import partial
from typing import Any, cast

import streamlit as st

from locinv.analysis.trial import histories, scoreboard, try_methods
from locinv.charts.convergence import convergence
from locinv.jobs import Job
from locinv.model import InputError, Instance
from locinv.solvers import METHODS, Annealing
from locinv.ui import layout, tasks
from locinv.ui.figures import show
from locinv.ui.tables import show_table
from locinv.ui.text import escape

_KEPT: dict[str, Any] = {"persist_state": "session"}
_PARAMETERS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "initial_temperature": (
        "Initial temperature (T₀)",
        "In units of cost. A rise this large is at first accepted about one time in three.",
        {"min_value": 1e-9, "format": "%g"},
    ),
    "cooling_rate": (
        "Cooling rate (DR)",
        "Each temperature is this share of the one before.",
        {"min_value": 0.01, "max_value": 0.9999, "format": "%g"},
    ),
    "freezing_temperature": (
        "Freezing temperature (FT)",
        "In units of cost. Annealing ends below it.",
        {"min_value": 1e-9, "format": "%g"},
    ),
    "moves_per_temperature": (
        "Moves per temperature (MN)",
        "For tabu search, the neighbours that it looks at in each step.",
        {"min_value": 1, "max_value": 10**9},
    ),
    "tabu_tenure": (
        "Tabu tenure",
        "For how many moves one may not be undone.",
        {"min_value": 0, "max_value": 10**6},
    ),
}


def trial_controls() -> dict[str, Any] | None:
    """The arguments of `try_methods`, or None, with the reason shown, if nothing can be run."""
    methods = [
        method
        for method, label in METHODS.items()
        if st.checkbox(label, True, key=f"trial-{method}", **_KEPT)
    ]
    seconds = st.select_slider(
        "Time for each (seconds)",
        (0.5, 1, 2, 5, 10, 30, 60),
        2,
        help="A method ends sooner once its design is proven optimal.",
        key="trial-seconds",
        **_KEPT,
    )
    seed = st.number_input(
        "Seed", 0, 10**9, help="Another seed gives another run.", key="trial-seed", **_KEPT
    )
    with st.expander("Parameters of the paper's methods"):
        given = {
            name: st.number_input(
                label,
                value=None,
                placeholder="Fitted to the data",
                help=meaning,
                key=f"trial-{name}",
                **limits,
                **_KEPT,
            )
            for name, (label, meaning, limits) in _PARAMETERS.items()
        }
    try:
        annealing = Annealing(**given)
    except InputError as error:
        st.error(escape(_in_labels(str(error))))
        return None
    if not methods:
        st.caption("Tick at least one method.")
        return None
    return {"methods": methods, "time_limit": seconds, "seed": seed, "annealing": annealing}


def _in_labels(message: str) -> str:
    for name, (label, _, _) in _PARAMETERS.items():
        message = message.replace(name, label)
    return message


def trial_view(instance: Instance, choices: dict[str, Any] | None, run: bool) -> None:
    tag = (instance, choices)
    if run and choices:
        tasks.start("methods", partial(try_methods, instance, **choices), tag=tag)
    if (job := tasks.get("methods")) is None:
        layout.empty_state(
            "See how the methods compare",
            "Tick the methods on the left and press Run. Each starts from nothing, on the present "
            "scenario, with the same time.",
        )
        return
    if job.tag != tag:
        st.warning("Out of date: the scenario or the choices have changed. Press Run again.")
    with layout.card("trial", "Cost of the best design so far"):
        tasks.watch(job, label="Running", fraction=_fraction, draw=_draw)


def _fraction(job: Job) -> float:
    _, choices = cast(tuple[Instance, dict[str, Any]], job.tag)
    return len(histories(job.updates)) / (len(choices["methods"]) + 1)


def _draw(job: Job) -> None:
    if job.value and job.value[0].status == "infeasible":
        st.error(escape(job.value[0].summary()))
    elif runs := histories(job.updates):
        show(convergence(runs, height=320), key="trial")
        show_table(scoreboard(runs), key="trial-table")
        st.caption(
            "Error is measured from the cheapest design here, and proven error from the best lower "
            "bound: no design costs less than that."
        )
