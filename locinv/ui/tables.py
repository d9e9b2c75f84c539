"""Tables with readable headers and numbers."""

from functools import partial
from typing import Any, Literal

import pandas as pd
import streamlit as st

from locinv.analysis.names import NAME_LENGTH, short_names
from locinv.charts.formats import amount
from locinv.data.export.spreadsheets import csv_bytes
from locinv.report.headers import header_of
from locinv.ui import session

_ROW_PIXELS = 32
_PIXELS = {"method": 190, "bound_from": 155}  # the grid would fit them to the first row that comes
_NAMES = ("dc", "level", "customer", "supplier", "product", "DC", "Lost DC")
_SHARES = ("gap", "error", "proven_error", "service_level", "on_time_share", "share_of_saving")


def show_table(
    frame: pd.DataFrame,
    *,
    key: str,
    file_name: str | None = None,
    most_rows: int = 12,
    name_length: int = NAME_LENGTH,
) -> None:
    """Show a table. With a file name it also downloads as CSV, unrounded and uncut."""
    shown = frame.round(dict.fromkeys(_SHARES, 4) | {"utilisation": 2})  # or digits are cut off
    for name in shown.columns[shown.dtypes == "object"]:
        shown[name] = shown[name].map(_as_text, na_action="ignore")
    shown = with_short_names(shown, name_length)
    st.dataframe(
        shown,
        key=key,
        hide_index=True,
        placeholder="–",
        row_height=_ROW_PIXELS,
        height=38 + _ROW_PIXELS * min(max(len(frame), 1), most_rows),
        column_config={str(name): _column(str(name), shown[name]) for name in shown.columns},
    )
    if file_name is not None:
        st.download_button(
            "Download CSV",
            partial(csv_bytes, frame),
            file_name,
            "text/csv",
            key=f"{key}-download",
            icon=":material/download:",
            on_click="ignore",
        )


def with_short_names(frame: pd.DataFrame, length: int = NAME_LENGTH) -> pd.DataFrame:
    """Long names would push the figures out of sight."""
    columns = [name for name in _NAMES if name in frame and frame[name].dtype.kind == "O"]
    short = {name: frame[name].map(short_names(frame[name].dropna(), length)) for name in columns}
    return frame.assign(**short)


def _as_text(value: object) -> str:
    """The grid takes one type for a column, and capacities mix numbers with "no limit"."""
    return amount(value) if isinstance(value, float) else str(value)


def _column(name: str, values: "pd.Series[Any]") -> Any:
    header = header_of(name, session.instance().settings.units)
    if name == "utilisation":
        return st.column_config.ProgressColumn(
            header, format="percent", min_value=0, max_value=1, step=0.01
        )
    if name in _SHARES:
        return st.column_config.NumberColumn(header, format="percent", step=0.0001)
    if not pd.api.types.is_numeric_dtype(values) or pd.api.types.is_bool_dtype(values):
        side: Literal["right"] | None = "right" if name == "capacity" else None
        return st.column_config.Column(header, alignment=side, width=_PIXELS.get(name))
    whole = values.abs().max() >= 100 or pd.api.types.is_integer_dtype(values)
    return st.column_config.NumberColumn(header, format="%,.0f" if whole else "%,.2f")
