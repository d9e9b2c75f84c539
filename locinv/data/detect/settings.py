"""The settings, given down a table or across it, as a table of one row."""

import difflib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from locinv.data.answers import FILLABLE
from locinv.data.columns import COLUMNS, SETTINGS, Column
from locinv.data.detect import headers
from locinv.data.detect.contents import UNLIMITED
from locinv.data.detect.figures import read_figures
from locinv.data.detect.identifiers import refuse_repeats
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.rows import data_rows
from locinv.data.detect.table import Table
from locinv.data.formats.grid import matches
from locinv.data.problems import MOST_LISTED, Remedy, quote
from locinv.data.text import key

# A figure that all DCs or customers share is often kept with the settings.
_SHARED = tuple(
    replace(COLUMNS[name], vague="")
    for name in FILLABLE
    if COLUMNS[name] not in SETTINGS and name not in ("demand", "unit_cost", "transit_days")
)
KNOWN: tuple[Column, ...] = (*SETTINGS, *_SHARED)


def settings_across(layout: Layout) -> dict[str, int]:
    """The settings that a sheet's headers name, if it has one row under them."""
    found = layout.candidates(KNOWN)
    plainly = any(not found[c.name][0][0].vague for c in SETTINGS if c.name in found)
    one_row = sum(i >= layout.first_row for i in layout.sheet.head) == 1
    return {name: ranked[0][1] for name, ranked in found.items()} if plainly and one_row else {}


def read_settings(match: Match) -> Table:
    table = Table("settings", 1, match)
    given = _down(match) if match.role != "across" else _across(match)
    for column, text, cell in given:
        table.cells[column.name] = cell
        if column.kind != "number":
            table[column.name] = cell.cells.text
        elif column.name == "capacity" and matches(cell.cells.text, UNLIMITED).all():
            table[column.name] = np.full(1, np.inf)
        else:
            naming, position = headers.naming(text, column), match.units.get("value")
            unit = None if position is None else match.grid.cells(cell.rows, position).text
            read = read_figures(cell, column, naming.terms if naming else (), unit)
            table[column.name] = read.values
    return table


def _across(match: Match) -> list[tuple[Column, str, Selection]]:
    row = np.array([max(match.sheet.head)])
    known = {column.name: column for column in KNOWN}
    for j in (j for j in match.spare if match.layout.headers[j]):
        message = "It is left out: it is not a setting."
        problem = match.problem(message, _advice(match.layout.headers[j]), column=j)
        match.context.findings.warnings.append(problem)
    return [
        (known[name], match.layout.headers[j], Selection(match, row, j))
        for name, j in match.columns.items()
    ]


def _down(match: Match) -> Sequence[tuple[Column, str, Selection]]:
    findings = match.context.findings
    if missing := [name for name in ("setting", "value") if name not in match.columns]:
        findings.problems += [
            match.problem(
                f"There is no column {name}.",
                "Head the two columns setting and value, or say which column holds it.",
                Remedy("columns", "HEADER", f"settings.{name}"),
            )
            for name in missing
        ]
        return []
    rows, _ = data_rows(match)
    if not len(rows):
        message = "The table has no rows, so every setting has its default."
        findings.warnings.append(match.problem(message, ""))
    names = Selection(match, rows, match.columns["setting"])
    texts: list[str] = names.cells.text.to_pylist()
    order = [column.name for column in KNOWN]
    found = [next(iter(headers.candidates([text], KNOWN)), None) for text in texts]
    keys = np.array([order.index(name) if name else -1 for name in found], dtype=np.int64)
    if key(match.sheet.name) == "settings":
        names.refuse(keys < 0, "{} is not a setting.", lambda i: _advice(texts[i]))
    else:  # a planner's own list holds much that the model has no use for
        for i in np.flatnonzero(keys < 0)[:MOST_LISTED].tolist():
            message = "{} is left out: it is not a setting."
            findings.warnings.append(names.problem(i, message, _advice(texts[i])))
    refuse_repeats(names, keys, "The setting {} is a duplicate.")
    return [
        (KNOWN[known], text, Selection(match, rows[i : i + 1], match.columns["value"]))
        for i, (known, text) in enumerate(zip(keys.tolist(), texts, strict=True))
        if known >= 0
    ]


def _advice(text: str) -> str:
    names = [column.name for column in SETTINGS]
    for nearest in difflib.get_close_matches(text[:100].lower(), names, 1):
        return f"Did you mean {quote(nearest)}?"
    return f"The settings are {', '.join(names)}."
