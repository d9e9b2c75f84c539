"""The sheets of Excel workbooks, old and new."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any
from zipfile import ZipFile, ZipInfo

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from locinv.data.formats import xlsx
from locinv.data.formats.sheet import SEPARATOR, Grid, Sheet, ValueSheet
from locinv.data.problems import DataError, Problem
from locinv.model import InputError

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how the files start

Rows = Sequence[Sequence[Any]]


def workbook_sheets(label: str, stem: str, data: bytes) -> list[Sheet]:
    """Formulas give their saved values. Hidden and empty sheets are left out."""
    with _refusing_damage(label):
        brief, large = _abridged(label, data) if data.startswith(ZIP) else (data, {})
        tables = dict(_tables(brief))
    sheets: list[Sheet] = []
    for title, rows in tables.items():
        if len(tables) == 1:
            name = stem if re.fullmatch(r"[^\W\d]+ ?1|data", title, re.IGNORECASE) else title
            sheet = ValueSheet(label, name, f"workbook, sheet {title}", rows)
        else:
            sheet = ValueSheet(f"{label}{SEPARATOR}{title}", title, "workbook sheet", rows)
        sheets.append(_LargeSheet(sheet, data, title, large[title]) if title in large else sheet)
    return sheets


class _LargeSheet(Sheet):
    """Known by its first rows, and loaded only once it is wanted and within the limits."""

    def __init__(self, start: Sheet, data: bytes, title: str, entry: ZipInfo) -> None:
        super().__init__(start.label, start.name, start.form)
        self._start, self._data, self._title, self._entry = start, data, title, entry

    def rows(self) -> Iterator[Sequence[str]]:
        return self._start.rows()

    def holds_more_than(self, most: int, *, cells: bool = False) -> bool:
        with _refusing_damage(self.file), ZipFile(io.BytesIO(self._data)) as book:
            return xlsx.holds_more_than(book, self._entry, most, cells=cells)

    @cached_property
    def grid(self) -> Grid:
        with _refusing_damage(self.file):
            with ZipFile(io.BytesIO(self._data)) as book:
                xlsx.check_extent(self.file, book, self._entry)
            ((_, rows),) = _tables(self._data, only=self._title)
        return ValueSheet(self.label, self.name, self.form, rows).grid


def _abridged(label: str, data: bytes) -> tuple[bytes, dict[str, ZipInfo]]:
    """A workbook that is safe to load, and the sheets that had to be cut short for that."""
    with ZipFile(io.BytesIO(data)) as book:
        large = xlsx.large_sheets(book)
        brief = xlsx.abridged(book, list(large.values())) if large else data
    with ZipFile(io.BytesIO(brief)) as book:
        for entry in xlsx.sheets(book):
            xlsx.check_extent(label, book, entry)
    return brief, large


def _tables(data: bytes, only: str | None = None) -> Iterator[tuple[str, Rows]]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for sheet in book.sheets_metadata:
            shown = (
                sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            )
            if shown and only in (None, sheet.name):
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                if rows:
                    yield sheet.name, rows


@contextmanager
def _refusing_damage(label: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can raise anything, even a Rust panic
        message = "The workbook cannot be opened: it is damaged, or protected by a password."
        raise DataError(Problem(message, "Open it in Excel and save a copy.", label)) from error
