"""Order lines to a table of customers. A customer is a place that goods are shipped to."""

import itertools
import re
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.columns import ADDRESS
from locinv.data.detect.identifiers import Names, codes_of, refuse_repeats
from locinv.data.detect.match import Context
from locinv.data.detect.order_dates import RESOLUTIONS
from locinv.data.detect.table import AXES, Table, plain, shared_key
from locinv.data.findings import SKIP_INCOMPLETE, Question, WeeklyTotals
from locinv.data.formats.grid import Texts, column_from, distinct, equals, matches, texts_of
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.reshape.demand_history import summarise
from locinv.data.reshape.history_words import amount
from locinv.data.reshape.joins import add_columns
from locinv.data.reshape.periods import Resolution
from locinv.data.reshape.products import measured_products
from locinv.model.arrays import Bools, Ints
from locinv.model.wording import counted, listed

_PLACE = (*(column.name for column in ADDRESS), *AXES["geographic"], *AXES["plane"])
_CANCELLED = r"(?i).*(cancel|void|reject|storn|annul|anulad|deleted).*"
_RETURNED = r"(?i).*(return|refund|credit.?(note|memo)|credited|retour|devol).*|credit"
_YES = r"y|yes|true|1|x|ja"


def customers_from_orders(
    sheets: Sequence[Table], listed_customers: Table | None, unit_name: str, context: Context
) -> tuple[Table | None, Table | None]:
    """The customers and the products. With a list of customers, the orders give only demand."""
    findings, sheets = context.findings, _with_order_heads(sheets, context)
    if not all([_is_complete(sheet, listed_customers is not None) for sheet in sheets]):  # noqa: C419
        return listed_customers, None
    lines = _stacked([_without_cancelled(sheet, unit_name, context) for sheet in sheets], context)
    context.on_progress("Adding up the orders", 0.0)
    if listed_customers is not None and "customer" in listed_customers:
        customer, names = _listed(lines, listed_customers, context), listed_customers
        for sheet, name in ((sheet, name) for sheet in sheets for name in _PLACE):
            sheet.leave_out(name, f"{listed_customers.label} lists the customers")
    else:
        customer, names = _ship_to_places(lines, context)
    resolution = RESOLUTIONS[lines["resolution"].min()] if len(lines) else "day"
    try:
        history = summarise(
            customer,
            lines["date"],
            lines["quantity"],
            customers=len(names),
            order=_codes(lines, "order"),
            dc=_codes(lines, "dc"),
            group=_codes(lines, "group"),
            product=distinct(lines["product"])[1] if "product" in lines else None,
            resolution=cast(Resolution, resolution),
            unit_name=unit_name,
        )
    except ValueError as error:
        findings.problems.append(lines.problem(str(error), "Check which columns are read."))
        return listed_customers, None
    findings.assumptions += history.notes
    for warning in history.warnings:
        findings.guess(warning, "")
    findings.weekly_totals = WeeklyTotals(history.starts, history.totals, history.period)

    measured = Table("customers", len(names), lines.match, {"demand": history.demand})
    if history.variance is not None:
        measured["demand_variance"] = history.variance
    if history.delivery_size is not None:
        measured["delivery_size"] = history.delivery_size
    for name, source in (("current_dc", "dc"), ("group", "group")):
        if (codes := getattr(history, name)) is not None:
            texts = [*distinct(lines[source])[0].to_pylist(), ""]
            measured[name] = texts_of(texts).take(codes % len(texts))
    if (unit_value := _unit_value(lines)) is not None:
        measured["unit_value"] = np.full(len(names), unit_value)
    add_columns(names, measured, np.arange(len(names)), findings)
    # A place that only ever returned goods is no customer.
    customers = names if listed_customers is not None else names.take(history.demand > 0)
    return customers, measured_products(lines, history, context)


def _with_order_heads(sheets: Sequence[Table], context: Context) -> Sequence[Table]:
    """Lines that have no date take it, and their place, from a sheet with a row for each order."""
    heads = [sheet for sheet in sheets if "order" in sheet and "date" in sheet]
    heads = [sheet for sheet in heads if "quantity" not in sheet]
    lines = [sheet for sheet in sheets if "order" in sheet and "date" not in sheet]
    if len(heads) != 1 or not lines or not len(heads[0]):
        return sheets
    (head,) = heads
    refuse_repeats(head.cells["order"], codes_of(head["order"]), "The order {} is a duplicate.")
    for sheet in lines:
        rows = Names("order", head.texts("order"), head.label).find(sheet["order"])
        _refuse_lines(sheet, rows < 0, f"are of orders that {head.label} lacks", context)
        taken = head.take(np.maximum(rows, 0))
        taken["date"] = np.where(rows < 0, np.datetime64("NaT", "D"), taken["date"])
        taken.leave_out("value", "it is that of a whole order")
        sheet.values, sheet.cells = taken.values | sheet.values, taken.cells | sheet.cells
        note = (
            f"The lines of {sheet.label} take their dates and places from {head.label}, by order."
        )
        context.findings.assumptions.append(note)
    return [sheet for sheet in sheets if sheet is not head]


