"""The XML of an xlsx file's sheets: sized up without loading it, and made safe to load.

calamine reads an error cell, or a formula with no saved value, as empty. It also makes room for
the whole rectangle round a sheet's cells, however few they are.
"""

import io
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import reduce
from pathlib import PurePosixPath
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile, ZipInfo

from xlsxwriter.utility import xl_rowcol_to_cell_fast

from locinv.data.formats.grid import NOT_CALCULATED
from locinv.data.formats.sheet import HEAD_ROWS
from locinv.data.limits import check_cells

LARGE_BYTES = 2_000_000  # a smaller sheet loads in a moment
_BLOCK_BYTES = 4_000_000
_MOST_ROWS = 1_048_576  # that Excel allows
_SMALL_AREA, _SPARSE = 1_000_000, 30  # cells in the rectangle, in all and for each that is there
_BUILT_IN_PERCENT = ("9", "10")  # number formats
_ROW_END = b"</row>"
_EMPTY_SHEET = b"<worksheet><sheetData/></worksheet>"
_REFERENCE = re.compile(rb'(<c\b[^>]*?\br=")([A-Z]{1,3})(\d+)')
_FORMULA = re.compile(
    rb"<c\b([^>]*)(?<!/)>\s*<f\b(?:[^>]*/>|[^>]*>[^<]*</f>)\s*(?:<v\s*/>|<v>([^<]*)</v>)?\s*</c>"
)


class Prepared(NamedTuple):
    """A sheet's XML. If its cells were moved together, the rows and columns they came from."""

    xml: bytes
    rows: list[int] | None = None
    columns: list[int] | None = None


def sheets(book: ZipFile) -> dict[str, ZipInfo]:
    """The entries of the worksheets, by the sheets' names."""
    entries = {PurePosixPath(e.filename).name: e for e in book.infolist() if _is_sheet(e)}
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    files = {
        link.attrib["Id"]: PurePosixPath(link.attrib["Target"]).name
        for link in links
        if link.attrib["Type"].endswith("/worksheet")
    }
    return {
        sheet.attrib["name"]: entries[files[link]]
        for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).findall(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in files
    }


def prepare(label: str, book: ZipFile, entry: ZipInfo, *, head_only: bool) -> Prepared:
    xml = _head(book, entry) if head_only else b"".join(_blocks(book, entry))
    if b't="e"' in xml:
        xml = re.sub(rb'(<c\b[^>]*\bt=")e"', rb'\1str"', xml)
    if b"<f" in xml:
        xml = _mark_uncalculated(xml, b'fullCalcOnLoad="1"' in book.read("xl/workbook.xml"))
    xml = _with_percent_signs(xml, _percent_styles(book))
    return _moved_together(label, xml) if _may_be_sparse(xml) else Prepared(xml)


