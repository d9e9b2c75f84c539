"""What the three views have in common."""

from collections.abc import Sequence
from html import escape as html

import streamlit as st

from locinv.analysis.stress.findings import Finding
from locinv.ui import layout

_GRID = "display:grid; gap:.8rem 1.6rem; grid-template-columns:repeat(auto-fit,minmax({},1fr))"
_TEXT = "margin:.15rem 0 0; font-size:.92rem; line-height:1.45; color:var(--li-soft)"


def show_findings(findings: Sequence[Finding]) -> None:
    cells = "".join(
        f'<div><h2 class="li-title">{html(headline)}</h2><p style="{_TEXT}">{html(text)}</p></div>'
        for headline, text in findings
    )
    grid = _GRID.format("12rem" if len(findings) <= 4 else "19rem")  # one row, or rows of three
    layout.card("findings").html(f'<div style="{grid}">{cells}</div>')


def choose_dc(label: str, names: Sequence[str], key: str) -> str:
    """One of `names`. The choice lasts for as long as that DC is among them."""
    if st.session_state.get(key) not in names:
        st.session_state[key] = names[0]
    return st.selectbox(
        label, names, key=key, label_visibility="collapsed", width=230, persist_state="session"
    )
