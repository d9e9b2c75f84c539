"""Drafts to start from, mended so that their customers have a chance of being packed."""

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import most_sizes
from locinv.solvers.heuristic.reach import Reach, covering
from locinv.solvers.options import sizes_of
from locinv.solvers.problem import LocationProblem
from locinv.solvers.solution import Draft


def blank(problem: LocationProblem, share_open: float, rng: np.random.Generator) -> Draft:
    """Random DCs at their largest, with no customers yet."""
    top = problem.option_count - 1
    option = np.where(rng.random(len(top)) < share_open, top, -1)
    return Draft(np.full(len(problem.demand), -1), option)


def greedy_assignment(problem: LocationProblem, is_open: Bools) -> Ints:
    """The largest customers first, each by its cheapest lane to an open DC that still has room."""
    dcs, size = np.flatnonzero(is_open), problem.size
    room = most_sizes(problem.options[dcs, problem.option_count[dcs] - 1]) * (1 - 1e-8)
    if problem.storage:
        room /= 4  # the safety stock leaves half of the capacity for orders
    dc_of, order = np.zeros(len(size), dtype=np.int64), np.argsort(-size)
    for some in np.array_split(order, len(order) // 1000 + 1):
        for k, cost in zip(some.tolist(), _ranked_lanes(problem, some[:, None], dcs), strict=True):
            dc_of[k] = i = np.where(room >= size[k], cost, np.inf).argmin()
            room[i] -= size[k]
    return dcs[dc_of]


def _ranked_lanes(problem: LocationProblem, customers: Ints, dcs: Ints) -> Floats:
    """Their costs, but those that miss fewer service targets come first."""
    cost, sides = problem.lanes.at(customers, dcs), problem.sides
    if not len(sides.limit):
        return cost
    bits = sides.bits(problem.lanes, customers, dcs)
    missed = sides.counts(bits.ravel()).sum(axis=0).reshape(cost.shape)
    return np.asarray(cost + missed * cost.max(initial=1.0, where=np.isfinite(cost)))


def completed(
    problem: LocationProblem, reach: Reach, draft: Draft, rng: np.random.Generator
) -> Draft:
    """Open, close and enlarge DCs until the lanes, the targets and the capacity will do."""
    rows, top, lanes = np.arange(len(draft.option)), problem.option_count - 1, problem.lanes
    option = np.where(problem.must_open & (draft.option < 0), top, draft.option)
    needed, fixed_cost = problem.throughput.sum(), np.abs(problem.fixed_cost) + 1e-9
    largest, luck = problem.capacity.max(axis=1), rng.uniform(0.5, 1, len(rows))
    sizes = sizes_of(problem.options)

    spare = np.flatnonzero((option >= 0) & ~problem.must_open)
    too_many = max(np.count_nonzero(option >= 0) - problem.max_dcs, 0)
    option[spare[np.argsort((largest * luck)[spare])[:too_many]]] = -1
    _meet_side_constraints(problem, option, luck)
    is_open = covering(problem, reach, option >= 0, luck)
    option = np.where(is_open, np.where(option >= 0, option, top), -1)

    has_lane = (draft.dc_of >= 0) & np.isfinite(problem.lane_cost(draft.dc_of))
    unreached = np.flatnonzero(~has_lane | (option[draft.dc_of] < 0))
    for some in np.array_split(rows[option >= 0], len(unreached) * len(rows) // 500_000 + 1):
        unreached = unreached[np.isinf(lanes.at(unreached[:, None], some)).all(axis=1)]
    while True:
        count = np.count_nonzero(option >= 0)
        growable = (option < top) & ((option >= 0) | (count < problem.max_dcs))
        if len(unreached):
            growable &= option < 0
            merit = np.isfinite(lanes.rows(unreached[:: len(unreached) // 500 + 1])).sum(axis=0)
        elif count < problem.min_dcs:
            growable &= option < 0
            merit = 1 / fixed_cost[:, 0]
        elif problem.capacity[rows, option][option >= 0].sum() < needed:
            growable &= (option >= 0) | ~(growable & (option >= 0)).any()
            merit = largest / fixed_cost[rows, top]
        else:
            break
        if not growable.any():
            break
        j = np.argmax(np.where(growable, merit * luck, -1))
        option[j] = top[j] if option[j] < 0 else sizes.option[j, sizes.size_of[j, option[j] + 1]]
        unreached = unreached[np.isinf(lanes.at(unreached, np.array([j])))]
    return Draft(np.where(has_lane & (option[draft.dc_of] >= 0), draft.dc_of, -1), option)


def _meet_side_constraints(problem: LocationProblem, option: Ints, luck: np.ndarray) -> None:
    """Open and close DCs at random until they alone break none."""
    sides, top = problem.sides, problem.option_count - 1
    for weight, limit in zip(sides.if_open, sides.limit, strict=True):
        helps = np.where(option >= 0, (weight > 0) & ~problem.must_open, (weight < 0) & (top >= 0))
        for j in np.flatnonzero(helps)[np.argsort(luck[helps])]:
            if weight @ (option >= 0) <= limit:
                break
            option[j] = top[j] if option[j] < 0 else -1
