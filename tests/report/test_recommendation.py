from dataclasses import replace

import numpy as np

from locinv import Scenario, price, solve
from locinv.analysis.comparison import Case
from locinv.analysis.decide import alternatives, path_from_today, regrets
from locinv.analysis.starter_effects import starter_effects
from locinv.data.starter_values import confirmed, with_starter_value
from locinv.model.tables import Rates
from locinv.model.today import todays_design
from locinv.report.certainty import Checks
from locinv.report.comparison_report import comparison_report
from locinv.report.scenario_report import scenario_report
from locinv.report.scoreboard import scoreboard
from tests.report.page import Page
from tests.tiny import SPLIT, TINY
from tests.towns import towns

# Denver serves everyone today. At this rent the two coasts are better.
TOWNS = with_starter_value(towns(), "fixed_cost", 60_000)
TOWNS = replace(TOWNS, settings=replace(TOWNS.settings, currency="USD", unit_name="cases"))
MONEY = TOWNS.settings.units.short_money


def solved(instance, name="Baseline", **changes):
    scenario = Scenario(name, **changes)
    return Case.solved(scenario, solve(scenario.apply(instance), iterations=20, threads=1))


def opening(case, **options):
    """The report's text as far as the map."""
    html = scenario_report(case.result, case.scenario, **options)
    return " ".join(Page(html.partition("<h2>The network</h2>")[0]).text.split())


def test_it_opens_with_the_authors_words_and_then_what_to_do():
    case = solved(TOWNS)
    saving = price(TOWNS, todays_design(TOWNS)).total_cost - case.cost
    text = opening(case, title="Two <coasts>", notes="For the <b>board</b>")
    expected = [
        "Two <coasts>",
        "For the <b>board</b>",
        "Open 2 DCs and close 1, to save $",
        "on assumed figures.",
        "Open Newark; Reno. Close Denver.",
        f"{MONEY(saving)} a year, or",
        "no cost of opening or closing a site",
        "The average transit falls",
        "given 10 assumed figures",
        "fixed cost of a DC $60,000 a year",
        "has not been tested",
    ]
    places = [text.rindex(words) for words in expected]
    assert places == sorted(places)


def test_the_saving_is_before_one_off_costs_and_gives_their_payback():
    plain = solved(TOWNS)
    saving = price(TOWNS, todays_design(TOWNS)).total_cost - plain.cost
    dcs = replace(
        TOWNS.dcs, opening_cost=np.full(3, saving / 4), closing_cost=np.full(3, saving * 0.2)
    )
    text = opening(solved(replace(TOWNS, dcs=dcs)))
    assert f"Yearly saving ${saving:,.0f} Payback 9 months" in text
    assert f"{MONEY(0.7 * saving)}: {MONEY(saving / 2)} to open sites and" in text


def test_a_design_that_costs_more_than_today_is_not_called_a_saving():
    text = opening(solved(with_starter_value(TOWNS, "fixed_cost", 1e6), "All", min_dcs=3))
    assert "a year more than today's network" in text
    assert "Today's network breaks 1 rule" in text
    assert "to save" not in text


def test_without_todays_network_no_saving_is_claimed():
    known = confirmed(TOWNS, TOWNS.starter_values)
    text = opening(solved(replace(known, customers=replace(known.customers, current_dc=None))))
    assert "Serve the customers from 2 DCs" in text
    assert "Saving Not known" in text
    assert "No missing cost or demand was filled in." in text
    assert "assumed figures" not in text


def test_existing_sites_alone_give_the_steps_but_no_saving():
    customers = replace(TOWNS.customers, current_dc=None)
    dcs = replace(TOWNS.dcs, existing=np.array([True, True, False]))
    text = opening(solved(replace(TOWNS, customers=customers, dcs=dcs)))
    assert "Open Reno. Close Denver. Keep Newark. Saving Not known" in text


def test_it_names_the_values_that_change_the_sites_and_each_target():
    case = solved(TOWNS, "Near", service_targets=[{"share": 0.5, "within_km": 1500}])
    effects = starter_effects(TOWNS, case.design, case.scenario)
    text = opening(case, checks=Checks(effects=effects))
    decisive = text.partition("on halving or doubling:")[2]
    assert "road factor (these would not cope)" in decisive  # twice the distances miss the target
    assert "handling time" not in decisive
    assert "The target of 50% of demand within 1,500 km is met" in text


def test_a_comparison_recommends_the_chosen_scenario_and_says_which_sites_hold():
    cases = [solved(TOWNS), solved(TOWNS, "No Reno", force_closed=("Reno",))]
    first, second = (Page(comparison_report(cases, recommended=c)).text for c in (None, cases[1]))
    assert "the design of “Baseline”" in first
    assert "Apart from Reno, its sites are also chosen in the other scenario." in first
    assert "the design of “No Reno”" in second


def test_rate_bands_are_given_in_place_of_the_rate_that_they_replace():
    bands = Rates(np.array([1609.344, np.inf]), np.array([4.5, 30.0]))
    settings = replace(TOWNS.settings, display_distance="mi")
    case = solved(replace(confirmed(TOWNS, TOWNS.starter_values), rates=bands, settings=settings))
    text = Page(scenario_report(case.result)).text
    assert "Outbound transport, per case: $4.50 up to 1,000 mi; $30 beyond" in text
    assert "per case per mi" not in text


def test_it_gives_the_next_best_sites_and_the_path_from_today():
    case = solved(TOWNS)
    listed, path = alternatives(TOWNS, count=2), path_from_today(TOWNS)
    text = opening(case, checks=Checks(decisions=[listed, path]))
    extra = listed.points[1].cost - case.cost
    assert f"with Denver and without Reno, cost {MONEY(extra)} a year more." in text
    step = next(step for step in path.steps if step.share >= 0.8 or step.changes == 2)
    assert f"gets {int(100 * step.share)}% of the saving." in text


def test_a_recommended_network_that_fails_in_another_scenario_says_so():
    lax, growth = solved(TINY, "Lax", delay_penalty=0), solved(TINY, "Growth", demand_scale=1.6)
    checks = Checks(decisions=[regrets(TINY, [lax, growth])])
    text = opening(lax, checks=checks)
    assert "This network cannot cope with “Growth”. The network of “Growth” holds up best" in text
    assert "It holds up best." in opening(growth, checks=checks)


def test_resizing_starts_from_todays_levels_and_not_from_those_that_suit_the_scenario():
    data = replace(
        TINY, customers=replace(TINY.customers, current_dc=(*SPLIT.assignment.values(),))
    )
    cases = [solved(data), solved(data, "Growth", demand_scale=1.2, min_dcs=2)]
    text = " ".join(Page(comparison_report(cases, recommended=cases[1])).text.split())
    assert "Resize North from small to large." in text
    assert "once resized for this scenario" in text


def test_a_new_site_that_copies_no_opening_cost_is_pointed_out():
    dcs = replace(TOWNS.dcs, opening_cost=np.array([0.0, 9.0, 9.0]))
    site = {"dc": "Tulsa", "lat": 36.2, "lon": -96.0, "like": "Denver"}
    case = solved(replace(TOWNS, dcs=dcs), "Tulsa", new_sites=[site], force_open=["Tulsa"])
    text = opening(case)
    assert "The data gives no cost of opening Tulsa, so none is counted." in text
    assert "Tulsa must be open" not in text


def test_costs_are_shortened_only_where_many_scenarios_leave_no_room():
    case = solved(TOWNS)
    few, many = (Page(scoreboard([case] * count)).text for count in (2, 9))
    assert f"${case.cost:,.0f}" in few
    assert MONEY(case.cost) in many
