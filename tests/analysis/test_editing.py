from dataclasses import replace

import pytest

from locinv import InputError, Result, Scenario, price
from locinv.analysis.best import best_of
from locinv.analysis.changes import changes_of
from locinv.analysis.editing import (
    fitted,
    freedom_of,
    simplified,
    with_freedom,
    with_level_figure,
    with_levels,
    with_status,
)
from locinv.model import LevelEdit
from locinv.model.today import todays_design
from tests.model.test_scenario import EVERY_CHANGE, MAP_CHANGES
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns


def served_today_by(*dcs, instance=TINY):
    return replace(instance, customers=replace(instance.customers, current_dc=dcs))


def test_a_new_status_replaces_the_old_wishes_for_that_dc_alone():
    before = Scenario(force_open=("North", "South"), held_levels={"North": "large"})
    assert with_status(before, "North", "open") == before
    assert with_status(before, "North", "candidate") == Scenario(force_open=("South",))
    closed = with_status(before, "North", "closed")
    assert closed == Scenario(force_open=("South",), force_closed=("North",))


def test_a_typed_rent_is_the_rent_in_force_and_the_other_levels_follow():
    doubled = Scenario(fixed_cost_scale=2)
    dearer = with_level_figure(doubled, TINY, "North", "small", "fixed_cost", 12_000)
    assert dearer.apply(TINY).levels.fixed_cost.tolist() == [12_000, 15_000, 6000, 10_000]
    assert with_level_figure(dearer, TINY, "North", "small", "fixed_cost", 8000) == doubled


def test_a_capacity_with_no_limit_can_be_given_one():
    unlimited = with_columns(capacity=float("inf"))
    limited = with_level_figure(Scenario(), unlimited, "South", "large", "capacity", 900)
    assert limited.level_edits == (("South", "large", 900, 5000),)


@pytest.mark.parametrize("kept", [None, SPLIT])
@pytest.mark.parametrize("freedom", ["nothing", "customers", "sites"])
def test_the_switch_reads_as_it_was_set_and_leaves_nothing_behind(freedom, kept):
    scenario = with_freedom(Scenario(), freedom, kept)
    assert freedom_of(scenario) == freedom
    assert simplified(scenario, TINY) == scenario
    assert with_freedom(scenario, "everything", kept) == Scenario()


def test_an_exact_number_of_dcs_is_one_change():
    (change,) = changes_of(three := Scenario(min_dcs=3, max_dcs=3))
    assert (str(change), change.taken_from(three)) == ("Number of DCs: 3", Scenario())


def test_restoring_a_level_removes_its_edit():
    edited = with_levels(Scenario(), TINY, [LevelEdit("North", "small", 1.0, 4000.0)])
    assert edited.apply(TINY).levels.capacity[0] == 1
    assert with_levels(edited, TINY, [LevelEdit("North", "small", 4000.0, 4000.0)]) == Scenario()


def test_a_fitted_scenario_keeps_all_that_the_data_still_has():
    scenario = Scenario(
        z=1.0,
        levels_off=("huge",),
        level_edits=(("North", "huge", 1, 1), ("Gone", "small", 1, 1)),
        force_open=("Gone",),
        force_closed=("South", "Lost"),
        held_levels={"North": "huge"},
        pins={"Ash": "North", "Birch": "Gone", "Nobody": "North"},
    )
    assert fitted(scenario, TINY) == Scenario(z=1.0, force_closed=("South",), pins={"Ash": "North"})


def test_each_listed_change_can_be_taken_back_alone_until_none_is_left():
    for scenario in (EVERY_CHANGE, MAP_CHANGES):
        while changes := changes_of(scenario):
            scenario = changes[-1].taken_from(scenario)
            assert changes_of(scenario) == changes[:-1]
        assert simplified(scenario, TINY) == Scenario()


def test_changes_to_many_customers_or_dcs_are_listed_as_few():
    scenario = Scenario(pins=dict.fromkeys("abcd", "X") | {"e": "Y"}, force_closed=[*"ABCDEFG"])
    assert [*map(str, changes_of(scenario))] == [
        "Closed: A, B, C, D, E and 2 more",
        "Assigned: a and 3 more to X",
        "Assigned: e to Y",
    ]


def test_a_new_site_that_no_longer_fits_goes_with_all_that_names_it():
    fit = fitted(MAP_CHANGES, TINY)  # which has a lanes table and no groups
    assert fit == replace(MAP_CHANGES, new_sites=(), dc_capacity_scales={}, group_demand_scales={})
    assert fitted(MAP_CHANGES, replace(TINY, lanes=None)).dc_capacity_scales == {"East": 2}
    assert fitted(Scenario(may_change="customers"), TINY) == Scenario()


def test_todays_dcs_get_the_cheapest_level_that_holds_their_load():
    assert todays_design(TINY) is None
    split = served_today_by("North", "North", "South", "South")
    assert todays_design(split) == SPLIT
    assert todays_design(served_today_by(*["North"] * 4)) == ALL_NORTH
    large_is_cheap = with_columns(split, fixed_cost=[4000, 10, 4000, 5000])
    assert todays_design(large_is_cheap).levels == {"North": "large", "South": "small"}


def test_an_overloaded_dc_of_today_is_at_its_largest_and_flagged():
    grown = tiny(served_today_by(*["North"] * 4), demand_scale=2)
    assert todays_design(grown) == ALL_NORTH
    assert [fault.kind for fault in price(grown, ALL_NORTH).violations] == ["capacity"]
    with pytest.raises(InputError, match="North is in use today"):
        todays_design(tiny(grown, levels_off=("small", "large")))


def test_results_merge_only_for_the_same_instance():
    cheap, dear = sorted((SPLIT, ALL_NORTH), key=lambda design: price(TINY, design).total_cost)
    earlier, later = Result(TINY, "exact", cheap, 300.0), Result(TINY, "heuristic", dear, 200.0)
    merged = best_of(earlier, later)
    assert (merged.method, merged.design, merged.lower_bound) == ("heuristic", cheap, 300.0)
    assert best_of(earlier, Result(TINY, "heuristic", None)).design == cheap
    assert best_of(replace(earlier, instance=tiny(z=1.0)), later) is later
