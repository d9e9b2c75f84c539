"""Depth-first branch and bound for the knapsack of `knapsack.py`.

A load has a `size`, which capacity limits (demand, or variance under the storage rule), and a
`bulk`, which is the other of the two. Linear slopes of the stock cost are first charged to the
customers' gains. What remains of it rises with the load. Collecting a gain takes at least the size
and the bulk of two fractional knapsacks, each filled in its own best order, and the remainder at
that load bounds the search.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.sorting import sort_by
from locinv.solvers.dc_cost import SLACK, stock_cost
from locinv.solvers.problem import Problem

MOST_NODES = 1000
GIANT = 4.0  # times the mean size


class Items(NamedTuple):
    offer: Ints
    gain: Floats
    size: Floats
    bulk: Floats


class Sack(NamedTuple):
    """Working space. The caller fills the offers, and reads `best`."""

    offer_gain: Floats
    offer_customer: Ints
    best: Bools  # [offer] taken in the best set found
    listed: Items  # the offers worth a look
    items: Items  # net of the slopes, in the order of branching: giants, then as `by_size`
    by_size: Ints  # items by gain per unit of size
    by_bulk: Ints
    key: Floats
    path: Ints  # items taken on the way to the current node
    spans: Floats  # [span, 2] ranges of variance still to look at


class Dc(NamedTuple):
    """A DC at one level, with the load that it already carries."""

    j: int
    capacity: float
    demand: float
    variance: float


class Slopes(NamedTuple):
    size: float
    bulk: float  # under the throughput rule, with the intercept, all that the bulk costs
    intercept: float
    flattest: float  # the least that a unit of bulk truly adds


class Aim(NamedTuple):
    offers: int
    cutoff: float  # values above it are of no interest
    tolerance: float  # the most that the floor may give away for speed


class _Node(NamedTuple):
    first: int  # items before it are decided
    size: float
    bulk: float


def sack_for(customers: int) -> Sack:
    listed, items = (
        Items(np.zeros(customers, np.int64), *np.zeros((3, customers))) for _ in range(2)
    )
    customer, by_size, by_bulk, path = np.zeros((4, customers), dtype=np.int64)
    gain, key = np.zeros((2, customers))
    best, spans = np.zeros(customers, dtype=np.bool_), np.zeros((64, 2))
    return Sack(gain, customer, best, listed, items, by_size, by_bulk, key, path, spans)


@pasted_kernel
def search(
    problem: Problem, sack: Sack, listed: int, dc: Dc, slopes: Slopes, least: float, aim: Aim
) -> tuple[float, float]:
    """Look for a set worth less than `least`, and mark it in `sack.best`.

    Returns a floor under all the sets for which the slopes hold, and the least value now known.
    """
    counts = _order_items(problem, sack, listed, slopes)
    items, total, room = sack.items, counts[0], room_in(problem, dc)
    gain = size = bulk = 0.0
    depth = item = 0
    unmarked = 0  # the length of the path's prefix that is the best set, until it is marked
    for _ in range(total + MOST_NODES):
        goal = min(least - aim.tolerance, aim.cutoff)
        while item < total and size + items.size[item] > room:
            item += 1
        diving = unmarked == depth > 0  # having just improved, go on without a bound
        if item < total and (
            diving
            or _may_beat(problem, sack, counts, dc, slopes, _Node(item, size, bulk), goal + gain)
        ):
            cost = added_cost(problem, dc, size + items.size[item], bulk + items.bulk[item])
            if cost < math.inf:
                sack.path[depth] = item
                depth += 1
                gain += items.gain[item]
                size += items.size[item]
                bulk += items.bulk[item]
                value = cost - gain - slopes.size * size - slopes.bulk * bulk
                if value < least:
                    least, unmarked = value, depth
            item += 1
            continue
        if depth == 0:
            return goal, least
        if unmarked == depth:
            _mark(sack, unmarked, aim.offers)
            unmarked = 0
        depth -= 1
        item = sack.path[depth]
        gain -= items.gain[item]
        size = max(size - items.size[item], 0.0) if depth else 0.0
        bulk = max(bulk - items.bulk[item], 0.0) if depth else 0.0
        item += 1
    if unmarked:
        _mark(sack, unmarked, aim.offers)

    # Cut short: find the highest value that the bound alone rules out.
    low, high = 0.0, min(least - aim.tolerance, aim.cutoff)
    for item in range(total):
        low -= max(items.gain[item], 0.0)
    for _ in range(18):
        middle = (low + high) / 2
        if _may_beat(problem, sack, counts, dc, slopes, _Node(0, 0.0, 0.0), middle):
            high = middle
        else:
            low = middle
    return min(low, high), least


@inline_kernel
def added_cost(problem: Problem, dc: Dc, size: float, bulk: float) -> float:
    """The DC's stock cost with a load added."""
    demand, variance = (bulk, size) if problem.storage else (size, bulk)
    return stock_cost(problem, dc.j, dc.capacity, dc.demand + demand, dc.variance + variance)


