"""DataFrames as sheets, so that they pass the same checks as files."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import pyarrow as pa

from locinv.data.formats.parquet import ParquetSheet
from locinv.data.formats.sheet import Sheet, ValueSheet
from locinv.data.formats.sources import Source
from locinv.model import InputError


def open_frames(frames: Mapping[str, Any]) -> Source:
    return Source([_sheet(str(name), _as_frame(name, table)) for name, table in frames.items()])


def _as_frame(name: str, table: Any) -> pd.DataFrame:
    """An index counts as a column unless it only numbers the rows."""
    if name == "settings" and isinstance(table, Mapping) and "setting" not in table:
        table = pd.DataFrame({"setting": list(table), "value": pd.Series([*table.values()])})
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"The table {name} must be a DataFrame, not {type(table).__name__}.")
    index = table.index
    names = [label or "" for label in index.names]
    repeated = all(label in table.columns for label in names)
    if (any(names) or not pd.api.types.is_integer_dtype(index)) and not repeated:
        table = table.reset_index(names=names, allow_duplicates=True)
    levels = (c if isinstance(c, tuple) else (c,) for c in table.columns)
    frame: pd.DataFrame = table
    return frame.set_axis([" ".join(map(str, parts)).strip() for parts in levels], axis=1)


def _sheet(name: str, frame: pd.DataFrame) -> Sheet:
    sheet: Sheet
    try:
        sheet = ParquetSheet(name, name, frame.to_parquet(index=False, compression=None))
    except (pa.ArrowException, ValueError):  # a column mixes numbers and text, or a name repeats
        rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
        sheet = ValueSheet(name, name, "", [list(frame.columns), *rows])
    sheet.form, sheet.has_column_names = "DataFrame", True
    return sheet
