"""Side constraints where the search starts from grouped customers, or lists only likely lanes."""

import numpy as np
import pytest

from locinv import Scenario, generate, solve
from locinv.analysis.targets import share_reached
from locinv.model import ServiceTarget
from locinv.solvers import large
from locinv.solvers.heuristic.reach import Reach, covering
from locinv.solvers.problem import problem_of

DATA = generate(240, 60, seed=2, style="study")


@pytest.mark.parametrize("target", [ServiceTarget(0.7, within_km=300), ServiceTarget(1, 3)])
@pytest.mark.parametrize("most_pairs", [10**6, 1000])
def test_they_hold_and_the_bound_is_true(monkeypatch, target, most_pairs):
    instance = Scenario(service_targets=[target], max_site_changes=12).apply(DATA)
    plain = solve(instance, iterations=20)
    for name, value in (("MANY_CUSTOMERS", 1), ("MANY_PAIRS", 1), ("MOST_PAIRS", most_pairs)):
        monkeypatch.setattr(large, name, value)
    result = solve(instance, iterations=80)
    assert share_reached(instance, result.pricing, target) >= target.share
    assert result.lower_bound <= plain.total_cost
    assert result.total_cost < 1.03 * plain.total_cost


def test_exchanges_cover_a_target_when_no_more_dcs_may_open():
    target = ServiceTarget(0.6, within_km=500)
    problem = problem_of(Scenario(service_targets=[target], max_dcs=8).apply(DATA))
    reach, western = Reach(problem), DATA.dcs.location[:, 0].argsort().argsort() < 8
    found = covering(problem, reach, western, np.ones(60))
    near = DATA.road_km(np.flatnonzero(found), np.arange(240)[:, None]) <= 500
    assert (reach.suffices(western), found.sum()) == (False, 8)
    assert np.average(near.any(axis=1), weights=DATA.customers.demand) >= 0.6
    only = near & (near.sum(axis=1) == 1)[:, None]
    assert reach.losses(found)[found] == pytest.approx(DATA.customers.demand @ only)
