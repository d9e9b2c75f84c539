"""Drafts to start from, mended so that their customers have a chance of being packed."""

import numpy as np

from locinv.model.arrays import Bools, Ints
from locinv.solvers.problem import Problem
from locinv.solvers.solution import Layout


def blank(problem: Problem, share_open: float, rng: np.random.Generator) -> Layout:
    """Random DCs at their largest, with no customers yet."""
    top = problem.level_count - 1
    level = np.where(rng.random(len(top)) < share_open, top, -1)
    return Layout(np.full(len(problem.demand), -1), level)


def greedy_assignment(problem: Problem, is_open: Bools) -> Ints:
    """The largest customers first, each by its cheapest lane to an open DC that still has room."""
    room, size = problem.capacity.max(axis=1), problem.demand
    if problem.storage:  # leave half of it for orders
        room, size = (room / 2 / np.maximum(problem.safety_factor, 1e-9)) ** 2, problem.variance
    dcs, dc_of = np.flatnonzero(is_open), np.zeros(len(size), dtype=np.int64)
    room, lane_cost = room[dcs], problem.lane_cost[:, dcs]
    for k in np.argsort(-size).tolist():
        dc_of[k] = i = np.where(room >= size[k], lane_cost[k], np.inf).argmin()
        room[i] -= size[k]
    return dcs[dc_of]


def completed(problem: Problem, draft: Layout, rng: np.random.Generator) -> Layout:
    """Open, close and enlarge DCs until every customer has a lane and the capacity will do."""
    rows, top = np.arange(len(draft.level)), problem.level_count - 1
    level = np.where(problem.must_open & (draft.level < 0), top, draft.level)
    needed = 0.0 if problem.storage else problem.demand.sum()
    largest, luck = problem.capacity.max(axis=1), rng.uniform(0.5, 1, len(rows))

    spare = np.flatnonzero((level >= 0) & ~problem.must_open)
    too_many = max(np.count_nonzero(level >= 0) - problem.max_dcs, 0)
    level[spare[np.argsort((largest * luck)[spare])[:too_many]]] = -1

    unreached = ~np.isfinite(problem.lane_cost[:, level >= 0]).any(axis=1)
    while True:
        count = np.count_nonzero(level >= 0)
        growable = (level < top) & ((level >= 0) | (count < problem.max_dcs))
        if unreached.any():
            growable &= level < 0
            merit = np.isfinite(problem.lane_cost[unreached]).sum(axis=0)
        elif count < problem.min_dcs:
            growable &= level < 0
            merit = 1 / (problem.fixed_cost[:, 0] + 1e-9)
        elif problem.capacity[rows, level][level >= 0].sum() < needed:
            growable &= (level >= 0) | ~(growable & (level >= 0)).any()
            merit = largest / (problem.fixed_cost[rows, top] + 1e-9)
        else:
            break
        if not growable.any():
            break
        j = np.argmax(np.where(growable, merit * luck, -1))
        level[j] = top[j] if level[j] < 0 else level[j] + 1
        unreached &= np.isinf(problem.lane_cost[:, j])

    lane = problem.lane_cost[np.arange(len(draft.dc_of)), draft.dc_of]
    return Layout(np.where((level[draft.dc_of] >= 0) & np.isfinite(lane), draft.dc_of, -1), level)
