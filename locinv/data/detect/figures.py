"""Cells to checked numbers in the model's units."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from locinv.data.columns import Column
from locinv.data.detect.conversions import convert_figures
from locinv.data.detect.decimal_marks import decimal_mark
from locinv.data.detect.match import Selection
from locinv.data.detect.numbers import Numerals, angles_as_degrees, durations_as_days
from locinv.data.detect.unit_words import Term, terms, tokens
from locinv.data.detect.units import convert
from locinv.data.findings import SKIP_INCOMPLETE
from locinv.data.formats.grid import ERRORS, NOT_CALCULATED, Cells, Texts, distinct, equals, matches
from locinv.data.problems import Remedy
from locinv.model.arrays import Bools, Floats, Ints

MAY_BE_SKIPPED = ("quantity", "demand")
_OTHER = {"point": "comma", "comma": "point"}
_NOT_FINITE = r"(?i)[-+]?(nan|inf|infinity|∞)"
_DASH, _SUM_OF_MONEY = r"[-–—]", r"\p{Sc}\s*[-–—]|[-–—]\s*\p{Sc}"


class Figures(NamedTuple):
    values: Floats  # NaN for each that is reported as a problem
    periods: Floats  # how many of each figure's period make a year; NaN if it names none
    length: str | None = None  # the unit of length that they were given in
    percent: bool = False


def read_figures(
    selection: Selection,
    column: Column,
    stated: Sequence[Term] = (),
    unit_cells: Texts | None = None,
    cells: Cells | None = None,
) -> Figures:
    """`stated` is what the header and the titles say, and `unit_cells` what each row says.

    Given `cells` are read in place of the selection's own.
    """
    cells = cells or selection.cells
    if column.measure.angle:
        cells = angles_as_degrees(cells)
    elif column.measure.duration:
        cells = durations_as_days(cells)
    cells = _dashes_as_zero(selection, cells, column)
    numerals = Numerals(cells)
    mark = decimal_mark(selection, numerals, column)
    values = numerals.values(mark or "point")
    if numerals.units is not None:
        values[~_known_units(numerals.units, column)] = np.nan
        own = numerals.units
        unit_cells = own if unit_cells is None else pc.if_else(equals(own, ""), unit_cells, own)
    _refuse_unread(selection, column.name, cells.text, np.isnan(values), numerals, mark or "point")

    signs = [term for sign in sorted(numerals.currencies) for term in terms(tokens(sign))]
    if len(numerals.currencies) > 1:
        message = f"The figures from here down mix {' and '.join(sorted(numerals.currencies))}."
        fix = "Convert them to one currency."
        selection.findings.problems.append(selection.problem(0, message, fix))
    elif column.measure.money or column.measure.goods > 0:
        stated = [*stated, *signs]
    percent = numerals.percent & ~np.isnan(values)
    converted = convert_figures(selection, column, values, stated, unit_cells, percent)
    return Figures(within_range(selection, converted[0], column), *converted[1:])


def figures_at(
    selection: Selection, column: Column, stated: Sequence[Term], where: Bools
) -> Figures:
    """The figures of some cells, and NaN for the others."""
    match, part = selection.match, selection.only(where)
    if column.name in match.units:
        units = match.grid.cells(part.rows, match.units[column.name]).text
        read, codes = read_figures(part, column, stated, units), np.arange(len(part.rows))
    elif match.table == "orders":  # millions of lines hold few different values
        firsts, codes = firsts_of(text_of(part))
        read = read_figures(part.only(firsts), column, stated)
    else:
        read, codes = read_figures(part, column, stated), np.arange(len(part.rows))
    values, periods = (
        np.full(len(where), np.nan),
        np.full(len(where) * (match.table != "orders"), np.nan),
    )
    values[where] = read.values[codes]
    if len(periods):
        periods[where] = read.periods[codes]
    return read._replace(values=values, periods=periods)


def text_of(selection: Selection) -> Texts:
    if selection.match.table == "orders":
        return selection.match.grid.encoded(selection.rows, int(selection.columns))
    return selection.cells.text


def firsts_of(text: Texts) -> tuple[Ints, Ints]:
    """The first cell with each value, and each cell's place among those."""
    values, codes = distinct(text)
    first = np.full(len(values), -1)
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    return first[first >= 0], (np.cumsum(first >= 0) - 1)[codes]


