"""What the three views have in common."""

from collections.abc import Sequence

import streamlit as st

from locinv.analysis.stress.findings import Finding
from locinv.ui.text import escape


def show_findings(findings: Sequence[Finding], *, across: bool = False) -> None:
    places = st.columns(len(findings), gap="medium") if across else [st.container()] * len(findings)
    for place, (headline, text) in zip(places, findings, strict=True):
        place.markdown(f"**{escape(headline)}**  \n:gray[{escape(text)}]")


def choose_dc(label: str, names: Sequence[str], key: str) -> str:
    """One of `names`. The choice lasts for as long as that DC is among them."""
    if st.session_state.get(key) not in names:
        st.session_state[key] = names[0]
    return st.selectbox(
        label, names, key=key, label_visibility="collapsed", width=230, persist_state="session"
    )
