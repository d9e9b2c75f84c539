"""What is left for the MIP once the Lagrangian bound has ruled out all it can."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.cuts import Cut, cut_table
from locinv.solvers.bounds.elimination import narrow_options, probe, rule_out_lanes
from locinv.solvers.bounds.region import LaneList, Region, lanes_of, whole_region
from locinv.solvers.bounds.relaxation import relax
from locinv.solvers.bounds.root import Root
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run

MOST_LANES = 40_000  # beyond these, HiGHS does not get past its root node in minutes


class Reduction(NamedTuple):
    """A region that holds the best known design, and every design cheaper than the cutoff."""

    lanes: LaneList
    region: Region
    cutoff: float = math.inf
    cuts: Sequence[Cut] = ()
    # At each option, a DC's stock and handling cost is at least its floor and its lanes' gains.
    gain: Floats | None = None  # [lane]
    floor: Floats | None = None  # [j, n]


def unreduced(problem: LocationProblem) -> Reduction:
    lanes = lanes_of(problem)
    return Reduction(lanes, whole_region(problem, lanes))


def reduced(run: Run, root: Root | None, reach: float) -> Reduction | None:
    """None if too large. The cutoff: `reach` of the way from the root's bound to the best cost."""
    problem, best = run.problem, run.best
    if np.isfinite(problem.lanes.unlisted).any():
        return None
    if root is None or best is None:
        return unreduced(problem) if np.isfinite(problem.lanes.cost).sum() <= MOST_LANES else None

    cutoff, multipliers = best.cost - (1 - reach) * (best.cost - root.bound), root.multipliers
    earned = multipliers[: len(best.dc_of)]
    # A lane that costs more than it earns lifts the bound by at least the difference.
    most_cost = np.maximum(earned + (cutoff - root.bound), problem.lane_cost(best.dc_of))
    if np.count_nonzero(problem.lanes.cost <= most_cost[:, None]) > 25 * MOST_LANES:
        return None
    lanes = lanes_of(problem, most_cost)._replace(unlisted=problem.lanes.unlisted)
    region = whole_region(problem, lanes)
    cuts = cut_table(problem, lanes, root.cuts)
    probed = relax(problem, lanes, region, cuts, root.cover)
    probing = probe(probed, multipliers, cutoff - root.bound)
    region = narrow_options(region, probing, cutoff)
    room = cutoff - probing.if_option.min(axis=1)
    region.lanes[np.maximum(lanes.cost - earned[lanes.customer], 0) >= room[lanes.dc]] = False
    left = np.flatnonzero(region.lanes)
    if len(left) > 2 * MOST_LANES:
        return None
    relaxed = relax(problem, lanes, region, cuts, root.cover)
    for some in np.array_split(left, len(left) // 200 + 1):
        if not run.interrupted:
            rule_out_lanes(relaxed, multipliers, probing, float(cutoff), some)
    region.lanes[relaxed.threshold == np.inf] = False

    # The best design starts the MIP.
    is_open = best.option >= 0
    region.lanes[best.dc_of[lanes.customer] == lanes.dc] = True
    region.options[is_open, best.option[is_open]] = region.may_close[~is_open] = True
    if region.lanes.sum() > MOST_LANES:
        return None
    return Reduction(lanes, region, cutoff, root.cuts, probed.last_gain, probed.knapsack_floor)
