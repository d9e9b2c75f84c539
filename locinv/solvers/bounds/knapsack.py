"""One DC at one level picks the customers that pay it best.

Each customer offers a gain, and the DC minimises its stock cost G(D, V) less the gains that it
takes. That is a knapsack with a nonlinear cost, solved here by depth-first branch and bound on the
real-valued data, with no rounding.

The bound rests on G rising in both D and V. Collecting a gain P takes at least the demand D(P)
and the variance V(P) of two fractional knapsacks, each filled in its own best order, so it costs
at least G(D(P), V(P)). The two orders disagree, which loosens the bound; so G's least slopes are
first charged to the customers' gains, leaving a remainder that is nearly flat where it matters.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.sorting import sort_by
from locinv.solvers.dc_cost import SLACK, stock_cost
from locinv.solvers.problem import Problem

MOST_NODES = 2000
MOST_STEPS = 60_000  # nodes times items: long lists have tight bounds without branching


class Knapsack(NamedTuple):
    """Working space. The caller fills the offers; the items are those worth branching on."""

    offer_gain: Floats
    offer_customer: Ints
    offer: Ints  # [item] its place among the offers; items are sorted by gain per unit of size
    gain: Floats  # [item] net of the slopes
    size: Floats  # [item] what capacity limits: demand, or variance under the storage rule
    other: Floats  # [item] the other of the two
    by_other: Ints  # items by gain per unit of `other`
    key: Floats
    path: Ints  # items taken on the way to the current node
    best: Bools  # [offer] taken in the best set found


class Dc(NamedTuple):
    """A DC at one level, with the load that it already carries."""

    j: int
    capacity: float
    demand: float
    variance: float


class _Slopes(NamedTuple):
    size: float
    other: float


def knapsack_for(customers: int) -> Knapsack:
    floats, ints = np.zeros((5, customers)), np.zeros((4, customers), dtype=np.int64)
    return Knapsack(
        floats[0], ints[0], ints[1], floats[1], floats[2], floats[3], ints[2], floats[4], ints[3],
        np.zeros(customers, dtype=np.bool_),
    )  # fmt: skip


@lean_kernel
def pack(
    problem: Problem, sack: Knapsack, offers: int, dc: Dc, cutoff: float, tolerance: float
) -> tuple[float, float]:
    """Minimise stock cost less gains, taking no interest in values above `cutoff`.

    Returns a proven floor under the minimum, and the value of the set marked in `sack.best`.
    """
    empty = stock_cost(problem, dc.j, dc.capacity, dc.demand, dc.variance)
    if empty == math.inf:
        return math.inf, math.inf
    items, slopes = _shortlist(problem, sack, offers, dc)
    _sort_items(problem, sack, items, slopes)
    if not _may_beat(problem, sack, dc, slopes, items, 0, 0.0, 0.0, cutoff):
        return cutoff, math.inf

    least, depth, item = empty, 0, 0
    gain = size = other = 0.0
    _mark(sack, offers, 0)
    unmarked = 0  # the length of the path's prefix that is the best set, until it is marked
    for _ in range(items + min(MOST_NODES, MOST_STEPS // (items + 1))):
        diving = unmarked == depth > 0  # having just improved, go on without a bound
        target = min(least - tolerance, cutoff) + gain
        if item < items and (
            diving or _may_beat(problem, sack, dc, slopes, items, item, size, other, target)
        ):
            rest = _remainder(problem, dc, slopes, size + sack.size[item], other + sack.other[item])
            if rest < math.inf:
                sack.path[depth] = item
                depth += 1
                gain += sack.gain[item]
                size += sack.size[item]
                other += sack.other[item]
                if rest - gain < least:
                    least, unmarked = rest - gain, depth
            item += 1
            continue
        if depth == 0:
            return min(least - tolerance, cutoff), least
        if unmarked == depth:
            _mark(sack, offers, unmarked)
            unmarked = 0
        depth -= 1
        item = sack.path[depth]
        gain -= sack.gain[item]
        size = max(size - sack.size[item], 0.0) if depth else 0.0
        other = max(other - sack.other[item], 0.0) if depth else 0.0
        item += 1
    if unmarked:
        _mark(sack, offers, unmarked)
    return _root_floor(problem, sack, dc, slopes, items, min(least, cutoff), tolerance), least


@inline_kernel
def _shortlist(problem: Problem, sack: Knapsack, offers: int, dc: Dc) -> tuple[int, _Slopes]:
    """Drop the offers that do not cover even the least that they could add to the stock cost."""
    j, h = dc.j, problem.holding_cost[dc.j]
    for i in range(offers):
        sack.offer[i] = i
    items, per_demand, per_variance = offers, 0.0, 0.0
    for attempt in range(4):
        kept, demand, variance = 0, dc.demand, dc.variance
        for i in range(items):
            k = sack.offer_customer[sack.offer[i]]
            added = per_demand * problem.demand[k] + per_variance * problem.variance[k]
            if sack.offer_gain[sack.offer[i]] > added:
                sack.offer[kept] = sack.offer[i]
                kept += 1
                demand += problem.demand[k]
                variance += problem.variance[k]
        settled, items = attempt == 3 or (attempt > 0 and kept == items), kept
        if settled:
            break
        # G is flattest at the largest load that is possible.
        if not problem.storage:
            demand = min(demand, dc.capacity * SLACK)
        if demand > 0:
            per_demand = math.sqrt(problem.cost_per_order[j] * h / (2 * demand))
        safety_stock = problem.safety_factor[j] * math.sqrt(variance)
        if problem.storage and dc.capacity > 0:
            per_demand = max(per_demand, problem.cost_per_order[j] / dc.capacity)
            safety_stock = min(safety_stock, dc.capacity)
        if safety_stock > 0:
            per_variance = h * problem.safety_factor[j] ** 2 / (2 * safety_stock)
    if problem.storage:
        return items, _Slopes(per_variance, per_demand)
    return items, _Slopes(per_demand, per_variance)


@inline_kernel
def _sort_items(problem: Problem, sack: Knapsack, items: int, slopes: _Slopes) -> None:
    size = problem.variance if problem.storage else problem.demand
    other = problem.demand if problem.storage else problem.variance
    for i in range(items):
        k = sack.offer_customer[sack.offer[i]]
        net = sack.offer_gain[sack.offer[i]] - slopes.size * size[k] - slopes.other * other[k]
        sack.key[i] = size[k] / max(net, 1e-300)
    sort_by(sack.key, sack.offer, items)
    for i in range(items):
        k = sack.offer_customer[sack.offer[i]]
        net = sack.offer_gain[sack.offer[i]] - slopes.size * size[k] - slopes.other * other[k]
        sack.gain[i], sack.size[i], sack.other[i] = max(net, 1e-300), size[k], other[k]
        sack.key[i], sack.by_other[i] = other[k] / sack.gain[i], i
    sort_by(sack.key, sack.by_other, items)


@inline_kernel
def _remainder(problem: Problem, dc: Dc, slopes: _Slopes, size: float, other: float) -> float:
    """The stock cost with a load added, less what the slopes have charged for that load."""
    demand, variance = (other, size) if problem.storage else (size, other)
    cost = stock_cost(problem, dc.j, dc.capacity, dc.demand + demand, dc.variance + variance)
    return cost - slopes.size * size - slopes.other * other


@inline_kernel
def _may_beat(
    problem: Problem,
    sack: Knapsack,
    dc: Dc,
    slopes: _Slopes,
    items: int,
    first: int,
    size: float,
    other: float,
    target: float,
) -> bool:
    """False proves that no choice of the items from `first` on gets below `target`.

    The remainder tells how much gain is needed; collecting that raises the remainder; and so on,
    until the need settles or the items or the capacity run out.
    """
    needed = _remainder(problem, dc, slopes, size, other) - target
    a, b, gain_a, gain_b = first, 0, 0.0, 0.0
    for _ in range(12):
        if needed <= 0:
            return True
        while a < items and gain_a + sack.gain[a] < needed:
            gain_a += sack.gain[a]
            size += sack.size[a]
            a += 1
        if a == items:
            return False
        part_size = sack.size[a] * (needed - gain_a) / sack.gain[a]
        part_other = 0.0
        while b < items:
            item = sack.by_other[b]
            if item >= first:
                if gain_b + sack.gain[item] >= needed:
                    part_other = sack.other[item] * (needed - gain_b) / sack.gain[item]
                    break
                gain_b += sack.gain[item]
                other += sack.other[item]
            b += 1
        more = _remainder(problem, dc, slopes, size + part_size, other + part_other) - target
        if more == math.inf:
            return False
        if more - needed < 1e-3 * sack.gain[a]:
            return True
        needed = more
    return True


@inline_kernel
def _root_floor(
    problem: Problem,
    sack: Knapsack,
    dc: Dc,
    slopes: _Slopes,
    items: int,
    high: float,
    tolerance: float,
) -> float:
    """The highest value that the bound alone rules out, for a search that was cut short."""
    low = 0.0
    for i in range(items):
        low -= sack.gain[i]
    for _ in range(24):
        if high - low <= tolerance:
            break
        middle = (low + high) / 2
        if _may_beat(problem, sack, dc, slopes, items, 0, 0.0, 0.0, middle):
            high = middle
        else:
            low = middle
    return min(low, high)


@inline_kernel
def _mark(sack: Knapsack, offers: int, depth: int) -> None:
    for i in range(offers):
        sack.best[i] = False
    for i in range(depth):
        sack.best[sack.offer[sack.path[i]]] = True
