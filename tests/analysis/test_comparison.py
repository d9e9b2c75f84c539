from dataclasses import replace

import pytest

from locinv import Design, Result, Scenario, read, solve
from locinv.analysis.comparison import (
    Case,
    Flow,
    cost_change,
    difference,
    differing_inputs,
    kept_network,
    site_choices,
)
from locinv.analysis.examples import example_scenarios
from locinv.analysis.narrative import keeping, safe_sites, story, verdict
from locinv.analysis.resolving import same_sites, solve_each
from locinv.resources import SAMPLE_DATA

TINY = read(SAMPLE_DATA / "tiny")
BOTH = Design(
    {"Ash": "North", "Birch": "North", "Cedar": "South", "Dale": "South"},
    {"North": "small", "South": "small"},
)
NORTH = Design(dict.fromkeys(TINY.customers.ids, "North"), {"North": "large"})


def case(design, bound=None, name="A", **changes):
    scenario = Scenario(name, **changes)
    return Case.solved(scenario, Result(scenario.apply(TINY), "heuristic", design, bound))


def never():
    return False


def test_a_difference_lists_closures_resizes_and_flows():
    change = difference(BOTH, NORTH, TINY)
    assert (change.opened, change.closed) == ((), ("South",))
    assert change.resized == {"North": ("small", "large")}
    assert change.flows == (Flow("South", "North", ("Cedar", "Dale"), 1600),)
    assert difference(NORTH, BOTH, TINY).opened == ("South",)


@pytest.mark.parametrize(
    ("reference_bound", "other_bound", "real"),
    [(22_780, 23_479, True), (20_000, 22_781, True), (22_780, 22_779, False), (None, None, False)],
)
def test_a_rise_is_real_only_if_the_dearer_bound_clears_the_cheaper_cost(
    reference_bound, other_bound, real
):
    cheap, dear = case(BOTH, reference_bound), case(BOTH, other_bound, "B", delay_penalty=3)
    assert cost_change(cheap, dear).found == pytest.approx(700)
    for pair in ((cheap, dear), (dear, cheap)):
        assert cost_change(*pair).real is real
        assert ("is real" in verdict(*pair)) is real
        assert ("too close to call" in verdict(*pair)) is not real
        assert ("too close to call" in story(*pair)[0]) is not real


def test_a_saving_on_a_given_network_is_real_without_any_bound():
    today = Case(Scenario("Today"), TINY, NORTH)
    assert cost_change(today, case(BOTH)).real


def test_the_story_of_a_closure():
    closed = case(NORTH, 22_870, name="B", force_closed=("South",))
    assert story(case(BOTH), closed) == [
        "“B” costs 95 a year (0.42%) more than “A”.",
        "The largest rise is in outbound transport (+1,600), and the largest fall is in fixed "
        "costs (−2,000).",
        "Closes South. Resizes North from small to large.",
        "2 customers change DC, with 30.8% of demand.",
    ]
    assert "not possible. South must be closed." in keeping(case(BOTH), closed)
    assert same_sites(case(BOTH), closed, 1, never) is None


def test_keeping_a_network_is_priced_under_the_new_conditions():
    no_penalty = case(NORTH, name="B", delay_penalty=0)
    assert kept_network(case(BOTH), no_penalty).total_cost == pytest.approx(21_380)
    assert "saves 1,305" in keeping(case(BOTH), no_penalty)
    assert kept_network(case(BOTH), case(NORTH, levels_off=("small",))) is None


def test_the_same_sites_may_cope_by_moving_customers():
    crooked = replace(
        BOTH, assignment={**BOTH.assignment, "Ash": "South", "Cedar": "North", "Dale": "North"}
    )
    pinned = case(NORTH, pins={"Ash": "North"})
    assert not kept_network(case(crooked), pinned).feasible
    assert same_sites(case(crooked), pinned, 1, never).design == BOTH
    grown = case(NORTH, demand_scale=1.2, capacity_scale=1.04 + 1e-9)
    assert same_sites(case(NORTH), grown, 1, never).design == NORTH


def test_only_inputs_that_differ_are_listed():
    cases = [case(BOTH, z=1), case(BOTH, name="B", z=1, delay_penalty=2, lead_time_scale=2)]
    assert differing_inputs(cases).to_dict() == {
        "A": {"Lead times": "–"},
        "B": {"Lead times": "×2"},
    }


def test_sites_chosen_every_time_come_first():
    south = Design(dict.fromkeys(TINY.customers.ids, "South"), {"South": "large"})
    assert site_choices([BOTH, south]).index.tolist() == ["South", "North"]
    assert safe_sites([case(BOTH), case(south)]) == "Open in every scenario: South."
    today = Case(Scenario("Today"), TINY, NORTH)
    assert safe_sites([today, case(BOTH), case(south)]).endswith("today's network: South.")
    assert safe_sites([case(NORTH), case(south)]) == "No site is open in every scenario."


def test_the_default_samples_examples_close_memphis():
    instance = read(SAMPLE_DATA / "us_cities")
    reference = solve(instance, gap=0.002, time_limit=30)
    names = [scenario.name for scenario in example_scenarios(instance, reference)]
    assert names == ["Promise a day less", "Close Memphis, TN", "Grow 20%"]
    assert (
        cost_change(Case.today(instance, Scenario()), Case.solved(Scenario(), reference)).most < 0
    )


def test_scenarios_are_solved_in_turn_until_a_stop():
    found, starts = [], [(Scenario(delay_penalty=s), None) for s in (2, 0, 5)]
    solve_each(TINY, starts, on_progress=found.append, should_stop=lambda: len(found) == 2)
    assert [result.design for _, result in found] == [BOTH, NORTH]
