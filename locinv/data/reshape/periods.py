"""Order lines added up by customer and by week or month."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from locinv.model.arrays import Floats

Resolution = Literal["day", "week", "month"]
Days = NDArray[np.datetime64]
Codes = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Periods:
    """Totals in a history's whole weeks or months. Only those above zero are held."""

    unit: Literal["week", "month"]
    starts: Days  # of each period
    totals: Floats  # of all customers, in each period
    customer: Codes  # of each held total, in rising order
    period: Codes  # of each held total, rising within a customer
    quantity: Floats

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def per_year(self) -> float:
        return 365 / 7 if self.unit == "week" else 12

    def variances(self, customers: int) -> Floats:
        """Each customer's sample variance from period to period, empty periods included."""
        count = len(self)
        mean = sums(self.customer, self.quantity, customers) / count
        held = sums(self.customer, (self.quantity - mean[self.customer]) ** 2, customers)
        empty = count - np.bincount(self.customer, minlength=customers)
        variances: Floats = (held + empty * mean**2) / (count - 1)
        return variances


def by_period(
    customer: Codes,
    days: Days,
    quantity: Floats,
    first: np.datetime64,
    last: np.datetime64,
    resolution: Resolution,
) -> Periods:
    """Weeks run from the `first` day, and a part of a week before the `last` is left out."""
    if resolution == "month":
        months = np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + 1)
        starts = months.astype("datetime64[D]")
        period = np.searchsorted(starts, days, side="right") - 1
    else:
        starts = first + 7 * np.arange(days_between(first, last) // 7)
        period = (days - first).astype(np.int64) // 7
    count = len(starts)
    whole = period < count
    period += customer * count
    period = period[whole]
    keys, totals = grouped(period, quantity[whole])
    owner, period = np.divmod(keys, max(count, 1))
    unit: Literal["week", "month"] = "month" if resolution == "month" else "week"
    return Periods(unit, starts, sums(period, totals, count), owner, period, totals)


def grouped(keys: Codes, weights: Floats) -> tuple[Codes, Floats]:
    """The distinct keys in rising order, and the sum of each one's weights, which are positive."""
    if not len(keys) or keys.max() < 2 * len(keys):  # a table of all keys is small, and faster
        table = sums(keys, weights, 0)
        present = np.flatnonzero(table)
        return present, table[present]
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits < 64:
        # Sorting each key with its position in its low bits is several times faster than argsort.
        keys = keys << bits
        keys |= np.arange(len(keys))
        keys.sort()
        order = keys & ((1 << bits) - 1)
        keys >>= bits
    else:
        order = np.argsort(keys)
        keys = keys[order]
    weights = weights[order]
    del order
    starts = run_starts(keys)
    return keys[starts], np.add.reduceat(weights, starts)


def run_starts(values: Codes) -> Codes:
    """Where each run of equal values begins."""
    begins = np.ones(len(values), bool)
    begins[1:] = values[1:] != values[:-1]
    return np.flatnonzero(begins)


def sums(codes: Codes, weights: Floats, count: int) -> Floats:
    return np.bincount(codes, weights, count).astype(float, copy=False)


def days_between(first: np.datetime64, last: np.datetime64) -> int:
    """Both included."""
    return int((last - first).astype(np.int64)) + 1
