"""Decide: the near-equal networks, the one that holds up, and the steps from today's."""

import streamlit as st

from locinv.analysis.changes import name_of
from locinv.ui import layout, session
from locinv.ui.decide import frame
from locinv.ui.decide.alternatives import alternatives_view
from locinv.ui.decide.path import path_view
from locinv.ui.decide.regret import regret_view

frame.add_style()
name = name_of(session.scenario())
VIEWS = {
    "Alternatives": (alternatives_view, f"The best networks with different sites for “{name}”."),
    "Which network holds up": (regret_view, "Each scenario's network, tried in all the others."),
    "The path from today": (path_view, f"What each further site change saves in “{name}”."),
}

with st.container(horizontal=True, vertical_alignment="center"):
    title = st.container()
    chosen = st.segmented_control(
        "Question",
        list(VIEWS),
        default=next(iter(VIEWS)),
        required=True,
        label_visibility="collapsed",
        key="decide-view",
        persist_state="session",
    )
view, lead = VIEWS[chosen]
with title:
    layout.heading("Decide", lead)
view()
