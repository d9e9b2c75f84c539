"""Text files whose cells are separated by commas, semicolons, tabs or bars."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, cached_property
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data import limits
from locinv.data.columns import COLUMNS
from locinv.data.formats.encodings import utf8_blocks
from locinv.data.formats.grid import (
    ColumnGrid,
    Grid,
    RowGrid,
    Texts,
    column_from,
    flatten,
    texts_of,
    trimmed,
)
from locinv.data.formats.long_text import read_columns
from locinv.data.formats.sheet import HEAD_ROWS, Sheet
from locinv.data.problems import DataError, Problem
from locinv.data.text import words
from locinv.model.arrays import Ints

# A tie goes to the first.
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
# A spreadsheet evaluates a CSV cell that starts like this. We put an apostrophe in front, and the
# reader takes one off. Text that starts with apostrophes itself gains one too, so it comes back.
FORMULA_START = r"'*[=+\-@\t\r]"
LONG_BYTES = 20_000_000  # from here on, it pays to read only the columns that are wanted
_SNIFFED_BYTES = 500_000


class TextSheet(Sheet):
    delimiter: str

    def __init__(self, label: str, name: str, data: bytes, encoding: str = "utf-8") -> None:
        """The data is known to be text in this encoding."""
        self._data, self._encoding = data, encoding
        start = data[:_SNIFFED_BYTES].decode(encoding, "ignore")
        declared = re.match(r'"?sep=([\t;,|])"?(?=[\r\n])', start)  # Excel's own convention
        self._skipped = declared.end() if declared else 0
        self.delimiter = declared[1] if declared else _sniff(start)
        self._some_columns: dict[tuple[int, ...], Grid] = {}
        shown = encoding.upper().removesuffix("-SIG").replace("_", " ")
        super().__init__(label, name, f"{shown} text, separated by {DELIMITERS[self.delimiter]}")

    def rows(self) -> Iterator[Sequence[str]]:
        return _sound_rows(self._text(), self.delimiter)

    @cached_property
    def grid(self) -> RowGrid:
        limits.check_bytes(self.label, len(self._data))
        data = b"".join(utf8_blocks(self._data, self._encoding))[self._skipped :]
        limits.check_cells(self.label, data.count(self.delimiter.encode()) + data.count(b"\n"))
        if b'" ' in data:
            data = _unpadded(data, self.delimiter)
        try:
            text, starts = _cells(data, self.delimiter)
        except csv.Error:
            row = 1 + sum(1 for _ in _sound_rows(_stream(data), self.delimiter, strict=True))
            raise DataError(self._unclosed_quote(row)) from None
        if b"'" in data:
            text = _without_apostrophes(text)
        return RowGrid(text, np.zeros(len(text), bool), starts)

    def columns(
        self, wanted: Collection[int], header_row: int, on_progress: Callable[[float], object]
    ) -> Grid:
        if len(self._data) < LONG_BYTES:
            return self.grid
        asked = (header_row, *sorted(wanted))
        if asked not in self._some_columns:
            self._some_columns = {asked: self._read(sorted(wanted), header_row, on_progress)}
        return self._some_columns[asked]

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        """Counts where a run of content starts, block by block, at hundreds of MB a second."""
        data, delimiter = self._data, self.delimiter.encode()
        if len(data) <= 2 * most:
            return False
        if not cells and max(data.count(b"\n"), data.count(b"\r")) < most:
            return False
        breaks = b"\r\n" + delimiter * cells
        ignored = (b" " + delimiter).translate(None, breaks)
        as_newlines = bytes.maketrans(breaks, b"\n" * len(breaks))
        count, quoted, after_break = 0, False, True
        for raw in utf8_blocks(data, self._encoding):
            block = raw.translate(as_newlines, ignored)
            codes = np.frombuffer(block, np.uint8)
            is_break = codes == ord("\n")
            if quoted or b'"' in block:
                is_quote = codes == ord('"')
                inside = np.logical_xor.accumulate(is_quote) ^ quoted
                quoted = bool(inside[-1]) if block else quoted
                is_break = (is_break & ~inside)[~is_quote]
            is_break = np.concatenate([[after_break], is_break])
            count += int(np.count_nonzero(is_break[:-1] & ~is_break[1:]))
            after_break = bool(is_break[-1])
            if count > most:
                return True
        return False

    def _text(self) -> io.TextIOBase:
        text = _stream(self._data, self._encoding)
        text.read(self._skipped)
        return text

    def _read(
        self, wanted: list[int], header_row: int, on_progress: Callable[[float], object]
    ) -> ColumnGrid:
        width = len(self.head[header_row])
        long = read_columns(self._data, self._encoding, self.delimiter, width, wanted, on_progress)
        if long.unclosed_quote is not None:
            raise DataError(self._unclosed_quote(long.unclosed_quote + 1))
        columns = {}
        for j in wanted:
            odd = texts_of(row[j] if j < len(row) else "" for row in long.irregular.values())
            column = column_from([*long.chunks.pop(j), trimmed(odd).dictionary_encode()])
            values = _without_apostrophes(column.dictionary)
            columns[j] = pa.DictionaryArray.from_arrays(column.indices.take(long.order), values)
        too_long = [i for i, row in long.irregular.items() if "".join(row[width:]).strip()]
        return ColumnGrid(columns, len(long.order), long_rows=too_long)

    def _unclosed_quote(self, row: int) -> Problem:
        message = "A quotation mark opens a cell here, and none closes it at the cell's end."
        fix = 'Close it or remove it. Inside a quoted cell, write a quotation mark twice ("").'
        return Problem(message, fix, self.label, row=row)


def _cells(data: bytes, delimiter: str) -> tuple[Texts, Ints]:
    if b'"' in data:
        return flatten(_reader(_stream(data), delimiter, strict=True))
    # With nothing quoted, every delimiter ends a cell, and splitting is five times as quick.
    lines = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") + b"\n"
    rows = pc.split_pattern(
        pc.split_pattern(pa.array([lines], pa.string()), "\n").values, delimiter
    )
    return trimmed(rows.values), np.array(rows.offsets[:-1], dtype=np.int64)


def _without_apostrophes(text: Texts) -> Texts:
    return pc.replace_substring_regex(text, f"^'({FORMULA_START})", r"\1")


def _stream(data: bytes, encoding: str = "utf-8") -> io.TextIOBase:
    return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")


def _reader(text: io.TextIOBase, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    # Python's own limit on a cell is 131,072 characters, and it has no setting for one reader.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    return csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _sound_rows(
    text: io.TextIOBase, delimiter: str, *, strict: bool = False
) -> Iterator[list[str]]:
    """The rows up to the first that is malformed."""
    with contextlib.suppress(csv.Error):
        yield from _reader(text, delimiter, strict=strict)


def _unpadded(data: bytes, delimiter: str) -> bytes:
    """Without spaces after a closing quotation mark, which the strict parser refuses."""
    ends = re.escape(delimiter.encode()) + rb"\r\n"
    quoted_cell = rb'(?<![^%b])( *"[^"]*+(?:""[^"]*+)*+") *(?![^%b])' % (ends, ends)
    return re.sub(quoted_cell, rb"\1", data)


def _sniff(start: str) -> str:
    """The delimiter that reveals a header of the table's width, or else cuts the most rows to one
    width."""

    def merit(delimiter: str) -> tuple[int, int]:
        lines = _sound_rows(io.StringIO(start, newline=""), delimiter)
        rows = [row for row in islice(filter(any, lines), HEAD_ROWS) if len(row) > 1]
        widths = Counter(map(len, rows))
        spanning = [row for row in rows if widths[len(row)] > 1 or len(row) == max(widths)]
        known = max((sum(map(_names_a_column, row[:200])) for row in spanning), default=0)
        return known if known > 1 else 0, max(widths.values(), default=0)

    merits = {delimiter: merit(delimiter) for delimiter in DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] else ","


def _names_a_column(cell: str) -> bool:
    return 0 < len(words(cell)) < 5 and not _header_words().isdisjoint(words(cell))


@cache
def _header_words() -> frozenset[str]:
    names = (f"{column.name},{column.synonyms},{column.vague}" for column in COLUMNS.values())
    return frozenset(word for name in ",".join(names).split(",") for word in words(name))
