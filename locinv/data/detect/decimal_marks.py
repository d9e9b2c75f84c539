"""Whether 1,234 is a thousand or just over one. It takes evidence, or an answer."""

import numpy as np

from locinv.data.columns import COLUMNS, Column
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.numbers import MARKS, Numerals
from locinv.data.findings import Question
from locinv.data.formats.grid import matches
from locinv.data.problems import Remedy


def decimal_mark(selection: Selection, numerals: Numerals, column: Column) -> str | None:
    """By the column itself, the user's answer, the rest of the sheet, and our format, in turn."""
    ambiguous = {mark: numerals.ambiguous_with(mark) for mark in MARKS}
    if not numerals.ambiguous.any():
        return numerals.mark
    if column.high <= 1000:  # no latitude or z has thousands
        return numerals.mark or max(MARKS, key=lambda mark: int(ambiguous[mark].sum()))
    match, findings = selection.match, selection.findings
    told, by_commas = match.context.answers.decimal, match.sheet.delimiter == ","
    mark = numerals.mark
    if mark is None:
        mark = told or _mark_elsewhere(match)
        if mark is None and matches(selection.cells.text, r"[$£]\d.*").any():
            mark = "point"  # as with all who put these signs in front of a sum
        if by_commas and mark != "comma" and not ambiguous["comma"].any():
            return "point"
        findings.ask(Question("decimal", "1,234 means"))
        if told:
            findings.assumptions.append(
                f"The numbers in {match.sheet.label} have a decimal {mark}."
            )
            return mark
    if mark is None:
        message = "{} can be read two ways, a thousand times apart: nothing in the file shows "
        message += "whether that is a decimal mark or a thousands separator."
        fix = "Say which decimal mark the file uses, or write the number with no separator."
        first, remedies = int(numerals.ambiguous.argmax()), (Remedy("decimal", m) for m in MARKS)
        findings.problems.append(selection.problem(first, message, fix, *remedies))
    elif numerals.mark is None or (by_commas and mark == "comma"):
        doubtful = numerals.ambiguous if numerals.mark is None else ambiguous["point"]
        selection.warn(
            doubtful,
            f"{{}} is read as {numerals.values(mark)[doubtful.argmax()]:.10g}, since the file "
            f"seems to use a decimal {mark}.",
            "Check that this is what it means.",
        )
    return mark


def _mark_elsewhere(own: Match) -> str | None:
    """What the sheet's other figures agree on; failing that, the files saved just like it.

    Files separated by commas come from everywhere, so they say nothing about each other.
    """
    alike = [m for m in own.context.matches if m.sheet.delimiter == own.sheet.delimiter != ","]
    for witnesses in ([own], alike):
        marks = {mark for match in witnesses for mark in _marks(match)}
        if marks:
            return marks.pop() if len(marks) == 1 else None
    return None


def _marks(match: Match) -> set[str]:
    rows = np.arange(match.layout.first_row, len(match.grid))
    columns = [j for name, j in match.columns.items() if COLUMNS[name].kind == "number"]
    return {mark for j in columns if (mark := Numerals(match.grid.cells(rows, j)).mark)}
