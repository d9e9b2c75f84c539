"""Problems and warnings on the page."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from locinv.data.problems import Problem
from locinv.model.wording import counted
from locinv.ui import layout

_SHOWN_IN_FULL = 6
_LIST_HEIGHT = 320


def in_words(problem: Problem) -> str:
    """A workbook's sheet goes by its own name, as the page lists the files."""
    return str(replace(problem, file=problem.file.rpartition(" > ")[2]))


def show_problems(problems: Sequence[Problem]) -> None:
    if problems:
        with _scrolling(problems):
            title = f"**{counted(len(problems), 'problem')} to fix**"
            st.error(
                f"{title}\n\n{layout.bullets(map(in_words, problems))}", icon=":material/error:"
            )


def show_warnings(warnings: Sequence[Problem]) -> None:
    if warnings:
        with _scrolling(warnings):
            text = f"**Worth a look**\n\n{layout.bullets(map(in_words, warnings))}"
            st.warning(text, icon=":material/warning:")


def show_infeasibility(causes: Sequence[str]) -> None:
    if causes:
        text = f"**No design is feasible with this data**\n\n{layout.bullets(causes)}"
        st.warning(text, icon=":material/block:")


def _scrolling(listed: Sequence[Problem]) -> DeltaGenerator:
    long = len(listed) > _SHOWN_IN_FULL
    return st.container(height=_LIST_HEIGHT if long else "content", border=False)
