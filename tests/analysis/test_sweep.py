from itertools import pairwise
from math import inf

import pytest

from locinv import InputError, Scenario, price, read, solve
from locinv.analysis.parameters import (
    PARAMETERS,
    TARGET_SHARES,
    grid,
    has_effect,
    no_easier,
    scenario_at,
    spaced,
)
from locinv.analysis.sensitivity import Plan, swings, switches, trade_offs
from locinv.analysis.sweep import Known, sweep
from locinv.charts.sweep import Curves
from locinv.data.generate import generate
from locinv.model import ServiceTarget
from locinv.report.sweeps import steady_note, sweep_title
from locinv.resources import SAMPLE_DATA

TINY = read(SAMPLE_DATA / "tiny")


def costs(points):
    return [point.pricing.total_cost for point in points]


@pytest.mark.parametrize("style", ["pooling", "storage"])
@pytest.mark.parametrize(("name", "low", "high"), [("delay_penalty", 2, 2.01), ("z", 1.9, 1.91)])
def test_cost_never_falls_as_s_or_z_rises_however_poor_the_searches(style, name, low, high):
    instance, seen = generate(80, 20, style=style), []
    points = grid(**{name: spaced(name, low, high, 8)})
    found = sweep(instance, points, iterations=1, threads=1, on_progress=seen.append)
    assert [len(so_far) for so_far in seen] == [1, 2, 3, 4, 5, 6, 7, 8]
    for so_far in seen:
        assert all(a <= b for a, b in pairwise(costs(so_far)))
    for point in found:
        rivals = [price(point.scenario.apply(instance), other.design) for other in found]
        assert point.result(instance).total_cost == min(p.total_cost for p in rivals if p.feasible)


@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_a_bound_carries_over_only_to_points_that_cost_no_less(rule):
    base, special = Scenario(capacity_rule=rule), {"z": [1, 3], "delay_penalty": [0, 9]}
    special |= {
        "service_level": [0.6, 0.99],
        "target_share": [0.1, 0.9],
        "promised_days_shift": [-1, 1],
    }
    special |= {"max_transit_days": [2, 9], "capacity_rule": ["throughput", "storage"]}
    for name in PARAMETERS.keys() - TARGET_SHARES[1:]:
        values = special.get(name, [0.9, 1.1] if name.endswith("_scale") else [1, 2])
        pair = grid(**{name: values})
        costs = [solve(scenario_at(base, at).apply(TINY)).total_cost or inf for at in pair]
        for one, other in ((0, 1), (1, 0)):
            assert not no_easier(pair[one], pair[other]) or costs[one] >= costs[other], name


def test_a_point_takes_a_better_bound_from_an_easier_one():
    instance = generate(80, 20, style="pooling")
    easy = solve(Scenario(z=1.9).apply(instance), iterations=60, threads=1)
    known = {1: Known(easy.design, easy.lower_bound)}
    found = sweep(instance, grid(z=[1.9001, 1.9, 1.8999]), known=known, iterations=1, threads=1)
    assert found[0].lower_bound == found[1].lower_bound == easy.lower_bound > found[2].lower_bound


def test_no_point_is_worse_than_a_design_known_beforehand():
    instance = generate(80, 20, style="pooling")
    known = solve(instance, iterations=30, threads=1)
    found = sweep(instance, grid(z=[0, 1.96]), start=known.design, iterations=1, seed=1)
    assert found[1].pricing.total_cost <= known.total_cost
    found = sweep(instance, grid(z=[0, 1.96]), designs=[known.design], iterations=1, seed=1)
    assert found[1].pricing.total_cost <= known.total_cost


def test_a_design_is_not_lent_to_a_point_where_it_breaks_a_rule():
    found = sweep(TINY, grid(dcs=[1, 2, 3]))
    assert [len(point.design.levels) for point in found[:2]] == [1, 2]
    assert found[2].result(TINY).status == "infeasible"


def test_a_stop_keeps_the_points_so_far():
    seen = []
    points = grid(delay_penalty=range(9))
    found = sweep(TINY, points, on_progress=seen.append, should_stop=lambda: len(seen) == 3)
    assert [point.parameters for point in found] == points[:3]


