"""The sidebar's solver settings."""

from typing import Any

import streamlit as st

from locinv.ui import session
from locinv.ui.controls import action, bind


def solver_settings() -> None:
    tab = session.tab()
    st.number_input(
        "Search time :gray[seconds]",
        0.1,
        3600.0,
        tab.search.time_limit,
        1.0,
        "%g",
        help="How long the heuristic works after each change, unless it proves its design sooner.",
        **bind("search_time", tab.search.time_limit, lambda new: _set(search_time=new)),
    )
    st.number_input(
        "Proof time :gray[seconds]",
        1.0,
        86400.0,
        tab.proof.time_limit,
        30.0,
        "%g",
        help="How long the exact method may take. It reports its best design and bound by then.",
        **bind("proof_time", tab.proof.time_limit, lambda new: _set(proof_time=new)),
    )
    gap = round(100 * tab.proof.gap, 6)
    st.number_input(
        "Good-enough gap :gray[%]",
        0.0,
        50.0,
        gap,
        0.01,
        "%g",
        help="A solve stops once it has proven that no design could save more than this.",
        **bind("gap", gap, lambda new: _set(gap=new / 100)),
    )
    st.number_input(
        "Random seed",
        0,
        2**31 - 1,
        tab.search.seed,
        help="Another seed sends the heuristic along another path.",
        **bind("seed", tab.search.seed, lambda new: _set(seed=new)),
    )
    st.button("Search again", width="stretch", on_click=action(lambda: tab.start(tab.search)))


def _set(search_time: float | None = None, proof_time: float | None = None, **both: Any) -> None:
    tab = session.tab()
    tab.set_efforts(
        tab.search._replace(time_limit=search_time or tab.search.time_limit, **both),
        tab.proof._replace(time_limit=proof_time or tab.proof.time_limit, **both),
    )
