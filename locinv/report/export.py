"""A result as files: JSON, CSV tables and a formatted workbook."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from locinv.analysis.changes import describe_settings
from locinv.analysis.service import service_of
from locinv.charts.colours import COST_LABELS
from locinv.data.export.spreadsheets import csv_bytes, workbook_bytes, zip_bytes
from locinv.data.export.writing import save, save_folder
from locinv.model import InputError, Instance, Result
from locinv.report.geojson import result_geojson
from locinv.report.headers import header_of
from locinv.report.tables import customer_table, dc_table

_SHEETS = {"summary": "Summary", "open_dcs": "Open DCs", "assignments": "Assignments"}
_WHOLE, _FINE, _SHARE = "#,##0", "#,##0.00", "0.0%"
_SUMMARY_FORMATS = {
    "Gap": "0.00%",
    "Demand on time": _SHARE,
    "Seconds": _FINE,
    "Average transit in days": _FINE,
}


def result_json(result: Result) -> bytes:
    return (json.dumps(result.to_dict(), indent=2, allow_nan=False) + "\n").encode()


def result_zip(result: Result) -> bytes:
    return zip_bytes(_tables(result))


def result_workbook(result: Result) -> bytes:
    """Figures are unrounded, and only shown rounded."""
    tables = {_SHEETS[n]: t.rename(columns=header_of) for n, t in _tables(result).items()}
    money = ("Yearly cost", *COST_LABELS.values(), "Lower bound")
    return workbook_bytes(tables, number_formats(tables, result.instance, money))


def number_formats(
    sheets: Mapping[str, pd.DataFrame], instance: Instance, money: Iterable[str]
) -> dict[str, str]:
    """Excel's, by column and by item of the sheet Summary. `money` lists the items that are."""
    prefix = instance.settings.units.prefix
    sign = f'"{prefix}"' if prefix else ""
    formats = dict.fromkeys(sheets["Summary"].iloc[:, 0], _WHOLE) | _SUMMARY_FORMATS
    for table in sheets.values():
        for name, column in table.select_dtypes("number").items():
            whole = column.abs().max() >= 1000 or pd.api.types.is_integer_dtype(column)
            priced = "cost" in str(name).lower()
            formats[str(name)] = sign * priced + (_WHOLE if whole else _FINE)
    return formats | dict.fromkeys(money, sign + _WHOLE) | {"Utilisation": _SHARE}


def assumption_rows(instance: Instance) -> list[tuple[str, str]]:
    """What the figures are in, and what they rest on."""
    settings = instance.settings
    return [
        ("Currency", settings.currency or "not named in the data"),
        ("Quantities in", settings.unit_name),
        *(("Assumption", assumption) for assumption in instance.assumptions),
    ]


def _assignments_csv(result: Result) -> bytes:
    tables = _tables(result)
    return csv_bytes(tables.get("assignments", tables["summary"]))


_FORMS = {
    ".json": result_json,
    ".xlsx": result_workbook,
    ".zip": result_zip,
    ".csv": _assignments_csv,
    ".geojson": result_geojson,
}


def check_destination(path: Path) -> None:
    """Refuse a name that `save_result` would refuse, before the time to solve is spent."""
    if path.suffix and path.suffix.lower() not in _FORMS and not path.is_dir():
        raise InputError(f"Results are saved as {', '.join(_FORMS)} or a folder, not {path.name}.")


def files_at(path: Path) -> list[Path]:
    """The files that `save_result` writes or removes."""
    return [path] if path.suffix.lower() in _FORMS else [path / f"{name}.csv" for name in _SHEETS]


def save_result(result: Result, path: Path) -> None:
    """In the form that the suffix names; with no suffix, as a folder of CSV files."""
    check_destination(path)
    if path.suffix.lower() in _FORMS:
        save(path, _FORMS[path.suffix.lower()](result))
        return
    tables = _tables(result)
    for earlier in files_at(path):
        if earlier.stem not in tables:  # it would pass for a part of this result
            try:
                earlier.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(f"{earlier} cannot be removed: {error.strerror}.") from error
    save_folder(path, tables)


def _tables(result: Result) -> dict[str, pd.DataFrame]:
    """Named unlike an instance's tables, so that they can share its folder."""
    tables = {"summary": pd.DataFrame(_summary(result), columns=["item", "value"], dtype=object)}
    if result.pricing is not None:
        tables["open_dcs"] = dc_table(result.instance, result.pricing)
        tables["assignments"] = customer_table(result.instance, result.pricing)
    return tables


def _summary(result: Result) -> list[tuple[str, str | float | None]]:
    instance, pricing = result.instance, result.pricing
    rows: list[tuple[str, str | float | None]] = [
        ("Network", instance.name),
        ("Outcome", result.summary()),
        ("Status", result.status),
    ]
    if pricing is not None:
        on_time = service_of(instance, pricing).on_time_share
        rows += [
            ("Yearly cost", pricing.total_cost),
            *((COST_LABELS[name], cost) for name, cost in pricing.costs._asdict().items()),
            ("Lower bound", result.lower_bound),
            ("Bound from", None if result.lower_bound is None else result.bound_source),
            ("Gap", result.gap),
            ("Open DCs", len(pricing.dcs.open)),
            ("Demand on time", "nothing is promised" if on_time is None else on_time),
            ("Safety stock in units", pricing.safety_stock),
        ]
    return [
        *rows,
        ("Method", result.method),
        ("Seconds", result.seconds),
        *describe_settings(instance.settings).items(),
        *(("Note", note) for note in result.notes),
        *assumption_rows(instance),
    ]
