"""The constraints of `locinv.model.side_constraints`, as arrays.

Each is a running total in the search, a multiplier in the bound and a row of the MIP.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from locinv.compiled import inline_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.side_constraints import SideConstraint
from locinv.solvers.lanes import PAIRS_AT_ONCE, LaneCosts

Bits = NDArray[np.uint16]
MOST_SIDE_CONSTRAINTS = 16


class Sides(NamedTuple):
    """All of a problem's side constraints, numbered c."""

    limit: Floats  # [c] with the tolerance added
    if_open: Floats  # [c, j]
    counted: Bits  # [k, slot] bit c says whether the lane counts; empty without constraints

    def bits(self, lanes: LaneCosts, customer: Ints, dc: Ints) -> Bits:
        if not len(self.limit):
            return np.zeros(len(customer), dtype=np.uint16)
        return np.asarray(self.counted[customer, lanes.slots(customer, dc)])

    def counts(self, bits: Bits) -> Bools:
        """[c, lane]"""
        return np.asarray((bits >> np.arange(len(self.limit))[:, None]) & 1 == 1)


def sides_of(constraints: Sequence[SideConstraint], lanes: LaneCosts, dc_count: int) -> Sides:
    if len(constraints) > MOST_SIDE_CONSTRAINTS:
        raise ValueError(f"There is room for {MOST_SIDE_CONSTRAINTS} side constraints.")
    # Half the model's tolerance, so that sums taken in another order still pass its check.
    limit = np.array([each.limit + each.tolerance / 2 for each in constraints], dtype=np.float64)
    if_open = np.zeros((len(limit), dc_count))
    counted = np.zeros(lanes.cost.shape if constraints else (0, 0), dtype=np.uint16)
    if constraints:
        customer, slot = np.nonzero(np.isfinite(lanes.cost))
        dc = lanes.dcs(customer, slot)
    for c, constraint in enumerate(constraints):
        if constraint.if_open is not None:
            if_open[c] = constraint.if_open
        if constraint.counts is not None:
            for some in np.array_split(np.arange(len(dc)), len(dc) // PAIRS_AT_ONCE + 1):
                counts = constraint.counts(customer[some], dc[some])
                counted[customer[some], slot[some]] |= counts.astype(np.uint16) << c
    return Sides(limit, if_open, counted)


@inline_kernel
def surcharge(bits: int, multipliers: Floats, first: int) -> float:
    """What a unit of demand pays on a lane. Constraint c's multiplier is at `first` + c."""
    total, c = 0.0, 0
    while bits >> c:
        total += multipliers[first + c] * (bits >> c & 1)
        c += 1
    return total
