"""An instance's tables for editing by hand, and back through the same checks as any file."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from locinv.data.answers import Answers
from locinv.data.columns import EXTENSIONS, MAY_HAVE_NO_LIMIT, NO_LIMIT, key_of
from locinv.data.detect.table import AXES
from locinv.data.export.frames import to_frames
from locinv.data.export.spreadsheets import csv_bytes
from locinv.data.export.template import empty_table
from locinv.data.formats.delimited import TextSheet
from locinv.data.formats.sources import Source
from locinv.data.problems import DataError, Problem
from locinv.data.reading import examine
from locinv.data.starter_values import still_assumed
from locinv.model import Instance

WAS = "_was"  # a hidden column: the identifier that each row had before the edits
EDITED = "The tables have been edited since, so the figures above may have changed."
_NAMED = ("customers", "dcs", "suppliers")  # other tables refer to their rows


class Addition(NamedTuple):
    """What the paper's model goes without. Until it is filled in, it changes nothing."""

    table: str
    columns: Mapping[str, float | str] = {}  # with their first values; none for a whole table


ADDITIONS = {
    "Customer groups": Addition("customers", {"group": ""}),
    "Delivery sizes": Addition("customers", {"delivery_size": np.nan}),
    "Handling cost by DC": Addition("dcs", {"handling_cost": 0.0}),
    "Handling cost by level": Addition("levels", {"handling_cost": np.nan}),
    "Existing DCs, with opening and closing costs": Addition(
        "dcs", {"existing": "no", "opening_cost": 0.0, "closing_cost": 0.0}
    ),
    "Suppliers": Addition("suppliers"),
    "Inbound lanes": Addition("inbound"),
    "Rates by distance band": Addition("rates"),
    "Products": Addition("products"),
}


def editable(instance: Instance) -> dict[str, pd.DataFrame]:
    """Rows count from 1, no limit is an empty cell, and every setting has a row."""
    tables = to_frames(replace(instance, assumptions=()))
    tables["customers"]["promised_days"] = instance.customers.promised_days
    for column, table in MAY_HAVE_NO_LIMIT.items():
        if table in tables:
            tables[table][column] = tables[table][column].replace(np.inf, np.nan)
    settings = pd.Series(asdict(instance.settings), dtype="str", name="value")
    tables["settings"] = settings.rename_axis("setting").reset_index()
    for name in tables.keys() & _NAMED:
        tables[name][WAS] = tables[name][key_of(name)]
    return {name: renumbered(table) for name, table in tables.items()}


def possible_additions(tables: Mapping[str, pd.DataFrame]) -> list[str]:
    return [
        title
        for title, (table, columns) in ADDITIONS.items()
        if table not in tables or columns.keys() - set(tables[table])
    ]


def with_addition(
    instance: Instance, tables: Mapping[str, pd.DataFrame], title: str
) -> pd.DataFrame:
    """The table that the addition makes or widens."""
    name, columns = ADDITIONS[title]
    if not columns:
        axes = AXES[instance.coordinates] if instance.coordinates else ()
        return renumbered(empty_table(name, axes))
    table, first = tables[name], dict[str, Any](columns)
    if "existing" in first:
        first["existing"] = np.where(
            table[WAS].isin(instance.customers.current_dc or ()), "yes", "no"
        )
    return table.assign(**{column: first[column] for column in columns if column not in table})


def renumbered(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def edited(instance: Instance, tables: Mapping[str, pd.DataFrame]) -> Instance:
    """The instance that the tables now describe, or a `DataError` that counts rows as they do.

    Levels and lanes follow a DC, a customer or a supplier that is renamed, and go with one that is
    deleted. An optional table with no rows is none.
    """
    after = {name: renumbered(table) for name, table in tables.items()}
    for name in (name for name in _NAMED if WAS in after.get(name, ())):
        _follow(after, name, getattr(instance, name).ids)
    after = {n: t.drop(columns=WAS, errors="ignore").dropna(how="all") for n, t in after.items()}
    after = {name: table for name, table in after.items() if len(table) or name not in EXTENSIONS}
    after["settings"] = after["settings"][after["settings"]["value"].fillna("").str.strip() != ""]
    for column, name in MAY_HAVE_NO_LIMIT.items():
        if name in after:
            cells = after[name][column]
            after[name][column] = cells.astype(object).where(cells.notna(), NO_LIMIT)

    files = {name: csv_bytes(table).removeprefix(b"\xef\xbb\xbf") for name, table in after.items()}
    source = Source([TextSheet(name, name, data) for name, data in files.items()])
    roles, header_rows = {name: name for name in after}, dict.fromkeys(after, 1)
    answers = Answers(tables=roles, header_rows=header_rows, xy_unit="km")
    reading = examine(source, answers, instance.name)
    # A row that would pass for a note in a file is one that the user has not finished here.
    unfinished = [warning for warning in reading.findings.warnings if warning.row]
    if reading.instance is None or any("left out" in w.message for w in unfinished):
        problems = reading.findings.problems or unfinished
        raise DataError(*(_as_shown(problem, after) for problem in problems))

    if reading.instance.fingerprint == instance.fingerprint:
        settings = reading.instance.settings  # its words are no part of the fingerprint
        same = settings.units == instance.settings.units
        return instance if same else replace(instance, settings=settings)
    notes = [*instance.assumptions, *[EDITED] * bool(instance.assumptions)]
    assumptions = tuple(dict.fromkeys(notes + reading.findings.assumptions))
    return still_assumed(
        replace(reading.instance, assumptions=assumptions, starter_values=instance.starter_values)
    )


def _follow(tables: dict[str, pd.DataFrame], places: str, before: tuple[str, ...]) -> None:
    key, table = key_of(places), tables[places]
    named = table.dropna(subset=[WAS, key])
    renamed = {old: new for old, new in zip(named[WAS], named[key], strict=True) if old != new}
    deleted = set(before) - set(table[WAS]) - (set(table[key]) - set(renamed.values()))
    for name in ("levels", "lanes", "inbound"):
        if name in tables and key in tables[name]:
            kept = tables[name][~tables[name][key].isin(deleted)]
            tables[name] = kept.assign(**{key: kept[key].replace(renamed)})
    if places == "dcs" and "current_dc" in (customers := tables["customers"]):
        tables["customers"] = customers.assign(current_dc=customers["current_dc"].replace(renamed))


def _as_shown(problem: Problem, tables: Mapping[str, pd.DataFrame]) -> Problem:
    row = problem.row and int(tables[problem.file].index[problem.row - 2])
    return replace(problem, row=row, remedies=())
