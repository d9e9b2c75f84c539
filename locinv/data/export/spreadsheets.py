"""Tables as CSV, zip and workbook bytes, in which users' text can never run as a formula."""

import io
import math
import re
import zipfile
from collections.abc import Mapping
from typing import Any

import pandas as pd
import xlsxwriter

from locinv.data.formats.delimited import FORMULA_START
from locinv.model import InputError

WORKBOOK_ROWS = 1_048_575  # Excel's, less the header
WIDEST_COLUMN = 100


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs if there is anything beyond ASCII."""
    safe = table.rename(columns=_defused)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        column = safe[name]
        if column.dtype == object or column.astype("str").str.match(FORMULA_START).any():
            safe[name] = column.map(_defused)
    text = safe.to_csv(index=False, lineterminator="\n")
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def zip_bytes(tables: Mapping[str, pd.DataFrame]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, table in tables.items():
            archive.writestr(f"{name}.csv", csv_bytes(table))
    return packed.getvalue()


def workbook_bytes(
    tables: Mapping[str, pd.DataFrame], formats: Mapping[str, str] | None = None
) -> bytes:
    """A sheet for each table. `formats` gives Excel number formats by column name, or, in a table
    of names and values, by the row's first cell."""
    for name, table in tables.items():
        if len(table) > WORKBOOK_ROWS:
            raise InputError(
                f"The {name} table has {len(table):,} rows, and a workbook's sheet holds "
                f"{WORKBOOK_ROWS:,}. Use CSV files instead."
            )
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        styles = {key: book.add_format({"num_format": f}) for key, f in (formats or {}).items()}
        for name, table in tables.items():
            _write_sheet(book, name, table, styles)
    return packed.getvalue()


class _Exact(float):
    """XlsxWriter prints sixteen digits, and a float may need seventeen to come back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


def _write_sheet(book: Any, name: str, table: pd.DataFrame, styles: Mapping[str, Any]) -> None:
    sheet = book.add_worksheet(name)
    text = book.add_format({"num_format": "@"})  # stays text even when the cell is edited
    head = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F4E79"})
    for j, (header, column) in enumerate(table.items()):
        sheet.write_string(0, j, str(header), head)
        for i, value in enumerate(column.tolist()):
            if isinstance(value, str):
                sheet.write_string(i + 1, j, value, text)
            elif not pd.isna(value) and math.isfinite(value):
                key = table.iat[i, 0] if column.dtype == object else header
                sheet.write_number(i + 1, j, _Exact(value), styles.get(str(key)))
        longest = max((len(v) for v in column.head(1000) if isinstance(v, str)), default=0)
        sheet.set_column(j, j, min(max(longest, len(str(header)) + 2, 11) + 2, WIDEST_COLUMN))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)


def _defused(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and re.match(FORMULA_START, value) else value