def with_sheets(book: ZipFile, xml: Mapping[ZipInfo, bytes]) -> bytes:
    """The workbook with this XML for some sheets, and nothing on the others."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for entry in book.infolist():
            content = xml.get(entry, _EMPTY_SHEET) if _is_sheet(entry) else book.read(entry)
            copy.writestr(entry.filename, content)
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


def _is_sheet(entry: ZipInfo) -> bool:
    return bool(re.search(r"worksheets/[^/]*\.xml$", entry.filename))


def _mark_uncalculated(xml: bytes, recalculates_on_load: bool) -> bytes:
    """A program that writes formulas leaves their values out, or writes 0 for all and asks Excel to
    calculate on opening."""

    def column(cell: re.Match[bytes]) -> bytes:
        return b"".join(re.findall(rb'\br="([A-Z]+)', cell[1]))

    def marked(cell: re.Match[bytes]) -> bytes:
        if cell[2] == b"0" and recalculates_on_load:
            calculated = column(cell) in with_values
        else:
            calculated = bool(cell[2]) or (b't="str"' in cell[1] and b"<v" in cell[0])
        attributes = re.sub(rb'\bt="\w+"', b"", cell[1])
        text = b'<c%b t="str"><v>%b</v></c>' % (attributes, NOT_CALCULATED.encode())
        return cell[0] if calculated else text

    cells = _FORMULA.finditer(xml) if recalculates_on_load else ()
    with_values = {column(cell) for cell in cells if cell[2] not in (None, b"", b"0")}
    return _FORMULA.sub(marked, xml)


def _percent_styles(book: ZipFile) -> list[int]:
    if "xl/styles.xml" not in book.namelist():
        return []
    styles = ElementTree.fromstring(book.read("xl/styles.xml"))
    formats = dict.fromkeys(_BUILT_IN_PERCENT, "%") | {
        form.get("numFmtId", ""): re.sub(r'"[^"]*"|[\\_*].', "", form.get("formatCode", ""))
        for form in styles.findall("{*}numFmts/{*}numFmt")
    }
    used = (style.get("numFmtId", "") for style in styles.findall("{*}cellXfs/{*}xf"))
    return [i for i, form in enumerate(used) if "%" in formats.get(form, "")]


def _with_percent_signs(xml: bytes, styles: list[int]) -> bytes:
    """As the cells are shown, and would be in a CSV file. A holding cost of 20% is not 0.2."""

    def shown(cell: re.Match[bytes]) -> bytes:
        if re.search(rb'\bt="(?!n")', cell[1]):
            return cell[0]
        # With three decimals, the point might be taken to mark thousands.
        percent = re.sub(r"(\.\d{3})$", r"\g<1>0", f"{Decimal(repr(float(cell[2]))).scaleb(2):f}")
        return b'<c%b t="str"><v>%b%%</v>' % (cell[1].replace(b't="n"', b""), percent.encode())

    if not styles:
        return xml
    style = rb'<c(\s[^>]*\bs="(?:%b)"[^>]*)(?<!/)>' % b"|".join(b"%d" % i for i in styles)
    return re.sub(style + rb"(?:<f\b(?:[^>]*/>|[^>]*>[^<]*</f>))?<v>([-+.\dEe]+)</v>", shown, xml)


def _may_be_sparse(xml: bytes) -> bool:
    """Quickly, by the longest column name and the last row."""
    last = _REFERENCE.match(xml, xml.rfind(b"<c "))
    if last is None:
        return bool(_REFERENCE.search(xml))
    letters = next((n for n in (3, 2) if re.search(rb' r="[A-Z]{%d}' % n, xml)), 1)
    return bool(26**letters * int(last[3]) > max(_SMALL_AREA, _SPARSE * xml.count(b"<c ")))


def _moved_together(label: str, xml: bytes) -> Prepared:
    """Without the rows and columns that hold nothing."""
    xml = re.sub(rb"<c\b[^>]*/>|<dimension\b[^>]*/>", b"", xml)
    names, numbers = set[bytes](), set[int]()
    for cell in _REFERENCE.finditer(xml):
        names.add(cell[2])
        numbers.add(int(cell[3]) - 1)
    check_cells(f"A sheet of {label}", len(names) * len(numbers))
    if max(numbers, default=0) >= _MOST_ROWS:
        raise ValueError("a row beyond the last that a sheet has")
    new_row = {row + 1: i for i, row in enumerate(sorted(numbers))}
    new_column = {name: j for j, name in enumerate(sorted(names, key=_column_index))}

    def moved(cell: re.Match[bytes]) -> bytes:
        reference: str = xl_rowcol_to_cell_fast(new_row[int(cell[3])], new_column[cell[2]])
        return cell[1] + reference.encode()

    return Prepared(
        _REFERENCE.sub(moved, xml), sorted(numbers), list(map(_column_index, new_column))
    )


def _column_index(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters, 0) - 1


def _head(book: ZipFile, entry: ZipInfo) -> bytes:
    rows, filled = [], 0
    for row in _rows(book, entry):
        rows.append(row)
        filled += bool(_values(row))
        if filled == 2 * HEAD_ROWS:  # some may hold only spaces
            return _ROW_END.join([*rows, b"</sheetData></worksheet>"])
    return b"".join(_blocks(book, entry))


def _rows(book: ZipFile, entry: ZipInfo) -> Iterator[bytes]:
    """The XML up to the end of each row, from the end of the one before."""
    rest = b""
    for block in _blocks(book, entry):
        *rows, rest = (rest + block).split(_ROW_END)
        yield from rows


def _blocks(book: ZipFile, entry: ZipInfo) -> Iterator[bytes]:
    """The XML without the prefix that some programs put on every tag, as in <x:row>."""
    prefix, rest = None, b""
    with book.open(entry) as xml:
        while block := xml.read(_BLOCK_BYTES):
            if prefix is None:
                prefix = b"".join(re.findall(rb"<(\w+:)worksheet\b", block[:1000]))
            if prefix:
                whole, end, rest = (rest + block).rpartition(b">")
                block = (whole + end).replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
            yield block


def _values(row: bytes) -> int:
    """A formula that gives an empty text has an empty value."""
    return row.count(b"<v>") - row.count(b"<v><") + row.count(b"<is>")
