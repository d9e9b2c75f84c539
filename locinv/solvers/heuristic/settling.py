"""From a draft to a design: balance its customers among the DCs, then anneal them into place."""

import math
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dice import dice_from
from locinv.solvers.heuristic.anneal import Schedule, anneal, state_for
from locinv.solvers.heuristic.balance import Area, balance, loads_for
from locinv.solvers.problem import Problem
from locinv.solvers.solution import Layout, Solution, solution_of

MOST_PAIRS = 2e7  # of customers and DCs in one balancing, and
MOST_MOVES = 1e6  # in one annealing, so that a slice of work stays short


class Scales(NamedTuple):
    """Everything is measured in these, so that the search works alike at any scale of costs."""

    stake: float  # what moving a typical customer costs
    unit_price: float  # the same for a unit of load


class Settler:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.state = state_for(problem, dice_from(rng))
        self.loads = loads_for(len(problem.must_open))
        self.scales = Scales(1.0, 1.0)

    def area(self, draft: Layout, dcs: Ints, price: Floats) -> Area:
        among = np.zeros(len(draft.level) + 1, dtype=np.bool_)
        among[dcs] = among[-1] = True
        return Area(dcs, np.flatnonzero(among[draft.dc_of]), draft.level, draft.dc_of, price.copy())

    def balance(self, area: Area, passes: int) -> float:
        """An estimate of the area's least cost."""
        customers, dcs = len(area.customers), len(area.dcs)
        if customers == 0 or dcs == 0:
            return math.inf
        passes = int(max(min(passes, MOST_PAIRS / (customers * dcs)), 4))
        demand = float(self.problem.demand[area.customers].sum())
        stiffness = 0.0
        if demand and not self.problem.storage:
            stiffness = 1.0 * self.scales.unit_price * dcs / demand
        return balance(self.problem, area, self.loads, passes, stiffness, 10 ** (1 / passes))

    def anneal(self, area: Area, held: Bools, stages: int, of_use: float) -> Solution | None:
        """The DCs in `held` keep their level, where the load alone would not get them there."""
        rng, state, (stake, unit_price) = self.rng, self.state, self.scales
        state.held_level[:] = np.where(held, area.level, -1)
        state.overload_price[:] = area.price + unit_price * 0.5
        heat = _log_uniform(rng, 0.1, 0.6)
        schedule = Schedule(
            stages=int(min(stages, MOST_MOVES / (4 * len(area.customers)))),
            first_temperature=heat * stake,
            last_temperature=0.03 * stake,
            window=_log_uniform(rng, 1, 10) * stake,
            least_overload_price=0.1 * unit_price,
            of_use=of_use,
        )
        if anneal(self.problem, state, area, schedule) == math.inf:
            return None
        return solution_of(self.problem, area.dc_of)

    def fit_scales(self, dcs: Ints) -> None:
        """To a design with these DCs open."""
        problem, customers = self.problem, len(self.problem.demand)
        costs = np.sort(problem.lane_cost[:: customers // 200 + 1, dcs], axis=1)[:, :2]
        costs = costs[np.isfinite(costs[:, -1])]
        regret = (costs[:, -1] - costs[:, 0]).mean() if len(costs) else 0.0
        demand, h = problem.demand.sum(), problem.holding_cost[dcs]
        safety_stock = problem.safety_factor[dcs] * math.sqrt(problem.variance.sum() / len(dcs))
        working = np.sqrt(2 * problem.cost_per_order[dcs] * h * demand / len(dcs))
        overhead = (problem.fixed_cost[dcs, 0] + working + h * safety_stock).sum()
        stake = float(max(regret, 0.05 * overhead / customers)) or 1.0
        load = float(safety_stock.sum() if problem.storage else demand) or 1.0
        self.scales = Scales(stake, stake * customers / load)


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())
