"""A quick, rough assignment to a set of open DCs, which also tells what the set is worth.

Capacity is treated as a price, by the method of multipliers: each pass sends every customer to the
DC that is cheapest at the current prices, and an overloaded DC then raises its own. Whole areas
shift in a few passes, where random moves would need thousands.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import soft_stock_cost
from locinv.solvers.problem import Problem

HEAD_START = 3  # passes in which a DC that began empty pools its stock with an imagined load
SHORTLIST = 5  # DCs that a customer weighs between one look at all of them and the next
LOOK_EVERY = 8  # passes


class Area(NamedTuple):
    """The part of a design that may change."""

    dcs: Ints
    customers: Ints  # all of theirs, and any without a DC
    level: Ints  # [j]
    dc_of: Ints  # [k] -1 for none
    price: Floats  # [j] of a unit of throughput capacity


class Loads(NamedTuple):
    """Working space, by DC unless marked."""

    capacity: Floats
    demand: Floats
    variance: Floats
    imagined: Floats  # as a share of the area's whole load
    stock_cost: Floats
    pressure: Floats  # the price, with the effect of the present overload
    shortlist: Ints  # [k, SHORTLIST]
    lane_cost: Floats  # [k, SHORTLIST] kept beside it, as the whole matrix outgrows the cache
    ranking: Floats


def loads_for(problem: Problem) -> Loads:
    customers, dcs = problem.lane_cost.shape
    capacity, demand, variance, imagined, stock_cost, pressure = np.zeros((6, dcs))
    lane_cost = np.zeros((customers, SHORTLIST))
    return Loads(
        capacity, demand, variance, imagined, stock_cost, pressure,
        lane_cost.astype(np.int64), lane_cost, np.zeros(SHORTLIST),
    )  # fmt: skip


@lean_kernel
def balance(
    problem: Problem, area: Area, loads: Loads, passes: int, stiffness: float, growth: float
) -> float:
    """Set `area.dc_of` and `area.price`. Returns an estimate of the area's least cost.

    Stiffness is the rise in a DC's price per unit of overload. It starts low, so that even large
    customers can move, and grows with each pass.
    """
    all_demand, all_variance = _count_loads(problem, area, loads)
    for turn in range(passes):
        for j in area.dcs:
            loads.pressure[j] = area.price[j] + stiffness * (loads.demand[j] - loads.capacity[j])
            if turn == 0 and loads.demand[j] == 0:
                loads.imagined[j] = 0.3 / len(area.dcs)
            if turn in (0, HEAD_START):
                share = loads.imagined[j] * (1 if turn == 0 else -1)
                _add(problem, loads, j, share * all_demand, share * all_variance)
        for k in area.customers:
            if turn % LOOK_EVERY == 0 or turn == HEAD_START:
                _shortlist(problem, area, loads, k)
            if loads.lane_cost[k, 0] == math.inf:
                return math.inf
            _reassign(problem, area, loads, k, stiffness)
        for j in area.dcs:
            area.price[j] = max(loads.pressure[j], 0.0)
        stiffness *= growth

    estimate = 0.0
    for j in area.dcs:
        estimate += problem.fixed_cost[j, area.level[j]] + loads.stock_cost[j]
        estimate += area.price[j] * (loads.demand[j] - loads.capacity[j])
    for k in area.customers:
        estimate += problem.lane_cost[k, area.dc_of[k]]
    return estimate


@inline_kernel
def _count_loads(problem: Problem, area: Area, loads: Loads) -> tuple[float, float]:
    for j in area.dcs:
        loads.capacity[j] = problem.capacity[j, area.level[j]]
        loads.demand[j] = loads.variance[j] = loads.imagined[j] = 0.0
    all_demand = all_variance = 0.0
    for k in area.customers:
        all_demand += problem.demand[k]
        all_variance += problem.variance[k]
        if area.dc_of[k] >= 0:
            loads.demand[area.dc_of[k]] += problem.demand[k]
            loads.variance[area.dc_of[k]] += problem.variance[k]
    return all_demand, all_variance


@inline_kernel
def _shortlist(problem: Problem, area: Area, loads: Loads, k: int) -> None:
    """Customer k's own DC, and those with the cheapest lanes and capacity."""
    dcs, ranking = loads.shortlist[k], loads.ranking
    for i in range(SHORTLIST):
        dcs[i], ranking[i] = -1, math.inf
    for j in area.dcs:
        cost = problem.lane_cost[k, j] + problem.demand[k] * max(loads.pressure[j], 0.0)
        cost = -math.inf if j == area.dc_of[k] else cost
        i = SHORTLIST - 1
        if cost < ranking[i]:
            while i > 0 and cost < ranking[i - 1]:
                dcs[i], ranking[i] = dcs[i - 1], ranking[i - 1]
                i -= 1
            dcs[i], ranking[i] = j, cost
    for i in range(SHORTLIST):
        loads.lane_cost[k, i] = problem.lane_cost[k, dcs[i]] if dcs[i] >= 0 else math.inf


@inline_kernel
def _reassign(problem: Problem, area: Area, loads: Loads, k: int, stiffness: float) -> None:
    """Send customer k to the cheapest DC on its shortlist."""
    demand, variance = problem.demand[k], problem.variance[k]
    was, least, rise = area.dc_of[k], math.inf, stiffness * demand
    for i in range(SHORTLIST):
        j = loads.shortlist[k, i]
        sign = -1.0 if j == was else 1.0
        cost = loads.lane_cost[k, i] + demand * max(loads.pressure[j] + sign * rise / 2, 0.0)
        if cost < least:
            stock_cost = _stock_with(problem, loads, j, sign * demand, sign * variance)
            cost += sign * (stock_cost - loads.stock_cost[j])
            if cost < least:
                area.dc_of[k], least = j, cost
    if area.dc_of[k] != was:
        for j, sign in ((was, -1.0), (area.dc_of[k], 1.0)):
            if j >= 0:
                _add(problem, loads, j, sign * demand, sign * variance)
                loads.pressure[j] += sign * rise


@inline_kernel
def _add(problem: Problem, loads: Loads, j: int, demand: float, variance: float) -> None:
    loads.stock_cost[j] = _stock_with(problem, loads, j, demand, variance)
    loads.demand[j] += demand
    loads.variance[j] += variance


@inline_kernel
def _stock_with(problem: Problem, loads: Loads, j: int, demand: float, variance: float) -> float:
    demand, variance = max(loads.demand[j] + demand, 0.0), max(loads.variance[j] + variance, 0.0)
    return soft_stock_cost(problem, j, loads.capacity[j], demand, variance)
