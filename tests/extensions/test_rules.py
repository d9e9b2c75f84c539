"""The new scenario changes, and what is said when they cannot be kept."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from locinv import InputError, Scenario, price, solve
from locinv.data.export.serialisation import from_bytes, to_bytes
from locinv.data.generate import generate
from locinv.model import Inbound, Rates, ServiceTarget, Suppliers, explain_infeasibility
from locinv.model.allowed import allowed_in
from locinv.solvers.grouping import groups_of
from locinv.solvers.lanes import all_lanes, likely_lanes
from locinv.solvers.limits import Limits
from locinv.solvers.reachable import most_reachable
from tests.extensions.by_hand import Study
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns

TODAY = replace(TINY, customers=replace(TINY.customers, current_dc=("North",) * 4))
# The plant's terms are the sample's. The port, for South alone, is cheaper but four times as slow.
SUPPLIED = replace(
    TINY,
    suppliers=Suppliers(("Plant", "Port")),
    inbound=Inbound(
        np.array([0, 0, 1]),
        np.array([0, 1, 1]),
        *np.array([[1, 1, 0.5], [20, 20, 20], [14.6, 14.6, 58.4]]),
    ),
)
BANDS = Rates(np.array([100.0, 250.0]), np.array([1.0, 2.0]), np.array([1.0, 3.0]))
BY_BANDS = replace(TINY, lanes=None, rates=BANDS)


def test_a_supplier_trades_inbound_cost_against_safety_stock():
    result = solve(SUPPLIED)
    assert result.design == replace(SPLIT, suppliers={"North": "Plant", "South": "Port"})
    assert result.total_cost == pytest.approx(22_780 - 0.5 * 1600 + 4 * 120)
    assert solve(tiny(SUPPLIED, variability_scale=2)).design.suppliers.get("South") != "Port"
    assert solve(tiny(SUPPLIED, suppliers_off=["Port"])).total_cost == pytest.approx(22_780)
    (fault,) = price(tiny(SUPPLIED, suppliers_off=["Port"]), result.design).violations
    assert fault.message == "South buys from Port, which is switched off."


def test_a_band_includes_its_end_and_the_minimum_charge_lifts_small_deliveries():
    assert price(BY_BANDS, SPLIT).customers.outbound_cost.tolist() == [1600, 4000, 900, 1400]
    assert {fault.kind for fault in price(BY_BANDS, ALL_NORTH).violations} == {"lane"}
    sized = with_columns(BY_BANDS, delivery_size=[10, 10, 100, 5])
    _ = sized.routes  # which the copy must not take over
    charged = sized.changed(settings=replace(TINY.settings, min_charge=15))
    assert price(charged, SPLIT).customers.outbound_cost.tolist() == [2400, 4000, 900, 2100]
    assert charged.routes.unit_cost.min() == 1 < charged.routes.unit_cost[0] == 1.5


def test_a_new_site_does_not_exist_yet_and_has_its_own_distance_from_the_suppliers():
    data = generate(12, 4, seed=1, style="study")
    like = data.dcs.ids[np.argmax(data.existing)]
    site = {"dc": "At the plant", "like": like, "lat": 38.25, "lon": -85.76}
    instance = Scenario(new_sites=[site], lead_time_scale=2).apply(data)
    assert instance.existing.tolist() == [*data.existing, False]
    assert (instance.supply.inbound_cost[-1, 0], instance.supply.lead_time_days[-1, 0]) == (0, 20)


def test_site_changes_count_from_a_kept_network_if_there_is_one():
    assert solve(tiny(TODAY, max_site_changes=0)).design == ALL_NORTH
    assert solve(tiny(TODAY, max_site_changes=1)).design == SPLIT
    assert solve(tiny(TODAY, max_site_changes=0, kept_levels=SPLIT.levels)).design == SPLIT


def test_a_note_says_why_a_dc_that_ships_nothing_stays_open():
    both = replace(TINY, dcs=replace(TINY.dcs, existing=np.array([True, True])))
    pins = dict.fromkeys(TINY.customers.ids, "North")
    assert solve(tiny(with_columns(both, closing_cost=14_000), pins=pins)).design == ALL_NORTH
    assert solve(tiny(with_columns(both, closing_cost=16_000), pins=pins)).notes == (
        "South ships nothing. It stays open because closing it costs more.",
    )
    assert solve(tiny(both, pins=pins, max_site_changes=0)).notes == (
        "South ships nothing, but closing it would be a site change.",
    )


@pytest.mark.parametrize(
    ("data", "changes", "cause"),
    [
        (TINY, {"max_site_changes": 0}, "no DC exists yet"),
        (TODAY, {"max_site_changes": 0, "force_open": ["South"]}, "but 1 must: South"),
        (TODAY, {"max_site_changes": 0, "min_dcs": 2}, "it takes 1 to go from the 1 existing DC"),
        (TODAY, {"max_site_changes": 0, "demand_scale": 1.5}, "the existing DCs can handle 6,000"),
        (SUPPLIED, {"suppliers_off": ["Plant", "Port"]}, "Every supplier is switched off"),
        (SUPPLIED, {"suppliers_off": ["Plant"], "force_open": ["North"]}, "no supplier can send"),
        (replace(BY_BANDS, rates=BANDS.take(np.array([0]))), {}, "the rates end at 100 km"),
        (TINY, {"service_targets": [{"share": 0.9, "within_days": 1}]}, "only 86.5% has a DC"),
    ],
)
def test_a_cause_that_shows_without_solving_is_named(data, changes, cause):
    assert cause in " ".join(explain_infeasibility(tiny(data, **changes)))


def test_a_target_that_conflicts_with_another_rule_says_what_can_be_reached():
    result = solve(tiny(max_dcs=1, service_targets=[{"share": 0.8, "within_days": 1}]))
    assert result.infeasible_because == (
        "These 2 rules conflict: “at most 1 DC” (max_dcs) and “80% of demand within 1 day”. "
        "Drop any one of them, and the others can be kept.",
        "The most that can be reached is 69.2% of demand within 1 day.",
    )


@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_the_most_that_can_be_reached_is_that_of_enumeration(rule):
    limits, wish = Limits(math.inf, 0, 2000, 1, lambda: False), {"share": 1, "within_km": 45}
    for seed in range(12):
        study = Study(seed, rule)
        most = max((study.share_within(wish, each) for _, each in study.designs()), default=None)
        found = most_reachable(study.instance(), ServiceTarget(**wish), limits)
        assert (found is None) == (most is None), seed
        if found is not None:
            assert found.share == pytest.approx(study.share_within(wish, found.design.assignment))
            assert most - 1e-3 <= found.share <= most + 1e-9 <= found.at_most + 2e-9, seed


def test_the_floor_under_unlisted_lanes_holds_when_a_farther_band_is_cheaper():
    data = generate(300, 40, seed=2, style="study")
    rates = Rates(np.array([300.0, 900, 2500]), np.array([9.0, 30, 2]), np.array([3.0, 5, 1]))
    instance = replace(data, rates=rates)
    allowed = allowed_in(instance)
    some = likely_lanes(instance, allowed, groups_of(instance, allowed, 32), 8, np.array([0]))
    every, listed = all_lanes(instance, allowed).cost, some.rows(np.arange(300))
    assert np.array_equal(listed[np.isfinite(listed)], every[np.isfinite(listed)])
    cheapest_unlisted = np.where(np.isfinite(listed), np.inf, every).min(axis=1)
    assert (some.unlisted <= cheapest_unlisted * (1 + 1e-12)).all()
    assert np.median(some.unlisted / cheapest_unlisted) > 0.5


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"service_targets": [{"share": 95}]}, "from 0 to 1, such as 0.95, not 95"),
        ({"service_targets": [{"within_days": 2}]}, "needs a share"),
        ({"service_targets": {"share": 0.9}}, "must be a list"),
        ({"service_targets": [{"share": 0.9, "days": 2}]}, "no 'days'"),
        ({"service_targets": [{"share": 0.9, "within_km": -1}]}, "within_km .* 0 or more"),
        ({"service_targets": [{"share": 1, "within_km": 1, "within_days": 1}]}, "give two"),
        ({"service_targets": [{"share": 1, "within_km": n} for n in range(13)]}, "not 13"),
        ({"service_targets": [{"share": 0.9, "within_km": 5}]}, "needs distances"),
        ({"max_site_changes": -1}, "max_site_changes must be a whole number"),
        ({"suppliers_off": ["Mill"]}, "lacks: supplier Mill"),
    ],
)
def test_a_bad_change_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        tiny(replace(SUPPLIED, coordinates=None), **changes)


def test_everything_survives_storage_and_a_trip_to_a_worker():
    for seed in (3, 4):
        instance = Study(seed, "storage").instance()
        assert from_bytes(to_bytes(instance)) == instance
    costs = price(with_columns(closing_cost=5), SPLIT).costs
    assert pickle.loads(pickle.dumps(costs))._asdict() == costs._asdict()
    assert (len(costs), len(price(TINY, SPLIT).costs)) == (8, 7)
