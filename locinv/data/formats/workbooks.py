"""The sheets of workbooks: Excel's, old and new, and OpenDocument's."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from locinv.data.formats import ods, xlsx
from locinv.data.formats.grid import RowGrid
from locinv.data.formats.sheet import SEPARATOR, Sheet, ValueSheet
from locinv.data.problems import DataError, Problem
from locinv.model import InputError

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how the files start

Rows = Sequence[Sequence[Any]]


class _Table(NamedTuple):
    title: str
    hidden: bool
    rows: Rows
    complete: bool = True  # or only its first rows


def is_workbook(archive: ZipFile) -> bool:
    return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())


def workbook_sheets(label: str, stem: str, data: bytes) -> list[Sheet]:
    """Formulas give their saved values, and error cells the text that a spreadsheet shows."""
    with _refusing_damage(label):
        tables = list(_tables(label, data))
    shown = [table for table in tables if table.rows and not table.hidden]
    sheets: list[Sheet] = []
    for table in tables:
        sheet: Sheet
        if len(shown) == 1 and table is shown[0]:
            unnamed = re.fullmatch(r"[^\W\d]+ ?1|data", table.title, re.IGNORECASE)
            name = stem if unnamed else table.title
            sheet = ValueSheet(label, name, f"workbook, sheet {table.title}", table.rows)
        else:
            form = "hidden workbook sheet" if table.hidden else "workbook sheet"
            sheet = ValueSheet(f"{label}{SEPARATOR}{table.title}", table.title, form, table.rows)
        if not table.complete:
            sheet = _LargeSheet(sheet, data, table.title)
        sheet.hidden = table.hidden
        sheets.append(sheet)
    return sheets


class _LargeSheet(Sheet):
    """Known by its first rows, and loaded only once it is wanted and within the limits."""

    def __init__(self, start: Sheet, data: bytes, title: str) -> None:
        super().__init__(start.label, start.name, start.form)
        self._start, self._data, self._title = start, data, title

    def rows(self) -> Iterator[Sequence[str]]:
        return self._start.rows()

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        with _refusing_damage(self.file), ZipFile(io.BytesIO(self._data)) as book:
            return xlsx.holds_more_than(book, xlsx.sheets(book)[self._title], most, cells=cells)

    @cached_property
    def grid(self) -> RowGrid:
        with _refusing_damage(self.file), ZipFile(io.BytesIO(self._data)) as book:
            (table,) = _xlsx_tables(self.file, book, in_full=self._title)
        return ValueSheet(self.label, self.name, self.form, table.rows).grid


def _tables(label: str, data: bytes) -> Iterator[_Table]:
    if data.startswith(OLD_EXCEL):
        yield from _xls_tables(data)
        return
    with ZipFile(io.BytesIO(data)) as book:
        if "content.xml" in book.namelist():
            yield from (_Table(*table) for table in ods.tables(label, book))
        elif "xl/workbook.bin" in book.namelist():
            message = "It is a binary workbook (.xlsb), which cannot be read."
            raise DataError(Problem(message, "Save it as an .xlsx workbook.", label))
        else:
            yield from _xlsx_tables(label, book)


def _xlsx_tables(label: str, book: ZipFile, in_full: str | None = None) -> Iterator[_Table]:
    """All sheets, the large ones by their first rows; or one sheet in full."""
    entries = {t: entry for t, entry in xlsx.sheets(book).items() if in_full in (None, t)}
    whole = {t: t == in_full or e.file_size <= xlsx.LARGE_BYTES for t, e in entries.items()}
    prepared = {t: xlsx.prepare(label, book, e, head_only=not whole[t]) for t, e in entries.items()}
    safe = xlsx.with_sheets(book, {entries[title]: p.xml for title, p in prepared.items()})
    moved = {title: (p.rows, p.columns) for title, p in prepared.items()}
    del prepared
    with CalamineWorkbook.from_filelike(io.BytesIO(safe)) as loaded:
        for sheet in (sheet for sheet in loaded.sheets_metadata if sheet.name in entries):
            rows = loaded.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            hidden = sheet.visible != SheetVisibleEnum.Visible
            yield _Table(sheet.name, hidden, _in_place(rows, *moved[sheet.name]), whole[sheet.name])


def _in_place(rows: Rows, numbers: list[int] | None, columns: list[int] | None) -> Rows:
    """Undo the moving together of a sparse sheet. Each row ends at its last value."""
    if not numbers or not columns:
        return rows
    placed: list[Sequence[Any]] = [()] * (numbers[-1] + 1)
    for number, row in zip(numbers, rows, strict=False):
        values = {j: value for j, value in zip(columns, row, strict=False) if value != ""}
        placed[number] = [values.get(j, "") for j in range(max(values, default=-1) + 1)]
    return placed


def _xls_tables(data: bytes) -> Iterator[_Table]:
    import xlrd  # unlike calamine, it tells an error cell from an empty one

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        rows = [[value(cell) for cell in row] for row in sheet.get_rows()]
        yield _Table(sheet.name, bool(sheet.visibility), rows)


@contextmanager
def _refusing_damage(label: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a damaged file can raise anything, even a Rust panic
        message = "The workbook cannot be opened: it is damaged, or protected by a password."
        raise DataError(Problem(message, "Open it in Excel and save a copy.", label)) from error
