"""Packing customers into full DCs, by the alternating direction method of multipliers.

Where capacity is tight, few shifts and swaps fit, and annealing stalls. Here each DC in turn picks
its best customers as a knapsack, so it is never overloaded, but a customer may have no DC or two.
That costs a penalty, which rises until each has one, while the customer's multiplier steers it.
Stock costs count at their margins, and annealing afterwards mends what is left.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.heuristic.anneal import State
from locinv.solvers.heuristic.area import Area
from locinv.solvers.heuristic.choices import MOST_CHOICES
from locinv.solvers.options import Options
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import below, uniform
from locinv.solvers.sorting import sort_by

MOST_NODES = 150  # of a knapsack's search
STEP = 0.4  # of a multiplier, as a share of the penalty
ROOM_STEP = 0.04  # of the price that all multipliers pay for room, as a share of it

MOVER = np.dtype([("multiplier", float), ("weight", float), ("dcs", np.int64), ("dc", np.int64)])
OFFER = np.dtype([("customer", np.int64), ("cost", float), ("taken", np.int64)])
SITE = np.dtype([("room", float), ("offers", np.int64), ("unsettled", np.int64)])


class Packing(NamedTuple):
    """Working space."""

    movers: Options  # [k] of `MOVER`; `dcs` counts those that have taken it, and `dc` sums them
    offers: Options  # of `OFFER`, in the places of `Assignment.members`
    sites: Options  # [j] of `SITE`
    order: Ints  # a knapsack's offers
    key: Floats
    items: Floats  # [item, 2] gain and demand, in that order
    paths: Ints  # [0] the present one, [1] the best


class Penalty(NamedTuple):
    """For a customer of mean demand."""

    first: float
    last: float
    rising_sweeps: int  # twice as many more may follow at the last
    to_gain: float  # it gives up once the cost has risen by this much


def packing_for(problem: LocationProblem) -> Packing:
    customers, dcs = problem.shape
    movers, offers = np.zeros(customers, MOVER), np.zeros(customers * MOST_CHOICES, OFFER)
    order, paths = np.zeros(customers, dtype=np.int64), np.zeros((2, customers), dtype=np.int64)
    key, items = np.zeros(customers), np.zeros((customers, 2))
    return Packing(movers, offers, np.zeros(dcs, SITE), order, key, items, paths)


@lean_kernel
def repack(
    problem: LocationProblem,
    state: State,
    packing: Packing,
    area: Area,
    count: int,
    penalty: Penalty,
) -> float:
    """Leave in `area.dc_of` the assignment that came closest. `state` lists `count` movers.

    Returns about how many customers it still misplaces, or infinity if it gave up.
    """
    movers, choices = state.choices.movers[:count], state.choices
    saved, mean_demand = _list_offers(problem, state, packing, area, movers)
    size, rise = penalty.first, (penalty.last / penalty.first) ** (1 / penalty.rising_sweeps)
    least, usual, room_price = math.inf, 0.0, 0.0
    for sweep in range(3 * penalty.rising_sweeps):
        start = below(state.random, len(area.dcs))
        for i in range(len(area.dcs)):
            j = area.dcs[start - i if sweep % 2 else start + i - len(area.dcs)]
            if packing.sites[j].unsettled:
                saved -= _pick(problem, state, packing, j, size)
        misplaced, unserved, value = 0.0, 0.0, -saved
        for k in movers:
            mover = packing.movers[k]
            if mover.dcs != 1:
                misplaced += mover.weight
                unserved += problem.demand[k] * (1 - mover.dcs)
                value += mover.multiplier * (1 - mover.dcs)
                step = 2 * uniform(state.random) * STEP * size * mover.weight
                mover.multiplier += step * (1 - mover.dcs)
                for i in range(choices.number[k]):
                    packing.sites[choices.dcs[k, i]].unsettled = 1
        if misplaced < least:
            least = misplaced
            for k in movers:
                if packing.movers[k].dcs == 1:
                    area.dc_of[k] = packing.movers[k].dc
        usual += max(0.1, 2 / (sweep + 2)) * (value - usual)
        if misplaced == 0:
            break
        if sweep > 20 and usual > penalty.to_gain:
            return math.inf
        if sweep < penalty.rising_sweeps or sweep % 8 == 0:
            # With little capacity to spare, all multipliers must rise until no DC wastes any.
            step = math.copysign(0.8 * penalty.first + ROOM_STEP * abs(room_price), unserved)
            room_price += step
            for k in movers:
                packing.movers[k].multiplier += step * problem.demand[k] / mean_demand
            for j in area.dcs:
                packing.sites[j].unsettled = 1
        size = min(size * rise, penalty.last)
    return least


@pasted_kernel
def _list_offers(
    problem: LocationProblem, state: State, packing: Packing, area: Area, movers: Ints
) -> tuple[float, float]:
    """Returns what the movers cost where they are, and their mean demand."""
    now, choices, sites = state.assignment, state.choices, packing.sites
    for j in area.dcs:
        sites[j].room = problem.options[j, area.option[j]].capacity - now.demand[j]
        sites[j].offers, sites[j].unsettled = 0, 1
    total, mean_demand = 0.0, 1e-100
    for k in movers:
        mean_demand += problem.demand[k] / len(movers)
    for k in movers:
        mover, demand = packing.movers[k], problem.demand[k]
        sites[now.dc_of[k]].room += demand
        best = second = math.inf
        for i in range(choices.number[k]):
            j = choices.dcs[k, i]
            offer, cost = packing.offers[now.first[j] + sites[j].offers], choices.costs[k, i]
            offer.customer, offer.cost, offer.taken = k, cost - area.price[j] * demand, 0
            sites[j].offers += 1
            total += offer.cost if i == 0 else 0.0
            best, second = min(best, cost), min(second, max(best, cost))
        mover.multiplier, mover.dcs, mover.dc = (best + second) / 2, 0, 0
        mover.weight = 0.3 + 0.7 * demand / mean_demand
    return total, mean_demand


@pasted_kernel
def _pick(
    problem: LocationProblem, state: State, packing: Packing, j: int, penalty: float
) -> float:
    """Let DC j choose its customers afresh. Returns the change in their cost."""
    offers, site, first = packing.offers, packing.sites[j], state.assignment.first[j]
    site.unsettled, listed, change = 0, 0, 0.0
    for place in range(first, first + site.offers):
        offer = offers[place]
        mover = packing.movers[offer.customer]
        mover.dcs -= offer.taken
        mover.dc -= offer.taken * j
        change -= offer.taken * offer.cost
        gain = mover.multiplier - offer.cost + penalty * mover.weight * (-1 if mover.dcs else 1)
        offer.taken, packing.order[listed] = 0, place
        packing.key[listed] = (problem.demand[offer.customer] + 1e-100) / gain
        listed += gain > 0
    sort_by(packing.key, packing.order, listed)
    for i in range(listed):
        demand = problem.demand[offers[packing.order[i]].customer]
        packing.items[i, 0], packing.items[i, 1] = (demand + 1e-100) / packing.key[i], demand
    for i in range(_knapsack(packing.items, packing.paths, listed, site.room)):
        offer = offers[packing.order[packing.paths[1, i]]]
        offer.taken = 1
        packing.movers[offer.customer].dcs += 1
        packing.movers[offer.customer].dc += j
        change += offer.cost
    return change


@pasted_kernel
def _knapsack(items: Floats, paths: Ints, count: int, room: float) -> int:
    """The search of Horowitz and Sahni. Returns how many items the best path takes."""
    gain = most = 0.0
    item = depth = best_depth = 0
    for _ in range(MOST_NODES):
        bound, left, last = gain, room, item
        while last < count and items[last, 1] <= left:
            bound += items[last, 0]
            left -= items[last, 1]
            last += 1
        if bound + (items[last, 0] * left / items[last, 1] if last < count else 0.0) > most:
            for i in range(item, last):
                paths[0, depth] = i
                depth += 1
            gain, room, item = bound, left, last + 1
            if gain > most:
                most, best_depth = gain, depth
                for i in range(depth):
                    paths[1, i] = paths[0, i]
            while item < count and items[item, 1] > room:
                item += 1
            if item < count:
                continue
        if depth == 0:
            break
        depth -= 1
        item = paths[0, depth] + 1
        gain -= items[item - 1, 0]
        room += items[item - 1, 1]
    return best_depth
