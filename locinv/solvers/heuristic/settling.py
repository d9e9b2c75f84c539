"""From a draft to a design: balance its customers among the DCs, then anneal them into place."""

import math

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import pooled_stock_costs
from locinv.solvers.dice import dice_from, log_uniform
from locinv.solvers.heuristic.anneal import Schedule, anneal, state_for
from locinv.solvers.heuristic.balance import Area, balance, loads_for
from locinv.solvers.heuristic.relocation import relocate
from locinv.solvers.run import Run
from locinv.solvers.solution import Layout

# These keep a slice of work short, however large the area.
MOST_LANES_WEIGHED = 8e6
MOST_MOVES = 4e5
PROHIBITIVE = 100.0  # times the floor under all designs; such a cost must not set the scales


def area_of(draft: Layout, dcs: Ints, price: Floats) -> Area:
    among = np.zeros(len(draft.level) + 1, dtype=np.bool_)
    among[dcs] = among[-1] = True  # the extra place stands for having no DC
    return Area(dcs, np.flatnonzero(among[draft.dc_of]), draft.level, draft.dc_of, price.copy())


class Settler:
    """Temperatures and prices are multiples of two scales, so costs of any size work alike."""

    def __init__(self, run: Run, rng: np.random.Generator) -> None:
        problem = run.problem
        self.run, self.problem, self.rng = run, problem, rng
        self.state, self.loads = state_for(problem, dice_from(rng)), loads_for(problem)
        self.stake = 1.0  # what it costs to move a typical customer
        self.unit_price = 1.0  # and a unit of load

    def fit_scales(self, dcs: Ints) -> None:
        """To a design with these DCs open."""
        problem, customers = self.problem, len(self.problem.demand)
        prohibitive = PROHIBITIVE * self.run.floor or math.inf
        two_best = np.sort(problem.lane_cost[:: customers // 200 + 1, dcs], axis=1)[:, :2]
        two_best = two_best[np.isfinite(two_best[:, -1])]
        two_best = two_best[two_best[:, -1] - two_best[:, 0] < prohibitive]
        regret = (two_best[:, -1] - two_best[:, 0]).mean() if len(two_best) else 0.0
        demand, variance = problem.demand.sum() / len(dcs), problem.variance.sum() / len(dcs)
        overhead = problem.fixed_cost[:, 0] + pooled_stock_costs(problem, demand, variance)
        usual = overhead[dcs].sum(where=overhead[dcs] < prohibitive)
        self.stake = float(max(regret, 0.05 * usual / customers)) or 1.0
        load = (
            problem.safety_factor[dcs].mean() * math.sqrt(variance) if problem.storage else demand
        )
        self.unit_price = self.stake * customers / (float(load) * len(dcs) or 1.0)

    def balance(self, area: Area, sites: Bools, passes: int, rounds: int) -> float:
        """Balance, and move DCs to free `sites`, in turn as k-means does. Estimates the cost."""
        problem, customers, dcs = self.problem, len(area.customers), len(area.dcs)
        if customers == 0 or dcs == 0:
            return math.inf
        passes = int(np.clip(MOST_LANES_WEIGHED / (customers * (10 + dcs / 4)), 4, passes))
        demand = 0.0 if problem.storage else float(problem.demand[area.customers].sum())
        stiffness = self.unit_price * dcs / demand if demand else 0.0
        for turn in range(rounds):
            moved = turn == 0 or relocate(problem, area, sites)
            estimate = balance(problem, area, self.loads, passes, stiffness, 10 ** (1 / passes))
            if self.run.interrupted:
                return math.inf
            if estimate == math.inf or not moved:
                break
        return estimate

    def anneal(self, area: Area, held: Bools, stages: int, to_beat: float) -> bool:
        """Whether the area's customers now fit. DCs in `held` keep their level meanwhile."""
        rng, state, stake, customers = self.rng, self.state, self.stake, len(area.customers)
        state.held_level[:] = np.where(held, area.level, -1)
        state.overload_price[:] = area.price + 0.5 * self.unit_price
        effort = min(15 * len(area.dcs) / max(customers, 1), 1)  # many small customers pack easily
        window = log_uniform(rng, 0.6, 10) if to_beat < math.inf else math.inf
        heat = log_uniform(rng, 0.04, 0.6)
        schedule = Schedule(
            stages=int(min(stages * effort, MOST_MOVES / (4 * customers + 1))) + 1,
            first_temperature=heat * stake,
            last_temperature=heat * stake / 10,
            window=window * stake,
            least_overload_price=0.1 * self.unit_price,
            to_beat=to_beat,
        )
        return anneal(self.problem, state, area, schedule) < math.inf
