"""A result as files: a report, JSON, CSV tables and a formatted workbook."""

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from locinv.analysis.changes import describe_settings
from locinv.analysis.comparison import Case
from locinv.analysis.payback import has_one_off_costs, payback
from locinv.analysis.product_stock import stock_by_product
from locinv.analysis.service import service_of
from locinv.analysis.targets import share_reached
from locinv.charts.colours import COST_LABELS
from locinv.data.export.spreadsheets import csv_bytes, workbook_bytes, zip_bytes
from locinv.data.export.writing import save, save_folder
from locinv.model import InputError, Instance, Result, Scenario
from locinv.model.rounds import BOUND_SOURCES
from locinv.report.geojson import result_geojson
from locinv.report.headers import header_of
from locinv.report.product_tables import product_table
from locinv.report.tables import customer_table, dc_table

_SHEETS = {
    "summary": "Summary",
    "open_dcs": "Open DCs",
    "assignments": "Assignments",
    "stock_by_product": "Stock by product",
}
_WHOLE, _FINE, _SHARE = "#,##0", "#,##0.00", "0.0%"
_ONE_OFF, _SAVING = "One-off cost", "Yearly saving on today, before one-off costs"
_PAYBACK, _TARGET = "Payback in years", "Reached of the target "
_SITE_COST = "One-off cost of "
_SUMMARY_FORMATS = {
    _PAYBACK: _FINE,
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
    items = sheets["Summary"].iloc[:, 0]
    formats = {item: _SHARE if item.startswith(_TARGET) else _WHOLE for item in items}
    formats |= {item: sign + _WHOLE for item in items if item.startswith(_SITE_COST)}
    formats |= _SUMMARY_FORMATS
    for table in sheets.values():
        for name, column in table.select_dtypes("number").items():
            whole = column.abs().max() >= 1000 or pd.api.types.is_integer_dtype(column)
            priced = "cost" in str(name).lower()
            formats[str(name)] = sign * priced + (_WHOLE if whole else _FINE)
    return (
        formats
        | dict.fromkeys((*money, _ONE_OFF, _SAVING), sign + _WHOLE)
        | {"Utilisation": _SHARE}
    )


def one_off_and_targets(case: Case) -> dict[str, str | float | None]:
    """The items of a summary that only some data has."""
    instance, pricing, items = case.instance, case.pricing, dict[str, str | float | None]()
    if has_one_off_costs(instance):
        today = Case.today(instance, case.scenario)
        found = payback(instance, pricing, today.pricing if today else None)
        items[_ONE_OFF], items[_SAVING] = found.one_off_cost, found.yearly_saving
        years = found.years if found.one_off_cost else None
        items[_PAYBACK] = "never" if years == math.inf else years
    for target in instance.constraints.service_targets:
        label = f"{_TARGET}{target.in_words(instance.settings.units)}"
        items[label] = share_reached(instance, pricing, target)
    return items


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


def _report(result: Result) -> bytes:
    from locinv.report.scenario_report import result_report  # Plotly is slow to import

    return result_report(result).encode()


_FORMS = {
    ".html": _report,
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
        if result.instance.products is not None:
            stock = stock_by_product(result.instance, result.pricing)
            tables["stock_by_product"] = product_table(result.instance, stock)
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
            ("Bound from", BOUND_SOURCES.get(result.bound_source or "")),
            ("Gap", result.gap),
            ("Open DCs", len(pricing.dcs.open)),
            ("Demand on time", "nothing is promised" if on_time is None else on_time),
            ("Safety stock in units", pricing.safety_stock),
            *one_off_and_targets(Case.solved(Scenario(), result)).items(),
            *(
                (f"{_SITE_COST}{'opening' if opens else 'closing'} {dc}", once)
                for dc, opens, once in payback(instance, pricing, None).changes
                if has_one_off_costs(instance)
            ),
        ]
    return [
        *rows,
        ("Method", result.method),
        ("Seconds", result.seconds),
        *describe_settings(instance.settings).items(),
        *(("Note", note) for note in result.notes),
        *assumption_rows(instance),
    ]
