"""The search over which DCs to open.

Each step either polishes a draft that the bound suggests, or shakes the current design by opening,
closing or replacing a DC. Annealing then settles the customers nearby.
"""

import math
from collections import deque

import numpy as np

from locinv.model.arrays import Ints
from locinv.solvers.dice import dice_from
from locinv.solvers.heuristic.anneal import Schedule, anneal, state_for
from locinv.solvers.heuristic.drafts import completed, shaken
from locinv.solvers.run import Run
from locinv.solvers.solution import Layout, Solution, solution_of
from locinv.solvers.tracks import Track

MOST_MOVES = 400_000  # in one anneal, to keep a slice short


class Search:
    def __init__(self, run: Run, hints: deque[Layout], seed: int) -> None:
        self.run, self.problem, self.hints = run, run.problem, hints
        self.rng = np.random.default_rng(seed)
        self.state = state_for(run.problem, dice_from(self.rng))
        self.current: Solution | None = None

    def begin(self, start: Layout | None) -> None:
        """Find a first design quickly."""
        problem = self.problem
        customers, dcs = problem.lane_cost.shape
        if start is not None:
            if (start.dc_of >= 0).all():
                self._consider(solution_of(problem, start.dc_of))
            self._consider(self._polish(start, sweeps=50, heat=0.1))
        self._consider(
            self._polish(Layout(np.full(customers, -1), problem.level_count > 0), 30, 0.3)
        )

    def track(self) -> Track:
        rng = self.rng
        while True:
            heat = math.exp(rng.uniform(math.log(0.1), math.log(0.6)))
            if self.hints and rng.random() < 0.3:
                self._consider(self._polish(self.hints.pop(), 300, heat))
            elif self.current is None:
                customers, dcs = self.problem.lane_cost.shape
                draft = Layout(np.full(customers, -1), rng.random(dcs) < 2 * rng.random())
                self._consider(self._polish(draft, 1000, heat))
            else:
                draft, dcs, kind = shaken(self.problem, self.current, rng)
                self._consider(self._settle(draft, dcs, 200, heat))
            yield

    def _consider(self, candidate: Solution | None) -> None:
        """Accept a slightly dearer design now and then, but never stray far from the best."""
        run = self.run
        if candidate is None or candidate.cost == math.inf:
            return
        run.offer(candidate)
        per_dc = run.cost / (candidate.level >= 0).sum()
        slack = 0.003 * per_dc
        if (
            self.current is None
            or candidate.cost < self.current.cost + slack * self.rng.exponential()
        ):
            self.current = candidate
        if self.current.cost > run.cost + 10 * slack:
            self.current = run.best

    def _polish(self, draft: Layout, sweeps: int, heat: float) -> Solution | None:
        draft = completed(self.problem, draft, self.rng)
        return self._settle(draft, np.flatnonzero(draft.is_open), sweeps, heat)

    def _settle(self, draft: Layout, dcs: Ints, sweeps: int, heat: float) -> Solution | None:
        """Anneal among `dcs`, moving their customers and those without a DC."""
        problem, state = self.problem, self.state
        among = np.zeros(len(draft.is_open) + 1, dtype=np.bool_)
        among[dcs] = among[-1] = True
        customers = np.flatnonzero(among[draft.dc_of])
        if len(customers) == 0 or len(dcs) == 0:
            return None
        state.dc_of[:] = state.best_dc_of[:] = draft.dc_of
        stake, unit_price = self._scales(dcs, customers)
        state.overload_price[dcs] = unit_price * 1.0
        moves = min(sweeps * len(customers), MOST_MOVES)
        schedule = Schedule(moves, heat * stake, 0.03 * stake, unit_price * 0.1)
        if anneal(problem, state, dcs, customers, schedule) == math.inf:
            return None
        return solution_of(problem, state.best_dc_of.copy())

    def _scales(self, dcs: Ints, customers: Ints) -> tuple[float, float]:
        """What a typical move puts at stake, and a first price for a unit of overload."""
        problem = self.problem
        sample = customers[:: len(customers) // 64 + 1]
        costs = np.sort(problem.lane_cost[np.ix_(sample, dcs)], axis=1)[:, :2]
        costs = costs[np.isfinite(costs[:, -1])]
        regret = (costs[:, -1] - costs[:, 0]).mean() if len(costs) else 0.0
        demand, variance = problem.demand[customers].sum(), problem.variance[customers].sum()
        h = problem.holding_cost[dcs]
        safety_stock = problem.safety_factor[dcs] * math.sqrt(variance / len(dcs))
        working = np.sqrt(2 * problem.cost_per_order[dcs] * h * demand / len(dcs))
        overhead = (problem.fixed_cost[dcs, 0] + working + h * safety_stock).sum()
        stake = max(regret, 0.05 * overhead / len(customers)) or 1.0
        load = (safety_stock.sum() if problem.storage else demand) or 1.0
        return float(stake), float(stake * len(customers) / load)