def _is_complete(lines: Table, customers_listed: bool) -> bool:
    assert lines.match is not None
    who = "customer" in lines or (not customers_listed and any(name in lines for name in _PLACE))
    needed = {"date": "date" in lines, "quantity": "quantity" in lines, "customer": who}
    for name in (name for name, given in needed.items() if not given):
        options = {title: title for title in lines.match.layout.titles[:200] if title}
        label = f"Which column of {lines.label} is the {name}?"
        findings = lines.match.context.findings
        findings.ask(Question("columns", label, f"{lines.label}.{name}", options))
        or_place = ", and no place" * (name == "customer" and not customers_listed)
        message = f"There is no column {name}{or_place}."
        remedy = Remedy("columns", "HEADER", f"orders.{name}")
        findings.problems.append(lines.problem(message, "Say which column holds it.", remedy))
    return all(needed.values())


def _without_cancelled(lines: Table, unit_name: str, context: Context) -> Table:
    """A line that is marked as returned gets a negative quantity."""
    if "line_status" not in lines:
        return lines
    status, header = lines["line_status"], lines.cells["line_status"].match.header("line_status")
    cancelled, returned = (
        matches(status, f"{words}|{_YES}" if re.fullmatch(words, header) else words)
        for words in (_CANCELLED, _RETURNED)
    )
    lines["quantity"] = np.where(returned, -np.abs(lines["quantity"]), lines["quantity"])
    kept = status.filter(~(cancelled | returned)).unique().cast(pa.string()).to_pylist()
    counts = f"Lines with {listed([quote(value) for value in sorted(kept)])} there count as demand."
    units = np.nansum(np.abs(lines["quantity"][cancelled]))
    gone = (
        f"{counted(int(cancelled.sum()), 'line')} of {amount(units, unit_name)}"
        if cancelled.any()
        else "none"
    )
    context.findings.assumptions.append(
        f"Cancelled lines are left out, going by column {header} of {lines.label}: {gone}. {counts}"
    )
    del lines.values["line_status"]
    return lines.take(~cancelled) if cancelled.any() else lines


def _stacked(sheets: list[Table], context: Context) -> Table:
    """Several files of one history, such as one for each year, as one table."""
    first, *others = sheets
    if not others:
        return first
    shared = [name for name in first.values if all(name in other for other in others)]
    for sheet in sheets:
        for name in [name for name in sheet.values if name not in shared]:
            sheet.leave_out(name, "the other files of orders do not have it")
    labels = listed([sheet.label for sheet in sheets])
    context.findings.assumptions.append(f"The lines of {labels} are read as one order history.")
    spans = sorted(
        (days.min(), days.max()) for s in sheets if len(days := s["date"][~np.isnat(s["date"])])
    )
    if any(later[0] < earlier[1] for earlier, later in itertools.pairwise(spans)):
        message = f"The dates of {labels} overlap, and all their lines are counted."
        context.findings.warnings.append(Problem(message, "If one repeats another, leave it out."))

    def stack(parts: list[Any]) -> Any:
        return np.concatenate(parts) if isinstance(parts[0], np.ndarray) else column_from(parts)

    values = {name: stack([sheet[name] for sheet in sheets]) for name in shared}
    return Table("orders", sum(map(len, sheets)), first.match, values)


def _listed(lines: Table, customers: Table, context: Context) -> Ints:
    rows = Names("customer", customers.texts("customer"), customers.label).find(lines["customer"])
    names = lines["customer"].filter(rows < 0).unique().cast(pa.string()).to_pylist()
    some = listed([quote(name) for name in names[:3]])
    what = f"name a customer that {customers.label} lacks, such as {some}"
    _refuse_lines(lines, rows < 0, what, context)
    return rows


