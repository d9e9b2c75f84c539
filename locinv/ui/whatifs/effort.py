"""How long each of the many solves of a sweep or a decision may take."""

import streamlit as st

from locinv.ui import session

SHARE_OF_A_SEARCH = 0.25  # each starts from a design that is nearly right, so it needs less time


def seconds_a_solve() -> float:
    with st.expander("Solver settings"):
        return st.number_input(
            "Seconds for each solve",
            *(0.1, 600.0, SHARE_OF_A_SEARCH * session.tab().search.time_limit, 0.5),
            format="%g",
            key=f"sweep-seconds-{session.study_id()}",
            persist_state="session",
            help="More time proves more. A solve ends sooner if its design is proven optimal.",
        )
