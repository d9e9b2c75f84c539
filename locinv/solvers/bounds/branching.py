"""Splitting a region where the fractional design of an ascent is most in doubt."""

import numpy as np

from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.region import LaneList, Region
from locinv.solvers.problem import Problem

SETTLED = 0.08  # a share this close to 0 or 1 is not worth a branch


def split(problem: Problem, lanes: LaneList, region: Region, ascent: Ascent) -> list[Region]:
    """Regions that together cover this one, the likelier first."""
    region = _tidy(lanes, region)
    level_share = ascent.level_share * region.levels
    open_share = level_share.sum(axis=1)

    count = open_share.sum()
    if 0.25 < count % 1 < 0.75 and region.min_dcs <= count <= region.max_dcs:
        parts = [region._replace(max_dcs=int(count)), region._replace(min_dcs=int(count) + 1)]
        return _ordered(parts, count % 1)

    # above[j, n] is the share at level n or higher; level 0 stands for being open at all.
    above = np.cumsum(level_share[:, ::-1], axis=1)[:, ::-1]
    options = np.column_stack([region.may_close, region.levels])
    real = (np.cumsum(options, axis=1)[:, :-1] > 0) & region.levels
    doubt = np.where(real, np.minimum(above, 1 - above), 0.0)
    if doubt.max() > SETTLED:
        with np.errstate(invalid="ignore"):
            stake = np.diff(np.nan_to_num(problem.fixed_cost, posinf=0.0), axis=1, prepend=0.0)
        score = np.where(doubt > SETTLED, doubt * (np.abs(stake) + 1e-9) ** 1.0, -1.0)
        j, n = np.unravel_index(np.argmax(score), doubt.shape)
        low, high = region.copy(), region.copy()
        low.levels[j, n:] = False
        high.levels[j, :n] = high.may_close[j] = False
        return _ordered([_tidy(lanes, low), high], above[j, n])

    lane_count = np.bincount(lanes.customer[region.lanes], minlength=len(ascent.prices))
    free = np.flatnonzero(region.lanes & (lane_count[lanes.customer] > 1))
    if len(free) == 0:
        return [region]
    share = ascent.lane_share[free]
    pick = np.argmax(
        (np.minimum(share, 1 - share) + 1e-6 * share) * ascent.unit[lanes.customer[free]]
    )
    lane = free[pick]
    without, only = region.copy(), region.copy()
    without.lanes[lane] = False
    only.lanes[lanes.customer == lanes.customer[lane]] = False
    only.lanes[lane], only.may_close[lanes.dc[lane]] = True, False
    return _ordered([without, only], share[pick])


def _tidy(lanes: LaneList, region: Region) -> Region:
    """Drop the lanes of DCs that cannot open."""
    return region._replace(lanes=region.lanes & (region.levels.sum(axis=1) > 0)[lanes.dc])


def _ordered(parts: list[Region], share_of_second: float) -> list[Region]:
    return parts[::-1] if share_of_second > 0.5 else parts