def _ship_to_places(lines: Table, context: Context) -> tuple[Ints, Table]:
    """Each line's customer, and their table. A named customer that has one place keeps its name."""
    columns = [name for name in _PLACE if name in lines]
    joined = [name for name in lines.values if name.startswith(shared_key(""))]
    place, _ = _groups(lines, columns)
    buyer, buyers = _groups(lines, ["customer"] * ("customer" in lines))
    by_name = "customer" in lines and len(_groups(lines, ["customer", *columns])[1]) == len(buyers)
    blank = np.logical_and.reduce(
        [_is_blank(lines[n]) for n in (["customer"] if by_name else columns)]
    )
    _refuse_lines(lines, blank, f"have no {'customer' if by_name else 'place'}", context)
    codes = np.full(len(lines), -1)
    codes[~blank], firsts = _renumbered((buyer if by_name else place)[~blank])

    kept = [*columns, *joined, *["customer"] * by_name]
    table = Table("customers", len(lines), lines.match, {name: lines[name] for name in kept})
    table.cells = {name: lines.cells[name] for name in kept if name in lines.cells}
    table = table.take(np.flatnonzero(~blank)[firsts])
    for name in (name for name in columns if not isinstance(table[name], np.ndarray)):
        table[name] = pc.if_else(_is_blank(table[name]), "", plain(table[name]))
    table.values = {
        n: v if isinstance(v, np.ndarray) else plain(v) for n, v in table.values.items()
    }
    if not by_name:
        table["customer"] = _place_names(table)
        several = f", as the {len(buyers):,} named customers do not keep to one each" * (
            "customer" in lines
        )
        note = (
            f"Each of the {counted(len(table), 'place')} that goods went to is a customer{several}."
        )
        context.findings.assumptions.append(note)
        lines.leave_out("customer", "the customers are the places that goods went to")
    return codes, table


def _groups(lines: Table, columns: Sequence[str]) -> tuple[Ints, Ints]:
    """A number for each combination of the columns' values, and the first line with each."""
    codes = np.zeros(len(lines), np.int64)
    for name in columns:
        values = lines[name]
        own = pd.factorize(values)[0] + 1 if isinstance(values, np.ndarray) else distinct(values)[1]
        codes = pd.factorize(codes * (own.max(initial=0) + 1) + own)[0]
    return _renumbered(codes)


def _renumbered(codes: Ints) -> tuple[Ints, Ints]:
    codes, values = pd.factorize(codes)
    firsts = np.empty(len(values), np.int64)
    firsts[codes[::-1]] = np.arange(len(codes))[::-1]
    return codes, firsts


def _place_names(table: Table) -> Texts:
    """Such as "Henderson, Kentucky 42420". Those that would be the same are numbered."""
    town = [table[name] for name in ("city", "region") if name in table]
    if "country" in table and len(table["country"].unique()) > 1:
        town.append(table["country"])
    parts = [pc.binary_join_element_wise(*town, ", ")] if town else []
    parts += [table["postal_code"]] if "postal_code" in table else []
    if parts:
        texts = pc.binary_join_element_wise(*parts, " ").to_pylist()
    else:
        texts = [f"{y:.6g}, {x:.6g}" for x, y in table.location.tolist()]
    names = pd.Series(texts, dtype=object).str.replace(", , ", ", ").str.strip(", ")
    names = names.mask(names == "", "Place")
    number = names.groupby(names).cumcount() + 1
    return texts_of(names.mask(number > 1, names + " (" + number.astype(str) + ")"))


def _is_blank(values: Any) -> Bools:
    return np.isnan(values) if isinstance(values, np.ndarray) else matches(values, "(?i)|null|n/a")


def _codes(lines: Table, name: str) -> Ints | None:
    """The place of each line's value among the column's distinct ones; -1 where it is empty."""
    if name not in lines:
        return None
    return np.where(equals(lines[name], ""), -1, distinct(lines[name])[1])


def _unit_value(lines: Table) -> float | None:
    name = next((name for name in ("value", "unit_value") if name in lines), None)
    if name is None:
        return None
    sold = (lines["quantity"] > 0) & (lines[name] > 0)
    units = lines["quantity"][sold]
    money = lines[name][sold] * (units if name == "unit_value" else 1)
    return float(money.sum() / units.sum()) if sold.any() else None


def _refuse_lines(lines: Table, bad: Bools, what: str, context: Context) -> None:
    if not bad.any():
        return
    context.findings.ask(SKIP_INCOMPLETE)
    if not context.answers.skip_incomplete:
        share = np.nansum(np.abs(lines["quantity"][bad])) / (
            np.nansum(np.abs(lines["quantity"])) or 1
        )
        where = (
            f", from row {lines.cells['quantity'].rows[bad.argmax()] + 1} on,"
            if "quantity" in lines.cells
            else ","
        )
        message = (
            f"{counted(int(bad.sum()), 'line')} with {share:.1%} of the quantity{where} {what}."
        )
        remedy = Remedy("skip_incomplete", True)
        context.findings.problems.append(
            lines.problem(message, "Mend them, or leave them out.", remedy)
        )
