"""Some columns of a text file with millions of rows, read block by block."""

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from locinv.data.formats.grid import Texts, flags, trimmed
from locinv.model.arrays import Ints

BLOCK_BYTES = 8_000_000
_MOST_REPEATS = 1000  # that a regular expression can count


@dataclass(frozen=True)
class LongText:
    chunks: dict[int, list[Texts]]  # a column's position → its cells in the regular rows
    irregular: dict[int, list[str]]  # the rows that have another width, by their index
    order: Ints  # for each row, its place among the regular ones followed by the irregular ones
    unclosed_quote: int | None  # the row at which reading stopped


def read_columns(
    data: bytes,
    encoding: str,
    delimiter: str,
    width: int,
    wanted: Sequence[int],
    on_progress: Callable[[float], object],
) -> LongText:
    irregular: dict[int, list[str]] = {}
    unclosed: list[int] = []

    def set_aside(row: Any) -> str:
        lines = io.StringIO(row.text, newline="")
        irregular[row.number - 1] = next(csv.reader(lines, delimiter=delimiter), [])
        if row.text.count('"') % 2 and ("\n" in row.text or "\r" in row.text):
            unclosed.append(row.number - 1)
        return "skip"

    names = list(map(str, range(width)))
    chunks: dict[int, list[Texts]] = {j: [] for j in wanted}
    source, regular = pa.BufferReader(data), 0
    try:
        for batch in pyarrow.csv.open_csv(
            source,
            pyarrow.csv.ReadOptions(
                use_threads=False,  # or the irregular rows come without their numbers
                block_size=BLOCK_BYTES,
                column_names=names,
                encoding=encoding.removesuffix("-sig"),
            ),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            # The last column too: an unclosed quotation mark there leaves the row's width as it is.
            pyarrow.csv.ConvertOptions(
                include_columns=[names[j] for j in {*wanted, width - 1}],
                column_types=dict.fromkeys(names, pa.string()),
            ),
        ):
            for j in wanted:
                chunks[j].append(trimmed(batch.column(names[j])).dictionary_encode())
            swallowing = _holds_whole_rows(batch.column(names[-1]), delimiter, width)
            unclosed += (regular + len(irregular) + swallowing[:1]).tolist()
            regular += len(batch)
            on_progress(min(1.0, len(chunks[wanted[0]]) * BLOCK_BYTES / len(data)))
    except pa.ArrowInvalid:  # a row longer than a block
        unclosed.append(regular + len(irregular))

    is_irregular = np.zeros(regular + len(irregular), bool)
    is_irregular[[i for i in irregular if i < len(is_irregular)]] = True
    order = np.where(is_irregular, regular + np.cumsum(is_irregular), np.cumsum(~is_irregular)) - 1
    return LongText(chunks, irregular, order, min(unclosed, default=None))


def _holds_whole_rows(cells: Texts, delimiter: str, width: int) -> Ints:
    """The cells with a line break that is followed by as many delimiters as a row has."""
    rest = rf"(?:[^\r\n{delimiter}]*[{delimiter}]){{{min(width - 1, _MOST_REPEATS)}}}"
    return np.flatnonzero(flags(pc.match_substring_regex(cells, rf"[\r\n]{rest}")))
