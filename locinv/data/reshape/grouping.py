"""Customers merged by postal prefix or by nearness, on request."""

import numpy as np
import pandas as pd

from locinv import places
from locinv.data import limits
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.findings import Question
from locinv.data.formats.grid import texts_of
from locinv.data.problems import Remedy
from locinv.model.arrays import Floats, Ints
from locinv.model.wording import counted

_WORTH_OFFERING = 200  # customers


def group_customers(table: Table, context: Context, *, has_lanes: bool) -> Table:
    answers, findings, kind = context.answers, context.findings, table.coordinates
    wanted, postal = answers.group_nearby or answers.group_postal, "postal_code" in table
    possible = kind is not None and not has_lanes and "demand" in table
    if possible and (wanted or len(table) > _WORTH_OFFERING):
        findings.ask(
            Question(
                "group_nearby", "Groups by nearness", help="Merge nearby customers into this many."
            )
        )
        if postal:
            help = "Merge the customers whose postal codes share this many first characters."
            findings.ask(Question("group_postal", "Or by postal prefix", help=help))
    if wanted and (not possible or (answers.group_postal and not postal)):
        lacking = "a table gives their lanes" if has_lanes else "they lack postal codes or places"
        findings.problems.append(table.problem(f"The customers cannot be grouped: {lacking}.", ""))
    elif (
        wanted and kind and np.isfinite(table.location).all() and np.isfinite(table["demand"]).all()
    ):
        return _grouped(table, context)
    elif len(table) > limits.MAX_CUSTOMERS and not wanted:
        message = f"It has more than {limits.MAX_CUSTOMERS:,} customers, which is the limit."
        remedies = [Remedy("group_nearby", "2000"), *[Remedy("group_postal", "3")] * postal]
        findings.problems.append(
            table.problem(message, limits.ROWS["customers"][1], *remedies * possible)
        )
    return table


def _grouped(table: Table, context: Context) -> Table:
    answers, kind, demand = context.answers, table.coordinates, table["demand"]
    assert kind is not None
    context.on_progress("Grouping the customers", 0.0)
    if answers.group_postal:
        countries = table.texts("country") if "country" in table else None
        grouping = places.group_by_postal_prefix(
            table.texts("postal_code"),
            countries,
            answers.group_postal,
            table.location,
            demand,
            kind,
        )
        by = f"the first {counted(answers.group_postal, 'character')} of their postal codes"
    else:
        grouping = places.group_by_nearness(table.location, demand, answers.group_nearby or 1, kind)
        by = "nearness"
    group = grouping.group
    merged = Table(
        "customers", len(grouping.names), table.match, {"customer": texts_of(grouping.names)}
    )
    merged.set_location(kind, grouping.centres)
    for name in (name for name in ("demand", "demand_variance", "value") if name in table):
        merged[name] = np.bincount(group, table[name])
    if "unit_value" in table:
        merged["value"] = np.bincount(group, table["unit_value"] * demand)
    notes = [
        f"The {len(table):,} customers are grouped into {len(merged):,} by {by}. That moves demand "
        f"by {grouping.mean_move_km:,.1f} km on average, and "
        f"{grouping.greatest_move_km:,.0f} km at most."
    ]
    if "promised_days" in table:
        merged["promised_days"] = pd.Series(table["promised_days"]).groupby(group).min().to_numpy()
        notes.append("A group has the shortest of its customers' promises.")
    if "delivery_size" in table:
        merged["delivery_size"] = _mean_delivery(group, demand, table["delivery_size"])
    for name in (name for name in ("current_dc", "group") if name in table):
        units = pd.Series(demand).groupby([group, np.array(table.texts(name), object)]).sum()
        merged[name] = texts_of(value for _, value in units.groupby(level=0).idxmax())
        notes.append(f"Its {name} is the one with most of its demand.")
    context.findings.assumptions.append(" ".join(notes))
    return merged


def _mean_delivery(group: Ints, demand: Floats, size: Floats) -> Floats:
    deliveries = np.bincount(
        group, np.divide(demand, size, out=np.zeros_like(size), where=size > 0)
    )
    fallback = np.bincount(group, size) / np.bincount(group)
    return np.asarray(
        np.divide(np.bincount(group, demand), deliveries, out=fallback, where=deliveries > 0)
    )
