"""What is left for the MIP once the Lagrangian bound has ruled out all it can."""

import math
from typing import NamedTuple

import numpy as np

from locinv.solvers.bounds.elimination import forecast, narrow_levels, rule_out_lanes
from locinv.solvers.bounds.region import LaneList, Region, whole_region
from locinv.solvers.bounds.relaxation import relax
from locinv.solvers.bounds.tree import Node
from locinv.solvers.run import Run

MOST_LANES = 40_000  # beyond these, HiGHS does not get past its root node in minutes


class Reduction(NamedTuple):
    """A region that holds the best known design, and every design cheaper than the cutoff."""

    lanes: LaneList
    region: Region
    cutoff: float = math.inf


def reduced(run: Run, lanes: LaneList, root: Node | None, reach: float) -> Reduction | None:
    """None if too large. The cutoff: `reach` of the way from the root's bound to the best cost."""
    problem, region, best = run.problem, whole_region(run.problem, lanes), run.best
    if root is None or best is None:
        return Reduction(lanes, region) if len(lanes.dc) <= MOST_LANES else None

    cutoff, prices = best.cost - (1 - reach) * (best.cost - root.bound), root.prices
    ahead = forecast(relax(problem, lanes, region, 0.0), prices, margin=cutoff - root.bound)
    region = narrow_levels(region, ahead, cutoff)
    room = cutoff - ahead.if_level.min(axis=1)
    region.lanes[np.maximum(lanes.cost - prices[lanes.customer], 0) >= room[lanes.dc]] = False
    left = np.flatnonzero(region.lanes)
    if len(left) > 2 * MOST_LANES:
        return None
    relaxed = relax(problem, lanes, region, 0.0)
    for some in np.array_split(left, len(left) // 200 + 1):
        if not run.interrupted:
            rule_out_lanes(relaxed, prices, ahead, cutoff, some)

    # The best design starts the MIP.
    is_open = best.level >= 0
    region.lanes[best.dc_of[lanes.customer] == lanes.dc] = True
    region.levels[is_open, best.level[is_open]] = region.may_close[~is_open] = True
    if region.lanes.sum() > MOST_LANES:
        return None
    return Reduction(lanes, region, cutoff)
