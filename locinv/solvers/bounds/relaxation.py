"""The Lagrangian relaxation at given prices.

Drop "each customer has exactly one DC", and pay a DC the price λ_k for each customer k that it
takes. The DCs then decide alone, and for any prices

    Σ λ_k + Σ over the DCs that open of (fixed + lane + stock cost − prices earned)

is a lower bound on the cost of every design.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.knapsack import pack
from locinv.solvers.bounds.packing import Aim, Dc, Sack, sack_for
from locinv.solvers.bounds.region import LaneList, Region
from locinv.solvers.bounds.selection import Selection, needs_more, select, selection_for
from locinv.solvers.problem import Problem

# The prices are added to the bound and taken off the DCs' values. Where they dwarf the bound,
# rounding could lift it, so it gives up this share of them.
CANCELLATION = 1e-13


class Relaxation(NamedTuple):
    """A region's relaxation, with room for its answer."""

    problem: Problem
    lanes: LaneList
    region: Region
    captive: Bools  # [k] has one lane left, so that its DC has no choice
    tolerance: float  # the most that a knapsack may give away for speed
    margin: float  # floors within this of a DC's best choice are made exact

    floor: Floats  # [j, n] no more than the value of DC j at level n
    choice: Selection  # of DCs, each valued at the least of its floors
    level: Ints  # [j] its best level
    taken: Ints  # the lanes that DC j takes, from `lanes.first[j]` on
    taken_count: Ints  # [j]
    offer_lane: Ints
    sack: Sack


def relax(problem: Problem, lanes: LaneList, region: Region, tolerance: float) -> Relaxation:
    customers, dcs = problem.lane_cost.shape
    return Relaxation(
        problem,
        lanes,
        region,
        captive=np.bincount(lanes.customer[region.lanes], minlength=customers) == 1,
        tolerance=tolerance,
        margin=0.0,
        floor=np.zeros(region.levels.shape),
        choice=selection_for(problem, region),
        level=np.zeros(dcs, dtype=np.int64),
        taken=np.empty(len(lanes.dc), dtype=np.int64),
        taken_count=np.zeros(dcs, dtype=np.int64),
        offer_lane=np.empty(customers, dtype=np.int64),
        sack=sack_for(customers),
    )


@pasted_kernel
def evaluate(relaxed: Relaxation, prices: Floats) -> float:
    """The bound at these prices."""
    choice = relaxed.choice
    for second_look in range(2):
        if second_look and not needs_more(choice):
            break
        for j in range(len(choice.value)):
            if not (second_look and choice.opens[j]):
                only_if_gainful = choice.may_close[j] and not second_look
                _value_dc(relaxed, prices, j, 0.0 if only_if_gainful else math.inf)
    bound = select(choice, relaxed.tolerance)
    for price in prices:
        bound += price - CANCELLATION * abs(price)
    return bound


@inline_kernel
def collect_offers(
    relaxed: Relaxation, prices: Floats, j: int, left_out: int
) -> tuple[int, float, float, float]:
    """List DC j's gainful lanes. Returns their count, and its captives' net cost, D and V."""
    problem, lanes, sack = relaxed.problem, relaxed.lanes, relaxed.sack
    offers = captives = 0
    cost = demand = variance = 0.0
    for lane in range(lanes.first[j], lanes.first[j + 1]):
        if not relaxed.region.lanes[lane] or lane == left_out:
            continue
        k = lanes.customer[lane]
        if relaxed.captive[k]:
            relaxed.taken[lanes.first[j] + captives] = lane
            captives += 1
            cost += lanes.cost[lane] - prices[k]
            demand += problem.demand[k]
            variance += problem.variance[k]
        elif prices[k] > lanes.cost[lane]:
            sack.offer_gain[offers], sack.offer_customer[offers] = prices[k] - lanes.cost[lane], k
            relaxed.offer_lane[offers] = lane
            offers += 1
    relaxed.taken_count[j] = captives
    return offers, cost, demand, variance


@pasted_kernel
def _value_dc(relaxed: Relaxation, prices: Floats, j: int, cutoff: float) -> None:
    problem, sack = relaxed.problem, relaxed.sack
    offers, captive_cost, demand, variance = collect_offers(relaxed, prices, j, -1)
    captives, favourite, found = relaxed.taken_count[j], relaxed.level[j], math.inf
    all_gains = 0.0
    for i in range(offers):
        all_gains += sack.offer_gain[i]
    relaxed.choice.value[j] = math.inf
    for turn in range(relaxed.floor.shape[1]):
        n = (favourite + turn) % relaxed.floor.shape[1]  # last time's best sets a good cutoff
        relaxed.floor[j, n] = math.inf
        if not relaxed.region.levels[j, n]:
            continue
        base, limit = problem.fixed_cost[j, n] + captive_cost, min(cutoff, found) + relaxed.margin
        floor, value = -all_gains, math.inf
        if base + floor < limit:
            dc = Dc(j, problem.capacity[j, n], demand, variance)
            floor, value = pack(problem, sack, dc, Aim(offers, limit - base, relaxed.tolerance))
        # Rounding must not make a DC that was cut off at zero look gainful.
        relaxed.floor[j, n] = limit if floor == limit - base else base + floor
        relaxed.choice.value[j] = min(relaxed.choice.value[j], relaxed.floor[j, n])
        if base + value < found:
            found, relaxed.level[j], relaxed.taken_count[j] = base + value, n, captives
            for i in range(offers):
                if sack.best[i]:
                    place = relaxed.lanes.first[j] + relaxed.taken_count[j]
                    relaxed.taken[place] = relaxed.offer_lane[i]
                    relaxed.taken_count[j] += 1
