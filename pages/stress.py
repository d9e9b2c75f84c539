"""Stress test: whether the present design keeps its promises."""

import streamlit as st

from locinv.analysis.changes import describe
from locinv.ui import layout, reference, session
from locinv.ui.reporting import report_button
from locinv.ui.solving import require_result
from locinv.ui.stress.dc_loss import dc_loss_view
from locinv.ui.stress.joint_value import joint_value_view
from locinv.ui.stress.simulation import simulation_view

VIEWS = {
    "Simulate the stock": simulation_view,
    "Lose a DC": dc_loss_view,
    "Is the joint model worth it?": joint_value_view,
}

with st.container(horizontal=True, vertical_alignment="center"):
    changes = [f"{label}: {text}" for label, text in describe(session.scenario()).items()]
    layout.heading("Stress test", "Does the present design keep its promises?", changes)
    chosen = st.segmented_control(
        "Test",
        list(VIEWS),
        default=next(iter(VIEWS)),
        required=True,
        label_visibility="collapsed",
        key="stress-view",
        persist_state="session",
    )

VIEWS[chosen](require_result())
reference.ensure_solved()  # for the report
with st.sidebar:
    report_button()
