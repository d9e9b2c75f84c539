"""Every difference says what it is measured from, and claims no more than the gaps allow."""

import re
from dataclasses import replace

import pytest

from locinv import Result, Scenario, read, solve
from locinv.analysis.comparison import Case, cost_change, split
from locinv.analysis.narrative import story
from locinv.analysis.sensitivity import Plan
from locinv.analysis.sweep import sweep
from locinv.charts.sensitivity import tornado
from locinv.charts.sweep import Curves
from locinv.report.comparison_report import comparison_report
from locinv.report.scenario_report import scenario_report
from locinv.report.scoreboard import scoreboard
from locinv.report.sweeps import sweep_table
from locinv.resources import SAMPLE_DATA
from locinv.ui.design.headline import headline
from tests.report.page import Page
from tests.tiny import ALL_NORTH, SPLIT, TINY, without_lanes

# Today North serves all, for 22,875. Both DCs cost 22,780, and 70 more for each 0.1 on s.
DATA = replace(TINY, customers=replace(TINY.customers, current_dc=("North",) * 4))


def case(name="Baseline", gap=0.0, design=SPLIT, **changes):
    scenario = Scenario(name, **changes)
    found = Result(scenario.apply(DATA), "heuristic", design)
    return Case.solved(scenario, replace(found, lower_bound=found.total_cost - gap))


def tiles(*cases):
    return {figure.label: figure for figure in headline(*cases)}


BASELINE, STRICT = case(), case("Strict", delay_penalty=2.1)
TODAY = Case.today(DATA, Scenario(), BASELINE)


def test_dearer_fuel_is_a_cost_on_the_default_sample_though_it_is_cheaper_than_today():
    instance, fuel = read(SAMPLE_DATA / "us_cities"), Scenario("Fuel", transport_cost_scale=1.15)
    baseline, dearer = (
        Case.solved(s, solve(s.apply(instance), gap=0.002, time_limit=30))
        for s in (Scenario(), fuel)
    )
    today = Case.today(instance, Scenario(), baseline)
    redesign, effect = split(today, dearer)
    assert effect.real
    assert effect.found == pytest.approx(983_000, rel=0.04)
    assert redesign.found + effect.found == pytest.approx(cost_change(today, dearer).found)
    assert cost_change(today, dearer).found < 0


def test_a_difference_from_today_is_split_and_is_not_coloured_as_a_saving():
    today = Case.today(DATA, Scenario())
    html = scoreboard([today, BASELINE, STRICT])
    assert re.search("of which redesign −95 −95 of which the scenario – [+]70", Page(html).text)
    assert '<small class="quiet">−25' in html
    assert "saves 95 a year, and the scenario itself adds 70" in story(TODAY, STRICT)[1]
    assert "itself adds 70" in Page(comparison_report([today, STRICT, BASELINE])).text
    assert "mixes the gain from redesigning" in story(today, STRICT)[1]
    assert tiles(STRICT, TODAY, None)["Yearly cost"].good is None


def test_a_scenario_report_measures_from_the_reference_and_splits_the_difference_from_today():
    html = scenario_report(STRICT.result, STRICT.scenario, reference=BASELINE, today=TODAY)
    text = Page(html).text
    assert "measured from “Baseline”: the best design for the unchanged data" in text
    assert text.index("70 a year (0.31%) more than “Baseline”") < text.index("itself adds 70")
    alone = Page(scenario_report(STRICT.result, STRICT.scenario)).text
    assert "“Today's network”, priced under the same scenario" in alone


@pytest.mark.parametrize(("gap", "good", "note"), [(69, False, ""), (71, None, ", not proven")])
def test_the_headline_names_the_reference_and_colours_only_what_is_proven(gap, good, note):
    row = tiles(case("Strict", gap, delay_penalty=2.1), BASELINE, None)
    assert row["Yearly cost"].change.startswith("+70")
    assert (row["Yearly cost"].good, row["Yearly cost"].note) == (good, f"vs Baseline{note}")
    assert row["Open DCs"].note == "same as Baseline"


def test_the_reference_shows_no_difference_from_an_earlier_solve_of_itself():
    assert not any(figure.change for figure in headline(BASELINE, case(design=ALL_NORTH), None))


def test_the_saving_on_today_comes_with_the_change_in_service():
    lax = case(design=ALL_NORTH, delay_penalty=0, promised_days_shift=-1)
    today = Case(lax.scenario, lax.instance, SPLIT)
    lost = 100 * (round(today.pricing.on_time_share, 3) - round(lax.pricing.on_time_share, 3))
    assert lost > 0
    saving = tiles(lax, None, today)["Saving vs today"]
    assert (saving.value, saving.note) == ("1,305", f"· on time −{lost:.1f} pts")


def test_todays_network_is_no_reference_if_it_uses_a_lane_that_has_no_price():
    assert Case.today(without_lanes(("North", "Dale"), instance=DATA), Scenario()) is None


def test_only_the_unchanged_data_is_called_baseline():
    assert (BASELINE.name, case(z=3).name) == ("Baseline", "Baseline with changes")


def test_a_sweep_is_measured_from_the_reference_and_not_from_its_own_scenario():
    plan = Plan(DATA, Scenario(fixed_cost_scale=1.001), {"delay_penalty": [2, 3]})
    points, loose = sweep(DATA, plan.points(), plan.scenario), case(gap=500)
    points[0] = replace(points[0], lower_bound=22_000)
    table = sweep_table(DATA, points, loose)
    assert table["change from Baseline"].round().tolist() == [7, 707]
    assert table["change_is"].tolist() == ["too close to call", "real"]
    found, _, line = Curves(plan, points, loose).total_cost().data
    assert "vs Baseline: +707" in found.hovertext[1]
    assert (line.name, line.y[0]) == ("Baseline", loose.cost)


def test_a_tornado_marks_the_bars_that_lie_within_the_gaps():
    plan = Plan(DATA, Scenario())
    points = [
        replace(point, lower_bound=point.pricing.total_cost - 600)
        for point in sweep(DATA, plan.points())
    ]
    chart = tornado(plan, points, BASELINE)
    bars, labels = chart.data[:2]
    doubtful = [abs(change) <= 600 for change in bars.x]
    assert len(set(doubtful)) == 2
    assert ["too close to call" in text for text in labels.text] == doubtful
    assert [opacity < 1 for opacity in bars.marker.opacity] == doubtful
    assert "from “Baseline”" in chart.layout.xaxis.title.text
