"""The best reassignment when room is scarce, found by listing every load that each DC could take.

Filling DCs to the last unit is hard on the solver's bound. But few loads fit into little room, and
fewer still come close enough to filling it to beat a packing already known.
"""

from typing import NamedTuple

import numpy as np

from locinv.analysis.stress.packing import fits_alone, option_of, policy_with
from locinv.model import Design, Instance, price
from locinv.model.arrays import Floats, Ints
from locinv.model.costs import total, yearly_for_load

MOST_CUSTOMERS, MOST_DCS = 62, 12  # a set of customers is the bits of one integer
MOST_LOADS, MOST_PAIRS = 300_000, 4_000_000


class Loads(NamedTuple):
    """Sets of displaced customers."""

    members: Ints
    demand: Floats
    variance: Floats


def best_packing(problem: Instance, known: Ints) -> Ints | None:
    """A DC row for each displaced customer: the most demand served, then the least cost.

    `known` is any such packing. None if there is too much to list.
    """
    displaced, lost = len(known), len(problem.dcs) - 1
    takers = [j for j in range(lost) if fits_alone(problem, j, displaced).any()]
    if displaced > MOST_CUSTOMERS or len(takers) > MOST_DCS:
        return None
    loads = {}
    for j in takers:
        if (found := _loads(problem, j, displaced)) is None:
            return None
        loads[j] = found

    # Waste is what DCs take short of the most that each could. More than `known` wastes is no use.
    demand = problem.customers.demand[:displaced]
    rounding, most = 1e-9 * demand.sum(), {j: loads[j].demand.max() for j in takers}
    allowed = sum(most.values()) - demand[known != lost].sum() + rounding
    takers.sort(key=lambda j: len(loads[j].members))

    served, waste, cost = np.zeros(1, np.int64), np.zeros(1), np.zeros(1)
    plans = np.zeros((1, 0), np.int64)  # the members at each DC so far
    for j in takers:
        full_enough = most[j] - loads[j].demand <= allowed
        members, wasted = loads[j].members[full_enough], most[j] - loads[j].demand[full_enough]
        if len(served) * len(members) > MOST_PAIRS:
            return None
        old, new = np.nonzero(
            ((served[:, None] & members) == 0) & (waste[:, None] + wasted <= allowed)
        )
        cost = cost[old] + _costs(problem, j, displaced, members)[new]
        # Of the plans that serve the same customers, only the cheapest can lead to the best.
        by_cost = np.argsort(cost, kind="stable")
        served, first = np.unique((served[old] | members[new])[by_cost], return_index=True)
        old, new, cost = old[by_cost[first]], new[by_cost[first]], cost[by_cost[first]]
        waste, plans = waste[old] + wasted[new], np.column_stack([plans[old], members[new]])

    fullest = np.flatnonzero(waste <= waste.min() + rounding)
    best = fullest[np.argmin(cost[fullest] + _costs(problem, lost, displaced, ~served[fullest]))]
    placed = np.full(displaced, lost)
    for j, taken in zip(takers, _bits(plans[best], displaced), strict=True):
        placed[taken == 1] = j
    return placed


def _loads(problem: Instance, dc: int, displaced: int) -> Loads | None:
    """Every set of customers that the DC has room for."""
    customers, loads = problem.customers, Loads(np.zeros(1, np.int64), np.zeros(1), np.zeros(1))
    for k in np.flatnonzero(fits_alone(problem, dc, displaced)):
        demand, variance = (
            loads.demand + customers.demand[k],
            loads.variance + customers.variance[k],
        )
        room = policy_with(problem, dc, displaced, demand, variance).fits
        loads = Loads(
            np.append(loads.members, loads.members[room] | (1 << k)),
            np.append(loads.demand, demand[room]),
            np.append(loads.variance, variance[room]),
        )
        if len(loads.members) > MOST_LOADS:
            return None
    return loads


def _costs(problem: Instance, dc: int, displaced: int, members: Ints) -> Floats:
    """The DC's yearly cost with each set of customers, but for what no set changes."""
    customers, bits = problem.customers, _bits(members, displaced)
    lanes = price(problem, Design(dict.fromkeys(customers.ids, problem.dcs.ids[dc]), {})).customers
    columns = (customers.demand, customers.variance, lanes.outbound_cost + lanes.delay_cost)
    demand, variance, on_lanes = (bits @ column[:displaced] for column in columns)
    stock = policy_with(problem, dc, displaced, demand, variance)
    return np.asarray(
        on_lanes + total(yearly_for_load(problem, option_of(problem, dc), demand, stock))
    )


def _bits(members: Ints, displaced: int) -> Ints:
    """A row for each set, with a 1 for each of its customers."""
    return (members[:, None] >> np.arange(displaced)) & 1
