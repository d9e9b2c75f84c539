"""The outer approximation alone: its rounds, and its model as a file."""

import json
import math

import highspy
import pytest

from locinv import Design, InputError, Scenario, price
from locinv.data.generate import generate
from locinv.solvers import model_file, solve
from locinv.workspace.records import result_from_json, result_to_json
from tests.solvers.small import optimum, small_network
from tests.tiny import TINY, tiny

NETWORK = generate(25, 6, seed=2, style="geographic")


@pytest.mark.parametrize("instance", [NETWORK, TINY], ids=["hard", "settled at the root"])
def test_the_outer_approximation_gives_the_bound_and_lists_its_rounds(instance):
    news = []
    result = solve(instance, "outer", iterations=30, on_progress=news.append)
    assert (result.status, result.bound_source) == ("optimal", "outer")
    assert result.rounds[-1].lower_bound == pytest.approx(result.lower_bound, rel=2e-7)
    assert [step.rounds for step in news if step.rounds][-1] == result.rounds
    assert all(played.finished for played in result.rounds)
    assert not any(step.rounds for step in result.history)
    assert result_from_json(result_to_json(result), instance).rounds == result.rounds

    listed = json.loads(json.dumps(result.to_dict(), allow_nan=False))["rounds"]
    assert listed[-1]["total_cost"] == pytest.approx(result.total_cost)
    assert listed[-1]["breakpoints"] >= 4 * len(result.design.levels)


def test_the_last_round_has_breakpoints_that_span_each_open_dcs_load():
    result = solve(NETWORK, "outer", iterations=30)
    dcs = result.pricing.dcs
    for j in dcs.open:
        points = result.rounds[-1].dcs[NETWORK.dcs.ids[j]]
        for own, load in ((points.demand, dcs.demand[j]), (points.variance, dcs.variance[j])):
            assert list(own) == sorted(set(own))
            assert own[0] == 0 < load <= own[-1] * (1 + 1e-9)


def test_the_heuristic_names_the_lagrangian_bound():
    result = solve(NETWORK, iterations=5).to_dict()
    assert (result["bound_source"], result["rounds"]) == ("lagrangian", [])


@pytest.mark.parametrize("form", ["lp", "mps"])
@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_another_solver_finds_the_optimum_in_the_model_file(form, rule, tmp_path):
    for seed in (1, 2, 4):
        instance = Scenario(capacity_scale=1.5).apply(small_network(seed, rule))
        least, path = optimum(instance), tmp_path / f"model.{form}"
        assert least < math.inf
        path.write_bytes(model_file(instance, form, solve(instance, iterations=300).design))
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(path))
        highs.run()
        assert 0.995 * least <= highs.getInfo().mip_dual_bound <= least * (1 + 1e-7)

        values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
        chosen = [name.split("_") for name, value in values if value > 0.5]
        served, opened = (
            [[int(row) - 1 for row in rows] for kind, *rows in chosen if kind == wanted]
            for wanted in ("serves", "opens")
        )
        ids = instance.dcs.ids
        design = Design(
            {instance.customers.ids[k]: ids[j] for k, j in served},
            {ids[j]: instance.levels.name[level] for j, level, _ in opened},
        )
        assert price(instance, design).total_cost == pytest.approx(least, rel=0.005)


def test_a_model_file_is_refused_with_its_cause():
    with pytest.raises(InputError, match=r"\.lp or \.mps, not as \.txt"):
        model_file(TINY, "txt")
    with pytest.raises(InputError, match="Capacity is short"):
        model_file(tiny(capacity_scale=0.01))
    with pytest.raises(InputError, match="600,000 lanes are too many"):
        model_file(generate(3000, 200, style="geographic"))
