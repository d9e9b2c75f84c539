from dataclasses import replace

import pytest

from locinv import Design, Result, solve, value_of_joint_model
from locinv.analysis.stress.findings import joint_findings
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns


def verdict(value):
    return joint_findings(value)[0].headline


def test_plain_facility_location_picks_one_dc_and_pays_for_the_delay():
    value = value_of_joint_model(solve(TINY))
    assert (value.result.design, value.plain.design) == (SPLIT, ALL_NORTH)
    assert value.plain_search.total_cost == 5000 + 7500 + 5200
    assert value.saving == pytest.approx(22_875.17 - 22_780, abs=0.01)
    assert verdict(value) == "Yes: it saves 95 a year, or 0.42%"
    assert "pays 1,400 more for late delivery" in joint_findings(value)[1].text


@pytest.mark.parametrize(
    ("design", "bound", "words"),
    [
        (SPLIT, 22_600, "Too close to call"),
        (SPLIT, None, "Too early to tell"),
        (ALL_NORTH, None, "both pick the same design"),
        (
            replace(SPLIT, levels={"North": "large", "South": "large"}),
            None,
            "not the best possible",
        ),
    ],
)
def test_the_verdict_claims_no_more_than_the_bounds_allow(design, bound, words):
    value = value_of_joint_model(Result(TINY, "by hand", design, bound))
    assert words in verdict(value)
    assert not value.clear


def test_the_plain_design_obeys_the_scenario():
    value = value_of_joint_model(solve(tiny(force_closed=["North"])))
    assert (value.same_design, value.saving) == (True, 0)


def test_under_the_storage_rule_the_plain_dcs_are_then_sized_for_their_stock():
    # All four need 233 units of safety stock, which leaves a small North room to order only 7.
    instance = with_columns(tiny(capacity_rule="storage"), capacity=[240, 600, 130, 600])
    value = value_of_joint_model(solve(instance))
    assert value.plain_search.design == Design(ALL_NORTH.assignment, {"North": "small"})
    assert (value.plain.design, value.resized) == (ALL_NORTH, ("North",))
    assert "That changed North." in joint_findings(value)[-1].text


def test_a_held_level_is_not_resized():
    instance = with_columns(tiny(capacity_rule="storage"), capacity=[240, 600, 130, 600])
    value = value_of_joint_model(solve(tiny(instance, held_levels={"North": "small"})))
    assert value.plain.design.levels["North"] == "small"
