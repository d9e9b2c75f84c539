"""Sizing up the sheets of an xlsx file from their XML, without the memory that loading takes."""

import io
import re
from collections.abc import Iterator
from functools import reduce
from pathlib import PurePosixPath
from xml.etree import ElementTree
from zipfile import ZipFile, ZipInfo

from locinv.data.formats.sheet import HEAD_ROWS
from locinv.data.limits import MAX_CELLS, check_cells

LARGE_BYTES = 2_000_000  # a smaller sheet loads in a moment
_BLOCK_BYTES = 4_000_000
_MOST_ROWS = 1_048_576  # that Excel allows
_ROW_END = b"</row>"


def large_sheets(book: ZipFile) -> dict[str, ZipInfo]:
    """The entries of the large sheets, by the sheets' names."""
    large = {PurePosixPath(e.filename).name: e for e in sheets(book) if e.file_size > LARGE_BYTES}
    if not large:
        return {}
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    files = {link.attrib["Id"]: PurePosixPath(link.attrib["Target"]).name for link in links}
    return {
        sheet.attrib["name"]: large[files[link]]
        for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).findall(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and files.get(link) in large
    }


def sheets(book: ZipFile) -> list[ZipInfo]:
    return [e for e in book.infolist() if re.search(r"worksheets/.*\.xml$", e.filename)]


def abridged(book: ZipFile, large: list[ZipInfo]) -> bytes:
    """The workbook with only the first rows of these sheets."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for entry in book.infolist():
            copy.writestr(
                entry.filename, _head(book, entry) if entry in large else book.read(entry)
            )
    return packed.getvalue()


def holds_more_than(book: ZipFile, entry: ZipInfo, most: int, *, cells: bool) -> bool:
    """Whether more rows than that, or cells, hold a value."""
    if not cells and most >= _MOST_ROWS:
        return False
    count = 0
    for values in map(_values, _rows(book, entry)):
        count += values if cells else bool(values)
        if count > most:
            return True
    return False


def check_extent(label: str, book: ZipFile, entry: ZipInfo) -> None:
    """Refuse a sheet with a cell so far out that the rectangle round it would exhaust memory."""
    with book.open(entry) as xml:
        declared = re.search(rb'<dimension ref="\w+:([A-Z]{1,3})(\d+)"', xml.read(4096))
    if declared is None or _area([(declared[1], declared[2])]) > MAX_CELLS:
        # The declared extent counts cells that are only formatted; these are not.
        cells = re.findall(rb'<c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>', book.read(entry))
        check_cells(f"A sheet of {label}", _area(cells))


def _area(cells: list[tuple[bytes, bytes]]) -> int:
    last = max((letters for letters, _ in cells), key=lambda s: (len(s), s), default=b"")
    width = reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, last, 0)
    return width * max((int(row) for _, row in cells), default=0)


def _head(book: ZipFile, entry: ZipInfo) -> bytes:
    rows, filled = [], 0
    for row in _rows(book, entry):
        rows.append(row)
        filled += bool(_values(row))
        if filled == 2 * HEAD_ROWS:  # some may hold only spaces
            return _ROW_END.join([*rows, b"</sheetData></worksheet>"])
    return book.read(entry)


def _rows(book: ZipFile, entry: ZipInfo) -> Iterator[bytes]:
    """The XML up to the end of each row, from the end of the one before."""
    rest = b""
    with book.open(entry) as xml:
        while block := xml.read(_BLOCK_BYTES):
            *rows, rest = (rest + block).split(_ROW_END)
            yield from rows


def _values(row: bytes) -> int:
    """A formula that gives an empty text has an empty value."""
    return row.count(b"<v>") - row.count(b"<v><") + row.count(b"<is>")
