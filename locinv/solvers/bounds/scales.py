"""How far to step and how exactly to solve, from the gap that a run has left."""

import math

import numpy as np

from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.region import LaneList
from locinv.solvers.run import Run

MOST_COST_RATIO = 100.0  # of a design to the bound, unless it pays a prohibitive cost


def plausible_cost(run: Run, bound: float) -> float:
    """The best design's cost, or less if that is too far above the bound to set any scale."""
    return min(run.cost, MOST_COST_RATIO * max(bound, run.bound, run.floor, 0.0) or math.inf)


def target_for(run: Run, ascent: Ascent) -> float:
    """The bound to size the steps for. With no design known, it may have no limit."""
    if run.best is not None:
        return plausible_cost(run, ascent.bound)
    return 1.2 * max(ascent.bound, float(np.abs(ascent.multipliers).sum())) + 1e-9


def knapsack_tolerance(run: Run, bound: float) -> float:
    """What each knapsack may give away: together, a small part of the gap that is left."""
    if (best := run.best) is None:
        return 0.0
    gap = min(max(best.cost - bound, 0.0), 0.02 * plausible_cost(run, bound))
    return float(0.03 * gap / np.count_nonzero(best.option >= 0))


def steps_per_slice(lanes: LaneList) -> int:
    return min(max(200_000 // (len(lanes.dc) + 1000), 1), 30)
