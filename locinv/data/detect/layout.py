"""Where a sheet's header is, and which of its columns are which."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from xlsxwriter.utility import xl_col_to_name

from locinv.data.detect.headers import recognised
from locinv.data.formats.sheet import Sheet
from locinv.data.problems import Problem, Remedy
from locinv.model import InputError


@dataclass(frozen=True, eq=False)
class Layout:
    sheet: Sheet
    header_row: int  # from 0

    @classmethod
    def of(cls, sheet: Sheet, given_row: int | None) -> "Layout":
        if given_row is None:
            return cls(sheet, _find_header(sheet.head))
        if given_row - 1 not in sheet.head:
            raise InputError(
                f"Row {given_row} of {sheet.label} is empty or too far down for a header."
            )
        return cls(sheet, given_row - 1)

    @property
    def headers(self) -> list[str]:
        return self.sheet.head.get(self.header_row, [])

    @cached_property
    def titles(self) -> list[str]:
        """A name for each column that tells it from all the others."""
        count = Counter(self.headers)
        return [
            header if header and count[header] == 1 else f"{header} [{xl_col_to_name(j)}]".lstrip()
            for j, header in enumerate(self.headers)
        ]

    def sample(self, column: int) -> list[str]:
        """The first values under a header."""
        rows = (row for i, row in self.sheet.head.items() if i > self.header_row)
        return [row[column] for row in rows if column < len(row) and row[column]]


@dataclass(eq=False)
class Match:
    """A sheet, read as one of the tables."""

    layout: Layout
    table: str
    columns: dict[str, int] = field(default_factory=dict)  # a column's name → its position
    chosen: frozenset[str] = frozenset()  # the columns that the user has matched or left out
    matrix: str | None = None  # the lanes' column that the cells hold, if the sheet is a matrix

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    def header(self, column: str) -> str:
        return self.layout.titles[self.columns[column]]

    def problem(
        self,
        message: str,
        fix: str,
        *remedies: Remedy,
        row: int | None = None,
        column: int | None = None,
        value: str | None = None,
    ) -> Problem:
        """A problem in this sheet, at a row and a column that count from 0."""
        titles = self.layout.titles
        title = ""
        if column is not None:
            title = titles[column] if column < len(titles) else f"[{xl_col_to_name(column)}]"
        number = None if row is None else int(row) + 1
        return Problem(message, fix, self.sheet.label, self.table, number, title, value, remedies)


def _find_header(head: dict[int, list[str]]) -> int:
    """The row that names the most columns; failing that, the first that spans the table."""
    known = {i: recognised(row) for i, row in head.items()}
    if any(known.values()):
        return max(known, key=known.__getitem__)
    filled = {i: sum(map(bool, row)) for i, row in head.items()}
    widest = max(filled.values(), default=0)
    enough = max(widest - 1, min(widest, 2))  # the corner of a matrix may be empty
    return next((i for i, count in filled.items() if count >= enough), 0)
