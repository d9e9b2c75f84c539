"""What is left for the MIP once the Lagrangian bound has ruled out all it can."""

import math
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.elimination import forecast, narrow_levels, rule_out_lanes
from locinv.solvers.bounds.region import LaneList, Region, whole_region
from locinv.solvers.bounds.relaxation import relax
from locinv.solvers.run import Run

MOST_LANES = 40_000  # beyond these, HiGHS does not get past its root node in minutes


class Reduction(NamedTuple):
    """A region that holds every design up to the best known cost."""

    lanes: LaneList
    region: Region
    prices: Floats | None = None  # [k]
    floor: Floats | None = None  # [j, n] under the DC's cost less the prices of its customers


def reduced(run: Run, lanes: LaneList, prices: Floats | None) -> Reduction | None:
    """None if too much is left."""
    problem, region = run.problem, whole_region(run.problem, lanes)
    if prices is None or run.best is None:
        return Reduction(lanes, region) if len(lanes.dc) <= MOST_LANES else None

    cutoff = run.cost * (1 + 1e-9) + 1e-12  # spares the best design, which starts the MIP
    relaxed = relax(problem, lanes, region, tolerance=0.0)
    ahead = forecast(relaxed, prices, margin=math.inf)
    region = narrow_levels(region, ahead, cutoff)
    room = cutoff - ahead.if_level.min(axis=1)
    region.lanes[np.maximum(lanes.cost - prices[lanes.customer], 0) >= room[lanes.dc]] = False
    left = np.flatnonzero(region.lanes)
    if len(left) > 2 * MOST_LANES:
        return None

    relaxed = relax(problem, lanes, region, tolerance=0.0)
    for some in np.array_split(left, len(left) // 200 + 1):
        if not run.interrupted:
            rule_out_lanes(relaxed, prices, ahead, cutoff, some)
    return (
        Reduction(lanes, region, prices, ahead.floor) if region.lanes.sum() <= MOST_LANES else None
    )