def test_a_sweep_builds_on_its_scenario():
    (point,) = sweep(TINY, grid(service_level=[0.5]), Scenario(force_closed=("North",), z=3))
    assert point.scenario == Scenario(force_closed=("North",), z=0)
    assert (point.design.levels, point.pricing.safety_stock) == ({"South": "large"}, 0)


def test_the_switch_and_the_frontier_of_the_tiny_sample():
    # North alone costs 20,075 + 1,400 s, and both DCs 21,380 + 700 s: they cross at s = 1.86.
    found = sweep(TINY, grid(delay_penalty=[0, 1, 1.8, 1.9, 3]))
    ((before, after, change),) = switches(TINY, found)
    assert (before.parameters, after.parameters) == ({"delay_penalty": 1.8}, {"delay_penalty": 1.9})
    assert (change.opened, change.resized) == (("South",), {"North": ("large", "small")})
    # Dale is late either way, so the dearer design buys no punctuality.
    assert [round(t.cost) for t in trade_offs(found) if t.efficient] == [20_075]


def test_a_tornado_ranks_inputs_by_their_effect_and_infeasibility_first():
    plan = Plan(TINY, Scenario(force_closed=("South",), delay_penalty=0))
    ranked = swings(sweep(TINY, plan.points(), plan.scenario))
    names = [swing.parameter for swing in ranked]
    assert names[:3] == ["demand_scale", "capacity_scale", "transport_cost_scale"]
    assert "delay_penalty" not in names
    assert ranked[0].high.design is None
    fixed = ranked[names.index("fixed_cost_scale")]
    assert fixed.high.pricing.total_cost - fixed.low.pricing.total_cost == pytest.approx(2000)


def test_a_plan_goes_out_of_date_unless_only_what_it_varies_has_changed():
    plan = Plan(TINY, Scenario(), {"service_level": [0.9, 0.99]})
    assert plan.holds_for(TINY, Scenario(z=3))
    assert not plan.holds_for(TINY, Scenario(delay_penalty=3))
    assert not plan.holds_for(generate(4, 2), Scenario())


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"colour": 1}, "cannot be varied"),
        ({"z": 1, "service_level": 0.9}, "same thing"),
        ({"service_level": 95}, "below 1"),
        ({"demand_scale": -1}, "0 or more"),
        ({"dcs": 2.5}, "whole number"),
    ],
)
def test_bad_points_are_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        scenario_at(Scenario(), values)


def test_a_huge_grid_is_refused():
    with pytest.raises(InputError, match="1,000,000 points"):
        grid(z=range(1000), delay_penalty=range(1000))


def test_the_site_chart_leaves_out_the_dcs_that_never_change():
    plan = Plan(TINY, Scenario(held_levels={"North": "large"}), {"dcs": [1, 2]})
    points = sweep(TINY, plan.points(), plan.scenario)
    assert Curves(plan, points).open_dcs().layout.yaxis.ticktext == ("South",)
    assert steady_note(points).endswith(": North.")


def test_each_targets_share_can_be_swept_and_the_others_stay():
    quick, punctual = ServiceTarget(0.5, within_days=1), ServiceTarget(0.5)
    scenario = Scenario(delay_penalty=0, service_targets=[punctual, quick])
    plan = Plan(TINY, scenario, {"target_share_2": [0.5, 0.8, 0.9]})
    points = sweep(TINY, plan.points(), scenario)
    assert points[1].scenario.service_targets == (quick, ServiceTarget(0.8))
    assert [point.design is None for point in points] == [False, False, True]  # Dale is always late
    assert sweep_title(plan) == "Sensitivity to service target, on time"
    both = scenario_at(scenario, {"target_share": 0.1, "target_share_2": 0.2})
    assert both.service_targets == (ServiceTarget(0.1, within_days=1), ServiceTarget(0.2))
    assert [name for name in TARGET_SHARES if has_effect(name, plan.applied)] == [
        *TARGET_SHARES[:2]
    ]
    assert not plan.holds_for(TINY, Scenario())
    with pytest.raises(InputError, match="has 2 service targets"):
        scenario_at(scenario, {"target_share_3": 0.5})


def test_a_count_may_come_as_a_whole_float_as_it_does_from_the_command_line():
    assert scenario_at(Scenario(), {"max_site_changes": 2.0}).max_site_changes == 2
    with pytest.raises(InputError, match="whole number"):
        scenario_at(Scenario(), {"max_site_changes": 2.5})
