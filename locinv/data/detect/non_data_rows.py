"""Rows of a table that are no data: notes round it, totals, and its header again."""

import math
from collections.abc import Mapping

import numpy as np

from locinv.data.columns import COLUMNS
from locinv.data.detect.match import Selection
from locinv.data.detect.numbers import Numerals
from locinv.data.formats.grid import ERRORS, Texts, equals, matches
from locinv.model.arrays import Bools

TOTAL = (
    r"(?i)((grand|sub|weighted|network|overall)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|somme"
    r"|average|avg\.?|mean|median|min|minimum|max|maximum|count|mittelwert|durchschnitt|moyenne)"
    r"( ?:| \(.*\))?"
)
_SUBTOTAL = r"(?i).+ ((sub-?)?total|ergebnis|summe)|((sub-?)?total|summe) .+"
_GROUP_COLUMNS = 5  # a subtotal's label may stand in one of the first few
_REMARK = r"(?s)[*(©`].*|.*: .*|(\S+\s+){4,}.*"  # a footnote, "Source: ...", or a sentence
_IF_DATA = "If it is data, complete it or rename it."


def non_data_rows(columns: Mapping[str, Selection], key: str) -> tuple[Bools, Bools]:
    """Which rows to leave out, and which of those are notes. All but a repeated header get a
    warning."""
    names = columns[key]
    text, named = names.cells.text, names.filled
    count = np.zeros(len(named), np.int16)
    for column in columns.values():
        count += column.filled
    data = np.flatnonzero(named & (count > 1))
    if not len(data):
        return np.zeros(len(named), bool), np.zeros(len(named), bool)
    position = np.arange(len(named))
    outside = (position < data[0]) | (position > data[-1])
    empty_rows_above = names.rows - position
    apart = empty_rows_above > empty_rows_above[data[-1]]

    lone = count == 1
    remarks = np.zeros(len(named), bool)
    words = text.filter(lone)
    remarks[lone] = apart[lone] | (outside[lone] & matches(words, _REMARK)) | matches(words, "#.*")
    remarks[lone] &= ~matches(words, ERRORS)
    headers = _repeated_headers(columns, equals(text, names.match.layout.headers[names.columns]))
    called_total, nameless = matches(text, TOTAL), outside & ~named
    suspects = called_total | nameless
    totals = called_total & (count < len(columns))
    subtotals = _subtotals(columns, names, text, ~(called_total | remarks | headers))
    totals |= subtotals
    if suspects.any():
        others = ~(suspects | remarks | headers | subtotals)
        totals |= suspects & _holds_a_total(columns, others, named)
    notes = ~totals & (remarks | (nameless & (2 * count <= len(columns))))

    names.warn(notes & named, "The row {} is left out: it looks like a note.", _IF_DATA)
    names.warn(notes & ~named, "The row is left out: it looks like a note.", _IF_DATA)
    names.warn(
        totals & named, "The row {} is left out: it looks like a total or an average.", _IF_DATA
    )
    names.warn(
        totals & ~named, "The row is left out: it looks like a total or an average.", _IF_DATA
    )
    message = "The row {} is read as data, since it is no sum or average of the others."
    names.warn(called_total & ~totals, message, "Delete it if it is meant as one.")
    return np.asarray(headers | notes | totals), notes


def _subtotals(
    columns: Mapping[str, Selection], names: Selection, text: Texts, among: Bools
) -> Bools:
    """Rows such as "West Total", which hold the sum of those since the last of their kind."""
    found, figures = np.zeros(len(among), bool), columns.get("demand", columns.get("quantity"))
    if figures is None:
        return found
    suspects = matches(text, _SUBTOTAL)
    nameless, match = ~names.filled, names.match
    for j in range(min(len(match.layout.headers), _GROUP_COLUMNS)) if nameless.any() else ():
        suspects[nameless] |= matches(match.grid.encoded(names.rows[nameless], j), _SUBTOTAL)
    if not (suspects := suspects & among).any():
        return found
    numerals = Numerals(figures.cells)
    for mark in [numerals.mark] if numerals.mark else ["point", "comma"]:
        values = np.nan_to_num(numerals.values(mark))
        running, start = np.cumsum(np.where(among, values, 0)), 0.0
        for i in np.flatnonzero(suspects):
            if math.isclose(values[i], running[i] - values[i] - start, rel_tol=1e-3) and i:
                found[i], start = True, running[i]
    return found


def _repeated_headers(columns: Mapping[str, Selection], suspects: Bools) -> Bools:
    for column in columns.values():
        header = column.match.layout.headers[column.columns]
        suspects[suspects] = equals(column.only(suspects).cells.text, header)
    return suspects


def _holds_a_total(columns: Mapping[str, Selection], data: Bools, named: Bools) -> Bools:
    """Which rows hold, in some column, the sum of the rows of data; or, if they have a name, their
    mean or the like."""
    sums = np.zeros(len(data), bool)
    for name, column in columns.items():
        definition = COLUMNS[name.partition(" ")[0]]  # a column that is laid across has a suffix
        if definition.kind == "number" and data.sum() > 1:
            numerals = Numerals(column.cells)
            for mark in [numerals.mark] if numerals.mark else ["point", "comma"]:
                values = numerals.values(mark)
                figures = values[data & (np.abs(values) <= definition.high)]
                if figures.any():
                    sums |= np.isclose(values, figures.sum(), rtol=1e-3)
                if len(figures) and np.ptp(figures):
                    for statistic in (np.mean, np.median, np.min, np.max):
                        sums |= named & np.isclose(values, statistic(figures), rtol=1e-3)
    return sums