def refuse_errors(selection: Selection, text: Texts) -> Bools:
    """Report the cells that hold a spreadsheet's error, and say which they are."""
    errors, uncalculated = matches(text, ERRORS), equals(text, NOT_CALCULATED)
    selection.refuse(
        errors & ~uncalculated,
        "The cell holds the error {}.",
        "Mend the formula, or type the value.",
    )
    selection.refuse(
        uncalculated,
        "The cell holds a formula that was never calculated.",
        "Open the workbook in a spreadsheet program and save it again.",
    )
    return errors


def _dashes_as_zero(selection: Selection, cells: Cells, column: Column) -> Cells:
    """Accountants write zero as a dash. For a lane or a capacity, a bare one may as well mean
    that there is none."""
    if not (column.measure.money or column.name in ("demand", "demand_std", "quantity")):
        return cells
    either = _SUM_OF_MONEY if column.name == "unit_cost" else f"{_DASH}|{_SUM_OF_MONEY}"
    dashes = matches(cells.text, either)
    if not dashes.any():
        return cells
    note = f"{selection.where} has dashes ({dashes.sum():,}), which are read as 0."
    selection.findings.assumptions.append(note)
    return Cells(pc.if_else(dashes, "0", cells.text), cells.exact)


def _known_units(units: Texts, column: Column) -> Bools:
    texts, codes = distinct(units)
    found = [terms(tokens(text)) for text in texts.to_pylist()[:1000]]
    known = np.zeros(len(texts), bool)
    known[: len(found)] = [
        (not text or bool(said))
        and all(t.text == "m" and t.kind == "scale" for t in convert(said, column).unclear)
        for text, said in zip(texts.to_pylist(), found, strict=False)
    ]
    return known[codes]


def _refuse_unread(
    selection: Selection, name: str, text: Texts, unread: Bools, numerals: Numerals, mark: str
) -> None:
    if not unread.any():
        return
    errors = refuse_errors(selection, text)
    empty, infinite = equals(text, ""), matches(text, _NOT_FINITE)
    mixed = unread & numerals.valid[_OTHER[mark]] & ~numerals.valid[mark]
    skip = [Remedy("skip_incomplete", True)] * (name in MAY_BE_SKIPPED)
    wordy = unread & matches(text, r"\D*")
    if skip and wordy.any():
        selection.findings.ask(SKIP_INCOMPLETE)
    selection.refuse(empty, "The cell is empty.", "Type a number.", *skip)
    selection.refuse(infinite, "{} is not a finite number.", "Type an ordinary number.")
    selection.refuse(
        mixed,
        f"{{}} does not fit the other numbers here, which have a decimal {mark}.",
        "Write them all the same way.",
    )
    other = unread & ~(errors | empty | infinite | mixed)
    fix = "Type the number alone, or with a unit that fits the column."
    selection.refuse(other, "{} is not a number.", fix, *(skip if (other & wordy).any() else ()))


def within_range(selection: Selection, values: Floats, column: Column) -> Floats:
    low, high = values < column.low, values > column.high
    if column.name in ("lat", "lon", "service_level"):
        fix = {
            "lat": "Give degrees, and check that latitude and longitude are not swapped.",
            "lon": "Give degrees. For positions in kilometres, name the columns x and y.",
            "service_level": "Write it like 0.975 or 97.5%.",
        }[column.name]
        message = (
            f"{{}} is out of range: {column.name} runs from {column.low:g} to {column.high:g}."
        )
        selection.refuse(low | high, message, fix)
    else:
        negative = low & (column.low == 0)
        selection.refuse(negative, "{} is negative.", "Type 0 or more.")
        selection.refuse(
            (low | high) & ~negative, "{} is too large.", f"Stay within {column.high:g}."
        )
    return np.where(low | high, np.nan, values)
