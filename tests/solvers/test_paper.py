"""The paper's methods with the transfer move, and under side constraints."""

import math

import pytest

from locinv import Annealing, Design, Scenario, price, solve
from locinv.data.generate import generate
from locinv.solvers.api import PAPER_METHODS
from tests.extensions.by_hand import Study
from tests.solvers.small import optimum, small_network

WITH_TRANSFER = Annealing(transfer_move=True)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_only_the_transfer_move_adds_a_dc(method):
    instance = generate(20, 5, seed=7, style="paper")
    best = solve(instance, iterations=50)
    largest = {
        instance.dcs.ids[j]: instance.levels.name[n] for n, j in enumerate(instance.levels.dc)
    }
    three = instance.dcs.ids[:3]
    start = Design(
        {k: three[n % 3] for n, k in enumerate(instance.customers.ids)},
        {dc: largest[dc] for dc in three},
    )
    printed, ours = (
        solve(instance, method, start=start, iterations=40, annealing=annealing)
        for annealing in (None, WITH_TRANSFER)
    )
    assert len(printed.design.levels) <= 3 < len(ours.design.levels)
    assert ours.total_cost < 1.013 * best.total_cost < printed.total_cost


@pytest.mark.parametrize("rule", ["throughput", "storage"])
@pytest.mark.parametrize("method", PAPER_METHODS)
def test_the_transfer_move_keeps_every_rule_and_mostly_finds_the_optimum(method, rule):
    found = []
    for seed in range(12):
        for instance, least in (
            (small := small_network(seed, rule, True), optimum(small)),
            ((study := Study(seed, rule)).instance(), study.optimum()),
        ):
            result = solve(instance, method, iterations=10, seed=seed, annealing=WITH_TRANSFER)
            assert (result.total_cost or math.inf) >= least * (1 - 1e-9), seed
            if least < math.inf:
                found.append(result.total_cost == pytest.approx(least))
    assert sum(found) > 0.7 * len(found) > 10


def test_a_random_start_is_brought_within_a_service_target_that_binds():
    instance = generate(60, 12, seed=3, style="geographic")
    free = solve(instance, iterations=30)
    strict = Scenario(service_targets=[{"share": 0.8, "within_km": 800}]).apply(instance)
    assert not price(strict, free.design).feasible
    result = solve(strict, "sa-ts", iterations=60, annealing=WITH_TRANSFER)
    assert result.total_cost == pytest.approx(solve(strict, iterations=1000).total_cost, rel=0.02)
