"""Capacity cuts and repacking, where capacity is tight."""

import itertools

import numpy as np
import pytest

from locinv import Scenario
from locinv.data.generate import generate
from locinv.solvers import large, solve
from locinv.solvers.bounds.cuts import rounded_cut
from locinv.solvers.heuristic.area import Area
from locinv.solvers.heuristic.reassignment import Reassigner
from locinv.solvers.limits import Limits
from locinv.solvers.problem import problem_of
from locinv.solvers.run import Run
from locinv.solvers.solution import solution_of
from tests.solvers.small import small_network
from tests.tiny import with_columns


def test_no_design_breaks_a_cut():
    rng, tight = np.random.default_rng(0), 0
    served_by = np.array(list(itertools.product(range(3), repeat=7)))
    for seed in (1, 2, 4, 5, 7, 8) * 20:
        problem = problem_of(small_network(seed, "throughput"))
        customers, dcs = np.flatnonzero(rng.random(7) < 0.8), np.flatnonzero(rng.random(3) < 0.7)
        base = rng.uniform(0, 150, len(dcs)) * rng.integers(2)
        cut = rounded_cut(problem, customers, dcs, base, rng.uniform(20, 200))
        left = np.zeros(len(served_by))
        for j, credit in zip(dcs, cut.credit, strict=True):
            load = (served_by == j) @ problem.demand
            least = np.where(load[:, None] <= problem.capacity[j], credit, np.inf).min(axis=1)
            left += (served_by[:, customers] == j) @ problem.demand[customers]
            left -= np.where(load > 0, least, 0.0)
        assert left.max() <= cut.limit + 1e-9
        tight += left.max() > cut.limit - 0.2 * cut.remainder
    assert tight > 20


def test_repacking_fills_dcs_that_have_no_unit_to_spare():
    instance, rng = generate(48, 8, seed=3), np.random.default_rng(0)
    demand = rng.integers(5, 36, 48).astype(float)
    exact_fit = np.bincount(np.arange(48) % 8, demand)[instance.levels.dc]
    problem = problem_of(with_columns(instance, demand=demand, capacity=exact_fit))
    reassigner = Reassigner(Run(problem, Limits(np.inf, 0, None, 1, lambda: False), 0.0), rng)
    area = Area(np.arange(8), np.arange(48), np.zeros(8, int), np.full(48, -1), np.zeros(8))
    reassigner.fit_scales(area.dcs)
    reassigner.balance(area, np.zeros(8, bool), passes=20, rounds=1)
    assert solution_of(problem, area.dc_of).cost == np.inf
    assert any(reassigner.repack(area, np.inf) for _ in range(5))
    assert solution_of(problem, area.dc_of).cost < np.inf


@pytest.mark.parametrize("most_pairs", [10**6, 100], ids=["every lane", "likely lanes"])
def test_a_bound_that_starts_from_grouped_customers_holds(monkeypatch, most_pairs):
    instance = Scenario(capacity_scale=0.8).apply(generate(120, 12, seed=5, style="geographic"))
    known = solve(instance, iterations=150).total_cost
    settings = {"MANY_CUSTOMERS": 1, "MANY_PAIRS": 1, "MOST_PAIRS": most_pairs}
    for name, value in (settings | {"MOST_LANES": 1, "LEAST_WIDTH": 8}).items():
        monkeypatch.setattr(large, name, value)
    assert 0.97 * known < solve(instance, iterations=100).lower_bound <= known
