"""Drafts for annealing to settle: sets of open DCs that respect the constraints."""

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.problem import Problem
from locinv.solvers.solution import Layout, Solution


def completed(problem: Problem, draft: Layout, rng: np.random.Generator) -> Layout:
    """Open and close DCs until every customer has a lane and their number and size will do."""
    can_open = problem.level_count > 0
    is_open = (draft.is_open & can_open) | problem.must_open
    largest = problem.capacity.max(axis=1)
    needed = 0.0 if problem.storage else problem.demand.sum()

    while is_open.sum() > problem.max_dcs:
        spare = np.flatnonzero(is_open & ~problem.must_open)
        is_open[spare[np.argmin(largest[spare] * rng.uniform(0.5, 1, len(spare)))]] = False
    nearest = problem.lane_cost.min(axis=1, where=is_open, initial=np.inf)
    while is_open.sum() < problem.max_dcs and (can_open & ~is_open).any():
        unreached = np.isinf(nearest)
        if unreached.any():
            merit = np.isfinite(problem.lane_cost[unreached]).sum(axis=0) * 1.0
        elif largest[is_open].sum() < needed:
            merit = largest / (problem.fixed_cost[:, 0] + 1e-9)
        else:
            break
        j = np.argmax(np.where(can_open & ~is_open, merit * rng.uniform(0.5, 1, len(merit)), -1))
        is_open[j], nearest = True, np.minimum(nearest, problem.lane_cost[:, j])

    lane = problem.lane_cost[np.arange(len(draft.dc_of)), draft.dc_of]
    return Layout(np.where(is_open[draft.dc_of] & np.isfinite(lane), draft.dc_of, -1), is_open)


def shaken(problem: Problem, solution: Solution, rng: np.random.Generator):
    """Change a design around one DC. Returns the draft, and the DCs near enough to be affected."""
    dc_of, is_open = solution.dc_of.copy(), solution.level >= 0
    centre = (
        dc_of[rng.integers(len(dc_of))]
        if rng.random() < 0.5
        else rng.choice(np.flatnonzero(is_open))
    )
    own = np.flatnonzero(dc_of == centre)
    if len(own) == 0:
        own = rng.integers(len(dc_of), size=1)
    closeness = _closeness(problem, own[:: len(own) // 24 + 1])

    closed = np.flatnonzero(~is_open & (problem.level_count > 0))
    count, draw = is_open.sum(), rng.random()
    closing = not problem.must_open[centre] and draw < 0.5
    opening = len(closed) > 0 and 0.15 < draw < 0.65
    if not max(problem.min_dcs, 1) <= count + opening - closing <= problem.max_dcs:
        opening = closing = len(closed) > 0 and not problem.must_open[centre]

    changed = [centre]
    if closing:
        is_open[centre], dc_of[own] = False, -1
    if opening:
        newcomer = closed[np.argmax(closeness[closed] * rng.exponential(size=len(closed)))]
        is_open[newcomer] = True
        changed.append(newcomer)
    closeness = closeness * rng.uniform(0.5, 1, len(closeness))
    closeness[changed] = np.inf
    nearby = np.flatnonzero(is_open)
    size = int(4 * (30 / 4) ** rng.random())
    return (
        Layout(dc_of, is_open),
        nearby[np.argsort(-closeness[nearby])[:size]],
        "-ocs"[opening + 2 * closing],
    )


def _closeness(problem: Problem, customers: Ints) -> Floats:
    """How well each DC suits these customers, going by the rank of its lanes to them."""
    rank = np.argsort(np.argsort(problem.lane_cost[customers], axis=1), axis=1)
    return np.asarray((1 / (rank + 2.0)).sum(axis=0))
