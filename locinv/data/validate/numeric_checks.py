"""Cells to checked numbers. Where a number can be read two ways, it takes evidence or an answer."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from locinv.data.answers import Answers
from locinv.data.columns import COLUMNS, Column
from locinv.data.detect.layout import Match
from locinv.data.detect.matching import Matching
from locinv.data.detect.numbers import MARKS, Numerals
from locinv.data.formats.sheet import Cells, matches
from locinv.data.problems import MOST_LISTED, Findings, Problem, Remedy, quote
from locinv.model.arrays import Bools, Floats, Ints

_OTHER = {"point": "comma", "comma": "point"}
_NOT_FINITE = r"(?i)[-+]?(nan|inf|infinity|∞)"


@dataclass(frozen=True)
class Context:
    """What every part of one import shares."""

    matching: Matching
    answers: Answers
    findings: Findings


@dataclass(frozen=True)
class Selection:
    """Some cells of a sheet, which know where they are."""

    context: Context
    match: Match
    rows: Ints
    columns: Ints | int

    @property
    def cells(self) -> Cells:
        return self.match.sheet.grid.cells(self.rows, self.columns)

    @property
    def filled(self) -> Bools:
        grid = self.match.sheet.grid
        return grid.filled[grid.position(self.rows, self.columns)]

    def only(self, which: Bools) -> "Selection":
        columns = self.columns if isinstance(self.columns, int) else self.columns[which]
        return replace(self, rows=self.rows[which], columns=columns)

    def problem(self, i: int, message: str, fix: str, *remedies: Remedy) -> Problem:
        """About the i-th cell. `{}` in the message stands for its value."""
        column = self.columns if isinstance(self.columns, int) else int(self.columns[i])
        value = self.match.sheet.grid.cells(self.rows[i : i + 1], column).text[0].as_py()
        message = message.replace("{}", quote(value), 1)
        row = int(self.rows[i])
        return self.match.problem(message, fix, *remedies, row=row, column=column, value=value)

    def refuse(self, bad: Bools, message: str, fix: str | Callable[[int], str]) -> None:
        found = np.flatnonzero(bad)
        problems = self.context.findings.problems
        for i in found[:MOST_LISTED].tolist():
            problems.append(self.problem(i, message, fix if isinstance(fix, str) else fix(i)))
        if len(found) > MOST_LISTED:
            more = f"{len(found) - MOST_LISTED:,} more cells have this problem, from here on."
            problems.append(self.problem(int(found[MOST_LISTED]), more, ""))

    def warn(self, odd: Bools, message: str, fix: str, *remedies: Remedy) -> None:
        """One warning, at the first of the odd cells."""
        if count := int(odd.sum()):
            message += f" The same goes for {count - 1:,} more." * (count > 1)
            first = int(odd.argmax())
            self.context.findings.warnings.append(self.problem(first, message, fix, *remedies))


def read_figures(selection: Selection, column: Column) -> Floats:
    """The cells' values, with NaN for each that is reported as a problem."""
    cells = selection.cells
    numerals = Numerals(cells)
    mark = _decimal_mark(selection, numerals, column)
    values = numerals.values(mark or "point")

    unread = np.isnan(values)
    if unread.any():
        empty, infinite = matches(cells.text, ""), matches(cells.text, _NOT_FINITE)
        mixed = unread & numerals.valid[_OTHER[mark or "point"]]
        or_error = ", or holds an error such as #DIV/0!" * (selection.match.sheet.delimiter is None)
        selection.refuse(empty, f"The cell is empty{or_error}.", "Type a number.")
        selection.refuse(infinite, "{} is not a finite number.", "Type an ordinary number.")
        selection.refuse(
            mixed,
            f"{{}} does not fit the other numbers here, which have a decimal {mark}.",
            "Write them all the same way.",
        )
        selection.refuse(
            unread & ~(empty | infinite | mixed),
            "{} is not a number.",
            "Type the number alone, with no unit or remark.",
        )
    if len(numerals.currencies) > 1:
        message = f"The figures from here down mix {' and '.join(sorted(numerals.currencies))}."
        selection.context.findings.problems.append(
            selection.problem(0, message, "Convert them to one currency.")
        )
    _check_percentages(selection, numerals.percent & ~unread, column)
    return _within_range(selection, values, column)


def _decimal_mark(selection: Selection, numerals: Numerals, column: Column) -> str | None:
    """By the column itself, the user's answer, the rest of the sheet, and our format, in turn."""
    ambiguous = {mark: numerals.ambiguous_with(mark) for mark in MARKS}
    if not numerals.ambiguous.any():
        return numerals.mark
    if column.high <= 1000:  # no latitude or z has thousands
        return numerals.mark or max(MARKS, key=lambda mark: int(ambiguous[mark].sum()))
    context, by_commas = selection.context, selection.match.sheet.delimiter == ","
    mark = numerals.mark
    if mark is None:
        mark = context.answers.decimal or _mark_elsewhere(context, selection.match)
        if mark is None and matches(selection.cells.text, r"[$£]\d.*").any():
            mark = "point"  # as with all who put these signs in front of a sum
        if by_commas and mark != "comma" and not ambiguous["comma"].any():
            return "point"
        context.findings.questions["decimal"] = None
        if context.answers.decimal:
            context.findings.assumptions.append(
                f"The numbers in {selection.match.sheet.label} have a decimal {mark}."
            )
            return mark
    if mark is None:
        message = "{} can be read two ways, a thousand times apart: nothing in the file shows "
        message += "whether that is a decimal mark or a thousands separator."
        fix = "Say which decimal mark the file uses, or write the number with no separator."
        first, remedies = int(numerals.ambiguous.argmax()), (Remedy("decimal", m) for m in MARKS)
        context.findings.problems.append(selection.problem(first, message, fix, *remedies))
    elif numerals.mark is None or (by_commas and mark == "comma"):
        doubtful = numerals.ambiguous if numerals.mark is None else ambiguous["point"]
        selection.warn(
            doubtful,
            f"{{}} is read as {numerals.values(mark)[doubtful.argmax()]:.10g}, since the file "
            f"seems to use a decimal {mark}.",
            "Check that this is what it means.",
        )
    return mark


def _mark_elsewhere(context: Context, own: Match) -> str | None:
    """What the sheet's other figures agree on; failing that, the files saved just like it.

    Files separated by commas come from everywhere, so they say nothing about each other.
    """
    alike = [m for m in context.matching.matches if m.sheet.delimiter == own.sheet.delimiter != ","]
    for witnesses in ([own], alike):
        marks = {mark for match in witnesses for mark in _marks(match)}
        if marks:
            return marks.pop() if len(marks) == 1 else None
    return None


def _marks(match: Match) -> set[str]:
    grid = match.sheet.grid
    rows = np.arange(match.layout.header_row + 1, len(grid))
    columns = [j for n, j in match.columns.items() if COLUMNS[n].kind == "number" or n == "value"]
    return {mark for j in columns if (mark := Numerals(grid.cells(rows, j)).mark)}


def _check_percentages(selection: Selection, percent: Bools, column: Column) -> None:
    if column.name in ("demand_std", "demand_variance"):
        fix = "Give it in units or, if it is a share of demand, name the column demand_cv."
        selection.refuse(percent, "{} is a percentage.", fix)
    elif not column.share:
        message = "{} is read as a plain number of hundredths, not as a share of anything."
        selection.warn(percent, message, f"Check that this is right. {column.label}: {column.help}")


def _within_range(selection: Selection, values: Floats, column: Column) -> Floats:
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
