"""A quick, rough assignment to a set of open DCs, which also tells what the set is worth.

Capacity is treated as a price, by the method of multipliers: each pass sends every customer to the
DC that is cheapest at the current prices, and an overloaded DC then raises its own. Whole areas
shift in a few passes, where random moves would need thousands.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import soft_stock_cost
from locinv.solvers.heuristic.area import Area, priced_lane
from locinv.solvers.options import Options
from locinv.solvers.problem import LocationProblem

# A DC that begins empty pools its stock with a notional load for so many passes. Otherwise the
# steep start of the square roots would keep its first customers away.
NOTIONAL_PASSES = 3
SHORTLIST = 5  # DCs that a customer weighs between one look at all of them and the next
LOOK_EVERY = 8  # passes

LOAD = np.dtype(
    [
        ("demand", float),
        ("variance", float),
        ("notional", float),  # as a share of the area's whole load
        ("stock_cost", float),
        ("pressure", float),  # the price of capacity, with the effect of the present overload
    ]
)


class Loads(NamedTuple):
    """Working space."""

    dcs: Options  # [j] of `LOAD`
    options: Options  # [j] the one that each DC is at
    shortlist: Ints  # [k, SHORTLIST]
    lane_cost: Floats  # [k, SHORTLIST] kept beside it, as the whole matrix outgrows the cache
    ranking: Floats


def loads_for(problem: LocationProblem) -> Loads:
    customers, dcs = problem.shape
    lane_cost, options = np.zeros((customers, SHORTLIST)), problem.options[:, 0].copy()
    shortlist = lane_cost.astype(np.int64)
    return Loads(np.zeros(dcs, LOAD), options, shortlist, lane_cost, np.zeros(SHORTLIST))


@lean_kernel
def balance(
    problem: LocationProblem, area: Area, loads: Loads, passes: int, stiffness: float, growth: float
) -> float:
    """Set `area.dc_of` and the DCs' prices. Returns an estimate of the area's least cost.

    Stiffness is the rise in a DC's price per unit of overload. It starts low, so that even large
    customers can move, and grows with each pass. Side constraints count at their prices.
    """
    all_demand, all_variance = _count_loads(problem, area, loads)
    for turn in range(passes):
        for j in area.dcs:
            dc = loads.dcs[j]
            dc.pressure = area.price[j] + stiffness * (dc.demand - loads.options[j].capacity)
            if turn == 0 and dc.demand == 0:
                dc.notional = 0.3 / len(area.dcs)
            if turn in (0, NOTIONAL_PASSES):
                share = dc.notional * (1 if turn == 0 else -1)
                _add(loads, j, share * all_demand, share * all_variance)
        for k in area.customers:
            if turn % LOOK_EVERY == 0 or turn == NOTIONAL_PASSES:
                _shortlist(problem, area, loads, k)
            if loads.lane_cost[k, 0] == math.inf:
                return math.inf
            load = problem.demand[k], problem.variance[k]
            area.dc_of[k] = _reassign(loads, k, area.dc_of[k], load, stiffness)
        for j in area.dcs:
            area.price[j] = max(loads.dcs[j].pressure, 0.0)
        stiffness *= growth

    estimate = 0.0
    for j in area.dcs:
        estimate += loads.options[j].fixed_cost + loads.dcs[j].stock_cost
        estimate += area.price[j] * (loads.dcs[j].demand - loads.options[j].capacity)
    for k in area.customers:
        for i in range(SHORTLIST):
            if loads.shortlist[k, i] == area.dc_of[k]:
                estimate += loads.lane_cost[k, i]
    return estimate


@pasted_kernel
def _count_loads(problem: LocationProblem, area: Area, loads: Loads) -> tuple[float, float]:
    for j in area.dcs:
        loads.options[j] = problem.options[j, area.option[j]]
        loads.dcs[j].demand = loads.dcs[j].variance = loads.dcs[j].notional = 0.0
    all_demand = all_variance = 0.0
    for k in area.customers:
        all_demand += problem.demand[k]
        all_variance += problem.variance[k]
        if area.dc_of[k] >= 0:
            loads.dcs[area.dc_of[k]].demand += problem.demand[k]
            loads.dcs[area.dc_of[k]].variance += problem.variance[k]
    return all_demand, all_variance


@pasted_kernel
def _shortlist(problem: LocationProblem, area: Area, loads: Loads, k: int) -> None:
    """Customer k's own DC, and those with the cheapest lanes and capacity."""
    dcs, lanes, ranking = loads.shortlist, loads.lane_cost, loads.ranking
    demand, own = problem.demand[k], area.dc_of[k]
    for i in range(SHORTLIST):
        dcs[k, i], lanes[k, i], ranking[i] = -1, math.inf, math.inf
    for j in area.dcs:
        lane = priced_lane(problem, area.price, k, j) + demand * loads.options[j].unit_cost
        cost = lane + demand * max(loads.dcs[j].pressure, 0.0)
        cost = -math.inf if j == own and lane < math.inf else cost
        i = SHORTLIST - 1
        if cost < ranking[i]:
            while i > 0 and cost < ranking[i - 1]:
                dcs[k, i], lanes[k, i], ranking[i] = dcs[k, i - 1], lanes[k, i - 1], ranking[i - 1]
                i -= 1
            dcs[k, i], lanes[k, i], ranking[i] = j, lane, cost


@pasted_kernel
def _reassign(loads: Loads, k: int, was: int, load: tuple[float, float], stiffness: float) -> int:
    """Send customer k to the cheapest DC on its shortlist, and return that."""
    (demand, variance), best, least = load, was, math.inf
    rise = stiffness * demand
    for i in range(SHORTLIST):
        j = loads.shortlist[k, i]
        sign = -1.0 if j == was else 1.0
        cost = loads.lane_cost[k, i] + demand * max(loads.dcs[j].pressure + sign * rise / 2, 0.0)
        if cost < least:
            stock_cost = _stock_with(loads, j, sign * demand, sign * variance)
            cost += sign * (stock_cost - loads.dcs[j].stock_cost)
            if cost < least:
                best, least = j, cost
    if best != was:
        for j, sign in ((was, -1.0), (best, 1.0)):
            if j >= 0:
                _add(loads, j, sign * demand, sign * variance)
                loads.dcs[j].pressure += sign * rise
    return best


@inline_kernel
def _add(loads: Loads, j: int, demand: float, variance: float) -> None:
    dc = loads.dcs[j]
    dc.stock_cost = _stock_with(loads, j, demand, variance)
    dc.demand += demand
    dc.variance += variance


@inline_kernel
def _stock_with(loads: Loads, j: int, demand: float, variance: float) -> float:
    dc = loads.dcs[j]
    demand, variance = max(dc.demand + demand, 0.0), max(dc.variance + variance, 0.0)
    return soft_stock_cost(loads.options[j], demand, variance)
