"""Parquet files, read column by column."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from locinv.data.formats.grid import ColumnGrid, RowGrid, Texts, column_from, texts_of, trimmed
from locinv.data.formats.sheet import HEAD_ROWS, Sheet
from locinv.data.limits import check_bytes, check_cells
from locinv.data.problems import DataError, Problem

PARQUET = b"PAR1"  # how the files start
_BATCH_ROWS = 250_000


class ParquetSheet(Sheet):
    def __init__(self, label: str, name: str, data: bytes) -> None:
        super().__init__(label, name, "Parquet")
        with self._refusing_damage():
            self._file = pq.ParquetFile(pa.BufferReader(data))
            self._schema = self._file.schema_arrow
            first = next(self._file.iter_batches(HEAD_ROWS), None)
            columns = [_as_text(column).to_pylist() for column in first.columns] if first else []
        self._head = [self._schema.names, *map(list, zip(*columns, strict=True))]

    def rows(self) -> Iterator[Sequence[str]]:
        return iter(self._head)

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        return bool(self._length * (len(self._schema) if cells else 1) > most)

    @cached_property
    def grid(self) -> RowGrid:
        width, metadata = len(self._schema), self._file.metadata
        check_cells(self.label, self._length * width)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        check_bytes(self.label, sum(group.total_byte_size for group in groups))
        whole, rows = self.columns(range(width), 0, lambda _: None), np.arange(self._length)
        cells = [whole.cells(rows, j) for j in range(width)]
        text = pa.concat_arrays([*(column.text for column in cells), texts_of([""])])
        exact = np.concatenate([*(column.exact for column in cells), [False]])
        by_row = np.append(np.arange(len(text) - 1).reshape(width, -1).T, len(text) - 1)
        return RowGrid(text.take(by_row), exact[by_row], np.arange(self._length + 1) * width)

    def columns(
        self, wanted: Collection[int], header_row: int, on_progress: Callable[[float], object]
    ) -> ColumnGrid:
        names = self._schema.names
        chunks = {j: [texts_of([names[j]]).dictionary_encode()] for j in wanted}
        with self._refusing_damage():
            batches = self._file.iter_batches(_BATCH_ROWS, columns=[names[j] for j in wanted])
            for done, batch in enumerate(batches, 1):
                for j in wanted:
                    chunks[j].append(_as_text(batch.column(names[j])).dictionary_encode())
                on_progress(min(1.0, done * _BATCH_ROWS / self._length))
        exact = frozenset(j for j in wanted if _is_number(self._schema.types[j]))
        return ColumnGrid({j: column_from(chunks.pop(j)) for j in wanted}, self._length, exact)

    @property
    def _length(self) -> int:
        return int(self._file.metadata.num_rows) + 1

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (pa.ArrowException, OSError, KeyError, UnicodeError) as error:
            message = "The Parquet file cannot be opened: it is damaged or encrypted."
            raise DataError(Problem(message, "Export it again.", self.label)) from error


def _is_number(kind: Any) -> bool:
    return bool(pa.types.is_floating(kind) or pa.types.is_decimal(kind))


def _as_text(column: Any) -> Texts:
    kind = column.type
    if pa.types.is_duration(kind):
        seconds = pc.cast(column, pa.duration("s"), safe=False).cast(pa.int64())
        days = pc.divide(seconds.cast(pa.float64()), 86_400).cast(pa.string())
        return pc.binary_join_element_wise(days, "days", " ").fill_null("")
    if pa.types.is_timestamp(kind):  # only the day is ever read, and days are few
        column = pc.local_timestamp(column).cast(pa.date32(), safe=False)
    if pa.types.is_floating(kind):
        column = pc.if_else(pc.is_nan(column), None, column)
    try:
        return trimmed(column.cast(pa.string()).fill_null(""))
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return pa.repeat(f"({kind})", len(column))
