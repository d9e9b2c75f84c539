import math
from dataclasses import replace

import numpy as np
import pytest

from locinv import Design, InputError, price
from locinv.data.generate import generate
from locinv.model import Costs, Levels
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns, without_lanes


def test_the_tiny_sample_by_hand():
    pricing = price(TINY, SPLIT)
    assert pricing.costs == pytest.approx(Costs(7000, 5900, 5600, 600, 1000, 1280, 1400))
    assert pricing.total_cost == pytest.approx(22_780)
    assert pricing.dcs.policy.order_quantity == pytest.approx([300, 200])
    assert pricing.dcs.policy.safety_stock == pytest.approx([200, 120])
    assert pricing.dcs.policy.reorder_point == pytest.approx([344, 184])
    assert pricing.dcs.utilisation == pytest.approx([0.9, 0.8])
    assert pricing.customers.days_late == pytest.approx([0, 0, 0, 1])
    assert pricing.on_time_share == pytest.approx(4500 / 5200)
    assert pricing.feasible


def test_the_storage_rule_shrinks_an_order_to_the_room_left():
    pricing = price(tiny(capacity_rule="storage", capacity_scale=0.1), SPLIT)
    assert pricing.dcs.policy.order_quantity == pytest.approx([400 - 200, 200 - 120])
    assert pricing.costs.ordering == pytest.approx(30 * (18 + 20))
    assert pricing.costs.inbound == pytest.approx(5200 + 20 * (18 + 20))
    assert pricing.costs.cycle_stock == pytest.approx(4 * (100 + 40))
    assert pricing.dcs.utilisation == pytest.approx([1, 1])
    assert pricing.feasible, "yearly demand is not limited"


def objective(instance, design):
    """The paper's (1) term by term, with each order size found by search and not by formula."""
    customers, dcs, settings = instance.customers, instance.dcs, instance.settings
    lanes = instance.routes
    total = 0.0
    for dc, level in design.levels.items():
        j = dcs.ids.index(dc)
        n = instance.levels.row[j, level]
        own = [k for k, name in enumerate(customers.ids) if design.assignment[name] == dc]
        demand, variance = sum(customers.demand[own]), sum(customers.variance[own])
        safety = settings.z * math.sqrt(dcs.lead_time_days[j] / 365 * variance)
        most = instance.levels.capacity[n] - safety if settings.capacity_rule == "storage" else 1e7
        if most <= 0:
            return None
        size = np.geomspace(1e-3, most, 20_000)
        working = (dcs.order_cost[j] + dcs.shipment_cost[j]) * demand / size
        total += (working + dcs.holding_cost[j] * size / 2).min() + dcs.holding_cost[j] * safety
        total += instance.levels.fixed_cost[n] + dcs.inbound_cost[j] * demand
        for k in own:
            (lane,) = np.flatnonzero((lanes.dc == j) & (lanes.customer == k))
            late = max(lanes.transit_days[lane] - customers.promised_days[k], 0)
            total += customers.demand[k] * (lanes.unit_cost[lane] + settings.delay_penalty * late)
    return total


@pytest.mark.parametrize("style", ["paper", "geographic", "storage", "pooling"])
def test_random_designs_cost_what_the_paper_says(style):
    rng, compared = np.random.default_rng(1), 0
    for seed in range(15):
        instance = generate(9, 3, seed, style)
        ids, levels = instance.dcs.ids, instance.levels
        design = Design(
            {name: ids[rng.integers(3)] for name in instance.customers.ids},
            {ids[j]: levels.name[rng.choice(np.flatnonzero(levels.dc == j))] for j in range(3)},
        )
        pricing, expected = price(instance, design), objective(instance, design)
        if expected is None:
            assert not pricing.feasible
        else:
            compared += 1
            assert pricing.total_cost == pytest.approx(expected, rel=1e-6)
    assert compared >= 5


def test_costs_by_dc_and_by_customer_add_up_to_the_total():
    pricing = price(TINY, SPLIT)
    assert pricing.dcs.costs.sum(axis=1) == pytest.approx([13_200, 9580])
    assert pricing.customers.cost_to_serve.sum() == pytest.approx(22_780)
    assert pricing.customers.cost_to_serve[0] == pytest.approx(1600 + (13_200 - 3600) * 1600 / 3600)


@pytest.mark.parametrize(
    "free",
    [
        {"holding_cost": 0},
        {"order_cost": 0, "shipment_cost": 0},
        {"holding_cost": 0, "order_cost": 0, "shipment_cost": 0},
    ],
)
def test_free_holding_or_ordering_leaves_no_working_inventory_cost(free):
    costs = price(with_columns(**free), SPLIT).costs
    assert (costs.ordering, costs.cycle_stock, costs.inbound) == (0, 0, 5200)
    assert costs.safety_stock == pytest.approx(0 if "holding_cost" in free else 1280)


def test_free_holding_fills_the_room_under_the_storage_rule():
    pricing = price(tiny(capacity_rule="storage", holding_cost_scale=0), SPLIT)
    assert pricing.dcs.policy.order_quantity == pytest.approx([3800, 1880])
    assert pricing.costs.ordering == pytest.approx(30 * (3600 / 3800 + 1600 / 1880))


