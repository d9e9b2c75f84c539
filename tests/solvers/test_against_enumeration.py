"""Every method and every bound, against the optimum of small networks."""

import json
import math

import pytest

from locinv import Scenario
from locinv.data.generate import generate
from locinv.solvers.api import METHODS, PAPER_METHODS, solve
from tests.solvers.small import (
    optimum,
    small_network,
    with_prohibitive_costs,
    with_unlimited_levels,
)

pytestmark = [
    pytest.mark.filterwarnings("error::RuntimeWarning"),  # NumPy's word of a NaN
    pytest.mark.parametrize("rule", ["throughput", "storage"]),
    pytest.mark.parametrize("constrained", [False, True], ids=["plain", "constrained"]),
]


def networks(rule, constrained, seeds=40, change=lambda instance, seed: instance):
    for seed in range(seeds):
        instance = change(small_network(seed, rule, constrained), seed)
        yield seed, instance, optimum(instance)


def assert_proves(result, least, seed):
    if least == math.inf:
        assert result.status == "infeasible", seed
        return
    assert result.status == "optimal", seed
    assert result.total_cost == pytest.approx(least, rel=2e-6), seed
    bounds = [step.lower_bound for step in result.history if step.lower_bound is not None]
    assert max(bounds) <= least * (1 + 1e-7), seed


def test_the_heuristic_proves_the_optimum(rule, constrained):
    for seed, instance, least in networks(rule, constrained, seeds=60):
        assert_proves(solve(instance, gap=1e-6, iterations=3000, seed=seed), least, seed)


def test_the_exact_method_proves_the_optimum(rule, constrained):
    for seed, instance, least in networks(rule, constrained, seeds=20):
        assert_proves(solve(instance, "exact", gap=1e-6, threads=1, seed=seed), least, seed)


def test_the_outer_approximation_needs_no_help_from_the_lagrangian_bound(rule, constrained):
    rounds = []
    for seed, instance, least in networks(rule, constrained, seeds=20):
        result = solve(instance, "outer", gap=1e-6, iterations=1, seed=seed)
        assert_proves(result, least, seed)
        assert least in (0, math.inf) or result.bound_source == "outer", seed
        rounds += [step.round for step in result.history]
    assert max(rounds) > 1


def test_the_bound_holds_where_pooling_decides(rule, constrained):
    for seed in range(25):
        instance = Scenario(
            capacity_rule=rule,
            capacity_scale=0.7 if rule == "throughput" else 0.05,
            variability_scale=1 + seed % 3,
            max_dcs=2 if constrained else None,
        ).apply(generate(8, 3, seed=seed, style="geographic"))
        assert_proves(solve(instance, gap=1e-6, iterations=3000), optimum(instance), seed)


def test_a_loose_gap_leaves_the_bound_valid(rule, constrained):
    for seed, instance, least in networks(rule, constrained):
        result = solve(instance, gap=0.05, iterations=300, seed=seed)
        if least < math.inf:
            assert 0.95 * least <= result.lower_bound <= least * (1 + 1e-9), seed


@pytest.mark.parametrize(
    "options",
    [
        {"method": "heuristic", "threads": 1},
        {"method": "heuristic", "threads": 2},
        {"method": "exact", "threads": 1},
        {"method": "exact", "threads": 2},
        {"method": "outer", "threads": 2},
        {"method": "exact", "iterations": 1},  # HiGHS starts from a poor design, or none
    ],
    ids=lambda options: "-".join(map(str, options.values())),
)
def test_prohibitive_costs_leave_the_proofs_true(rule, constrained, options):
    for seed, instance, least in networks(rule, constrained, 16, with_prohibitive_costs):
        assert_proves(solve(instance, gap=1e-6, time_limit=60, seed=seed, **options), least, seed)


@pytest.mark.parametrize("method", METHODS)
def test_capacity_may_be_unlimited(rule, constrained, method):
    for seed, instance, least in networks(rule, constrained, 10, with_unlimited_levels):
        if method in PAPER_METHODS:
            result = solve(instance, method, iterations=5, seed=seed)
            assert (result.design is None) == (least == math.inf), seed
            assert (result.total_cost or math.inf) >= least * (1 - 1e-9), seed
        else:
            iterations = 3000 if method == "heuristic" else 1
            result = solve(instance, method, gap=1e-6, iterations=iterations, seed=seed)
            assert_proves(result, least, seed)
        json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("method", ["sa-ts", "sa", "ts"])
def test_the_papers_methods_find_feasible_designs(rule, constrained, method):
    for seed, instance, least in networks(rule, constrained, seeds=15):
        result = solve(instance, method, iterations=30 if least < math.inf else 1, seed=seed)
        assert (result.total_cost or math.inf) >= least * (1 - 1e-9), seed
        assert (result.design is None) == (least == math.inf), seed
