"""The bound's knapsack against all subsets, on lists long and uneven enough to need its tricks."""

import itertools

import numpy as np
import pytest

from locinv import Scenario
from locinv.data.generate import generate
from locinv.model.costs import total, yearly_for_stock
from locinv.model.inventory import policy
from locinv.model.options import options_at
from locinv.solvers.bounds.knapsack import pack
from locinv.solvers.bounds.knapsack_search import Aim, Dc, workspace_for
from locinv.solvers.problem import problem_of

OFFERS = 12
SUBSETS = np.array(list(itertools.product([False, True], repeat=OFFERS)))


@pytest.mark.parametrize("rule", ["throughput", "storage"])
@pytest.mark.parametrize("tolerance", [0.0, 5000.0])
def test_the_floor_and_the_set_match_enumeration(rule, tolerance):
    instance = Scenario(capacity_rule=rule).apply(generate(200, 1, seed=1, style="geographic"))
    problem, space = problem_of(instance), workspace_for(OFFERS)
    offers, option = space.offers, problem.options[0, 0]
    settled = 0
    for seed in range(100):
        rng = np.random.default_rng(seed)
        odds = problem.demand / problem.demand.sum()
        chosen = rng.choice(200, OFFERS, replace=False, p=odds)
        demand, variance = problem.demand[chosen], problem.variance[chosen]
        gain = demand * rng.uniform(2, 16) * rng.uniform(0.7, 1.3, OFFERS)
        capacity = demand.sum() * rng.uniform(0.2, 1.1) * (0.04 if rule == "storage" else 1)
        carried = (1000.0, 250.0**2) if seed % 2 else (0.0, 0.0)

        dc = np.zeros(len(SUBSETS), dtype=int)
        loads = SUBSETS @ demand + carried[0], SUBSETS @ variance + carried[1]
        given = options_at(instance, dc, dc, dc)._replace(capacity=np.full(len(dc), capacity))
        stock = policy(instance, given, *loads)
        costs = total(yearly_for_stock(instance, given, stock))
        values = np.where(stock.fits, costs - SUBSETS @ gain, np.inf)

        option["capacity"], option["unit_cost"] = capacity, seed % 3
        offers["gain"] = gain + option["unit_cost"] * demand
        offers["demand"], offers["variance"] = demand, variance
        floor, value, _ = pack(space, Dc(option, *carried), Aim(OFFERS, np.inf, tolerance))
        assert floor <= values.min() + 1e-6, seed
        settled += floor >= values.min() - tolerance - 1e-6
        assert value == pytest.approx(values[(offers["best"] == SUBSETS).all(axis=1)][0]), seed
    assert settled >= 90  # a search may be cut short, but not as a rule


def test_a_search_that_is_cut_short_leaves_the_floor_close_to_the_set():
    """The offers are many and pay much alike, and the large ones fill the DC badly."""
    count = 300
    problem = problem_of(generate(count, 1, seed=2, style="geographic"))
    space, option = workspace_for(count), problem.options[0, 0]
    offers, worst = space.offers, 0.0
    for seed in range(200):
        rng = np.random.default_rng(seed)
        option["capacity"] = problem.demand.sum() * rng.uniform(0.2, 0.5)
        offers["demand"], offers["variance"] = problem.demand, problem.variance
        offers["gain"] = problem.demand * rng.normal(10, 0.3, count)
        floor, value, _ = pack(space, Dc(option, 0.0, 0.0), Aim(count, np.inf, 0.0))
        assert floor <= value < 0
        worst = max(worst, (value - floor) / offers["gain"][offers["best"]].sum())
    assert worst < 1e-3
