"""The working scenario's design, for pages that build on it."""

import streamlit as st

from locinv.model import Result
from locinv.ui import layout, session, tasks


def require_result() -> Result:
    """A result with a design. Until there is one, the page shows progress or why not, and ends."""
    tab = session.tab()
    tab.ensure_solved()
    if tab.solve is not None and tab.solving:
        limit = tab.solve.effort.time_limit
        tasks.watch(tab.solve.job, label="Solving", fraction=lambda job: job.seconds / limit)
        st.stop()
    result = tab.best
    if result is None or result.design is None:
        advice = result.summary() if result else ""
        layout.empty_state(
            "There is no design to work from",
            f"{advice} Change the scenario, or solve it again, on the Design page.",
            page="pages/design.py",
        )
        st.stop()
    return result
