"""The Lagrangian bound of the whole problem, before any branching."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.ascent import MOST_STEPS, Ascent, ascent_from, climb
from locinv.solvers.bounds.region import LaneList, lanes_of, whole_region
from locinv.solvers.bounds.relaxation import Relaxation, relax
from locinv.solvers.bounds.rounding import suggest
from locinv.solvers.bounds.scales import (
    knapsack_tolerance,
    plausible_cost,
    steps_per_slice,
    target_for,
)
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints

FIRST_STEP, STEP_FROM_OUTLINE = 0.3, 0.1
# The ascent ends once so many steps close less than this share of the gap, and the step is small.
PATIENCE, LEAST_GAIN, LAST_STEP = 30, 0.02, 0.02

# With more lanes it looks only at those that cost less than their customer's multiplier and a
# margin. It lists them afresh when this share of the multipliers has used up the margin.
FEW_LANES, MOST_HELD_BACK = 60_000, 0.004

# The cover makes each step dearer, so it stays only if it closes this share of the gap.
COVER_GAIN, MOST_LANES_FOR_COVER = 0.15, 150_000


class Root(NamedTuple):
    relaxed: Relaxation
    ascent: Ascent

    @property
    def bound(self) -> float:
        return self.ascent.bound

    @property
    def multipliers(self) -> Floats:
        return self.ascent.multipliers

    @property
    def lanes(self) -> LaneList:
        return self.relaxed.lanes

    @property
    def cover(self) -> bool:
        """Whether the open DCs' capacities must cover the demand."""
        return self.relaxed.choice.demand > 0


def raise_root(run: Run, hints: Hints, rng: np.random.Generator) -> Generator[None, None, Root]:
    problem, outline = run.problem, run.outline()
    multipliers = outline and outline.multipliers_for(problem)
    step = FIRST_STEP if multipliers is None else STEP_FROM_OUTLINE
    cheap_cover = problem.options.shape[1] == 1 and problem.shape[1] <= 100
    multipliers = _first_multipliers(run) if multipliers is None else multipliers
    root = yield from _climb(run, hints, rng, _root_at(problem, multipliers, step, cheap_cover))
    if cheap_cover or not _cover_may_help(run, root):
        return root
    needed = root.bound + COVER_GAIN * (run.cost - root.bound)
    covered = _root_at(problem, root.multipliers, FIRST_STEP, cover=True)
    covered = yield from _climb(run, hints, rng, covered, root.bound)
    return covered if covered.bound > needed else root


def likely_costs(problem: LocationProblem, multipliers: Floats) -> Floats:
    """[k] a lane that costs more is unlikely to be gainful at any multipliers near these."""
    cheapest, demand = problem.lanes.cheapest(), problem.demand
    margin = np.maximum(multipliers[: len(demand)] - cheapest, 0.0)
    usual = margin.mean() * (0.8 * demand / (demand.mean() or 1.0) + 0.2)
    return np.asarray(cheapest + 1.2 * margin + 0.3 * usual)


def _root_at(problem: LocationProblem, multipliers: Floats, step: float, cover: bool) -> Root:
    cost = problem.lanes.cost
    few = cost.size <= FEW_LANES or np.count_nonzero(cost < np.inf) <= FEW_LANES
    lanes = lanes_of(problem, None if few else likely_costs(problem, multipliers))
    relaxed = relax(problem, lanes, whole_region(problem, lanes), 0.0, cover)
    return Root(relaxed, ascent_from(relaxed, multipliers, step))


def _climb(
    run: Run, hints: Hints, rng: np.random.Generator, root: Root, to_beat: float = -np.inf
) -> Generator[None, None, Root]:
    """It gives up if it has not reached `to_beat` after two rounds of its patience."""
    problem, before = run.problem, -np.inf
    for turn in range(MOST_STEPS // PATIENCE):
        done, fresh = 0, True
        while done < PATIENCE:
            if done and fresh and _held_back(problem, root) > MOST_HELD_BACK:
                root, fresh = (
                    _root_at(problem, root.multipliers, root.ascent.step, root.cover),
                    False,
                )
            steps = min(steps_per_slice(root.lanes), PATIENCE - done)
            tolerance = knapsack_tolerance(run, max(root.bound, run.bound))
            target, cutoff = target_for(run, root.ascent), min(run.cutoff, run.ceiling)
            climb(root.relaxed._replace(tolerance=tolerance), root.ascent, steps, target, cutoff)
            run.prove(root.bound)
            hints.multipliers, done = root.multipliers, done + steps
            if root.bound >= cutoff:
                return root
            yield
        suggest(run, hints, root.lanes, root.ascent, rng)
        hints.value = (
            root.relaxed.choice.floor.copy() if hints.value is None or turn else hints.value
        )
        slow = root.bound - before <= LEAST_GAIN * (target - root.bound)
        if (slow and root.ascent.step < LAST_STEP) or (turn == 1 and root.bound < to_beat):
            break
        before = root.bound
    return root


def _held_back(problem: LocationProblem, root: Root) -> float:
    """The share of the multipliers that listing more lanes would let rise."""
    limit = root.lanes.unlisted
    held = (root.ascent.rows["best"][: len(limit)] >= limit) & (limit < problem.lanes.unlisted)
    return float(held.mean())


def _cover_may_help(run: Run, root: Root) -> bool:
    """It rounds up the capacity that opens, which is worth at most about one DC's fixed cost."""
    problem, best = run.problem, run.best
    if best is None or run.over or not problem.throughput.any():
        return False
    is_open = best.option >= 0
    fixed_cost = problem.fixed_cost[is_open, best.option[is_open]].mean()
    full = problem.throughput.sum() / problem.capacity[is_open, best.option[is_open]].sum()
    worth_it = fixed_cost > 10 * COVER_GAIN * (run.cost - root.bound) and full > 0.7
    return bool(worth_it) and len(root.lanes.dc) <= MOST_LANES_FOR_COVER


def _first_multipliers(run: Run) -> Floats:
    """Each customer's cheapest lane, and its share of the DCs' costs in the best design."""
    problem = run.problem
    lanes = problem.lanes.cheapest()
    total = plausible_cost(run, 0.0) if run.best else run.floor
    overhead = total - problem.constant - lanes.sum()
    if run.best is None:
        overhead = overhead or 1000.0  # at multipliers of zero, no step would have any length
    share = problem.demand / problem.demand.sum() if problem.demand.any() else 1 / len(lanes)
    return np.append(lanes + 0.8 * overhead * share, np.zeros(len(problem.sides.limit)))
