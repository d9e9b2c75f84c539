"""The Lagrangian bound of the whole problem, before any branching."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.ascent import MOST_STEPS, Ascent, Pace, ascent_from, climb
from locinv.solvers.bounds.cuts import Cut, cut_table
from locinv.solvers.bounds.region import LaneList, lanes_of, whole_region
from locinv.solvers.bounds.relaxation import Relaxation, relax
from locinv.solvers.bounds.rounding import suggest
from locinv.solvers.bounds.scales import (
    knapsack_tolerance,
    plausible_cost,
    steps_per_slice,
    target_for,
)
from locinv.solvers.bounds.separation import Separation
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints

FIRST_PACE = Pace(1.0, 0.975)
ROUND_PACE = Pace(1.0, 0.98, direction_share=0.15, design_share=0.04)  # after cuts are added
STEP_FROM_OUTLINE = 0.5
LAST_STEP = 0.3  # an ascent ends once its step has shrunk to this share of its first
STEPS_TO_A_DRAFT = 48

# Large knapsacks are solved this many times less exactly while climbing, and more so now and then.
MANY_CUSTOMERS, HASTE = 1500, 2.0

# Cuts are added until two rounds together close less than this share of the gap. On a large
# network branching gains little, so far less will do, and shorter steps are tried before giving up.
LEAST_GAIN, MOST_ROUNDS, MOST_CUTS = 0.04, 200, 400
LEAST_ROUND_STEP = 0.1

# With more lanes it looks only at those that cost less than their customer's multiplier and a
# margin. It lists them afresh when this share of the multipliers has used up the margin.
FEW_LANES, MOST_HELD_BACK = 60_000, 0.004

# The cover makes each step dearer, so it stays only if it closes this share of the gap.
COVER_GAIN, MOST_LANES_FOR_COVER = 0.15, 150_000


class Root(NamedTuple):
    relaxed: Relaxation
    ascent: Ascent
    cuts: Sequence[Cut]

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


Note = Callable[[Root], None]  # hears of every slice of the ascent


def raise_root(
    run: Run, hints: Hints, rng: np.random.Generator, note: Note
) -> Generator[None, None, Root]:
    problem, outline = run.problem, run.outline()
    multipliers = outline and outline.multipliers_for(problem)
    pace = FIRST_PACE if multipliers is None else FIRST_PACE._replace(step=STEP_FROM_OUTLINE)
    cuts = outline.cuts_for_customers() if outline else []
    multipliers = _first_multipliers(run) if multipliers is None else multipliers
    root = yield from _climb(
        run, hints, rng, note, _root_at(problem, multipliers, pace, False, cuts)
    )
    if problem.throughput.any() and run.best is not None:
        root = yield from _with_cuts(run, hints, rng, note, root)
    if not _cover_may_help(run, root):
        return root
    needed = root.bound + COVER_GAIN * (run.cost - root.bound)
    covered = _root_at(problem, root.multipliers, ROUND_PACE, True, root.cuts)
    covered = yield from _climb(run, hints, rng, note, covered)
    return covered if covered.bound > needed else root


def _with_cuts(
    run: Run, hints: Hints, rng: np.random.Generator, note: Note, root: Root
) -> Generator[None, None, Root]:
    """Add the cuts that the fractional design breaks, drop those that are idle, and climb again."""
    problem, best, bounds = run.problem, root, [root.bound]
    large, pace = problem.shape[0] >= MANY_CUSTOMERS, ROUND_PACE
    least_gain = LEAST_GAIN / 8 if large else LEAST_GAIN
    for _ in range(MOST_ROUNDS):
        gain = bounds[-1] - bounds[-3] if len(bounds) > 2 else np.inf
        if best.bound >= min(run.cutoff, run.ceiling):
            break
        if gain < least_gain * (target_for(run, best.ascent) - best.bound):
            pace, bounds = pace._replace(step=pace.step / 2), [best.bound]
            if not large or pace.step < LEAST_ROUND_STEP:
                break
        multipliers, cuts = _without_idle_cuts(root, root.ascent.average)
        new: list[Cut] = []
        for cut in Separation(problem, root.lanes, root.ascent).cuts(rng):
            if cut is not None and len(cuts) + len(new) < MOST_CUTS:
                new.append(cut)
            yield
        if not new and not cuts:
            break
        multipliers = np.pad(multipliers, (0, len(new)))
        root = _root_at(problem, multipliers, pace, False, [*cuts, *new])
        root = yield from _climb(run, hints, rng, note, root)
        best = max(best, root, key=lambda other: other.bound)
        bounds.append(best.bound)
    return best


def _without_idle_cuts(root: Root, multipliers: Floats) -> tuple[Floats, list[Cut]]:
    first = len(multipliers) - len(root.cuts)
    worth = multipliers[first:] * root.relaxed.cuts.remainder
    kept = np.flatnonzero(worth > 0.003 * worth.max(initial=0.0))
    return np.append(multipliers[:first], multipliers[first + kept]), [
        root.cuts[int(c)] for c in kept
    ]


def likely_costs(problem: LocationProblem, multipliers: Floats) -> Floats:
    """[k] a lane that costs more is unlikely to be gainful at any multipliers near these."""
    cheapest, demand = problem.lanes.cheapest(), problem.demand
    margin = np.maximum(multipliers[: len(demand)] - cheapest, 0.0)
    usual = margin.mean() * (0.8 * demand / (demand.mean() or 1.0) + 0.2)
    return np.asarray(cheapest + 1.2 * margin + 0.3 * usual)


def _root_at(
    problem: LocationProblem, multipliers: Floats, pace: Pace, cover: bool, cuts: Sequence[Cut]
) -> Root:
    cost = problem.lanes.cost
    few = cost.size <= FEW_LANES or np.count_nonzero(cost < np.inf) <= FEW_LANES
    lanes = lanes_of(problem, None if few else likely_costs(problem, multipliers))
    relaxed = relax(
        problem, lanes, whole_region(problem, lanes), cut_table(problem, lanes, cuts), cover
    )
    return Root(relaxed, ascent_from(relaxed, multipliers, pace), cuts)


def _climb(
    run: Run, hints: Hints, rng: np.random.Generator, note: Note, root: Root
) -> Generator[None, None, Root]:
    problem, steps, last_step = run.problem, 0, LAST_STEP * root.ascent.step
    while steps < MOST_STEPS and root.ascent.step > last_step:
        rough = problem.shape[0] >= MANY_CUSTOMERS
        period, old = root.ascent.pace.period, root.ascent
        if steps and _held_back(problem, root) > MOST_HELD_BACK:
            pace = old.pace._replace(step=old.step)
            root = _root_at(problem, old.rows["current"], pace, root.cover, root.cuts)
        for done in range(0, period, at_once := steps_per_slice(root.lanes)):
            tolerance = knapsack_tolerance(run, max(root.bound, run.bound))
            target, cutoff = target_for(run, root.ascent), min(run.cutoff, run.ceiling)
            relaxed = root.relaxed._replace(tolerance=tolerance * (HASTE if rough else 1.0))
            climb(relaxed, root.ascent, min(at_once, period - done), target, cutoff)
            run.prove(root.bound)
            note(root)
            if root.bound >= cutoff:
                return root
            yield
        steps += period
        if rough and (
            steps % (2 * period) == 0 or steps == period or root.ascent.step <= last_step
        ):
            once = ascent_from(root.relaxed, root.multipliers, root.ascent.pace)
            climb(root.relaxed._replace(tolerance=tolerance / HASTE), once, 1, target, cutoff)
            run.prove(once.bound)
        if steps % STEPS_TO_A_DRAFT == 0:
            suggest(run, hints, root.lanes, root.ascent, rng)
            hints.value = root.relaxed.choice.floor.copy()
    return root


def _held_back(problem: LocationProblem, root: Root) -> float:
    """The share of the multipliers that listing more lanes would let rise."""
    limit = root.lanes.unlisted
    held = (root.ascent.rows["current"][: len(limit)] >= limit) & (limit < problem.lanes.unlisted)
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
