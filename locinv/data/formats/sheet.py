"""A sheet of cells as text, before anything is made of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from locinv.data.formats.grid import PADDING, Grid, RowGrid, flatten

SEPARATOR = " > "  # between a workbook and its sheet, in a label
HEAD_ROWS = 60
_DAY_ZERO = datetime(1899, 12, 31)  # a spreadsheet shows a duration as a date counted from here


class Sheet(ABC):
    """A text file, or one sheet of a workbook. Only its head is read until its grid is needed."""

    delimiter: str | None = None
    hidden = False
    has_column_names = False  # its first row is the whole header, as the format has it

    def __init__(self, label: str, name: str, form: str) -> None:
        self.label = label  # what messages and answers call it
        self.name = name  # the part that may say what it holds
        self.form = form  # how it was read, in words

    @property
    def file(self) -> str:
        return self.label.partition(SEPARATOR)[0]

    @abstractmethod
    def rows(self) -> Iterator[Sequence[str]]:
        """The rows, empty ones too, at least as far as the head goes."""

    @abstractmethod
    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        """Whether more rows than that, or cells, hold something. It needs no grid."""

    @cached_property
    def head(self) -> dict[int, list[str]]:
        """The first rows that hold something, by their index."""
        rows = ((i, row) for i, row in enumerate(self.rows()) if "".join(row).strip())
        return {i: [cell.strip(PADDING) for cell in row] for i, row in islice(rows, HEAD_ROWS)}

    @cached_property
    @abstractmethod
    def grid(self) -> RowGrid:
        """All the cells. Malformed text raises `DataError`."""

    def columns(
        self, wanted: Collection[int], header_row: int, on_progress: Callable[[float], object]
    ) -> Grid:
        """A grid with at least these columns under the header, for tables too long for `grid`."""
        return self.grid


class ValueSheet(Sheet):
    """Rows of Python values, as a workbook holds them."""

    def __init__(self, label: str, name: str, form: str, values: Sequence[Sequence[Any]]) -> None:
        super().__init__(label, name, form)
        self._values = values

    def rows(self) -> Iterator[Sequence[str]]:
        return ([_text(value) for value in row] for row in self._values)

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        filled = (len(row) - row.count("") for row in self._values)
        return sum(filled if cells else map(bool, filled)) > most

    @cached_property
    def grid(self) -> RowGrid:
        text, starts = flatten(self.rows())
        exact = (not isinstance(value, str) for row in (*self._values, [""]) for value in row)
        return RowGrid(text, np.fromiter(exact, bool, len(text)), starts)


def _text(value: Any) -> str:
    """
    >>> _text(7.0), _text(timedelta(hours=36)), _text(date(2024, 1, 31))
    ('7', '1.5 days', '2024-01-31')
    """
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")  # as a spreadsheet shows the identifier 7
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, date) and value.year <= 1900:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = moment - _DAY_ZERO
    if isinstance(value, timedelta):
        return f"{_text(value / timedelta(days=1))} days"
    return str(value)
