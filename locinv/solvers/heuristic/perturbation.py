"""Changing a design around one DC: opening, closing and resizing a few DCs at once.

A DC's choice is numbered here: 0 is closed, and n + 1 is option n.
"""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.heuristic.reach import Reach
from locinv.solvers.options import sizes_of
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import log_uniform
from locinv.solvers.solution import Draft, Solution

CANDIDATES, MOST_CHANGES = 48, 4
FEWEST_DCS, MOST_DCS = 4, 28  # whose customers may move
AREA_CUSTOMERS, LEAST_MOST_DCS = 700, 10  # fewer DCs, where they would have more customers
UNCHANGED_SHARE = 0.15  # of the draws, which only reassign an area's customers


class _Place(NamedTuple):
    centre: int
    nearby: Ints  # the open DCs that may change
    closeness: Floats  # [j] to the centre; zero for the other open DCs
    demand: float  # that the capacity here must cover


class Perturbation:
    def __init__(self, problem: LocationProblem, reach: Reach, rng: np.random.Generator) -> None:
        self.problem, self.reach, self.rng = problem, reach, rng
        self.sizes = sizes_of(problem.options)
        self.capacity = _by_choice(problem.capacity)
        self.throughput = problem.throughput
        self.fixed_cost = _by_choice(problem.fixed_cost)

    def draw(self, solution: Solution, value: Floats | None, noise: float) -> tuple[Draft, Ints]:
        """A draft, and its open DCs near enough to be affected.

        Of many random changes it takes the one that looks best by the bound's `value`, give or
        take `noise`.
        """
        now, place = solution.option + 1, self._pick_place(solution)
        after, nearby = now.copy(), place.nearby
        if self.rng.random() > UNCHANGED_SHARE:
            dcs, choices = self._best_change(now, place, value, noise)
            after[dcs], nearby = choices, np.union1d(nearby, dcs)
        dc_of = np.where(after[solution.dc_of] > 0, solution.dc_of, -1)
        return Draft(dc_of, after - 1), nearby[after[nearby] > 0]

    def _pick_place(self, solution: Solution) -> _Place:
        """Closeness goes by how a DC's lanes rank for the centre's customers, so needs no map."""
        problem, rng, open_dcs = self.problem, self.rng, np.flatnonzero(solution.option >= 0)
        centre = rng.choice(solution.dc_of if rng.random() < 0.5 else open_dcs)
        own = np.flatnonzero(solution.dc_of == centre)
        own = own[:: len(own) // 24 + 1] if len(own) else rng.integers(len(solution.dc_of), size=1)
        rank = problem.lanes.rows(own).argsort(axis=1).argsort(axis=1)
        closeness = (1 / (rank + 2.0)).sum(axis=0)

        pull = np.where(open_dcs == centre, np.inf, closeness[open_dcs])
        order = open_dcs[np.argsort(-pull * rng.uniform(0.5, 1, len(pull)))]
        most = max(AREA_CUSTOMERS * len(open_dcs) / len(solution.dc_of), LEAST_MOST_DCS)
        nearby, far = np.split(order, [int(log_uniform(rng, FEWEST_DCS, min(most, MOST_DCS)))])
        closeness[far] = 0
        demand = np.bincount(solution.dc_of, self.throughput, len(closeness))[nearby].sum()
        return _Place(centre, nearby, closeness, demand)

    def _best_change(
        self, now: Ints, place: _Place, value: Floats | None, noise: float
    ) -> tuple[Ints, Ints]:
        """Each candidate is a row of DCs with new choices, of which those in `made` count."""
        problem, rng, shape = self.problem, self.rng, (CANDIDATES, MOST_CHANGES)
        odds = place.closeness**2 * (problem.option_count > 0)
        odds[now > 0] *= odds[now == 0].sum() / odds[now > 0].sum() or 1.0
        dcs = rng.choice(len(odds), shape, p=odds / odds.sum())
        dcs[: CANDIDATES // 2, 0] = place.centre
        sizes = self.sizes.count[dcs]
        size = (self.sizes.size_of[dcs, now[dcs] - 1] + 1) * (now[dcs] > 0)
        size = (size + 1 + rng.integers(sizes)) % (sizes + 1)
        choices = (self.sizes.option[dcs, size - 1] + 1) * (size > 0)

        made = np.arange(MOST_CHANGES) < rng.integers(1, MOST_CHANGES + 1, (CANDIDATES, 1))
        made &= ~np.tril(dcs[:, :, None] == dcs[:, None, :], -1).any(axis=2)
        made &= (choices > 0) | ~problem.must_open[dcs]

        def change_in(figure: Floats) -> Floats:
            return np.asarray(np.sum(figure[dcs, choices] - figure[dcs, now[dcs]], 1, where=made))

        here = place.nearby, now[place.nearby]
        capacity = self.capacity[here].sum()
        spare = capacity - place.demand + change_in(self.capacity)
        opened = np.sign(choices) - np.sign(now[dcs])
        count = np.count_nonzero(now) + np.sum(opened, 1, where=made)
        allowed = spare >= -1e-9 * capacity
        allowed &= (max(problem.min_dcs, 1) <= count) & (count <= problem.max_dcs)
        for weight, limit in zip(problem.sides.if_open, problem.sides.limit, strict=True):
            allowed &= weight @ (now > 0) + np.sum(weight[dcs] * opened, 1, where=made) <= limit

        score = noise * (rng.normal(size=CANDIDATES) + 0.3 * made.sum(axis=1))
        if value is not None:
            score += change_in(_by_choice(value))
        if place.demand > 0.8 * capacity:  # capacity binds, so what stands idle is wasted
            score += rng.random() * spare * self.fixed_cost[here].sum() / capacity
        for best in np.flatnonzero(allowed)[np.argsort(score[allowed])]:
            changed, after = dcs[best, made[best]], now.copy()
            after[changed] = choices[best, made[best]]
            if self.reach.suffices(after > 0):
                return changed, after[changed]
        return dcs[0, :0], choices[0, :0]


def _by_choice(by_option: Floats) -> Floats:
    return np.column_stack([np.zeros(len(by_option)), np.minimum(by_option, 1e100)])
