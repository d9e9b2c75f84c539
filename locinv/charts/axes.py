"""Axes that list users' names. They are numbered, or Plotly would read `007` as a number."""

import textwrap
from collections.abc import Sequence
from typing import Any

from locinv.analysis.names import shortened
from locinv.charts.theme import plain

LINE_LENGTH = 24  # characters


def rows_of(names: Sequence[str], line_length: int = LINE_LENGTH) -> dict[str, Any]:
    """A y axis with a name at each of 0, 1, 2… from the top."""
    return {**columns_of(names, line_length), "range": [len(names) - 0.5, -0.5]}


def columns_of(names: Sequence[str], line_length: int = LINE_LENGTH) -> dict[str, Any]:
    """An x axis with a name at each of 0, 1, 2…"""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": ["<br>".join(map(plain, _two_lines(name, line_length))) for name in names],
        "range": [-0.5, len(names) - 0.5],
        "showgrid": False,
        "zeroline": False,
        "showline": False,
        "ticks": "",
        "automargin": True,
        "fixedrange": True,
    }


def _two_lines(name: str, line_length: int) -> list[str]:
    lines = textwrap.wrap(name, line_length)
    if len(lines) <= 2:
        return lines
    return [lines[0], shortened(name.strip()[len(lines[0]) :].strip(), line_length)]
