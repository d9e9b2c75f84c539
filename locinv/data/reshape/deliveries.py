"""How order lines were delivered: in what sizes, and from which DC."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from locinv.data.reshape.history_words import amount, counted, share
from locinv.data.reshape.periods import Codes, Days, grouped, run_starts
from locinv.model.arrays import Floats

_MUCH_SPLIT = 0.05  # of the units, shipped by another DC than the customer's main one


def delivery_sizes(
    customer: Codes,
    days: Days,
    order: NDArray[np.integer[Any]] | None,
    total: Floats,
    unit_name: str,
    notes: list[str],
) -> Floats:
    """Each customer's `total` over its number of deliveries."""
    delivery, meaning = (days - days.min()).astype(np.int64), "a customer's lines of one day"
    if order is not None and (named := order >= 0).any():
        delivery = np.where(named, order.astype(np.int64) + delivery.max() + 1, delivery)
        meaning = "one order" if named.all() else f"one order, or {meaning} where none is named"
    width = delivery.max() + 1
    delivery += customer * width
    delivery.sort()
    count = np.bincount(delivery[run_starts(delivery)] // width, minlength=len(total))
    mean = total.sum() / count.sum()
    notes.append(f"A delivery is {meaning}: {amount(mean, unit_name)} on average.")
    return np.where(count > 0, total / np.maximum(count, 1), mean)


class Main(NamedTuple):
    code: Codes  # for each customer; −1 if none of its lines has one
    split: int  # the customers whose lines have several
    elsewhere: float  # the share of all units that have another than their customer's main one


def main_codes(
    customer: Codes, codes: NDArray[np.integer[Any]], units: Floats, customers: int
) -> Main:
    """The code, such as a DC's, that has most of each customer's units; of equals, the lowest."""
    main, named = np.full(customers, -1), codes >= 0
    if not named.any():
        return Main(main, 0, 0.0)
    width = int(codes.max()) + 1
    keys, shipped = grouped((customer * width + codes.astype(np.int64))[named], units[named])
    owner, source = np.divmod(keys, width)
    starts = run_starts(owner)
    sources = np.diff(starts, append=len(owner))
    most = np.maximum.reduceat(shipped, starts)
    leading = np.where(shipped == np.repeat(most, sources), source, width)
    main[owner[starts]] = np.minimum.reduceat(leading, starts)
    return Main(main, int((sources > 1).sum()), 1 - most.sum() / shipped.sum())


def report_split_deliveries(dcs: Main, notes: list[str], warnings: list[str]) -> None:
    if dcs.split:
        (warnings if dcs.elsewhere >= _MUCH_SPLIT else notes).append(
            f"More than one DC shipped to {counted(dcs.split, 'customer')}. Today's network gives "
            f"each the DC that shipped it most, which moves {share(dcs.elsewhere)} of all demand."
        )
