"""Splitting a region where that promises to raise the bound most."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.region import LaneList, Region, choices_in
from locinv.solvers.problem import LocationProblem

SETTLED = 0.08  # a share this close to 0 or 1 is not worth a branch
DOWN, UP = 0, 1


class Part(NamedTuple):
    region: Region
    distance: float  # by how much the fractional design must move to get into it
    branch: tuple[int, int, int] | None = None  # the side, DC and option, if it splits on an option


class Brancher:
    """Branches on the number of DCs, then on their options, then on lanes.

    Among options it goes by pseudo-costs: what the same branch has gained before.
    """

    def __init__(self, problem: LocationProblem, lanes: LaneList) -> None:
        self.lanes = lanes
        self.gains, self.trials = np.zeros((2, 2, *problem.capacity.shape))

    def learn(self, part: Part, gain: float) -> None:
        if part.branch is not None:
            self.gains[part.branch] += max(gain, 0.0) / part.distance
            self.trials[part.branch] += 1

    def split(self, region: Region, ascent: Ascent) -> list[Part]:
        """Parts that together cover the region, the likelier first. None if it cannot be split."""
        option_share = ascent.option_share * region.options
        parts = (
            _on_count(region, float(option_share.sum()))
            or self._on_option(region, option_share, SETTLED)
            or self._on_lane(region, ascent)
            or self._on_option(region, option_share, -1.0)
        )
        return sorted(parts, key=lambda part: part.distance)

    def _on_option(self, region: Region, option_share: Floats, settled: float) -> list[Part]:
        # above[j, n] is the share at option n or higher; option 0 stands for being open at all.
        above = np.cumsum(option_share[:, ::-1], axis=1)[:, ::-1]
        choices = np.column_stack([region.may_close, region.options])
        divides = (np.cumsum(choices, axis=1)[:, :-1] > 0) & region.options
        doubtful = divides & (np.minimum(above, 1 - above) > settled)
        if not doubtful.any():
            return []
        # A branch that has not been tried is taken to be twice as good as the average.
        usual = (self.gains.sum() or 1.0) / max(self.trials.sum(), 1)
        rate = (self.gains + usual) / (self.trials + 0.5)
        score = rate[DOWN] * above * rate[UP] * (1 - above)
        j, n = map(
            int, np.unravel_index(np.argmax(np.where(doubtful, score, -np.inf)), score.shape)
        )
        low, high = region.copy(), region.copy()
        low.options[j, n:] = False
        high.options[j, :n] = high.may_close[j] = False
        return [
            Part(self.tidy(low), max(above[j, n], 1e-3), (DOWN, j, n)),
            Part(high, max(1 - above[j, n], 1e-3), (UP, j, n)),
        ]

    def _on_lane(self, region: Region, ascent: Ascent) -> list[Part]:
        lanes = self.lanes
        undecided = (choices_in(region, lanes) > 1) & np.isinf(lanes.unlisted)
        free = np.flatnonzero(region.lanes & undecided[lanes.customer])
        if len(free) == 0:
            return []
        share = ascent.lane_share[free]
        doubt = np.minimum(share, 1 - share) + 1e-6 * share
        pick = np.argmax(doubt * ascent.rows["unit"][lanes.customer[free]])
        lane, without, only = free[pick], region.copy(), region.copy()
        without.lanes[lane] = False
        only.lanes[lanes.customer == lanes.customer[lane]] = False
        only.lanes[lane], only.may_close[lanes.dc[lane]] = True, False
        return [Part(without, share[pick]), Part(only, 1 - share[pick])]

    def tidy(self, region: Region) -> Region:
        """Drop the lanes of DCs that cannot open."""
        can_open = region.options.sum(axis=1) > 0
        return region._replace(lanes=region.lanes & can_open[self.lanes.dc])


def _on_count(region: Region, count: float) -> list[Part]:
    if not (0.25 < count % 1 < 0.75 and region.min_dcs <= count <= region.max_dcs):
        return []
    return [
        Part(region._replace(max_dcs=int(count)), count % 1),
        Part(region._replace(min_dcs=int(count) + 1), 1 - count % 1),
    ]
