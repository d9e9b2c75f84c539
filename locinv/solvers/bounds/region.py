"""The lanes that a bound looks at, and the part of the design space that it speaks of."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.problem import LocationProblem
from locinv.solvers.side_constraints import Bits


class LaneList(NamedTuple):
    """Lanes grouped by DC: those of DC j are `first[j]` to `first[j + 1]`.

    No DC gains by a lane that costs more than its customer's multiplier. A bound therefore covers
    the lanes that are left out, as long as no multiplier is above `unlisted`.
    """

    first: Ints
    dc: Ints
    customer: Ints
    cost: Floats
    bits: Bits  # the side constraints that it counts in
    unlisted: Floats  # [k] a floor under the lanes left out; infinite if none matters


class Region(NamedTuple):
    may_close: Bools  # [j]
    options: Bools  # [j, n] may DC j open at option n?
    lanes: Bools  # [lane] may it be used?
    min_dcs: int
    max_dcs: int

    def copy(self) -> "Region":
        return self._replace(
            may_close=self.may_close.copy(), options=self.options.copy(), lanes=self.lanes.copy()
        )


def lanes_of(problem: LocationProblem, most_cost: Floats | None = None) -> LaneList:
    """The problem's lanes, or those that cost each customer at most so much."""
    costs = problem.lanes
    if most_cost is None:
        listed, unlisted = np.isfinite(costs.cost), costs.unlisted.copy()
    else:
        listed = costs.cost <= np.minimum(most_cost, np.finfo(float).max)[:, None]
        unlisted = np.minimum(np.where(listed, np.inf, costs.cost).min(axis=1), costs.unlisted)
    customer, slot = np.divmod(np.flatnonzero(listed), listed.shape[1])
    dc = costs.dcs(customer, slot)
    order = np.argsort(dc.astype(np.min_scalar_type(problem.shape[1])), kind="stable")
    dc, customer, slot = dc[order], customer[order], slot[order]
    first = np.searchsorted(dc, np.arange(problem.shape[1] + 1))
    bits = problem.sides.bits(costs, customer, dc)
    return LaneList(first, dc, customer, costs.cost[customer, slot], bits, unlisted)


def whole_region(problem: LocationProblem, lanes: LaneList) -> Region:
    every_lane = np.ones(len(lanes.dc), dtype=np.bool_)
    return Region(
        ~problem.must_open, problem.has_option, every_lane, problem.min_dcs, problem.max_dcs
    )


def choices_in(region: Region, lanes: LaneList) -> Ints:
    """How many lanes each customer has. Those left out count as two, as they never settle it."""
    listed = np.bincount(lanes.customer[region.lanes], minlength=len(lanes.unlisted))
    return np.asarray(listed + 2 * np.isfinite(lanes.unlisted))
