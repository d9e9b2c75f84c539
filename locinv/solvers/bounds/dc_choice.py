"""Which DCs open in the relaxation, once each has a value.

Those that gain by opening do. Two things that hold for every design may force more or fewer: the
limits on their number, and that their capacities together cover the demand.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel, pasted_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.region import Region
from locinv.solvers.dc_cost import SLACK
from locinv.solvers.problem import LocationProblem
from locinv.solvers.sorting import sort_by

MOST_NODES = 2000  # of the search for the cheapest cover


class DcChoice(NamedTuple):
    floor: Floats  # [j, n] no more than what opening there adds to the bound
    value: Floats  # [j] the least of its floors
    option: Ints  # [j] its best option; always one that is allowed, if any is
    allowed: Bools  # [j, n]
    may_close: Bools  # [j]
    capacity: Floats  # [j, n]
    demand: float  # to cover; zero if that is not asked
    upgrades: bool  # the cover may need larger options, so all floors must be exact
    min_dcs: int
    max_dcs: int
    chosen: Ints  # [j] the answer: an option, or -1

    candidates: Ints  # working space
    key: Floats
    paths: Ints  # [0] the present one, [1] the best


def dc_choice_for(problem: LocationProblem, region: Region, cover: bool) -> DcChoice:
    count, allowed = len(region.may_close), region.options
    demand = float(problem.throughput.sum()) if cover else 0.0
    return DcChoice(
        floor=np.full(allowed.shape, np.inf),
        value=np.zeros(count),
        option=allowed.argmax(axis=1),
        allowed=allowed,
        may_close=region.may_close.copy(),
        capacity=problem.capacity * SLACK**2,
        demand=demand,
        upgrades=demand > 0 and allowed.shape[1] > 1,
        min_dcs=region.min_dcs,
        max_dcs=region.max_dcs,
        chosen=np.zeros(count, dtype=np.int64),
        candidates=np.zeros(allowed.size, dtype=np.int64),
        key=np.zeros(allowed.size),
        paths=np.zeros((2, count), dtype=np.int64),
    )


@lean_kernel
def choose(choice: DcChoice, tolerance: float) -> float:
    """A floor under the total value of the DCs of any design. Sets `choice.chosen`."""
    by_count = by_cover = -math.inf
    for attempt in range(2):
        by_count = _within_count(choice)
        if attempt or _uncovered(choice) <= 0 or by_count == math.inf:
            break
        by_cover = _with_cover(choice, tolerance)
        if by_cover >= by_count:
            break
    return max(by_count, by_cover)


@inline_kernel
def needs_more(choice: DcChoice) -> bool:
    """Whether DCs that lose by opening may have to open, so that their values matter."""
    return _open_the_gainful(choice)[1] < choice.min_dcs or _uncovered(choice) > 0


@inline_kernel
def _open_the_gainful(choice: DcChoice) -> tuple[float, int]:
    total, count = 0.0, 0
    for j in range(len(choice.value)):
        choice.chosen[j] = -1
        if choice.value[j] < 0 or not choice.may_close[j]:
            choice.chosen[j] = choice.option[j]
            total += choice.value[j]
            count += 1
    return total, count


@inline_kernel
def _uncovered(choice: DcChoice) -> float:
    left = choice.demand
    for j in range(len(choice.value) if left > 0 else 0):
        if choice.chosen[j] >= 0:
            left -= choice.capacity[j, choice.chosen[j]]
    return left


@pasted_kernel
def _within_count(choice: DcChoice) -> float:
    total, count = _open_the_gainful(choice)
    adding = count < choice.min_dcs
    changes = choice.min_dcs - count if adding else count - choice.max_dcs
    if changes <= 0:
        return total
    listed = 0
    for j in range(len(choice.value)):
        if choice.may_close[j] and (choice.chosen[j] >= 0) != adding:
            choice.candidates[listed], choice.key[listed] = j, abs(choice.value[j])
            listed += 1
    if listed < changes:
        return math.inf
    sort_by(choice.key, choice.candidates, listed)
    for i in range(changes):
        j = choice.candidates[i]
        choice.chosen[j] = choice.option[j] if adding else -1
        total += choice.key[i]
    return total


@pasted_kernel
def _with_cover(choice: DcChoice, tolerance: float) -> float:
    """Open or enlarge DCs at the least cost that covers the demand.

    That is a multiple-choice knapsack, solved by depth-first branch and bound.
    """
    total, options = _open_the_gainful(choice)[0], choice.floor.shape[1]
    need, listed, path = _uncovered(choice), 0, choice.paths
    for candidate in range(choice.floor.size):
        cost, size = _step_up(choice, candidate)
        if cost < math.inf and size > 0:
            choice.candidates[listed], choice.key[listed] = candidate, cost / size
            listed += 1
    sort_by(choice.key, choice.candidates, listed)

    floor = least = math.inf
    spent, item, depth, best_depth = 0.0, 0, 0, 0
    for node in range(listed + MOST_NODES):
        bound = spent + _fractional_cover(choice, item, listed, need)
        floor = bound if node == 0 else floor
        if need <= 0 and spent < least:
            least, best_depth = spent, depth
            for i in range(depth):
                path[1, i] = path[0, i]
        if need > 0 and bound < least - tolerance:
            sign = 1
            for i in range(depth if choice.upgrades else 0):
                if choice.candidates[path[0, i]] // options == choice.candidates[item] // options:
                    sign = 0  # its DC has stepped up already
            if sign:
                path[0, depth] = item
        elif depth > 0:
            item, sign = path[0, depth - 1], -1
        else:
            floor = max(floor, least - tolerance)
            break
        cost, size = _step_up(choice, choice.candidates[item])
        spent, need, depth, item = spent + sign * cost, need - sign * size, depth + sign, item + 1
        spent = spent if depth else 0.0
    for i in range(best_depth):
        j, n = divmod(choice.candidates[path[1, i]], options)
        choice.chosen[j] = n
    return total + floor


@inline_kernel
def _step_up(choice: DcChoice, candidate: int) -> tuple[float, float]:
    """The value and capacity that an option adds to its DC's present choice."""
    j, n = divmod(candidate, choice.floor.shape[1])
    if choice.chosen[j] < 0:
        return max(choice.floor[j, n], choice.value[j]), choice.capacity[j, n]
    size = choice.capacity[j, n] - choice.capacity[j, choice.chosen[j]]
    return choice.floor[j, n] - choice.value[j], size


@pasted_kernel
def _fractional_cover(choice: DcChoice, first: int, listed: int, need: float) -> float:
    cost = 0.0
    for i in range(first, listed):
        if need <= 0:
            break
        size = _step_up(choice, choice.candidates[i])[1]
        cost += choice.key[i] * min(size, need)
        need -= size
    return cost if need <= 0 else math.inf
