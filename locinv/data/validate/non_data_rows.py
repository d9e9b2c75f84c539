"""Rows of a table that are no data: notes round it, totals, and its header again."""

from collections.abc import Mapping

import numpy as np

from locinv.data.columns import COLUMNS
from locinv.data.detect.numbers import Numerals
from locinv.data.formats.sheet import equals, matches
from locinv.data.validate.numeric_checks import Selection
from locinv.model.arrays import Bools

TOTAL = r"(?i)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|somme)( ?:| \(.*\))?"
_REMARK = r"(?s)[*(©`].*|.*: .*|(\S+\s+){4,}.*"  # a footnote, "Source: ...", or a sentence
_IF_DATA = "If it is data, complete it or rename it."


def find_strays(columns: Mapping[str, Selection], key: str) -> Bools:
    """Which rows to leave out. All but a repeated header get a warning."""
    names = columns[key]
    text, named = names.cells.text, names.filled
    count = np.sum([column.filled for column in columns.values()], axis=0)
    data = np.flatnonzero(named & (count > 1))
    if not len(data):
        return np.zeros(len(named), bool)
    position = np.arange(len(named))
    outside = (position < data[0]) | (position > data[-1])
    empty_rows_above = names.rows - position
    apart = empty_rows_above > empty_rows_above[data[-1]]

    lone = count == 1
    remarks = np.zeros(len(named), bool)
    words = text.filter(lone)
    remarks[lone] = apart[lone] | (outside[lone] & matches(words, _REMARK)) | matches(words, "#.*")
    headers = _repeated_headers(columns, equals(text, names.match.layout.headers[names.columns]))
    called_total, nameless = matches(text, TOTAL), outside & ~named
    suspects = called_total | nameless
    totals = called_total & (count < len(columns))
    if suspects.any():
        totals |= suspects & _holds_a_sum(columns, ~(suspects | remarks | headers))
    notes = ~totals & (remarks | (nameless & (2 * count <= len(columns))))

    names.warn(notes, "The row is left out: it looks like a note, not like data.", _IF_DATA)
    names.warn(totals & named, "The row {} is left out: it looks like a total.", _IF_DATA)
    names.warn(totals & ~named, "The row is left out: it looks like a total.", _IF_DATA)
    message = "The row {} is read as data, since it is not the sum of the others."
    names.warn(called_total & ~totals, message, "Delete it if it is a total.")
    return np.asarray(headers | notes | totals)


def _repeated_headers(columns: Mapping[str, Selection], suspects: Bools) -> Bools:
    for column in columns.values():
        header = column.match.layout.headers[column.columns]
        suspects[suspects] = equals(column.only(suspects).cells.text, header)
    return suspects


def _holds_a_sum(columns: Mapping[str, Selection], data: Bools) -> Bools:
    """Which rows hold, in some column, the sum of the rows of data."""
    sums = np.zeros(len(data), bool)
    for name, column in columns.items():
        if COLUMNS[name].kind == "number" and data.sum() > 1:
            numerals = Numerals(column.cells)
            for mark in [numerals.mark] if numerals.mark else ["point", "comma"]:
                values = numerals.values(mark)
                whole = values[data & (np.abs(values) <= COLUMNS[name].high)].sum()
                sums |= np.isclose(values, whole, rtol=1e-3) & (whole != 0)
    return sums
