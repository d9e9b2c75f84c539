"""Customers' yearly demand, its variance, and how it is delivered today, from order lines."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from locinv.data.reshape import history_coverage, history_patterns
from locinv.data.reshape.deliveries import delivery_sizes, main_codes, report_split_deliveries
from locinv.data.reshape.history_words import amount, counted, day, share
from locinv.data.reshape.periods import (
    Codes,
    Days,
    Periods,
    Resolution,
    by_period,
    days_between,
    sums,
)
from locinv.data.reshape.product_mix import Mix, measure_mix
from locinv.model.arrays import Floats

_MANY_RETURNS = 0.1  # of the units shipped


@dataclass(frozen=True, eq=False)
class History:
    """The first five fields have an entry for each customer."""

    demand: Floats  # units a year
    variance: Floats | None  # of yearly demand; None with fewer than two whole periods
    delivery_size: Floats | None  # None for weekly or monthly totals that name no orders
    current_dc: Codes | None  # −1 where no line names a DC; None without `dc`
    group: Codes | None
    mix: Mix | None
    first_day: np.datetime64
    last_day: np.datetime64
    period: Literal["week", "month"]
    starts: Days  # of each whole period
    totals: Floats  # of all demand, in each whole period
    notes: tuple[str, ...]  # what was done
    warnings: tuple[str, ...]  # why a figure may mislead


def summarise(
    customer: NDArray[np.integer[Any]],
    days: Days,
    quantity: NDArray[np.number[Any]],
    *,
    customers: int,
    order: NDArray[np.integer[Any]] | None = None,
    dc: NDArray[np.integer[Any]] | None = None,
    group: NDArray[np.integer[Any]] | None = None,
    product: NDArray[np.integer[Any]] | None = None,
    resolution: Resolution = "day",
    unit_name: str = "units",
) -> History:
    """Sum up order lines. Codes count from 0, with −1 for none, and `customers` is how many.

    Over the T days from the first order to the last, both included, yearly demand μ is a
    customer's total × 365 / T. Its variance σ² is 365 / 7 × the sample variance of its totals in
    whole weeks from the first day, empty weeks included. Where a date stands for a week, T runs
    to the end of the last one. Where it stands for a month, μ is 12 × the mean of the monthly
    totals, and σ² is 12 × their sample variance.

    Returns are left out, not subtracted: the DC still had to stock and ship the goods, and a
    return that comes weeks later would add a swing that demand never made.

    The delivery size is the mean, so μ over it is the number of deliveries a year. A customer
    without deliveries has the mean of all. Raises ValueError if no line has any demand.

    >>> days = np.array(["2025-01-01", "2025-01-08", "2025-01-14"], "datetime64[D]")
    >>> history = summarise(np.zeros(3, int), days, np.array([7, 14, 7]), customers=1)
    >>> history.demand, history.variance, history.totals
    (array([730.]), array([5110.]), array([ 7., 21.]))
    """
    notes: list[str] = []
    warnings: list[str] = []
    days = days.astype("datetime64[D]", copy=False)
    units, dated = _demand_lines(
        customer, days, np.asarray(quantity, float), unit_name, notes, warnings
    )
    first, last = _period_covered(days[dated], resolution)
    kept = dated & (units > 0)
    owner, days, units = customer[kept].astype(np.int64), days[kept], units[kept]

    total = sums(owner, units, customers)
    delivery_size = current_dc = main_group = mix = None
    if order is not None or resolution == "day":
        orders = None if order is None else order[kept]
        delivery_size = delivery_sizes(owner, days, orders, total, unit_name, notes)
    if order is not None:
        products = None if product is None else product[kept]
        notes += _repeated_lines(order[kept], products, owner, days, units, unit_name)
    if dc is not None:
        current_dc = (dcs := main_codes(owner, dc[kept], units, customers)).code
        report_split_deliveries(dcs, notes, warnings)
    if group is not None:
        main_group, split, _ = main_codes(owner, group[kept], units, customers)
        several = f"The lines of {counted(split, 'customer')} name several groups."
        notes += [f"{several} Each is in the one with most of its demand."] * bool(split)

    periods = by_period(owner, days, units, first, last, resolution)
    length = days_between(first, last)
    demand = total * (12 / len(periods) if resolution == "month" else 365 / length)
    variance = periods.variances(customers) * periods.per_year if len(periods) > 1 else None

    if product is not None:
        mix = measure_mix(owner, product[kept], days, units, first, last, resolution)

    warnings += history_coverage.shortness(periods, length)
    strays = history_coverage.stray_dates(days, length)
    warnings += strays
    if variance is not None and not strays:  # the empty weeks around a stray fail every test
        warnings += history_coverage.gaps(periods)
        warnings += history_coverage.late_customers(periods, total)
        warnings += history_coverage.starts_and_stops(periods)
        summed_variance = float(variance.sum()) / periods.per_year
        warnings += history_patterns.dependence(periods, summed_variance, unit_name)
    return History(
        demand=demand,
        variance=variance,
        delivery_size=delivery_size,
        current_dc=current_dc,
        group=main_group,
        mix=mix,
        first_day=first,
        last_day=last,
        period=periods.unit,
        starts=periods.starts,
        totals=periods.totals,
        notes=(*_method(periods, total, first, last, unit_name), *notes),
        warnings=tuple(warnings),
    )


def _demand_lines(
    customer: NDArray[np.integer[Any]],
    days: Days,
    units: Floats,
    unit_name: str,
    notes: list[str],
    warnings: list[str],
) -> tuple[Floats, NDArray[np.bool_]]:
    """Each line's units, and whether it is an order. An order of 0 still dates the history."""
    usable = np.ones(len(units), bool)
    lacks = {"quantity": ~np.isfinite(units), "date": np.isnat(days), "customer": customer < 0}
    for what, lacking in lacks.items():
        if (lost := usable & lacking).any():
            held = "" if what == "quantity" else f" ({amount(abs(units[lost]).sum(), unit_name)})"
            warnings.append(f"Left out for want of a {what}: {counted(lost.sum(), 'line')}{held}.")
            usable &= ~lacking
    returns = usable & (units < 0)
    shipped, returned = units.sum(where=usable & ~returns), -units.sum(where=returns)
    if not shipped and not returned:
        raise ValueError("No order line has a customer, a date and a quantity other than 0.")
    if not shipped:
        warnings.append("Every quantity is negative, so they are read as goods leaving stock.")
        return -units, usable
    if returned:
        (warnings if returned >= _MANY_RETURNS * shipped else notes).append(
            f"Returns are left out: {counted(returns.sum(), 'line')} with a negative quantity, "
            f"{amount(returned, unit_name)}, or {share(returned / shipped)} of those shipped. They "
            "are not taken off demand, as the goods still had to be stocked and shipped."
        )
    return units, usable & ~returns


