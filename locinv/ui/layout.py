"""Headings, cards and headline figures."""

from collections.abc import Callable, Iterable, Sequence
from html import escape as html
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from locinv.ui.streamlit_patches import enter_through_app
from locinv.ui.text import escape


class Figure(NamedTuple):
    """A headline figure, in plain text."""

    label: str
    value: str
    change: str = ""
    good: bool | None = None  # whether the change is welcome; None when it is neither
    note: str = ""
    help: str = ""
    wide: bool = False  # for a long note


def heading(title: str, lead: str = "", chips: Iterable[str] = ()) -> None:
    """The first thing on a page: its title, then a line on it or some short labels."""
    enter_through_app()
    labels = "".join(f'<span class="li-chip" title="{html(c)}">{html(c)}</span>' for c in chips)
    st.html(f'<div class="li-heading"><h1>{html(title)}</h1><p>{labels or html(lead)}</p></div>')


def card(key: str, title: str = "") -> DeltaGenerator:
    """A panel to put things in. Its key is unique on the page."""
    panel = st.container(key=f"card-{key}")
    if title:
        panel.html(f'<h2 class="li-title">{html(title)}</h2>')
    return panel


def fold(title: str, draw: Callable[[], None]) -> None:
    """A section that is folded away, and costs nothing until it is opened."""
    section = st.expander(title, key=f"fold-{title}", on_change="rerun")
    if section.open:
        with section:
            draw()


def figures(row: Sequence[Figure], *, stale: bool = False) -> None:
    st.html(f'<div class="li-figures{" li-stale" * stale}">{"".join(map(_tile, row))}</div>')


def empty_state(title: str, advice: str, page: str | None = None) -> None:
    """Say why there is nothing to show and what to do next, with a link to the page for it."""
    with st.container(key=f"card-empty-{title}", horizontal_alignment="center"):
        st.html(f'<div class="li-empty"><h2>{html(title)}</h2><p>{html(advice)}</p></div>')
        if page is not None:
            st.page_link(page, label=f"Go to the {Path(page).stem.capitalize()} page")


def bullets(lines: Iterable[str]) -> str:
    """Plain lines as a Markdown list."""
    return "\n".join(f"- {escape(line)}" for line in lines)


def _tile(figure: Figure) -> str:
    mood = {True: "li-good", False: "li-bad", None: ""}[figure.good]
    change = f'<span class="li-change {mood}">{html(figure.change)}</span> ' * bool(figure.change)
    return (
        f'<div class="li-figure{" li-wide" * figure.wide}" '
        f'data-label="{html(figure.label)}" title="{html(figure.help)}">'
        f'<div class="li-label">{html(figure.label)}</div>'
        f'<div class="li-value">{html(figure.value)}</div>'
        f'<div class="li-note">{change}{html(figure.note)}</div></div>'
    )
