import json
from dataclasses import fields, replace

import numpy as np
import pytest

from locinv import InputError, Scenario, price, read
from locinv.model import Constraints, Settings, z_of
from locinv.resources import SAMPLE_DATA
from tests.tiny import SPLIT, TINY, tiny

EVERY_CHANGE = Scenario(
    "Everything",
    delay_penalty=0,
    z=1.5,
    capacity_rule="storage",
    capacity_scale=2,
    levels_off=("large",),
    level_edits=(("North", "small", 4500, 4100),),
    demand_scale=1.1,
    variability_scale=0.9,
    transport_cost_scale=1.2,
    fixed_cost_scale=0.8,
    holding_cost_scale=1.3,
    lead_time_scale=0.5,
    promised_days_shift=-1,
    force_open=("North",),
    force_closed=("South",),
    held_levels={"North": "small"},
    pins={"Ash": "North"},
    min_dcs=1,
    max_dcs=2,
    max_transit_days=3,
)
# The changes that need groups, lanes by distance or a network to keep.
MAP_CHANGES = Scenario(
    outbound_cost_scale=1.1,
    inbound_cost_scale=0.9,
    group_demand_scales={"West": 1.2},
    customer_demand_scales={"Dale": 0},
    dc_fixed_cost_scales={"North": 1.5},
    dc_capacity_scales={"East": 2},
    new_sites=[{"dc": "East", "x": 500, "y": 0, "like": "South"}],
    may_change="nothing",
    kept_levels=SPLIT.levels,
    kept_assignment=SPLIT.assignment,
)


@pytest.mark.parametrize(
    ("change", "costs"),
    [
        ({"delay_penalty": 0}, {"delay": 0}),
        ({"z": 1}, {"safety_stock": 640}),
        ({"variability_scale": 2}, {"safety_stock": 2560}),
        ({"lead_time_scale": 4}, {"safety_stock": 2560}),
        ({"fixed_cost_scale": 2}, {"fixed": 14_000}),
        ({"level_edits": [("South", "small", 2000, 1)]}, {"fixed": 4001}),
        ({"dc_fixed_cost_scales": {"South": 2}, "fixed_cost_scale": 2}, {"fixed": 20_000}),
        ({"outbound_cost_scale": 2}, {"outbound": 11_800}),
        (
            {"inbound_cost_scale": 8.5},
            {"inbound": 45_900, "ordering": 300, "cycle_stock": 2000},
        ),
        ({"promised_days_shift": 1}, {"delay": 0}),
        ({"promised_days_shift": -9}, {"delay": 2 * (4500 + 2 * 700)}),
        (
            {"holding_cost_scale": 4},
            {"inbound": 6000, "ordering": 1200, "cycle_stock": 2000, "safety_stock": 5120},
        ),
        (
            {"transport_cost_scale": 8.5},  # makes p + g four times as much, so Q doubles
            {"outbound": 50_150, "inbound": 45_900, "ordering": 300, "cycle_stock": 2000},
        ),
        (
            {"demand_scale": 4},
            {"outbound": 23_600, "inbound": 21_600, "delay": 5600}
            | {"ordering": 1200, "cycle_stock": 2000, "safety_stock": 5120},
        ),
    ],
)
def test_a_change_moves_the_costs_it_should_and_no_others(change, costs):
    assert price(tiny(**change), SPLIT).costs == pytest.approx(
        price(TINY, SPLIT).costs._replace(**costs)
    )


def test_transport_costs_scale_for_lanes_from_distance_too():
    by_distance = replace(TINY, lanes=None)
    before = by_distance.routes.unit_cost
    assert tiny(by_distance, transport_cost_scale=3).routes.unit_cost == pytest.approx(3 * before)


def test_demand_scales_multiply_on_mean_and_deviation_alike():
    grouped = replace(TINY, customers=replace(TINY.customers, group=("West", "West", "", "East")))
    scales = {"group_demand_scales": {"West": 2}, "customer_demand_scales": {"Ash": 3, "Dale": 0}}
    customers = tiny(grouped, demand_scale=0.5, **scales).customers
    assert customers.demand == pytest.approx([4800, 2000, 450, 0])
    assert np.sqrt(customers.variance) == pytest.approx([900, 400, 120, 0])
    with pytest.raises(InputError, match="lacks: group West"):
        tiny(**scales)


def test_a_dcs_capacity_scales_at_all_its_levels():
    levels = tiny(dc_capacity_scales={"South": 1.5}, capacity_scale=2).levels
    assert levels.capacity == pytest.approx([8000, 12_000, 6000, 18_000])


def test_a_service_level_is_another_way_to_give_z():
    scenario = Scenario(service_level=0.99)
    assert scenario == Scenario(z=z_of(0.99)) == replace(Scenario(), service_level=0.99)
    assert scenario.service_level == pytest.approx(0.99)
    assert (replace(scenario, z=1.0).z, replace(scenario, z=None)) == (1.0, Scenario())


def test_levels_are_edited_then_scaled_and_switched_off():
    levels = EVERY_CHANGE.apply(TINY).levels
    assert levels.name == ("small", "small")
    assert levels.capacity == pytest.approx([9000, 4000])
    assert levels.fixed_cost == pytest.approx([3280, 2400])


def test_constraints_and_status_reach_the_instance():
    applied = EVERY_CHANGE.apply(TINY)
    assert applied.constraints == Constraints({"Ash": "North"}, {"North": "small"}, 1, 2, 3)
    assert applied.dcs.status == ("open", "closed")
    assert applied.settings.capacity_rule == "storage"


