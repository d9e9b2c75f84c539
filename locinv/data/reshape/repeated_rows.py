"""Several rows for one customer, by product or by year, made into one."""

import re

import numpy as np
import pyarrow.compute as pc

from locinv.data.answers import PERIODS
from locinv.data.columns import ADDRESS
from locinv.data.detect.identifiers import codes_of, first_use
from locinv.data.detect.match import Context, Match
from locinv.data.detect.table import AXES, Table
from locinv.data.findings import Question
from locinv.data.formats.grid import distinct
from locinv.data.problems import Remedy, quote
from locinv.data.text import key
from locinv.model.arrays import Ints
from locinv.model.wording import counted, listed

_ADDED_UP = ("demand", "demand_variance", "value")
_SAME_FOR_A_CUSTOMER = (*AXES["geographic"], *AXES["plane"], *(c.name for c in ADDRESS))
_MOST_VALUES = 50  # in a column that is offered as a choice
_YEAR = re.compile(r"(?i)(fy ?)?(19|20)\d\d(\.0)?")


def name_by_place(table: Table, own: str) -> None:
    """Where the town is also the name, its region or postal code tells namesakes apart."""
    match = table.match
    if match is None or own not in table or match.columns[own] != match.columns.get("city"):
        return
    names = table[own]
    for column in (name for name in ("region", "country", "postal_code") if name in table):
        longer = pc.binary_join_element_wise(names, table[column], ", ")
        shared = np.bincount(codes_of(names)[np.unique(first_use(codes_of(longer)))]) > 1
        names = pc.if_else(shared[codes_of(names)], longer, names)
    table[own] = names


def combine_repeated_rows(table: Table, context: Context) -> Table:
    """Rows with one name but different places are left to be refused as duplicates."""
    match, findings = table.match, context.findings
    if match is None or "customer" not in table or "demand" not in table:
        return table
    rows, first = table.cells["customer"].rows, first_use(codes_of(table["customer"]))
    repeats = first != np.arange(len(table))
    telling = _telling_columns(match, rows, first) if repeats.any() else {}
    _offer_choices(match, telling)
    if not repeats.any() or not all(_agrees(table, name, first) for name in _SAME_FOR_A_CUSTOMER):
        return table

    findings.ask(Question("repeated_rows", "A customer's several rows"))
    years = next((v for v in telling.values() if all(map(_YEAR.fullmatch, v))), [])
    by = f", by {listed([match.layout.titles[j] for j in telling])}" * bool(telling)
    how = context.answers.repeated_rows
    if how is None:
        choices = [
            Remedy("only", values[-1], match.layout.titles[j]) for j, values in telling.items()
        ]
        findings.problems.append(
            table.cells["customer"].problem(
                int(repeats.argmax()),
                f"The customer {{}} has several rows{by}. There are {len(table):,} rows for "
                f"{counted(len(table) - int(repeats.sum()), 'customer')}.",
                f"Add them up, average them{' over the years' * bool(years)}, or choose some.",
                Remedy("repeated_rows", "sum"),
                Remedy("repeated_rows", "average"),
                *choices,
            )
        )
    kept, group = np.unique(first, return_inverse=True)
    combined = table.take(kept)
    count = 1 if how != "average" else len(years) or np.bincount(group)
    for name in (name for name in _ADDED_UP if name in table):
        combined[name] = np.bincount(group, table[name]) / count
    if "promised_days" in table and not _agrees(table, "promised_days", first):
        shortest = np.full(len(kept), np.inf)
        np.fmin.at(shortest, group, table["promised_days"])
        combined["promised_days"] = shortest
        findings.assumptions.append("A customer with several promises has the shortest.")
    for name in ("current_dc", "delivery_size", "group"):
        if not _agrees(table, name, first):
            findings.guess(f"A customer with several rows has the {name} of its first.", "")
    if how is not None:
        match.serving |= dict.fromkeys(telling, "it tells a customer's rows apart")
        done = "added up" if how == "sum" else "averaged"
        if how == "average" and years:
            done = f"added up, and divided by the {len(years)} years that they cover"
        findings.assumptions.append(
            f"Each customer's rows in {table.label}{by}{',' * bool(by)} are {done}."
        )
    if how == "sum" and len(years) > 1:
        message = f"The rows of {len(years)} years are added up, and read as one year's demand."
        findings.warnings.append(table.problem(message, "Average them, or choose one year."))
    periods = [word for j in telling if (word := key(match.layout.headers[j])) in PERIODS]
    if how == "average" and periods and not (years or context.answers.demand_per):
        message = f"The average of one {periods[0]} is read as a year's demand."
        remedies = Remedy("demand_per", periods[0]), Remedy("repeated_rows", "sum")
        findings.warnings.append(table.problem(message, "Say so, or add them up.", *remedies))
    return combined


def _agrees(table: Table, name: str, first: Ints) -> bool:
    if name not in table:
        return True
    values = table[name] if isinstance(table[name], np.ndarray) else codes_of(table[name])
    return np.array_equal(values, values[first], equal_nan=True)


def _telling_columns(match: Match, rows: Ints, first: Ints) -> dict[int, list[str]]:
    """The unread columns with a few values, which differ between a customer's rows."""
    found = {}
    for j in match.spare[:_MOST_VALUES]:
        values, codes = distinct(match.grid.cells(rows, j).text)
        if len(values) <= _MOST_VALUES and np.any(codes != codes[first]):
            found[j] = sorted(values.to_pylist())
    return found


def _offer_choices(match: Match, telling: dict[int, list[str]]) -> None:
    """Also of the columns that have been chosen by, so that the choice can be changed."""
    rows = np.arange(match.layout.first_row, len(match.grid))
    for j in {*telling, *(j for j in match.serving if j not in match.columns.values())}:
        values = sorted(filter(None, match.grid.cells(rows, j).text.unique().to_pylist()))
        title, options = match.layout.titles[j], {v: v for v in values[:_MOST_VALUES]}
        match.context.findings.ask(
            Question("only", f"Read only the rows with this {quote(title)}", title, options)
        )
