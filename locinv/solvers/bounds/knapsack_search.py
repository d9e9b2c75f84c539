"""Depth-first branch and bound for the knapsack of `knapsack.py`.

A load has a `size`, which capacity limits (demand, or variance under the storage rule), and a
`second` load, which is the other of the two. Linear slopes of the stock cost are first charged to
the customers' gains. What remains of it rises with the load. Collecting a gain takes at least the
size and the second load of two fractional knapsacks, each filled in its own best order, and the
remainder at that load bounds the search.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import most_size, stock_cost
from locinv.solvers.options import Option
from locinv.solvers.sorting import sort_by

# After so many nodes the search lowers its goal, and by twice as much after each further few.
EXACT_NODES, FURTHER_NODES = 1000, 200
FIRST_CONCESSION = 3e-5  # of the offers' gains
LARGE_ITEM = 4.0  # times the mean size

OFFER = np.dtype(
    [
        ("gain", float),
        ("demand", float),
        ("variance", float),
        ("best", np.bool_),  # the answer: whether it is in the best set found
        ("lane", np.int64),  # the caller's own
    ],
    align=True,
)
ITEM = np.dtype([("offer", np.int64), ("gain", float), ("size", float), ("second", float)])


class Workspace(NamedTuple):
    offers: NDArray[Any]  # of `OFFER`; the caller fills them in
    listed: NDArray[Any]  # of `ITEM`: the offers worth a look
    # Net of the slopes, in the order of branching: large ones, then `by_size`. Sure ones end it.
    items: NDArray[Any]
    by_size: Ints  # items by gain per unit of size
    by_second: Ints
    second_from: Floats  # [item] the second load of it and of all later ones
    key: Floats
    path: Ints  # items taken on the way to the current node
    spans: Floats  # [span, 2] ranges of variance still to look at


class Dc(NamedTuple):
    """A DC at one option, with the load that it already carries."""

    option: Option
    demand: float
    variance: float


class Slopes(NamedTuple):
    size: float
    second: float  # under the throughput rule, with the intercept, all that the variance costs
    intercept: float
    flattest: float  # the least that a unit of the second load truly adds


class Aim(NamedTuple):
    offers: int
    cutoff: float  # values above it are of no interest
    tolerance: float  # the most that the floor may give away for speed


class Core(NamedTuple):
    """The offers that are in doubt: their gain is within a margin of a multiplier on their size.

    The search takes those that gain more, and leaves out those that gain less.
    """

    multiplier: float
    margin: float


def workspace_for(customers: int) -> Workspace:
    listed, items = np.empty((2, customers), ITEM)
    by_size, by_second, path = np.empty((3, customers), dtype=np.int64)
    second_from, key = np.empty((2, customers))
    offers, spans = np.empty(customers, OFFER), np.empty((64, 2))
    return Workspace(offers, listed, items, by_size, by_second, second_from, key, path, spans)


@pasted_kernel
def search(
    space: Workspace, listed: int, dc: Dc, slopes: Slopes, least: float, aim: Aim, core: Core
) -> tuple[float, float]:
    """Look for a set worth less than `least`, and mark its offers as `best`.

    Returns a floor under all the sets for which the slopes hold, and the least value now known.
    """
    total, large, sure = _order_items(space, listed, slopes, core, dc.option.storage)
    items, room = space.items, room_in(dc)
    gain = size = second = 0.0
    for i in range(len(items) - sure, len(items)):
        gain += items[i].gain
        size += items[i].size
        second += items[i].second
    sure_load, concession, nodes_left = (size, second), 0.0, total + EXACT_NODES
    depth = item = 0
    unmarked = -1  # the length of the path's prefix that is the best set, until it is marked
    value = added_cost(dc, size, second) - gain - slopes.size * size - slopes.second * second
    if value < least:
        least, unmarked = value, 0
    goal = aim.cutoff
    while True:
        goal, nodes_left = min(goal, least - aim.tolerance), nodes_left - 1
        if nodes_left == 0:
            nodes_left, concession = total + FURTHER_NODES, 2 * concession
            for i in range(0 if concession else listed):
                concession += FIRST_CONCESSION * space.listed[i].gain
            goal -= concession
        while item < total and size + items[item].size > room:
            item += 1
        diving = unmarked == depth  # having just improved, go on without a bound
        if item < total and (
            diving
            or _may_beat(space, (total, large), dc, slopes, (item, size, second), goal + gain)
        ):
            cost = added_cost(dc, size + items[item].size, second + items[item].second)
            if cost < math.inf:
                space.path[depth] = item
                depth += 1
                gain += items[item].gain
                size += items[item].size
                second += items[item].second
                value = cost - gain - slopes.size * size - slopes.second * second
                if value < least:
                    least, unmarked = value, depth
            item += 1
            continue
        if unmarked == depth:
            _mark(space, unmarked, sure, aim.offers)
            unmarked = -1
        if depth == 0:
            return goal, least
        depth -= 1
        item = space.path[depth]
        gain -= items[item].gain
        size = max(size - items[item].size, 0.0) if depth else sure_load[0]
        second = max(second - items[item].second, 0.0) if depth else sure_load[1]
        item += 1


@inline_kernel
def added_cost(dc: Dc, size: float, second: float) -> float:
    """The DC's stock cost with a load added."""
    demand, variance = (second, size) if dc.option.storage else (size, second)
    return stock_cost(dc.option, dc.demand + demand, dc.variance + variance)


