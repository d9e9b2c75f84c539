"""What the solvers' core takes beyond the paper's model, against enumeration of its own.

Options with their own terms, a constant, negative fixed costs and side constraints.
"""

import itertools
import math
import time

import numpy as np
import pytest

from locinv.solvers import warm_up
from locinv.solvers.lanes import complete_lanes
from locinv.solvers.limits import Annealing, Limits
from locinv.solvers.methods import run_method
from locinv.solvers.options import OPTION, option_table
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run
from locinv.solvers.side_constraints import SideConstraint, sides_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


class Drawn:
    def __init__(self, seed, storage, customers=6, dcs=3):
        rng = np.random.default_rng(seed)
        self.demand, self.variance = (
            rng.uniform(10, 100, customers),
            rng.uniform(5, 40, customers) ** 2,
        )
        self.lane_cost = rng.uniform(1, 6, (customers, dcs)) * self.demand[:, None]
        self.dc = np.repeat(np.arange(dcs), 4)
        options = self.options = np.zeros(4 * dcs, OPTION)
        size = self.demand.sum() / dcs * (0.35 if storage else 1)
        # Two levels at each DC, each with either of two suppliers.
        level, supplier = np.arange(4 * dcs) // 2, self.dc * 2 + np.arange(4 * dcs) % 2
        options["capacity"] = size * rng.uniform(0.9, 2.5, 2 * dcs)[level]
        options["fixed_cost"] = rng.uniform(-150, 600, 2 * dcs)[level]
        options["unit_cost"] = rng.uniform(0, 2, 2 * dcs)[supplier] + seed % 2 * level % 3
        options["cost_per_order"] = rng.uniform(5, 60, 2 * dcs)[supplier]
        options["holding_cost"] = rng.uniform(1, 15, dcs)[self.dc]
        options["safety_factor"] = rng.uniform(0.1, 0.6, 2 * dcs)[supplier]
        options["safety_rate"] = 1.3 * options["holding_cost"] * options["safety_factor"]
        options["level_row"], options["storage"] = level, storage
        self.constant = 150.0 * dcs

        self.far, existing = rng.random((2, customers, dcs)) < 0.5, rng.random(dcs) < 0.5
        kinds = [
            SideConstraint(0.35 * self.demand.sum(), lambda k, j: self.far[0, k, j]),
            SideConstraint(dcs // 3 - existing.sum(), if_open=np.where(existing, -1.0, 1.0)),
            SideConstraint(0.5 * self.demand.sum(), lambda k, j: self.far[1, k, j]),
        ]
        self.sides = [kind for bit, kind in enumerate(kinds) if seed >> bit & 1]

    def problem(self):
        dcs, lanes = self.lane_cost.shape[1], complete_lanes(self.lane_cost)
        table = option_table(self.dc, self.options, dcs)
        count, free = (table["level_row"] >= 0).sum(axis=1), np.zeros(dcs, bool)
        sides = sides_of(self.sides, lanes, dcs)
        return LocationProblem(
            self.demand, self.variance, lanes, table, count, free, 0, dcs, sides, self.constant
        )

    def cost(self, dc_of, is_open):
        customers = np.arange(len(dc_of))
        for limit, counts, if_open, _ in self.sides:
            used = self.demand @ counts(customers, dc_of) if counts else if_open @ is_open
            if used > limit + 1e-6:
                return math.inf
        total = self.constant + self.lane_cost[customers, dc_of].sum()
        for j in np.flatnonzero(is_open):
            load = self.demand[dc_of == j].sum(), self.variance[dc_of == j].sum()
            total += min(option_cost(option, *load) for option in self.options[self.dc == j])
        return total

    def optimum(self):
        customers, dcs = self.lane_cost.shape
        return min(
            self.cost(np.array(dc_of), np.array(is_open))
            for is_open in itertools.product([False, True], repeat=dcs)
            for dc_of in itertools.product(np.flatnonzero(is_open), repeat=customers)
        )


def option_cost(option, demand, variance):
    b, f, e, order, h, factor, safety_rate, *_, storage = option.tolist()
    room = b - factor * math.sqrt(variance) if storage else math.inf
    if room <= 0 or (not storage and demand > b):
        return math.inf
    quantity = min(math.sqrt(2 * order * demand / h), room)
    working = order * demand / quantity + h * quantity / 2 if demand else 0
    return f + e * demand + working + safety_rate * math.sqrt(variance)


def solved(drawn, method, iterations, gap=1e-6):
    warm_up(method)
    limits = Limits(math.inf, gap, iterations, 1, lambda: False)
    run = Run(drawn.problem(), limits, time.perf_counter())
    run_method(method, run, None, 0, Annealing())
    assert run.notes == []
    return run


@pytest.mark.parametrize("storage", [False, True])
def test_the_search_the_bound_and_the_mip_all_reach_the_optimum(storage):
    for seed in range(16):
        drawn = Drawn(seed, storage)
        least = drawn.optimum()
        for run in (solved(drawn, "heuristic", 5000), solved(drawn, "exact", 1)):
            assert run.cost == pytest.approx(least, rel=2e-6), seed
            assert run.bound == pytest.approx(least, rel=2e-6), seed


@pytest.mark.parametrize("storage", [False, True])
def test_side_constraints_that_bind_leave_a_small_gap_on_a_larger_network(storage):
    free, bound = Drawn(7, storage, 120, 12), Drawn(7, storage, 120, 12)
    free.sides = []
    without, run = solved(free, "heuristic", 40), solved(bound, "heuristic", 150)
    assert run.cost == pytest.approx(bound.cost(run.best.dc_of, run.best.option >= 0))
    assert without.cost < 0.995 * run.cost < run.bound <= run.cost
