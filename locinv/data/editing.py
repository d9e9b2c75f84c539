"""An instance's tables for editing by hand, and back through the same checks as any file."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from locinv.data.answers import Answers
from locinv.data.columns import KEYS, NO_LIMIT
from locinv.data.export.frames import to_frames
from locinv.data.export.spreadsheets import csv_bytes
from locinv.data.formats.delimited import TextSheet
from locinv.data.formats.sources import Source
from locinv.data.problems import DataError, Problem
from locinv.data.reading import examine
from locinv.data.starter_values import still_assumed
from locinv.model import Instance

WAS = "_was"  # a hidden column: the identifier that each customer or DC had before the edits
MAY_BE_EMPTY = {"promised_days": "customers", "capacity": "levels"}  # no promise, and no limit
EDITED = "The tables have been edited since, so the figures above may have changed."


def editable(instance: Instance) -> dict[str, pd.DataFrame]:
    """Rows count from 1, and no promise or no limit is an empty cell."""
    tables = to_frames(replace(instance, assumptions=()))
    tables["customers"]["promised_days"] = instance.customers.promised_days
    for column, table in MAY_BE_EMPTY.items():
        tables[table][column] = tables[table][column].replace(np.inf, np.nan)
    tables["settings"]["value"] = tables["settings"]["value"].astype("str")
    for name, key in KEYS.items():
        tables[name][WAS] = tables[name][key]
    return {name: renumbered(table) for name, table in tables.items()}


def renumbered(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def edited(instance: Instance, tables: Mapping[str, pd.DataFrame]) -> Instance:
    """The instance that the tables now describe, or a `DataError` that counts rows as they do.

    Levels and lanes follow a DC or a customer that is renamed, and go with one that is deleted.
    """
    after = {name: renumbered(table) for name, table in tables.items()}
    _follow(after, "dcs", instance.dcs.ids)
    _follow(after, "customers", instance.customers.ids)
    after = {n: t.drop(columns=WAS, errors="ignore").dropna(how="all") for n, t in after.items()}
    for column, name in MAY_BE_EMPTY.items():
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
        return instance
    notes = [*instance.assumptions, *[EDITED] * bool(instance.assumptions)]
    assumptions = tuple(dict.fromkeys(notes + reading.findings.assumptions))
    return still_assumed(
        replace(reading.instance, assumptions=assumptions, starter_values=instance.starter_values)
    )


def _follow(tables: dict[str, pd.DataFrame], places: str, before: tuple[str, ...]) -> None:
    key, table = KEYS[places], tables[places]
    named = table.dropna(subset=[WAS, key])
    renamed = {old: new for old, new in zip(named[WAS], named[key], strict=True) if old != new}
    deleted = set(before) - set(table[WAS]) - (set(table[key]) - set(renamed.values()))
    for name in ("levels", "lanes"):
        if name in tables and key in tables[name]:
            kept = tables[name][~tables[name][key].isin(deleted)]
            tables[name] = kept.assign(**{key: kept[key].replace(renamed)})
    if places == "dcs" and "current_dc" in (customers := tables["customers"]):
        tables["customers"] = customers.assign(current_dc=customers["current_dc"].replace(renamed))


def _as_shown(problem: Problem, tables: Mapping[str, pd.DataFrame]) -> Problem:
    row = problem.row and int(tables[problem.file].index[problem.row - 2])
    return replace(problem, row=row, remedies=())
