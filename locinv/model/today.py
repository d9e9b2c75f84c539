"""Today's network, as the customers' `current_dc` gives it."""

from functools import lru_cache

import numpy as np

from locinv.model.design import Design
from locinv.model.errors import InputError
from locinv.model.instance import Instance
from locinv.model.inventory import policy
from locinv.model.pricing import price


@lru_cache(maxsize=4)
def todays_design(instance: Instance) -> Design | None:
    """Today's assignment, or None if the data has none. `price` flags its overloads.

    The data does not say how large today's DCs are. Each gets the level that is cheapest for its
    load, or its largest if none holds it, so that a saving is never flattered.
    """
    customers, dcs, levels = instance.customers, instance.dcs, instance.levels
    if customers.current_dc is None:
        return None
    assignment = dict(zip(customers.ids, customers.current_dc, strict=True))
    for customer, dc in assignment.items():
        if dc not in dcs.row:
            raise InputError(f"Today's network has no known DC for {customer}.")
    served_by = np.array([dcs.row[dc] for dc in customers.current_dc])
    demand, variance = (
        np.bincount(served_by, column, len(dcs)).astype(np.float64)[levels.dc]
        for column in (customers.demand, customers.variance)
    )
    fits = policy(instance, levels.dc, demand, variance, levels.capacity).fits

    choices = {}
    for j in np.unique(served_by):
        own = np.flatnonzero(levels.dc == j)
        if len(own) == 0:
            raise InputError(f"{dcs.ids[j]} is in use today, but has no capacity level left.")
        choices[j] = own[fits[own]] if fits[own].any() else own[[levels.capacity[own].argmax()]]

    # DCs' costs are separate, so one pricing tries a level at every DC at once.
    cheapest: dict[int, tuple[float, str]] = {}
    for turn in range(max(map(len, choices.values()))):
        tried = {j: levels.name[rows[turn % len(rows)]] for j, rows in choices.items()}
        design = Design(assignment, {dcs.ids[j]: level for j, level in tried.items()})
        costs = price(instance, design).dcs.costs.sum(axis=1)
        for j, level in tried.items():
            cheapest[j] = min(cheapest.get(j, (np.inf, level)), (costs[j], level))
    return Design(assignment, {dcs.ids[j]: level for j, (_, level) in cheapest.items()})
