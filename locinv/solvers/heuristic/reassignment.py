"""From a draft to a design: balance its customers among the DCs, then anneal them into place."""

import math

import numpy as np

from locinv.model.arrays import Bools, Ints
from locinv.solvers.dc_cost import unconstrained_costs
from locinv.solvers.heuristic.anneal import Schedule, anneal, set_up, state_for
from locinv.solvers.heuristic.area import Area
from locinv.solvers.heuristic.balance import balance, loads_for
from locinv.solvers.heuristic.reach import Reach
from locinv.solvers.heuristic.relocation import relocate
from locinv.solvers.heuristic.repack import Penalty, packing_for, repack
from locinv.solvers.options import sizes_of
from locinv.solvers.random_numbers import log_uniform, random_state_from
from locinv.solvers.run import Run

# These keep a slice of work short, however large the area.
MOST_LANES_WEIGHED = 8e6
MOST_MOVES = 4e5
# Repacking pays where room for a customer costs this share of a move, and a DC has few customers.
TIGHT, FEW_CUSTOMERS = 0.1, 30
REPAIR_MARKUP, REPAIR_STAGES, REPAIR_HEAT = 7.0, 20, 0.08  # for the annealing after it
PROHIBITIVE = 100.0  # times the floor under all designs; such a cost must not set the scales


