from dataclasses import replace

import pytest

from locinv import Design, InputError, solve
from locinv.model.kept_network import fixed_design
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny

# Birch and Cedar are each served by the wrong DC.
CROSSED = Design(
    {"Ash": "North", "Birch": "South", "Cedar": "North", "Dale": "North"}, SPLIT.levels
)
TODAY = replace(
    TINY, customers=replace(TINY.customers, current_dc=tuple(CROSSED.assignment.values()))
)


def best(data=TODAY, **changes):
    return solve(tiny(data, **changes), time_limit=2)


def test_each_step_lets_more_of_todays_network_change():
    assert best(may_change="nothing", fixed_cost_scale=9).design == CROSSED
    assert best(may_change="customers", fixed_cost_scale=9).design == SPLIT
    assert best(may_change="everything", fixed_cost_scale=9).design == ALL_NORTH


def test_a_kept_network_does_not_grow_with_demand():
    assert best(may_change="customers", demand_scale=1.2).status == "infeasible"
    resized = best(may_change="customers", demand_scale=1.2, held_levels={"South": "large"})
    assert resized.design.levels == {"North": "small", "South": "large"}


def test_a_network_in_which_nothing_may_change_is_known_even_when_it_overflows():
    assert fixed_design(tiny(TODAY, may_change="nothing", demand_scale=2)) == CROSSED
    assert fixed_design(tiny(TODAY, may_change="nothing", force_closed=["South"])) is None
    assert fixed_design(tiny(TODAY, may_change="customers")) is None


def test_what_the_scenario_names_changes_all_the_same():
    moved = best(may_change="nothing", pins={"Birch": "North", "Cedar": "South", "Dale": "South"})
    assert moved.design == SPLIT
    closed = best(may_change="nothing", force_closed=["South"], held_levels={"North": "large"})
    assert closed.design == ALL_NORTH


def test_a_given_network_takes_the_place_of_todays():
    given = {"may_change": "customers", "kept_levels": {"South": "large"}}
    assert best(**given).design.levels == best(TINY, **given).design.levels == {"South": "large"}
    assert best(**given, force_open=["North"]).design.levels == {"North": "small", "South": "large"}
    with pytest.raises(InputError, match="needs a network to keep"):
        tiny(may_change="customers")
