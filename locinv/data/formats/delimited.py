"""Text files whose cells are separated by commas, semicolons, tabs or bars."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.detect.headers import recognised
from locinv.data.export.spreadsheets import FORMULA_START
from locinv.data.formats.sheet import HEAD_ROWS, PADDING, Grid, Sheet, Texts, flatten
from locinv.data.limits import check_cells
from locinv.data.problems import DataError, Problem
from locinv.model.arrays import Ints

DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    "|": "bars",
}  # a tie goes to the first
_BLOCK_BYTES = 4_000_000
_SNIFFED_BYTES = 500_000


class TextSheet(Sheet):
    delimiter: str

    def __init__(self, label: str, name: str, utf8: bytes, encoding: str) -> None:
        declared = re.match(rb'"?sep=([\t;,|])"?(?=[\r\n])', utf8)  # Excel's own convention
        self._data = utf8[declared.end() :] if declared else utf8
        self.delimiter = declared[1].decode() if declared else _sniff(utf8[:_SNIFFED_BYTES])
        super().__init__(label, name, f"{encoding} text, separated by {DELIMITERS[self.delimiter]}")

    def rows(self) -> Iterator[Sequence[str]]:
        return _sound_rows(self._data, self.delimiter)

    @cached_property
    def grid(self) -> Grid:
        data = self._data
        check_cells(self.label, data.count(self.delimiter.encode()) + data.count(b"\n"))
        if b'" ' in data:
            data = _unpadded(data, self.delimiter)
        try:
            text, starts = _cells(data, self.delimiter)
        except csv.Error:
            row = 1 + sum(1 for _ in _sound_rows(data, self.delimiter, strict=True))
            message = "A quotation mark opens a cell here, and none closes it at the cell's end."
            fix = 'Close it or remove it. Inside a quoted cell, write a quotation mark twice ("").'
            raise DataError(Problem(message, fix, self.label, row=row)) from None
        if b"'" in data:
            text = pc.replace_substring_regex(text, f"^'({FORMULA_START})", r"\1")
        return Grid(text, np.zeros(len(text), bool), starts)

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        """Counts where a run of content starts, block by block, at hundreds of MB a second."""
        if len(self._data) <= 2 * most:
            return False
        delimiter = self.delimiter.encode()
        breaks = b"\r\n" + delimiter * cells
        ignored = (b" " + delimiter).translate(None, breaks)
        as_newlines = bytes.maketrans(breaks, b"\n" * len(breaks))
        count, quoted, after_break = 0, False, True
        for start in range(0, len(self._data), _BLOCK_BYTES):
            block = self._data[start : start + _BLOCK_BYTES].translate(as_newlines, ignored)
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


def _cells(data: bytes, delimiter: str) -> tuple[Texts, Ints]:
    if b'"' in data:
        return flatten(_reader(data, delimiter, strict=True))
    # With nothing quoted, every delimiter ends a cell, and splitting is five times as quick.
    lines = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") + b"\n"
    rows = pc.split_pattern(
        pc.split_pattern(pa.array([lines], pa.string()), "\n").values, delimiter
    )
    return pc.utf8_trim(rows.values, PADDING), np.array(rows.offsets[:-1], dtype=np.int64)


def _reader(data: bytes, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    text = io.TextIOWrapper(io.BytesIO(data), "utf-8", errors="ignore", newline="")
    return csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _sound_rows(data: bytes, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    """The rows up to the first that is malformed."""
    with contextlib.suppress(csv.Error):
        yield from _reader(data, delimiter, strict=strict)


def _unpadded(data: bytes, delimiter: str) -> bytes:
    """Without spaces after a closing quotation mark, which the strict parser refuses."""
    ends = re.escape(delimiter.encode()) + rb"\r\n"
    quoted_cell = rb'(?<![^%b])( *"[^"]*+(?:""[^"]*+)*+") *(?![^%b])' % (ends, ends)
    return re.sub(quoted_cell, rb"\1", data)


def _sniff(start: bytes) -> str:
    """The delimiter that reveals a header, or else cuts the most rows to one width."""

    def merit(delimiter: str) -> tuple[int, int]:
        lines = _sound_rows(start, delimiter)
        rows = list(islice((row for row in lines if any(row)), HEAD_ROWS))
        known = max((recognised([cell.strip() for cell in row]) for row in rows), default=0)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return known, max(widths.values(), default=0)

    merits = {delimiter: merit(delimiter) for delimiter in DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] else ","
