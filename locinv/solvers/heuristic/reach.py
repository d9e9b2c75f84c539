"""Sets of open DCs that could meet the service targets at all, whatever their capacity."""

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.solvers.lanes import PAIRS_AT_ONCE
from locinv.solvers.problem import LocationProblem

MOST_FAILED_EXCHANGES = 8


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
        return not len(self.limit) or self.shortfall(is_open) == 0

    def shortfall(self, is_open: Bools) -> float:
        """The demand that is still to be covered, over all targets."""
        return float(np.maximum(self._uncovered(is_open) @ self.demand - self.limit, 0.0).sum())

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

    def losses(self, is_open: Bools) -> Floats:
        """[j] the demand that no other open DC covers."""
        losses = np.zeros(len(is_open))
        for covers in self.covers[:, is_open]:
            so_far = np.bitwise_or.accumulate(covers)
            twice = np.bitwise_or.reduce(covers[1:] & so_far[:-1])
            dc, byte = np.nonzero(alone := covers & ~twice)
            row, bit = np.nonzero(np.unpackbits(alone[dc, byte, None], axis=1))
            losses[is_open] += np.bincount(dc[row], self.demand[8 * byte[row] + bit], len(covers))
        return losses

    def _uncovered(self, is_open: Bools) -> Bools:
        """[c, k]"""
        covered = np.bitwise_or.reduce(self.covers[:, is_open], axis=1)
        return np.asarray(np.unpackbits(covered, axis=1, count=len(self.demand)) == 0)


def covering(problem: LocationProblem, reach: Reach, is_open: Bools, luck: Floats) -> Bools:
    """Open DCs greedily until they cover the targets. Where the rules allow no more, exchange."""
    is_open, appeal, failures = is_open.copy(), luck * (problem.option_count > 0), 0
    while failures < MOST_FAILED_EXCHANGES and not reach.suffices(is_open):
        gains, may_open = reach.gains(is_open) * appeal, _may_switch(problem, is_open) & ~is_open
        makes_room = may_open & (problem.sides.if_open < 0).any(axis=0)
        if (gains * may_open).any():
            is_open[np.argmax(gains * may_open)] = True
        elif makes_room.any():
            is_open[np.argmax(luck * makes_room)] = True
        elif gains.any():
            trial, new = is_open.copy(), np.argmax(gains)
            trial[new] = True
            losses = np.where(_may_switch(problem, trial) & trial, reach.losses(trial), np.inf)
            trial[np.argmin(losses)] = False
            if losses.min() < np.inf and reach.shortfall(trial) < reach.shortfall(is_open):
                is_open = trial
            else:
                appeal[new], failures = 0.0, failures + 1
        else:
            break
    return is_open


def _may_switch(problem: LocationProblem, is_open: Bools) -> Bools:
    """[j] whether the limits on DCs would hold if it alone were opened, or closed."""
    sides, step = problem.sides, np.where(is_open, -1, 1)
    used = (sides.if_open @ is_open)[:, None] + sides.if_open * step
    allowed = (used <= sides.limit[:, None]).all(axis=0) & (problem.option_count > 0)
    allowed &= np.count_nonzero(is_open) + step <= problem.max_dcs
    return np.asarray(allowed & ~(is_open & problem.must_open))
