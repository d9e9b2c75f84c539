"""The sidebar's choice of methods and of their parameters."""

from typing import Any

import streamlit as st

from locinv.model import InputError
from locinv.solvers import METHODS, Annealing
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
    transfer_move = st.toggle(
        "Add our transfer move to the paper's methods",
        True,
        help="This fifth move is ours, not the paper's: one customer goes to any other DC, which "
        "opens if it is closed. Switch it off to run the methods as printed.",
        key="trial-transfer",
        **_KEPT,
    )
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
        annealing = Annealing(**given, transfer_move=transfer_move)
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
