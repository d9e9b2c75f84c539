"""Which DCs open in the relaxation, once each has a value.

Those that gain by opening do. Two things that hold for every design may force more or fewer: the
limits on their number, and that their capacities together cover the demand.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.region import Region
from locinv.solvers.bounds.sorting import sort_by
from locinv.solvers.dc_cost import SLACK
from locinv.solvers.problem import Problem

MOST_STEPS = 30_000  # of the search for the cheapest cover


class Selection(NamedTuple):
    value: Floats  # [j] a floor under what opening it adds to the bound
    may_close: Bools  # [j]
    size: Floats  # [j] its largest capacity
    demand: float  # to cover, if that is asked
    min_dcs: int
    max_dcs: int
    opens: Bools  # [j] the answer

    candidates: Ints  # working space
    key: Floats
    path: Ints
    best_path: Ints


def selection_for(problem: Problem, region: Region) -> Selection:
    count = len(region.may_close)
    candidates, path, best_path = np.zeros((3, count), dtype=np.int64)
    # With several levels or many DCs, some set nearly always fits, and the cover gains nothing.
    cover = not problem.storage and problem.capacity.shape[1] == 1 and count <= 100
    return Selection(
        value=np.zeros(count),
        may_close=region.may_close.copy(),
        size=(problem.capacity * region.levels).max(axis=1) * SLACK**2,
        demand=float(problem.demand.sum()) if cover else 0.0,
        min_dcs=region.min_dcs,
        max_dcs=region.max_dcs,
        opens=np.zeros(count, dtype=np.bool_),
        candidates=candidates,
        key=np.zeros(count),
        path=path,
        best_path=best_path,
    )


@lean_kernel
def select(choice: Selection, tolerance: float) -> float:
    """A floor under the total value of the DCs of any design. Sets `choice.opens`."""
    by_count = _within_count(choice)
    if _uncovered(choice) <= 0 or by_count == math.inf:
        return by_count
    by_cover = _with_cover(choice, tolerance)
    return by_cover if by_cover >= by_count else _within_count(choice)


@inline_kernel
def needs_more(choice: Selection) -> bool:
    """Whether DCs that lose by opening may have to open, so that their values matter."""
    return _open_the_willing(choice)[1] < choice.min_dcs or _uncovered(choice) > 0


@inline_kernel
def _open_the_willing(choice: Selection) -> tuple[float, int]:
    total, count = 0.0, 0
    for j in range(len(choice.value)):
        choice.opens[j] = choice.value[j] < 0 or not choice.may_close[j]
        if choice.opens[j]:
            total += choice.value[j]
            count += 1
    return total, count


@inline_kernel
def _uncovered(choice: Selection) -> float:
    left = choice.demand
    for j in range(len(choice.value)):
        left -= choice.size[j] * choice.opens[j]
    return left


@lean_kernel
def _within_count(choice: Selection) -> float:
    total, count = _open_the_willing(choice)
    adding = count < choice.min_dcs
    changes = choice.min_dcs - count if adding else count - choice.max_dcs
    if changes <= 0:
        return total
    listed = 0
    for j in range(len(choice.value)):
        if choice.may_close[j] and choice.opens[j] != adding:
            choice.candidates[listed], choice.key[listed] = j, abs(choice.value[j])
            listed += 1
    if listed < changes:
        return math.inf
    sort_by(choice.key, choice.candidates, listed)
    for i in range(changes):
        choice.opens[choice.candidates[i]] = adding
        total += choice.key[i]
    return total


@inline_kernel
def _with_cover(choice: Selection, tolerance: float) -> float:
    """Add the cheapest DCs that cover the demand: a knapsack, by depth-first branch and bound."""
    total = _open_the_willing(choice)[0]
    need, listed = _uncovered(choice), 0
    for j in range(len(choice.value)):
        if not choice.opens[j] and choice.value[j] < math.inf and choice.size[j] > 0:
            choice.candidates[listed], choice.key[listed] = j, choice.value[j] / choice.size[j]
            listed += 1
    sort_by(choice.key, choice.candidates, listed)

    floor = _fractional_cover(choice, 0, listed, need)
    least, cost, item, depth, best_depth = math.inf, 0.0, 0, 0, 0
    for _ in range(listed + MOST_STEPS // (listed + 1)):
        if need <= 0 and cost < least:
            least, best_depth = cost, depth
            for i in range(depth):
                choice.best_path[i] = choice.path[i]
        if need > 0 and cost + _fractional_cover(choice, item, listed, need) < least - tolerance:
            choice.path[depth], sign = item, 1
        elif depth > 0:
            item, sign = choice.path[depth - 1], -1
        else:
            floor = max(floor, least - tolerance)
            break
        cost += sign * choice.value[choice.candidates[item]]
        need -= sign * choice.size[choice.candidates[item]]
        depth += sign
        item += 1
    for i in range(best_depth):
        choice.opens[choice.candidates[choice.best_path[i]]] = True
    return total + floor


@inline_kernel
def _fractional_cover(choice: Selection, first: int, listed: int, need: float) -> float:
    cost = 0.0
    for i in range(first, listed):
        size = choice.size[choice.candidates[i]]
        cost += choice.key[i] * min(size, max(need, 0.0))
        need -= size
        if need <= 0:
            break
    return cost if need <= 0 else math.inf
