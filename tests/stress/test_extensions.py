"""The stress tests and sweeps on data with suppliers, handling, products, rates and targets."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from locinv import Scenario, lose_each_dc, price, simulate, solve, value_of_joint_model
from locinv.analysis.comparison import Case
from locinv.analysis.narrative import story
from locinv.analysis.sensitivity import Plan
from locinv.analysis.stress.estimates import CHANCE
from locinv.analysis.stress.findings import joint_findings, loss_findings
from locinv.analysis.stress.simulation_findings import simulation_findings
from locinv.analysis.sweep import sweep
from locinv.analysis.targets import share_reached
from locinv.charts.comparison import site_grid, stacked_costs, waterfall
from locinv.charts.sweep import Curves
from locinv.data.generate import generate
from locinv.model import ServiceTarget
from locinv.report.scoreboard import scoreboard
from locinv.report.stress import stress_section
from locinv.report.sweeps import sweep_section

QUICK = {"iterations": 3, "threads": 1}


def study(seed=0, customers=9, dcs=4):
    return generate(customers, dcs, seed=seed, style="study")


def best_loss(instance, design, lost):
    """The least unserved demand, then the least cost, over every way to move its customers."""
    displaced = [k for k, dc in design.assignment.items() if dc == lost]
    outcomes = []
    for dcs in itertools.product(design.levels, repeat=len(displaced)):
        moved = dict(zip(displaced, dcs, strict=True))
        after = price(instance, replace(design, assignment=design.assignment | moved))
        if not any(broken.kind in ("capacity", "lane") for broken in after.violations):
            outcomes.append((round(after.dcs.demand[instance.dcs.row[lost]], 6), after.total_cost))
    return min(outcomes)


@pytest.mark.parametrize("seed", range(3))
def test_a_loss_is_reassigned_at_the_full_cost_and_says_what_becomes_of_the_target(seed):
    target = ServiceTarget(0.4, within_km=1500)
    instance = Scenario(min_dcs=3, max_dcs=3, service_targets=[target]).apply(study(seed, 8))
    result = solve(instance, **QUICK)
    losses = lose_each_dc(result)
    for loss in losses.ranked:
        found = loss.unserved_demand, result.total_cost + loss.extra_cost
        assert found == pytest.approx(best_loss(instance, result.design, loss.dc), rel=1e-4)
        reached = share_reached(instance, loss.pricing, target)
        assert loss.target_shares[0] <= reached + 1e-9
        assert loss.unserved or loss.target_shares[0] == pytest.approx(reached)
    assert any("40% of demand within" in text for _, text in loss_findings(losses))


def test_the_simulation_uses_the_suppliers_lead_time_and_does_not_pool_products():
    result = solve(study(), **QUICK)
    assert result.instance.mix.safety_stock > 1.3
    simulation = simulate(result, years=400)
    service, _, _, cost = simulation.network
    assert service.covers(result.instance.settings.service_level, CHANCE)
    assert service.margin < 0.01
    # The cost differs from the plan's by just the holding of the extra stock.
    holding = result.instance.dcs.holding_cost * result.instance.mix.cycle_holding
    extra = sum(
        holding[result.instance.dcs.row[name]] * (dc.returned_stock + dc.backorders)
        for name, dc in simulation.dcs.items()
    )
    assert cost.covers(cost.predicted + extra, CHANCE)
    assert any("products" in headline for headline, _ in simulation_findings(simulation))


def test_plain_facility_location_ignores_only_stock_and_delay():
    instance = study()
    instance = replace(instance, inbound=instance.supply.as_table())
    value = value_of_joint_model(solve(Scenario(max_site_changes=1).apply(instance), **QUICK))
    seen, whole = value.plain_search.costs, value.plain.pricing
    freight = whole.dcs.option.inbound_cost @ whole.dcs.demand
    assert (seen.inbound, seen.ordering, seen.safety_stock) == (pytest.approx(freight), 0, 0)
    assert seen.handling > 0
    assert value.plain.design.suppliers == value.plain_search.design.suppliers != {}
    assert joint_findings(value)
    assert stress_section(value).blocks


def test_a_sweep_of_a_targets_share_is_the_curve_of_cost_against_service():
    instance, target = study(1, 30, 12), ServiceTarget(0.5, within_km=900)
    plan = Plan(
        instance,
        Scenario(service_targets=[target]),
        {"target_share": np.linspace(0, 1, 11).tolist()},
    )
    points = sweep(instance, plan.points(), plan.scenario, **QUICK)
    costs = [point.cost for point in points]
    assert costs == sorted(costs)
    met = [point for point in points if point.design]
    assert met[0].cost < met[-1].cost < costs[-1] == np.inf
    for point in met:
        assert share_reached(instance, point.pricing, target) >= point.parameters["target_share"]

    curves = Curves(plan, points)
    assert "within" in curves.total_cost().layout.xaxis.title.text
    assert sum(np.array(bar.y) for bar in curves.by_category().data) == pytest.approx(
        costs[: len(met)]
    )
    assert "no design exists" in sweep_section(plan, points).blocks[0]


def test_a_comparison_shows_every_cost_supplier_and_target():
    instance = study(1, 30, 8)
    first = Case.solved(Scenario(), solve(instance, **QUICK))
    lon, lat = instance.customers.location[0].tolist()
    changed = Scenario(
        "Other",
        suppliers_off=[next(iter(first.design.suppliers.values()))],
        service_targets=[{"share": 0.6, "within_km": 700}],
        new_sites=[{"dc": "New", "like": instance.dcs.ids[0], "lat": lat, "lon": lon}],
        force_open=("New", *first.design.levels),
    )
    cases = [first, Case.solved(changed, solve(changed.apply(instance), **QUICK))]
    bars = stacked_costs([(case.name, case.pricing) for case in cases]).data[:-1]
    assert sum(np.array(bar.x) for bar in bars) == pytest.approx([case.cost for case in cases])
    assert sum(waterfall(*cases).data[0].x[1:-1]) == pytest.approx(cases[1].cost - first.cost)
    assert "New" in site_grid(cases).layout.yaxis.ticktext
    assert all(
        row in scoreboard(cases) for row in ("Suppliers used", "One-off", "Delivered within")
    )
    assert "Now supplies" in " ".join(story(*cases))
