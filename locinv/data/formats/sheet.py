"""A sheet of cells as text, before anything is made of them."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.model.arrays import Bools, Ints

Texts = Any  # a PyArrow array of strings: millions of cells, and no Python object for each

SEPARATOR = " > "  # between a workbook and its sheet, in a label
HEAD_ROWS = 60
_BATCH_CELLS = 20_000
PADDING = " \t\r\n\u00a0\u2009\u202f\u3000\u200b\ufeff\x1a"


class Cells(NamedTuple):
    text: Texts
    exact: Bools  # stored as a number, so that its point is a decimal point for sure


@dataclass(frozen=True, eq=False)
class Grid:
    """All cells, row after row, trimmed. Rows may differ in length."""

    text: Texts  # ends in an empty cell, which stands for all that lie beyond a row's end
    exact: Bools
    starts: Ints

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def filled(self) -> Bools:
        return ~equals(self.text, "")

    def position(self, rows: Ints, columns: Ints | int) -> Ints:
        position = self.starts[rows] + columns
        return np.where(position < self.starts[rows + 1], position, len(self.text) - 1)

    def cells(self, rows: Ints, columns: Ints | int) -> Cells:
        position = self.position(rows, columns)
        return Cells(self.text.take(position), self.exact[position])

    def filled_cells(self) -> tuple[Ints, Ints]:
        """The row and the column of each cell that holds something."""
        position = np.flatnonzero(self.filled)
        row = np.searchsorted(self.starts, position, "right") - 1
        return row, position - self.starts[row]


class Sheet(ABC):
    """A text file, or one sheet of a workbook. Only its head is read until its grid is needed."""

    delimiter: str | None = None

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
    def grid(self) -> Grid:
        """All the cells. Malformed text raises `DataError`."""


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
    def grid(self) -> Grid:
        text, starts = flatten(self.rows())
        exact = (isinstance(value, float) for row in (*self._values, [""]) for value in row)
        return Grid(text, np.fromiter(exact, bool, len(text)), starts)


def flatten(rows: Iterable[Sequence[str]]) -> tuple[Texts, Ints]:
    """A grid's text and the start of each row, made in batches to keep few strings alive."""
    batches, lengths, batch = [], array("q", [0]), list[str]()
    for row in rows:
        lengths.append(len(row))
        batch += row
        if len(batch) >= _BATCH_CELLS:
            batches.append(pc.utf8_trim(pa.array(batch, pa.string()), PADDING))
            batch = []
    batches.append(pc.utf8_trim(pa.array([*batch, ""], pa.string()), PADDING))
    return pa.concat_arrays(batches), np.cumsum(np.frombuffer(lengths, np.int64))


def flags(booleans: Any) -> Bools:
    return np.asarray(booleans.to_numpy(zero_copy_only=False), dtype=bool)


def equals(text: Texts, value: str) -> Bools:
    return flags(pc.equal(text, value))


def matches(text: Texts, pattern: str) -> Bools:
    """Which cells match a regular expression from end to end."""
    return flags(pc.match_substring_regex(text, f"^(?:{pattern})$"))


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")  # as a spreadsheet shows the identifier 7
    return str(value)
