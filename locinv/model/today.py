"""Today's network, as the customers' `current_dc` gives it."""

from functools import lru_cache

import numpy as np

from locinv.model.design import Design
from locinv.model.errors import InputError
from locinv.model.instance import Instance
from locinv.model.pricing import price


@lru_cache(maxsize=4)
def todays_design(instance: Instance) -> Design | None:
    """Today's assignment, or None if the data has none. `price` flags its overloads.

    The data does not say how large today's DCs are. Each gets the level that is cheapest for its
    load, or its largest if none holds it, so that a saving is never flattered. The same goes for
    its supplier. An existing DC with no customers is open too.
    """
    customers, dcs, levels = instance.customers, instance.dcs, instance.levels
    if customers.current_dc is None:
        return None
    assignment = dict(zip(customers.ids, customers.current_dc, strict=True))
    for customer, dc in assignment.items():
        if dc not in dcs.row:
            raise InputError(f"Today's network has no known DC for {customer}.")
    served_by = np.array([dcs.row[dc] for dc in customers.current_dc])
    for j in np.setdiff1d(served_by, levels.dc):
        raise InputError(f"{dcs.ids[j]} is in use today, but has no capacity level left.")
    in_use = np.union1d(served_by, np.intersect1d(np.flatnonzero(instance.existing), levels.dc))
    choices = {j: np.flatnonzero(levels.dc == j) for j in in_use.tolist()}

    # DCs' costs are separate, so one pricing tries a level at every DC at once.
    best: dict[int, tuple[bool, float, str]] = {}
    for turn in range(max(map(len, choices.values()))):
        tried = {j: levels.name[rows[turn % len(rows)]] for j, rows in choices.items()}
        priced = price(instance, Design(assignment, {dcs.ids[j]: n for j, n in tried.items()})).dcs
        fits = priced.policy.fits
        rank = np.where(fits, priced.costs.sum(axis=1), -priced.capacity)
        for j, level in tried.items():
            best[j] = min(best.get(j, (True, np.inf, level)), (not fits[j], rank[j], level))
    return Design(assignment, {dcs.ids[j]: level for j, (*_, level) in best.items()})