@inline_kernel
def room_in(dc: Dc) -> float:
    """No larger size fits."""
    return max(most_size(dc.option) - (dc.variance if dc.option.storage else dc.demand), 0.0)


@inline_kernel
def secant_error(dc: Dc, slopes: Slopes, variance: float) -> float:
    """By how much the slopes understate the cost of a variance, under the throughput rule."""
    return added_cost(dc, 0.0, variance) - slopes.intercept - slopes.second * variance


@inline_kernel
def _remainder(dc: Dc, slopes: Slopes, size: float, second: float) -> float:
    """The stock cost with a load added, less what the slopes have charged for that load."""
    if dc.option.storage:
        return added_cost(dc, size, second) - slopes.size * size - slopes.second * second
    of_size = added_cost(dc, size, 0.0) - added_cost(dc, 0.0, 0.0)
    return of_size - slopes.size * size + slopes.intercept


@pasted_kernel
def _order_items(
    space: Workspace, listed: int, slopes: Slopes, core: Core, storage: bool
) -> tuple[int, int, int]:
    """Returns the numbers of items in doubt, of large ones among them, and of sure ones."""
    total, sure, all_size = 0, 0, 0.0
    for i in range(listed):
        offer = space.listed[i]
        left = offer.gain - slopes.size * offer.size
        net = left - slopes.second * offer.second
        surplus = net - core.multiplier * offer.size
        if surplus > core.margin:
            sure += 1
            item = space.items[len(space.items) - sure]
            item.offer, item.gain = offer.offer, net
            item.size, item.second = offer.size, offer.second
        # An offer that a secant makes look like a loss may still be in the best set.
        elif left > slopes.flattest * offer.second and surplus >= -core.margin:
            space.path[total], space.key[total] = i, offer.size / net if net > 0 else math.inf
            all_size += offer.size
            total += 1
    sort_by(space.key, space.path, total)

    # The bound takes a fraction of the last item that fits, and is out by up to that item's gain.
    # Deciding the large items first keeps that error small.
    threshold, large = LARGE_ITEM * all_size / max(total, 1), 0
    for rank in range(total):
        large += space.listed[space.path[rank]].size > threshold
    placed = 0
    for rank in range(total):
        offer = space.listed[space.path[rank]]
        i = placed if offer.size > threshold else large + rank - placed
        placed += offer.size > threshold
        item = space.items[i]
        item.offer, item.size, item.second = offer.offer, offer.size, offer.second
        item.gain = offer.gain - slopes.size * offer.size - slopes.second * offer.second
        space.by_size[rank], space.by_second[i], space.key[i] = i, i, item.second / item.gain
    later = 0.0
    for i in range(total - 1, -1, -1):
        later += space.items[i].second
        space.second_from[i] = later
    if storage:
        sort_by(space.key, space.by_second, total)
    return total, large, sure


@inline_kernel
def _may_beat(
    space: Workspace,
    counts: tuple[int, int],
    dc: Dc,
    slopes: Slopes,
    node: tuple[int, float, float],
    goal: float,
) -> bool:
    """False proves that no choice of the undecided items gets below `goal`.

    A node is its first undecided item, and the size and second load taken so far. The remainder
    tells how much gain is needed; collecting that raises the remainder; and so on, until the need
    settles or the items or the capacity run out.
    """
    (total, large), (first, size, second), items = counts, node, space.items
    if not dc.option.storage:  # the secant's error is concave, so least at an end of the range
        most = second + space.second_from[first]
        goal -= max(min(secant_error(dc, slopes, second), secant_error(dc, slopes, most)), 0.0)
    needed = _remainder(dc, slopes, size, second) - goal
    a, gain_a = 0 if first < large else first, 0.0
    b, gain_b = 0 if dc.option.storage else total, 0.0
    for _ in range(12):
        if needed <= 0:
            return True
        last = -1
        while a < total:
            i = space.by_size[a] if first < large else a
            if i >= first:
                if gain_a + items[i].gain >= needed:
                    last = i
                    break
                gain_a += items[i].gain
                size += items[i].size
            a += 1
        if last < 0:
            return False
        part_size, part_second = items[last].size * (needed - gain_a) / items[last].gain, 0.0
        while b < total:
            i = space.by_second[b]
            if i >= first:
                if gain_b + items[i].gain >= needed:
                    part_second = items[i].second * (needed - gain_b) / items[i].gain
                    break
                gain_b += items[i].gain
                second += items[i].second
            b += 1
        more = _remainder(dc, slopes, size + part_size, second + part_second) - goal
        if more == math.inf:
            return False
        if more - needed < 1e-3 * items[last].gain:
            return True
        needed = more
    return True


@inline_kernel
def _mark(space: Workspace, depth: int, sure: int, offers: int) -> None:
    for i in range(offers):
        space.offers[i].best = False
    for i in range(depth):
        space.offers[space.items[space.path[i]].offer].best = True
    for i in range(len(space.items) - sure, len(space.items)):
        space.offers[space.items[i].offer].best = True
