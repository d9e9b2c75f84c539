"""How long each of the many solves of a sweep or a decision may take."""

import streamlit as st

from locinv.ui import session


def seconds_a_solve(share_of_a_search: float = 0.25) -> float:
    """A solve that starts from a design that is nearly right needs less time than a search."""
    with st.expander("Solver settings"):
        return st.number_input(
            "Seconds for each solve",
            *(0.1, 600.0, share_of_a_search * session.tab().search.time_limit, 0.5),
            format="%g",
            key=f"sweep-seconds-{share_of_a_search}-{session.study_id()}",
            persist_state="session",
            help="More time proves more. A solve ends sooner if its design is proven optimal.",
        )
