"""Axes that list users' names. They are numbered, or Plotly would read `007` as a number."""

import textwrap
from collections.abc import Sequence
from typing import Any

from locinv.charts.theme import plain

LINE_LENGTH = 24  # characters


def rows_of(names: Sequence[str], line_length: int = LINE_LENGTH) -> dict[str, Any]:
    """A y axis with a name at each of 0, 1, 2… from the top."""
    return {**columns_of(names, line_length), "range": [len(names) - 0.5, -0.5]}


def columns_of(names: Sequence[str], line_length: int = LINE_LENGTH) -> dict[str, Any]:
    """An x axis with a name at each of 0, 1, 2…"""
    wrapped = [textwrap.wrap(name, line_length, max_lines=2, placeholder="…") for name in names]
    return {
        "tickvals": list(range(len(names))),
        "ticktext": ["<br>".join(map(plain, lines)) for lines in wrapped],
        "range": [-0.5, len(names) - 0.5],
        "showgrid": False,
        "zeroline": False,
        "showline": False,
        "ticks": "",
        "automargin": True,
        "fixedrange": True,
    }