class Reassigner:
    """Temperatures and prices are multiples of two scales, so costs of any size work alike."""

    def __init__(self, run: Run, rng: np.random.Generator) -> None:
        problem = run.problem
        self.run, self.problem, self.rng = run, problem, rng
        self.state, self.loads = state_for(problem, random_state_from(rng)), loads_for(problem)
        self.sizes, self.reach = sizes_of(problem.options), Reach(problem)
        self.throughput, self.packing = problem.throughput, packing_for(problem)
        self.mean_throughput = self.throughput.mean()
        self.move_cost = 1.0  # what it costs to move a typical customer
        self.unit_price = 1.0  # and a unit of load

    def fit_scales(self, dcs: Ints) -> None:
        """To a design with these DCs open."""
        problem, customers = self.problem, len(self.problem.demand)
        prohibitive = PROHIBITIVE * abs(self.run.floor) or math.inf
        sample = np.arange(0, customers, customers // 200 + 1)[:, None]
        two_best = np.sort(problem.lanes.at(sample, dcs), axis=1)[:, :2]
        regrets = np.ptp(two_best[np.isfinite(two_best[:, -1])], axis=1)
        regret = regrets.mean(where=usual) if (usual := regrets < prohibitive).any() else 0.0

        demand, variance = problem.demand.sum() / len(dcs), problem.variance.sum() / len(dcs)
        smallest = problem.options[dcs, 0]
        overhead = np.abs(unconstrained_costs(smallest, demand, variance))
        per_customer = overhead.sum(where=overhead < prohibitive) / customers
        self.move_cost = float(max(regret, 0.05 * per_customer)) or 1.0
        load = smallest["safety_factor"].mean() * math.sqrt(variance) if problem.storage else demand
        self.unit_price = self.move_cost * customers / (float(load) * len(dcs) or 1.0)

    def balance(self, area: Area, sites: Bools, passes: int, rounds: int) -> float:
        """Balance, and move DCs to free `sites`, in turn as k-means does. Estimates the cost."""
        problem, customers, dcs = self.problem, len(area.customers), len(area.dcs)
        if customers == 0 or dcs == 0:
            return math.inf
        passes = int(min(max(MOST_LANES_WEIGHED / (customers * (10 + dcs / 4)), 4), passes))
        demand = float(self.throughput[area.customers].sum())
        stiffness = self.unit_price * dcs / demand if demand else 0.0
        for turn in range(rounds):
            moved = turn == 0 or relocate(problem, self.sizes, self.reach, area, sites)
            estimate = balance(problem, area, self.loads, passes, stiffness, 10 ** (1 / passes))
            if self.run.interrupted:
                return math.inf
            if estimate == math.inf or not moved:
                break
        return estimate + self._side_correction(area)

    def anneal(self, area: Area, held: Bools, stages: int, to_beat: float) -> bool:
        """Whether the area's customers now fit. DCs in `held` keep their option meanwhile."""
        rng, customers = self.rng, len(area.customers)
        self._set_limits(area, held, log_uniform(rng, 1, 5))
        effort = min(15 * len(area.dcs) / max(customers, 1), 1)  # many small customers pack easily
        window = log_uniform(rng, 0.6, 10) if to_beat < math.inf else math.inf
        heat = log_uniform(rng, 0.04, 0.6)
        schedule = Schedule(
            stages=int(min(stages * effort, MOST_MOVES / (4 * customers + 1))) + 1,
            first_temperature=heat * self.move_cost,
            last_temperature=heat * self.move_cost / 10,
            to_beat=to_beat,
        )
        movers = set_up(self.problem, self.state, area, window * self.move_cost)
        return anneal(self.problem, self.state, area, movers, schedule) < math.inf

    def needs_packing(self, area: Area) -> bool:
        price = area.price[area.dcs].sum() / max(len(area.dcs), 1)
        return len(area.customers) <= FEW_CUSTOMERS * len(area.dcs) and bool(
            price * self.mean_throughput > TIGHT * self.move_cost
        )

    def repack(self, area: Area, to_beat: float) -> bool:
        """Whether the area's customers now fit. It gives up if that would cost over `to_beat`."""
        problem, state, rng, scale = self.problem, self.state, self.rng, self.move_cost
        window = log_uniform(rng, 3, 12) * scale
        movers, now = set_up(problem, state, area, window), state.assignment
        options = problem.options[area.dcs, area.option[area.dcs]]
        cost = unconstrained_costs(options, now.demand[area.dcs], now.variance[area.dcs]).sum()
        cost += problem.lanes.at(area.customers, area.dc_of[area.customers]).sum()
        sweeps = int(min(log_uniform(rng, 60, 300), MOST_MOVES / 2 / (movers + 1) + 5))
        last = log_uniform(rng, 0.3, 1.5) * scale
        penalty = Penalty(0.04 * scale, last, sweeps, float(to_beat - cost))
        misplaced = repack(problem, state, self.packing, area, movers, penalty)
        if misplaced == math.inf:
            return False
        self._set_limits(area, area.option < 0, REPAIR_MARKUP)
        stages = min(REPAIR_STAGES if misplaced else 3, int(MOST_MOVES / (4 * movers + 1)) + 1)
        schedule = Schedule(stages, REPAIR_HEAT * scale, REPAIR_HEAT * scale / 3, to_beat)
        movers = set_up(problem, state, area, window)
        return anneal(problem, state, area, movers, schedule) < math.inf

    def _set_limits(self, area: Area, held: Bools, markup: float) -> None:
        problem, limits, count = self.problem, self.state.limits, len(area.option)
        limits["first_option"][:count] = np.where(held, area.option, 0)
        limits["end_option"][:count] = np.where(held, area.option + 1, problem.option_count)
        limits["least_price"] = 0.1 * self.unit_price
        if len(limits) > count:
            limits["least_price"][count:] = 0.1 * self.move_cost / (problem.demand.mean() or 1.0)
            limits["overload"][count:] = problem.side_excess(area.dc_of, area.option >= 0)
        limits["price"] = markup * (area.price + 5 * limits["least_price"])

    def _side_correction(self, area: Area) -> float:
        """Balancing charges for all that the area uses of a side constraint. Only excess costs."""
        problem, price = self.problem, area.price[len(area.option) :]
        if not price.any():
            return 0.0
        own = area.customers
        counts = problem.sides.counts(problem.sides.bits(problem.lanes, own, area.dc_of[own]))
        excess = problem.side_excess(area.dc_of, area.option >= 0)
        return float(price @ (excess - counts @ problem.demand[own]))