@inline_kernel
def room_in(problem: Problem, dc: Dc) -> float:
    """No larger size fits."""
    if not problem.storage:
        return max(dc.capacity * SLACK - dc.demand, 0.0)
    factor = problem.safety_factor[dc.j]
    return float((dc.capacity * SLACK / factor) ** 2 - dc.variance) if factor else math.inf


@inline_kernel
def _remainder(problem: Problem, dc: Dc, slopes: Slopes, size: float, bulk: float) -> float:
    """The stock cost with a load added, less what the slopes have charged for that load."""
    if problem.storage:
        return added_cost(problem, dc, size, bulk) - slopes.size * size - slopes.bulk * bulk
    of_size = added_cost(problem, dc, size, 0.0) - added_cost(problem, dc, 0.0, 0.0)
    return of_size - slopes.size * size + slopes.intercept


@inline_kernel
def _order_items(problem: Problem, sack: Sack, listed: int, slopes: Slopes) -> tuple[int, int]:
    """Returns the number of items, and of giants among them."""
    offers, items, total, all_size = sack.listed, sack.items, 0, 0.0
    for i in range(listed):
        left = offers.gain[i] - slopes.size * offers.size[i]
        # An offer that a secant makes look like a loss may still be in the best set.
        if left > slopes.flattest * offers.bulk[i]:
            net = left - slopes.bulk * offers.bulk[i]
            sack.path[total], sack.key[total] = i, offers.size[i] / net if net > 0 else math.inf
            all_size += offers.size[i]
            total += 1
    sort_by(sack.key, sack.path, total)

    # A fraction of a giant makes a poor bound, so giants are decided first.
    giant, giants = GIANT * all_size / max(total, 1), 0
    for i in sack.path[:total]:
        giants += offers.size[i] > giant
    giants_placed = 0
    for rank in range(total):
        i = sack.path[rank]
        size, bulk = offers.size[i], offers.bulk[i]
        item = giants_placed if size > giant else giants + rank - giants_placed
        giants_placed += size > giant
        items.offer[item], items.size[item], items.bulk[item] = offers.offer[i], size, bulk
        items.gain[item] = offers.gain[i] - slopes.size * size - slopes.bulk * bulk
        sack.by_size[rank], sack.by_bulk[item], sack.key[item] = item, item, bulk / items.gain[item]
    if problem.storage:
        sort_by(sack.key, sack.by_bulk, total)
    return total, giants


@inline_kernel
def _may_beat(
    problem: Problem,
    sack: Sack,
    counts: tuple[int, int],
    dc: Dc,
    slopes: Slopes,
    node: _Node,
    goal: float,
) -> bool:
    """False proves that no choice of the undecided items gets below `goal`.

    The remainder tells how much gain is needed; collecting that raises the remainder; and so on,
    until the need settles or the items or the capacity run out.
    """
    (total, giants), (first, size, bulk), items = counts, node, sack.items
    needed = _remainder(problem, dc, slopes, size, bulk) - goal
    a, gain_a = 0 if first < giants else first, 0.0
    b, gain_b = 0 if problem.storage else total, 0.0
    for _ in range(12):
        if needed <= 0:
            return True
        last = -1
        while a < total:
            item = sack.by_size[a] if first < giants else a
            if item >= first:
                if gain_a + items.gain[item] >= needed:
                    last = item
                    break
                gain_a += items.gain[item]
                size += items.size[item]
            a += 1
        if last < 0:
            return False
        part_size, part_bulk = items.size[last] * (needed - gain_a) / items.gain[last], 0.0
        while b < total:
            item = sack.by_bulk[b]
            if item >= first:
                if gain_b + items.gain[item] >= needed:
                    part_bulk = items.bulk[item] * (needed - gain_b) / items.gain[item]
                    break
                gain_b += items.gain[item]
                bulk += items.bulk[item]
            b += 1
        more = _remainder(problem, dc, slopes, size + part_size, bulk + part_bulk) - goal
        if more == math.inf:
            return False
        if more - needed < 1e-3 * items.gain[last]:
            return True
        needed = more
    return True


@inline_kernel
def _mark(sack: Sack, depth: int, offers: int) -> None:
    for i in range(offers):
        sack.best[i] = False
    for item in sack.path[:depth]:
        sack.best[sack.items.offer[item]] = True
