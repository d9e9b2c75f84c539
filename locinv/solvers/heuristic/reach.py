"""Whether a set of open DCs could meet the service targets at all, whatever their capacity."""

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.solvers.lanes import PAIRS_AT_ONCE
from locinv.solvers.problem import LocationProblem


class Reach:
    """A DC covers a customer for a side constraint if it has a lane there that does not count."""

    def __init__(self, problem: LocationProblem) -> None:
        (customers, dcs), sides = problem.shape, problem.sides
        on_lanes = np.flatnonzero(~sides.if_open.any(axis=1))
        self.demand, self.limit = problem.demand, sides.limit[on_lanes]
        # [c, j] with a bit for each customer, so that the sets of many DCs are quick to unite.
        self.covers = np.zeros((len(on_lanes), dcs, (customers + 7) // 8), dtype=np.uint8)
        step, every_dc = 8 * (PAIRS_AT_ONCE // dcs // 8 + 1), np.arange(dcs)
        for first in range(0, customers if len(on_lanes) else 0, step):
            some = np.arange(first, min(first + step, customers))[:, None]
            bits = sides.counted[some, problem.lanes.slots(some, every_dc)]
            covered = (bits >> on_lanes[:, None, None] & 1 == 0) & np.isfinite(
                problem.lanes.at(some, every_dc)
            )
            self.covers[:, :, first // 8 : (first + step) // 8] = np.packbits(
                covered, axis=1
            ).swapaxes(1, 2)

    def suffices(self, is_open: Bools) -> bool:
        return not len(self.limit) or bool(
            (self._uncovered(is_open) @ self.demand <= self.limit).all()
        )

    def gains(self, is_open: Bools) -> Floats:
        """[j] the demand that opening it would cover, as far as the targets still need that."""
        gains = np.zeros(len(is_open))
        for covers, uncovered, limit in zip(
            self.covers, self._uncovered(is_open), self.limit, strict=True
        ):
            if (short := uncovered @ self.demand - limit) > 0:
                k = np.flatnonzero(uncovered & (self.demand > 0))
                sample = k[:: len(k) // 500 + 1]
                covered = (covers[:, sample // 8] >> (7 - sample % 8) & 1) @ self.demand[sample]
                gains += np.minimum(covered * len(k) / len(sample), short)
        return gains

    def _uncovered(self, is_open: Bools) -> Bools:
        """[c, k]"""
        covered = np.bitwise_or.reduce(self.covers[:, is_open], axis=1)
        return np.asarray(np.unpackbits(covered, axis=1, count=len(self.demand)) == 0)
