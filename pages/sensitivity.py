"""How the best design and its cost respond to the inputs."""

import streamlit as st

from locinv.analysis.changes import name_of
from locinv.ui import layout, outcomes, reference, session
from locinv.ui.reporting import report_button
from locinv.ui.whatifs.sweep_view import draw_sweep
from locinv.ui.whatifs.sweeping import VIEWS, last_sweep, plan_controls, share_swept, start_sweep

session.tab().ensure_solved()  # sweeps start from this design, and the report needs it
reference.ensure_solved()

with st.container(horizontal=True, vertical_alignment="center"):
    layout.heading(
        "Sensitivity", f"How “{name_of(session.scenario())}” responds as its inputs move."
    )
    view = st.segmented_control(
        "View",
        list(VIEWS),
        default=next(iter(VIEWS)),
        required=True,
        label_visibility="collapsed",
        key="sweep-view",
        persist_state="session",
    )
    report_button()

with st.sidebar:
    plan, seconds = plan_controls(view)
    # No callback: it would be given the plan of the run before, and miss a value just typed.
    if st.button("Run sweep", type="primary", icon=":material/play_arrow:", width="stretch"):
        start_sweep(view, plan, seconds)

last = last_sweep(view)
if last is None and not outcomes.running(VIEWS[view]):
    layout.empty_state(
        "Choose what to vary in the sidebar",
        "The network is designed afresh at every point. Points appear as they are solved, and "
        "you can stop at any time.",
    )
    with st.container(horizontal_alignment="center"):
        if st.button("Run the sweep shown in the sidebar"):
            start_sweep(view, plan, seconds)
            st.rerun()
stale = last is not None and not last.plan.holds_for(session.instance(), session.scenario())
if stale and outcomes.out_of_date("the data or the scenario has changed since this sweep"):
    start_sweep(view, plan, seconds)
    st.rerun()
outcomes.show(VIEWS[view], label="Sweeping", fraction=share_swept, draw=draw_sweep)
