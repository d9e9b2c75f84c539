"""The sheets of Excel workbooks, old and new."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import reduce

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from locinv.data.limits import MAX_CELLS, check_cells
from locinv.data.problems import DataError, Problem
from locinv.data.sheet import SEPARATOR, ValueSheet


def workbook_sheets(label: str, stem: str, data: bytes) -> list[ValueSheet]:
    """Formulas give their saved values. Hidden and empty sheets are left out."""
    try:
        tables = dict(_tables(data))
    except BaseException as error:
        # A damaged file can raise anything, even a Rust panic, which is no Exception.
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        message = "The workbook cannot be opened: it is damaged, or protected by a password."
        raise DataError(Problem(message, "Open it in Excel and save a copy.", label)) from error
    if len(tables) == 1:
        ((name, rows),) = tables.items()
        named = stem if re.fullmatch(r"[^\W\d]+ ?1|data", name, re.IGNORECASE) else name
        return [ValueSheet(label, named, f"workbook, sheet {name}", rows)]
    return [
        ValueSheet(f"{label}{SEPARATOR}{name}", name, "workbook sheet", rows)
        for name, rows in tables.items()
    ]


def check_extent(label: str, book: zipfile.ZipFile) -> None:
    """Refuse a sheet with a cell so far out that the rectangle round it would exhaust memory."""
    for entry in book.infolist():
        if "worksheets/" in entry.filename and entry.filename.endswith(".xml"):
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


def _tables(data: bytes) -> Iterator[tuple[str, list[list[object]]]]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                if rows:
                    yield sheet.name, rows  # type: ignore[misc]
