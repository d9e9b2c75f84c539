"""Changing a design around one DC: opening, closing and resizing a few DCs at once."""

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.problem import Problem
from locinv.solvers.solution import Layout, Solution, loads

CANDIDATES, MOST_CHANGES = 48, 4
FEWEST_DCS, MOST_DCS = 4, 20  # whose customers may move


class Shaker:
    """Columns stand for a DC's choices here: 0 is closed, and n + 1 is level n."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.rows = np.arange(len(problem.must_open))
        self.capacity = _with_closed(problem.capacity * (not problem.storage))
        self.fixed_cost = _with_closed(problem.fixed_cost)
        self.needed = 0.0 if problem.storage else float(problem.demand.sum())

    def shake(self, solution: Solution, value: Floats | None, noise: float) -> tuple[Layout, Ints]:
        """A draft, and the DCs near enough to be affected.

        Of many random changes it takes the one that looks best by the bound's `value`, give or
        take `noise`.
        """
        rng, now = self.rng, solution.level + 1
        centre = rng.choice(solution.dc_of if rng.random() < 0.5 else np.flatnonzero(now))
        closeness = self._closeness(solution, centre)
        after = now.copy()
        draw = rng.random()
        if draw < 0.2:
            self._relocate(solution, centre, after, noise)
        elif draw > 0.2 + 0.1:
            dcs, choices = self._best_change(now, centre, closeness, value, noise)
            after[dcs] = choices
        changed = after != now
        dc_of = np.where(after[solution.dc_of] > 0, solution.dc_of, -1)
        draft = Layout(dc_of, after - 1)

        closeness = np.where(changed, np.inf, closeness * rng.uniform(0.5, 1, len(now)))
        nearby = np.flatnonzero(now + after)
        nearby = nearby[np.argsort(-closeness[nearby])]
        count = int(FEWEST_DCS * (MOST_DCS / FEWEST_DCS) ** rng.random()) + changed.sum()
        if self.needed:  # go on until they have room for their customers
            room = self.capacity[self.rows, after] - loads(self.problem, solution.dc_of)[0]
            count += np.argmax(np.append(np.cumsum(room[nearby])[count - 1 :] >= 0, True))
        nearby = nearby[:count]
        return draft, nearby[after[nearby] > 0]

    def _relocate(self, solution: Solution, centre: int, after: Ints, noise: float) -> None:
        """Swap the centre for the closed DC that would serve its customers best."""
        problem, own = self.problem, solution.dc_of == centre
        demand, variance = problem.demand[own].sum(), problem.variance[own].sum()
        load = self.capacity[centre, after[centre]] if problem.storage else 0.9 * demand
        choice = np.minimum(after[centre], problem.level_count)
        stock = np.sqrt(2 * problem.cost_per_order * problem.holding_cost * demand)
        stock += problem.holding_cost * problem.safety_factor * np.sqrt(variance)
        cost = problem.lane_cost[own].sum(axis=0) + self.fixed_cost[self.rows, choice] + stock
        cost += 3 * noise * self.rng.normal(size=len(cost))
        cost[(after > 0) | (choice == 0) | (self.capacity[self.rows, choice] < load)] = np.inf
        if cost.min() < np.inf and not problem.must_open[centre]:
            after[centre], after[cost.argmin()] = 0, choice[cost.argmin()]

    def _best_change(
        self, now: Ints, centre: int, closeness: Floats, value: Floats | None, noise: float
    ) -> tuple[Ints, Ints]:
        problem, rng, shape = self.problem, self.rng, (CANDIDATES, MOST_CHANGES)
        odds = closeness**2 * (problem.level_count > 0)
        odds[now > 0] *= odds[now == 0].sum() / odds[now > 0].sum() or 1.0
        dcs = np.searchsorted(np.cumsum(odds), rng.random(shape) * odds.sum())
        dcs[: CANDIDATES // 2, 0] = centre
        options = problem.level_count[dcs]
        choices = (now[dcs] + 1 + (rng.random(shape) * options).astype(np.int64)) % (options + 1)

        made = np.arange(MOST_CHANGES) < rng.integers(1, MOST_CHANGES + 1, (CANDIDATES, 1))
        made &= ~np.tril(dcs[:, :, None] == dcs[:, None, :], -1).any(axis=2)
        made &= (choices > 0) | ~problem.must_open[dcs]

        def change_in(figure: Floats) -> Floats:
            return np.asarray(np.sum(figure[dcs, choices] - figure[dcs, now[dcs]], 1, where=made))

        capacity = self.capacity[self.rows, now].sum()
        spare = capacity - self.needed + change_in(self.capacity)
        count = np.count_nonzero(now) + np.sum(np.sign(choices) - np.sign(now[dcs]), 1, where=made)
        allowed = (spare >= 0) & (max(problem.min_dcs, 1) <= count) & (count <= problem.max_dcs)

        score = noise * (rng.normal(size=CANDIDATES) + 0.3 * made.sum(axis=1))
        if value is not None:
            score += change_in(_with_closed(value))
        if self.needed > 0.8 * capacity:  # capacity binds, so what stands idle is wasted
            score += 1.0 * rng.random() * spare * self.fixed_cost[self.rows, now].sum() / capacity
        best = np.argmin(np.where(allowed, score, np.inf))
        kept = made[best] & allowed[best]
        return dcs[best, kept], choices[best, kept]

    def _closeness(self, solution: Solution, centre: int) -> Floats:
        """How well each DC suits the centre's customers, going by the rank of its lanes to them."""
        own = np.flatnonzero(solution.dc_of == centre)
        if len(own) == 0:
            own = self.rng.integers(len(solution.dc_of), size=1)
        rank = self.problem.lane_cost[own[:: len(own) // 24 + 1]].argsort(axis=1).argsort(axis=1)
        return np.asarray((1 / (rank + 2.0)).sum(axis=0))


def _with_closed(by_level: Floats) -> Floats:
    return np.column_stack([np.zeros(len(by_level)), np.nan_to_num(by_level, posinf=1e100)])