def _repeated_lines(
    order: NDArray[np.integer[Any]],
    product: NDArray[np.integer[Any]] | None,
    customer: Codes,
    days: Days,
    units: Floats,
    unit_name: str,
) -> list[str]:
    """Lines are compared by a 64-bit hash, as millions of them may have to be."""
    hashes = np.zeros(len(units), np.uint64)
    for values in (order, product, customer, days.view(np.int64), units):
        if values is not None:
            hashes = pd.util.hash_array(hashes) ^ pd.util.hash_array(values)
    repeated = pd.Index(hashes).duplicated() & (order >= 0)
    if not repeated.any():
        return []
    alike = f"order, {'product, ' * (product is not None)}customer, date and quantity"
    again = units[repeated].sum()
    return [
        f"Lines that repeat an earlier one's {alike} are counted too: "
        f"{counted(repeated.sum(), 'line')} of {amount(again, unit_name)}, or "
        f"{share(again / units.sum())} of demand. Remove any that were exported twice."
    ]


def _period_covered(days: Days, resolution: Resolution) -> tuple[np.datetime64, np.datetime64]:
    first, last = days.min(), days.max()
    if resolution == "month":
        first, after = first.astype("datetime64[M]"), last.astype("datetime64[M]") + 1
        return first.astype("datetime64[D]"), after.astype("datetime64[D]") - 1
    return first, last + (6 if resolution == "week" else 0)


def _method(
    periods: Periods, total: Floats, first: np.datetime64, last: np.datetime64, unit_name: str
) -> list[str]:
    length, whole = days_between(first, last), counted(len(periods), f"whole {periods.unit}")
    span = counted(len(periods), "month") if periods.unit == "month" else counted(length, "day")
    sentences = [
        f"Demand is the {amount(total.sum(), unit_name)} ordered in the {span} from "
        f"{day(first)} to {day(last)}, scaled to a year."
    ]
    if len(periods) > 1:
        sentences.append(
            f"Its variance comes from each customer's totals in {whole}, empty ones included, "
            f"and takes {periods.unit}s and customers to be independent."
        )
    return sentences
