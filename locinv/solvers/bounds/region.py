"""The part of the design space that a bound speaks of."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.problem import Problem


class LaneList(NamedTuple):
    """Lanes grouped by DC: those of DC j are `first[j]` to `first[j + 1]`."""

    first: Ints
    dc: Ints
    customer: Ints
    cost: Floats


class Region(NamedTuple):
    may_close: Bools  # [j]
    levels: Bools  # [j, n] may DC j open at level n?
    lanes: Bools  # [lane] may it be used?
    min_dcs: int
    max_dcs: int

    def copy(self) -> "Region":
        return self._replace(
            may_close=self.may_close.copy(), levels=self.levels.copy(), lanes=self.lanes.copy()
        )


def lanes_of(problem: Problem) -> LaneList:
    dc, customer = (np.ascontiguousarray(a) for a in np.nonzero(np.isfinite(problem.lane_cost.T)))
    first = np.searchsorted(dc, np.arange(len(problem.must_open) + 1))
    return LaneList(first, dc, customer, problem.lane_cost[customer, dc])


def whole_region(problem: Problem, lanes: LaneList) -> Region:
    every_lane = np.ones(len(lanes.dc), dtype=np.bool_)
    return Region(
        ~problem.must_open, problem.level_row >= 0, every_lane, problem.min_dcs, problem.max_dcs
    )