def test_a_scenario_overrides_the_status_in_the_data():
    data = replace(TINY, dcs=replace(TINY.dcs, status=("closed", "open")))
    assert tiny(data, force_open=["North"], force_closed=["South"]).dcs.status == ("open", "closed")
    assert tiny(data, held_levels={"North": "small"}).dcs.status == ("open", "open")


def test_the_instance_is_never_altered():
    assert EVERY_CHANGE.apply(TINY).fingerprint != TINY.fingerprint
    fresh = read(SAMPLE_DATA / "tiny")
    assert price(TINY, SPLIT).costs == price(fresh, SPLIT).costs
    assert Scenario().apply(TINY) == fresh
    with pytest.raises(ValueError, match="read-only"):
        TINY.customers.demand[0] = 1


def test_every_change_survives_json():
    targets = [{"share": 0.9, "within_km": 300}, {"share": 1}]
    rules = Scenario(max_site_changes=0, suppliers_off=["Port"], service_targets=targets)
    saved = [json.dumps(s.to_dict(), allow_nan=False) for s in (EVERY_CHANGE, MAP_CHANGES, rules)]
    first, second, third = map(json.loads, saved)
    assert (Scenario.from_dict(third), third["service_targets"]) == (rules, targets)
    assert {*first, *second, *third} == {change.name for change in fields(Scenario)}
    assert (Scenario.from_dict(first), Scenario.from_dict(second)) == (EVERY_CHANGE, MAP_CHANGES)
    assert second["new_sites"] == [{"dc": "East", "x": 500, "y": 0, "like": "South"}]
    assert Scenario("As it is").to_dict() == {"name": "As it is"}


def test_the_name_and_the_order_of_changes_do_not_matter():
    assert Scenario("A", force_open=("b", "a")) == Scenario("B", force_open=["a", "b", "a"])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"force_open": ["North"], "force_closed": ["North"]}, "both open and closed"),
        ({"demand_scale": -1}, "demand_scale must be 0 or more"),
        ({"capacity_scale": np.inf}, "capacity_scale must be a finite number"),
        ({"z": np.nan}, "z must be a finite number"),
        ({"delay_penalty": "2"}, "delay_penalty must be a finite number"),
        ({"promised_days_shift": None}, "promised_days_shift must be a finite number"),
        ({"max_transit_days": -1}, "max_transit_days must be 0 or more"),
        ({"min_dcs": 1.5}, "min_dcs must be a whole number"),
        ({"max_dcs": 0}, "max_dcs must be a whole number, 1 or more"),
        ({"capacity_rule": "volume"}, "'throughput' or 'storage'"),
        ({"force_open": "North"}, "force_open must be a list"),
        ({"pins": {"Ash": 1}}, "pins must map identifiers"),
        ({"level_edits": [["North", "small"]]}, "level_edits must be rows"),
        ({"level_edits": [["North", "small", -1, 0]]}, "capacity of North at level small"),
        ({"group_demand_scales": {"West": -1}}, "factor for West in group_demand_scales"),
        ({"customer_demand_scales": ["Ash"]}, "must map identifiers, as text, to factors"),
        ({"may_change": "sites"}, "may_change must be one of 'nothing', 'customers'"),
        ({"kept_assignment": {"Ash": "North"}}, "uses North, which has no level"),
        ({"service_level": 0.9, "z": 1}, "Give only one"),
        ({"service_level": "high"}, "service_level must be a finite number"),
        ({"new_sites": {"dc": "A"}}, "must be a list of sites"),
        ({"new_sites": [{"dc": "A", "like": "B", "lat": 1}]}, "lat and lon or x and y"),
        ({"new_sites": [{"dc": 7, "like": "B", "x": 1, "y": 1}]}, "must be names"),
        ({"new_sites": [{"dc": "A", "like": "B", "lat": 91, "lon": 0}]}, "lat of A must be from"),
        ({"new_sites": [{"dc": "A", "like": "B", "x": "1", "y": 0}]}, "x of A must be a finite"),
        ({"new_sites": [{"dc": "A", "like": b, "x": 1, "y": 0} for b in "BC"]}, "Two new sites"),
        ({"name": 7}, "name must be text"),
        ({"growth": 2}, "no change 'growth'"),
    ],
)
def test_bad_changes_are_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        Scenario.from_dict(values)


def test_all_unknown_names_are_reported_at_once():
    with pytest.raises(InputError, match="DC West, customer Elm, level huge, level vast of North"):
        tiny(pins={"Elm": "West"}, levels_off=["huge"], held_levels={"North": "vast"})


@pytest.mark.parametrize("level", [0.49, 1, 97.5, np.nan])
def test_a_service_level_is_a_fraction_from_a_half(level):
    with pytest.raises(InputError, match="service_level must be"):
        z_of(level)


def test_settings_link_z_to_the_service_level_and_need_a_speed():
    assert Settings(z=z_of(0.9)).service_level == pytest.approx(0.9)
    with pytest.raises(InputError, match="km_per_day must be above 0"):
        Settings(km_per_day=0)


def test_numpy_numbers_are_held_as_pythons_own():
    given = {
        "max_site_changes": np.int64(1),
        "promised_days_shift": np.int64(-1),
        "z": np.float32(2),
        "level_edits": [("North", "small", np.int64(10), np.int64(5))],
    }
    assert json.loads(json.dumps(Scenario(**given).to_dict()))["promised_days_shift"] == -1
    assert type(Settings(payback_years=np.float64(3)).payback_years) is float
    assert type(Constraints(max_site_changes=np.int64(1)).max_site_changes) is int
