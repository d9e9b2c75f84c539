"""Finding capacity cuts that a fractional design breaks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.cuts import Cut, rounded_cut, rounding
from locinv.solvers.bounds.region import LaneList
from locinv.solvers.problem import LocationProblem

IN_USE = 0.02  # a smaller share of a DC or an option counts as none
MOST_DCS = 14  # in use, in a cut that is grown from one of them
MOST_DIVISORS = 10
THRESHOLDS = np.array([0.15, 0.5, 0.85])  # S holds the customers of which T has more than this
LEAST_VIOLATION = 0.08  # as a share of the cut's remainder


class _Candidate(NamedTuple):
    dcs: Ints
    customers: Ints
    base: Floats
    divisor: float


class Separation:
    """A DC's choice is numbered here: 0 is closed, and n + 1 is option n."""

    def __init__(self, problem: LocationProblem, lanes: LaneList, ascent: Ascent) -> None:
        self.problem, self.lanes, customers = problem, lanes, len(problem.demand)
        options = ascent.option_share
        self.used = np.flatnonzero(options.sum(axis=1) > IN_USE)  # the rows below are these DCs
        self.share = np.column_stack([1 - options.sum(axis=1), options])[self.used]
        self.capacity = np.pad(problem.capacity[self.used], ((0, 0), (1, 0)))
        self.likeliest = self.capacity[np.arange(len(self.used)), self.share.argmax(axis=1)]

        gain = ascent.multipliers[lanes.customer] - lanes.cost
        self.gainful = np.flatnonzero(gain > 0)
        self.served, near = np.zeros((2, len(self.used), customers), dtype=np.float32)
        lane_share = ascent.lane_share
        for i, j in enumerate(self.used):
            own = slice(lanes.first[j], lanes.first[j + 1])
            self.served[i, lanes.customer[own]] = lane_share[own]
            near[i, lanes.customer[own]] = lane_share[own] + 0.02 * (gain[own] > 0)
        self.served /= np.maximum(self.served.sum(axis=0), 1e-9)
        self.shared = (near * problem.demand.astype(np.float32)) @ near.T

    def cuts(self, rng: np.random.Generator) -> Iterator[Cut | None]:
        """The best around each DC that is in doubt, and for all DCs together; or None."""
        seen = set()
        seeds = np.flatnonzero(self.share.max(axis=1) < 1 - 3 * IN_USE)
        everything = np.arange(len(self.used))
        for order in (
            everything,
            *(self._grown_from(seed, rng) for seed in rng.permutation(seeds)),
        ):
            found = self._best_among(order, every_prefix=order is not everything)
            if found is None or (key := frozenset(found.dcs.tolist())) in seen:
                yield None
            else:
                seen.add(key)
                yield self._with_unused_dcs(found)

    def _grown_from(self, seed: int, rng: np.random.Generator) -> Ints:
        """Each next DC is the one that shares most customers with those before it."""
        order, pull = [seed], self.shared[seed].astype(np.float64)
        luck = rng.uniform(0.5, 1, len(pull))
        for _ in range(MOST_DCS - 1):
            pull[order[-1]] = -np.inf
            if pull[i := int(np.argmax(pull * luck))] <= 0:
                break
            order.append(i)
            pull += self.shared[i]
        return np.array(order)

    def _best_among(self, order: Ints, every_prefix: bool) -> _Candidate | None:
        """The axes below are prefix p, threshold t, divisor d, DC i and choice."""
        share, base = self.share[order], self.likeliest[order]
        steps = self.capacity[order] - base[:, None]
        doubt = np.where(steps != 0, share, 0.0).ravel()
        likely = np.argsort(-doubt)[:MOST_DIVISORS]
        divisors = np.unique(np.abs(steps.ravel()[likely[doubt[likely] > IN_USE]]))
        if len(divisors) == 0:
            return None
        inside = np.tri(len(order), dtype=np.float32)[0 if every_prefix else -1 :]
        served = self.served[order]
        customers = np.flatnonzero(served.sum(axis=0) > THRESHOLDS[0])
        from_t = (inside @ served[:, customers])[:, None]
        in_s, demand = from_t > THRESHOLDS[:, None], self.problem.demand[customers]
        short = (in_s @ demand - (inside @ base)[:, None])[..., None]
        from_others = ((in_s * (1 - from_t)) @ demand)[..., None]

        remainder = short % divisors
        i, choice = np.nonzero((share > 1e-3) & (steps != 0))
        credit = rounding(steps[i, choice], divisors[:, None], remainder[..., None])
        given = np.einsum("ptdi,pi->ptd", credit, inside[:, i] * share[i, choice])
        violation = rounding(short, divisors, remainder) - given - from_others
        violation[(violation < LEAST_VIOLATION * remainder) | (remainder < 0.01 * divisors)] = 0
        score = violation / np.sqrt(remainder + 1e-300) / inside.sum(axis=1)[:, None, None] ** 0.25
        p, t, d = np.unravel_index(np.argmax(score), score.shape)
        if violation[p, t, d] <= 0:
            return None
        size = int(inside[p].sum())
        dcs = self.used[order[:size]]
        return _Candidate(dcs, customers[in_s[p, t]], base[:size], divisors[d])

    def _with_unused_dcs(self, found: _Candidate) -> Cut:
        """A DC joins T if its credit would be less than what it is likely to ship to S."""
        problem, lanes, count = self.problem, self.lanes, self.problem.shape[1]
        in_s = np.zeros(len(problem.demand), dtype=np.bool_)
        in_s[found.customers] = True
        dc, customer = lanes.dc[self.gainful], lanes.customer[self.gainful]
        demand = problem.demand[customer]
        offered, from_s = (np.bincount(dc, of, count) for of in (demand, demand * in_s[customer]))
        remainder = (problem.demand[found.customers].sum() - found.base.sum()) % found.divisor
        shipped = from_s[:, None] * np.minimum(problem.capacity / (offered[:, None] + 1e-300), 1)
        credit = rounding(problem.capacity, found.divisor, remainder)
        joins = (shipped - credit).sum(axis=1) > 0
        joins[self.used] = False
        dcs = np.append(found.dcs, np.flatnonzero(joins))
        base = np.pad(found.base, (0, len(dcs) - len(found.dcs)))
        return rounded_cut(problem, found.customers, dcs, base, found.divisor)
