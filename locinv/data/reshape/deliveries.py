"""How order lines were delivered: in what sizes, and from which DC."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from locinv.data.reshape.history_words import counted, share
from locinv.data.reshape.periods import Codes, Days, grouped, run_starts
from locinv.model.arrays import Floats

_MUCH_SPLIT = 0.05  # of the units, shipped by another DC than the customer's main one


def delivery_sizes(
    customer: Codes,
    days: Days,
    order: NDArray[np.integer[Any]] | None,
    total: Floats,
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
    notes.append(f"A delivery is {meaning}: {counted(mean, 'unit')} on average.")
    return np.where(count > 0, total / np.maximum(count, 1), mean)


def main_dcs(
    customer: Codes,
    dc: NDArray[np.integer[Any]],
    units: Floats,
    customers: int,
    notes: list[str],
    warnings: list[str],
) -> Codes:
    """The DC that shipped most units to each customer; of equals, the one with the lowest code."""
    main, named = np.full(customers, -1), dc >= 0
    if not named.any():
        return main
    width = int(dc.max()) + 1
    keys, shipped = grouped((customer * width + dc.astype(np.int64))[named], units[named])
    owner, source = np.divmod(keys, width)
    starts = run_starts(owner)
    sources = np.diff(starts, append=len(owner))
    most = np.maximum.reduceat(shipped, starts)
    leading = np.where(shipped == np.repeat(most, sources), source, width)
    main[owner[starts]] = np.minimum.reduceat(leading, starts)
    if split := int((sources > 1).sum()):
        elsewhere = 1 - most.sum() / shipped.sum()
        (warnings if elsewhere >= _MUCH_SPLIT else notes).append(
            f"More than one DC shipped to {counted(split, 'customer')}. Today's network gives "
            f"each the DC that shipped it most, which moves {share(elsewhere)} of all units."
        )
    return main