@pytest.mark.parametrize("certain", [{"variance": 0}, {"lead_time_days": 0}])
def test_no_uncertainty_needs_no_safety_stock(certain):
    assert price(with_columns(**certain), SPLIT).total_cost == pytest.approx(22_780 - 1280)


@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_no_demand_costs_only_the_open_dcs(rule):
    pricing = price(tiny(demand_scale=0, capacity_rule=rule), SPLIT)
    assert (pricing.total_cost, pricing.on_time_share, pricing.feasible) == (7000, 1, True)
    assert pricing.customers.cost_to_serve == pytest.approx([2000, 2000, 1500, 1500])


def test_an_open_dc_with_no_customers_pays_its_fixed_cost():
    idle = Design(ALL_NORTH.assignment, {"North": "large", "South": "small"})
    pricing = price(tiny(force_open=["South"]), idle)
    assert pricing.total_cost == pytest.approx(price(TINY, ALL_NORTH).total_cost + 3000)
    assert pricing.feasible


def test_dcs_may_differ_in_their_levels_and_a_larger_may_cost_less():
    capacity, cost = np.array([4000.0, 9000.0, 2000.0]), np.array([4000.0, 100.0, 3000.0])
    levels = Levels(np.array([0, 0, 1]), ("small", "large", "small"), capacity, cost)
    design = Design(SPLIT.assignment, {"North": "large", "South": "small"})
    assert price(replace(TINY, levels=levels), design).costs.fixed == 3100


def test_no_promise_means_no_delay():
    pricing = price(with_columns(promised_days=np.inf), ALL_NORTH)
    assert (pricing.costs.delay, pricing.on_time_share) == (0, 1)


def test_rounding_in_a_shifted_promise_makes_nobody_late():
    promised = tiny(with_columns(promised_days=2.3), promised_days_shift=-0.3)
    assert promised.customers.promised_days[3] < 2
    assert price(promised, SPLIT).on_time_share == 1


def test_a_dc_may_be_exactly_full_despite_rounding():
    instance = with_columns(demand=[0.1, 0.2, 0, 0], capacity=0.3)
    assert price(instance, SPLIT).feasible


ONLY_NORTH_OPEN = Design(SPLIT.assignment, {"North": "small"})


@pytest.mark.parametrize(
    ("instance", "design", "kind", "message"),
    [
        (tiny(capacity_scale=0.85), SPLIT, "capacity", "North ships 3,600 units a year"),
        (
            tiny(capacity_rule="storage", capacity_scale=0.06),
            SPLIT,
            "capacity",
            "South holds 120 units of safety stock with a capacity of 120",
        ),
        (without_lanes(("South", "Dale")), SPLIT, "lane", "no lane from South to Dale"),
        (TINY, ONLY_NORTH_OPEN, "closed", "South serves customers but is not open"),
        (tiny(demand_scale=0), ONLY_NORTH_OPEN, "closed", "South serves customers"),
        (tiny(force_closed=["South"]), SPLIT, "status", "South must be closed"),
        (tiny(force_open=["South"]), ALL_NORTH, "status", "South must be open"),
        (tiny(pins={"Cedar": "North"}), SPLIT, "pin", "Cedar must be served by North"),
        (tiny(held_levels={"North": "large"}), SPLIT, "level", "must be open at level large"),
        (tiny(min_dcs=2), ALL_NORTH, "count", "At least 2 DCs must open, not 1"),
        (tiny(max_dcs=1), SPLIT, "count", "At most 1 DCs may open, not 2"),
        (tiny(max_transit_days=2), ALL_NORTH, "transit", "North to Dale takes 3 days"),
    ],
)
def test_each_broken_rule_is_named_and_the_design_still_priced(instance, design, kind, message):
    pricing = price(instance, design)
    (violation,) = pricing.violations
    assert violation.kind == kind
    assert message in violation.message
    assert math.isfinite(pricing.total_cost)


def test_a_design_that_meets_every_constraint_exactly_is_feasible():
    instance = tiny(
        pins={"Dale": "South"},
        held_levels={"North": "small"},
        min_dcs=2,
        max_dcs=2,
        max_transit_days=2,
        capacity_scale=0.9,
    )
    assert price(instance, SPLIT).violations == ()


@pytest.mark.parametrize(
    ("design", "message"),
    [
        (Design({**SPLIT.assignment, "Ash": "West"}, SPLIT.levels), "uses DC West"),
        (Design({**SPLIT.assignment, "Elm": "North"}, SPLIT.levels), "serves customer Elm"),
        (Design({"Ash": "North", "Birch": "North", "Cedar": "South"}, SPLIT.levels), "Dale no DC"),
        (Design(SPLIT.assignment, {"North": "huge", "South": "small"}), "at level huge"),
    ],
)
def test_a_design_for_other_data_is_refused(design, message):
    with pytest.raises(InputError, match=message):
        price(TINY, design)
