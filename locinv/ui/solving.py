"""The working scenario's design, for pages that build on it."""

import streamlit as st

from locinv.model import Result
from locinv.ui import layout, session, tasks


def require_result() -> Result:
    """A result with a design. Until there is one, the page shows progress or why not, and ends."""
    desk = session.desk()
    desk.ensure_solved()
    if desk.solve is not None and desk.solving:
        limit = desk.solve.effort.time_limit
        tasks.watch(desk.solve.job, label="Solving", fraction=lambda job: job.seconds / limit)
        st.stop()
    result = desk.best
    if result is None or result.design is None:
        advice = result.summary() if result else ""
        layout.empty_state(
            "There is no design to work from",
            f"{advice} Change the scenario, or solve it again, on the Design page.",
            page="pages/design.py",
        )
        st.stop()
    return result
