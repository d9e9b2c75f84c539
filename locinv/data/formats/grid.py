"""Cells as text, held in PyArrow arrays: millions of them, and no Python object for each."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.model.arrays import Bools, Ints

Texts = Any  # a PyArrow array of strings

PADDING = " \t\r\n\u00a0\u2009\u202f\u3000\u200b\ufeff\x1a"
NOT_CALCULATED = "#NOT CALCULATED"  # stands for a formula that was saved without its value
ERRORS = (
    r"#(N/A|NV|REF!|BEZUG!|DIV/0!|VALUE!|WERT!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!)|Err:\d+"
    f"|{NOT_CALCULATED}"
)
_BATCH_CELLS = 20_000


class Cells(NamedTuple):
    text: Texts
    exact: Bools  # stored as a number, so that its point is a decimal point for sure


class Grid(ABC):
    """A sheet's cells, trimmed. Rows and columns count from 0, empty ones included."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def cells(self, rows: Ints, columns: Ints | int) -> Cells: ...

    @abstractmethod
    def filled(self, rows: Ints, columns: Ints | int) -> Bools: ...

    @abstractmethod
    def overflows(self, rows: Ints, width: int) -> Bools:
        """Which rows hold something beyond the first `width` columns."""

    def encoded(self, rows: Ints, column: int) -> Texts:
        """A column's text as a dictionary array."""
        return self.cells(rows, column).text.dictionary_encode()


@dataclass(frozen=True, eq=False)
class RowGrid(Grid):
    """All cells, row after row. Rows may differ in length."""

    text: Texts  # ends in an empty cell, which stands for all that lie beyond a row's end
    exact: Bools
    starts: Ints

    def __len__(self) -> int:
        return len(self.starts) - 1

    def cells(self, rows: Ints, columns: Ints | int) -> Cells:
        position = self._position(rows, columns)
        return Cells(self.text.take(position), self.exact[position])

    def filled(self, rows: Ints, columns: Ints | int) -> Bools:
        return self._filled[self._position(rows, columns)]

    def overflows(self, rows: Ints, width: int) -> Bools:
        long = np.diff(self.starts)[rows] > width
        if long.any():
            before, longer = np.concatenate([[0], np.cumsum(self._filled)]), rows[long]
            long[long] = before[self.starts[longer + 1]] > before[self.starts[longer] + width]
        return long

    def filled_cells(self) -> tuple[Ints, Ints]:
        """The row and the column of each cell that holds something."""
        position = np.flatnonzero(self._filled)
        row = np.searchsorted(self.starts, position, "right") - 1
        return row, position - self.starts[row]

    def row(self, row: int) -> list[str]:
        return list(self.text[self.starts[row] : self.starts[row + 1]].to_pylist())

    @cached_property
    def _filled(self) -> Bools:
        return ~equals(self.text, "")

    def _position(self, rows: Ints, columns: Ints | int) -> Ints:
        position = self.starts[rows] + columns
        return np.where(position < self.starts[rows + 1], position, len(self.text) - 1)


@dataclass(frozen=True, eq=False)
class ColumnGrid(Grid):
    """Some columns of a long table, each value stored once. All others read as empty."""

    columns: Mapping[int, Texts]  # dictionary arrays, with a cell for every row
    length: int
    exact: frozenset[int] = frozenset()  # the columns that are stored as numbers
    long_rows: Sequence[int] = ()  # those with more cells than the header

    def __len__(self) -> int:
        return self.length

    def cells(self, rows: Ints, columns: Ints | int) -> Cells:
        text = self.encoded(rows, int(columns)).cast(pa.string())
        return Cells(text, np.full(len(rows), columns in self.exact))

    def filled(self, rows: Ints, columns: Ints | int) -> Bools:
        return ~equals(self.encoded(rows, int(columns)), "")

    def overflows(self, rows: Ints, width: int) -> Bools:
        return np.isin(rows, self.long_rows)

    def encoded(self, rows: Ints, column: int) -> Texts:
        if column not in self.columns:
            return pa.DictionaryArray.from_arrays(np.zeros(len(rows), np.int32), [""])
        return self.columns[column].take(rows)


def column_from(chunks: Sequence[Texts]) -> Texts:
    """One dictionary array from pieces that each have a dictionary of their own."""
    return pa.chunked_array(chunks).unify_dictionaries().combine_chunks()


def trimmed(text: Texts) -> Texts:
    return pc.utf8_trim(text, PADDING)


def flatten(rows: Iterable[Sequence[str]]) -> tuple[Texts, Ints]:
    """A grid's text and the start of each row, made in batches to keep few strings alive."""
    batches, lengths, batch = [], array("q", [0]), list[str]()
    for row in rows:
        lengths.append(len(row))
        batch += row
        if len(batch) >= _BATCH_CELLS:
            batches.append(trimmed(pa.array(batch, pa.string())))
            batch = []
    batches.append(trimmed(pa.array([*batch, ""], pa.string())))
    return pa.concat_arrays(batches), np.cumsum(np.frombuffer(lengths, np.int64))


def texts_of(values: Iterable[str]) -> Texts:
    return pa.array(list(values), pa.string())


def distinct(text: Texts) -> tuple[Texts, Ints]:
    """The different values, and which of them each cell holds. Some may be in no cell."""
    encoded = text.dictionary_encode()
    return encoded.dictionary, np.array(encoded.indices, dtype=np.int64)


def flags(booleans: Any) -> Bools:
    return np.asarray(booleans.to_numpy(zero_copy_only=False), dtype=bool)


def equals(text: Texts, value: str) -> Bools:
    if pa.types.is_dictionary(text.type):
        return equals(text.dictionary, value)[distinct(text)[1]]
    return flags(pc.equal(text, value))


def matches(text: Texts, pattern: str) -> Bools:
    """Which cells match a regular expression from end to end."""
    if pa.types.is_dictionary(text.type):
        return matches(text.dictionary, pattern)[distinct(text)[1]]
    return flags(pc.match_substring_regex(text, f"^(?:{pattern})$"))
