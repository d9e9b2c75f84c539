"""Payback, stock by product and service targets, on figures worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from locinv import Design, InputError, Scenario, price, solve
from locinv.analysis.comparison import Case
from locinv.analysis.payback import has_one_off_costs, payback, payback_sentence
from locinv.analysis.product_stock import stock_by_product, understatement
from locinv.analysis.targets import (
    coverage,
    share_reached,
    target_cost,
    target_cost_sentence,
    without_targets,
)
from locinv.charts.coverage import coverage_chart
from locinv.model import Products, ServiceTarget
from locinv.model.today import todays_design
from locinv.report.product_tables import product_table
from tests.tiny import ALL_NORTH, SPLIT, TINY

MOVING = replace(
    TINY,
    customers=replace(TINY.customers, current_dc=("North",) * 4),
    dcs=replace(TINY.dcs, opening_cost=np.array([999.0, 190.0]), closing_cost=np.array([70.0, 9])),
)
FAMILIES = replace(
    TINY,
    products=Products(("Jam", "Tea"), np.array([3.0, 1]), np.array([36.0, 64]), np.array([1.0, 1])),
)


def test_the_saving_before_the_one_off_cost_pays_it_back():
    assert todays_design(MOVING) == ALL_NORTH
    today, pricing = price(MOVING, ALL_NORTH), price(MOVING, SPLIT)
    assert (today.costs.opening, pricing.total_cost) == (0, pytest.approx(22_780 + 190 / 5))
    found = payback(MOVING, pricing, today)
    assert found.changes == (("South", True, 190),)
    assert (found.yearly_saving, found.years) == pytest.approx((95.17, 190 / 95.17), rel=1e-3)
    assert "190 once. Before that, 95 a year is saved: payback in 24 months" in payback_sentence(
        MOVING, found
    )


def test_a_design_that_saves_nothing_never_pays_back_and_one_without_today_cannot_say():
    south = Design(dict.fromkeys(TINY.customers.ids, "South"), {"South": "large"})
    found = payback(MOVING, price(MOVING, south), price(MOVING, ALL_NORTH))
    assert (found.one_off_cost, found.years) == (190 + 70, math.inf)
    assert "never pays back" in payback_sentence(MOVING, found)
    assert payback(MOVING, price(MOVING, south), None).years is None
    assert (has_one_off_costs(MOVING), has_one_off_costs(TINY)) == (True, False)


def test_an_existing_dc_with_no_customers_is_part_of_todays_network():
    both = replace(MOVING, dcs=replace(MOVING.dcs, existing=np.array([True, True])))
    assert todays_design(both).levels == {"North": "large", "South": "small"}


def test_stock_by_product_adds_up_to_the_designs():
    pricing = price(FAMILIES, SPLIT)
    stock = stock_by_product(FAMILIES, pricing)
    assert stock.safety_stock == pytest.approx(np.outer([200, 120], [0.6, 0.8]))
    assert stock.cycle_stock == pytest.approx(np.outer([150, 100], [0.75, 0.25]))
    assert understatement(FAMILIES, pricing) == pytest.approx((448, 320, 1792, 1280))
    row = product_table(FAMILIES, stock.at(1)).iloc[1].tolist()
    assert row == ["South", "Tea", 400, 25, pytest.approx(96), pytest.approx(4 * 121)]

    dear = replace(FAMILIES, products=replace(FAMILIES.products, holding_factor=np.array([0.5, 3])))
    costs = (pricing := price(dear, SPLIT)).costs
    held = stock_by_product(dear, pricing).holding_cost.sum()
    assert held == pytest.approx(costs.cycle_stock + costs.safety_stock)
    with pytest.raises(InputError, match="no products table"):
        stock_by_product(TINY, price(TINY, SPLIT))


def test_demand_by_days_and_by_distance():
    pricing = price(TINY, SPLIT)
    days, km = coverage(TINY, pricing, "days"), coverage(TINY, pricing, "km")
    assert (days.limit.tolist(), days.share.tolist()) == ([1, 2], [4500 / 5200, 1])
    assert km.limit == pytest.approx([100, 100 * 2**0.5, 200])
    assert km.share * 5200 == pytest.approx([2500, 4500, 5200])
    assert share_reached(TINY, pricing, ServiceTarget(1, within_km=100)) == pytest.approx(25 / 52)
    assert coverage(replace(TINY, coordinates=None), pricing, "km") is None


def test_the_chart_shows_distances_and_targets_in_the_datas_unit():
    in_miles = replace(TINY, settings=replace(TINY.settings, display_distance="mi"))
    instance = Scenario(service_targets=[{"share": 0.4, "within_km": 160.9344}]).apply(in_miles)
    curves = {"Ours": coverage(instance, price(instance, SPLIT), "km")}
    line, target = coverage_chart(instance, curves, "km").data
    assert line.x[1] == pytest.approx(62.137, rel=1e-4)
    assert (target.x[0], target.y[0]) == pytest.approx((100, 0.4))
    assert target.hovertext == ("Target: 40% of demand within 100 mi",)


@pytest.mark.parametrize(("share", "cost"), [(0.6, 0), (0.8, (22_780 - 1400) - (22_875.17 - 2800))])
def test_a_target_costs_what_the_best_design_without_it_saves(share, cost):
    scenario = Scenario(delay_penalty=0, service_targets=[{"share": share, "within_days": 1}])
    case, free = (
        Case.solved(s, solve(s.apply(TINY), gap=0)) for s in (scenario, without_targets(scenario))
    )
    assert target_cost(case, free) == pytest.approx((cost, cost, cost), abs=0.1)
    assert ("costs nothing" in target_cost_sentence(case, free)) == (cost == 0)
