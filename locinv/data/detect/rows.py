"""Which rows of a sheet are read."""

import re

import numpy as np

from locinv.data.columns import KEYS, key_of
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.non_data_rows import non_data_rows
from locinv.data.findings import Unused
from locinv.data.formats.grid import matches
from locinv.data.problems import quote
from locinv.data.text import key
from locinv.model.arrays import Ints
from locinv.model.wording import counted, listed

_MOST_NOTES = 20


def data_rows(match: Match) -> tuple[Ints, list[str]]:
    """The rows that hold data, and the text of the notes among the others."""
    rows = np.arange(match.layout.first_row, len(match.grid))
    across = {f"{name} {j}": j for name, places in match.across.items() for j in places.values()}
    positions = {**match.columns, **across}
    anything = np.zeros(len(rows), bool)
    for position in positions.values():
        anything |= match.grid.filled(rows, position)
    beside, rows = rows[~anything], rows[anything]
    notes = rows[:0]
    first = "unit_cost" if match.table == "rates" else key_of(match.table)  # a band may have no end
    if first in match.columns and match.table != "assumptions":  # all of those are notes
        columns = {name: Selection(match, rows, j) for name, j in positions.items()}
        columns = {n: c for n, c in columns.items() if n == first or c.filled.any()}
        not_data, is_note = non_data_rows(columns, first)
        rows, notes = rows[~not_data], rows[is_note]
    refuse_overflow(match, rows)
    if match.table == "orders":
        return rows, []
    grid = match.sheet.grid
    beside = beside[grid.overflows(beside, 0)]
    if len(beside):
        text = " ".join(filter(None, grid.row(int(beside[0]))))
        why = f"{counted(len(beside), 'row')} with nothing in the columns that are read"
        unused = Unused(match.sheet.label, why=f"{why}, such as {quote(text)}", part="rows")
        match.context.findings.unused.append(unused)
    texts = (" ".join(filter(None, grid.row(int(i)))) for i in (*notes, *beside[:_MOST_NOTES]))
    return rows, [text for text, _ in zip(texts, range(2 * _MOST_NOTES), strict=False)]


def refuse_overflow(match: Match, rows: Ints) -> None:
    """In a text file, a row longer than the header has had its cells shifted."""
    if match.sheet.delimiter is not None:
        width = len(match.layout.headers)
        Selection(match, rows, width).refuse(
            match.grid.overflows(rows, width),
            "The row has more cells than the header, so they may be in the wrong columns.",
            f'Put quotation marks round a cell that holds "{match.sheet.delimiter}", or add a '
            "header.",
        )


def chosen_rows(match: Match, rows: Ints) -> tuple[Ints, tuple[str, ...]]:
    """Without the rows that the file or the user excludes; and the names in the former."""
    findings, label, names = match.context.findings, match.sheet.label, list[str]()
    shared = match.context.roles[match.layout] == "both"
    of_table = f" of the {'DCs' if match.table == 'dcs' else match.table}" * shared
    for position, pattern in match.excluded.items():
        text = match.grid.encoded(rows, position)
        if (out := matches(text, pattern)).any():
            findings.assumptions.append(
                f"{counted(int(out.sum()), 'row')} of {label} with "
                f"{listed([quote(value) for value in text.filter(out).unique().to_pylist()])} in "
                f"column {match.layout.title(position)}: left out{of_table}."
            )
            if KEYS.get(match.table) in match.columns:
                column = match.columns[KEYS[match.table]]
                names += match.grid.cells(rows[out], column).text.to_pylist()
            rows = rows[~out]
    for header, value in match.context.answers.only.items():
        for position in (j for j in match.serving if key(match.layout.title(j)) == key(header)):
            kept = matches(match.grid.encoded(rows, position), rf"(?i){re.escape(value)}(\.0)?")
            findings.assumptions.append(
                f"Only the rows of {label} with {quote(value)} in column "
                f"{match.layout.title(position)} are read: {kept.sum():,} of {len(rows):,}."
            )
            rows = rows[kept]
    return rows, tuple(names)
