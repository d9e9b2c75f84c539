import re
from dataclasses import replace

import pandas as pd
import pytest

from locinv import Design, InputError, Scenario, read, solve
from locinv.analysis.comparison import Case
from locinv.analysis.sensitivity import Plan
from locinv.analysis.sweep import sweep
from locinv.data.generate import generate
from locinv.report.comparison_report import comparison_report
from locinv.report.document import Section, document
from locinv.report.scenario_report import scenario_report
from locinv.report.sweeps import sweep_section
from locinv.resources import SAMPLE_DATA
from tests.report.page import Page

TINY = read(SAMPLE_DATA / "tiny")
MARKUP = "</script><u>R&D</u>"


def solved(instance, name="Baseline", **changes):
    scenario = Scenario(name, **changes)
    return Case.solved(scenario, solve(scenario.apply(instance), iterations=20, threads=1))


def test_a_scenario_report_stands_alone():
    case = solved(replace(TINY, assumptions=("Order costs were guessed.",)), "Strict", z=3)
    page = Page(scenario_report(case.result, case.scenario, [Section("More", ["A note."])]))
    for expected in ("Strict", "23,342", "(z = 3.00)", "were guessed", "Cedar", "A note."):
        assert expected in page.text
    assert len(page.figures) == 3
    assert page.links == []


def test_users_text_stays_text_in_every_report():
    dcs = replace(TINY.dcs, ids=(MARKUP, "South"))
    ids, current = (MARKUP, *TINY.customers.ids[1:]), ("South",) * 4
    instance = replace(
        TINY,
        name=MARKUP,
        dcs=dcs,
        customers=replace(TINY.customers, ids=ids, current_dc=current),
        levels=replace(TINY.levels, name=(MARKUP, "large") * 2),
        assumptions=(MARKUP,),
    )
    cases = [solved(instance), solved(instance, MARKUP, force_closed=(MARKUP,))]
    plan = Plan(instance, Scenario(), {"delay_penalty": [0, 5]})
    swept = [sweep_section(plan, sweep(instance, plan.points()))]
    for html in (comparison_report(cases), scenario_report(cases[0].result, sections=swept)):
        page = Page(html)
        assert "u" not in page.tags
        assert MARKUP in page.text
        # A trace's customdata is not drawn unless a template asks for it.
        traces = [trace for figure in page.figures for trace in figure["data"]]
        drawn = str([{**trace, "customdata": None} for trace in traces])
        drawn += str([figure["layout"] for figure in page.figures])
        assert "<u>" not in drawn
        assert "&lt;u&gt;" in drawn


@pytest.mark.parametrize("instance", [generate(1, 1, style="geographic"), generate(12, 4)])
def test_equal_scenarios_compare_with_or_without_coordinates(instance):
    page = Page(comparison_report([solved(instance), solved(instance, "Twin")]))
    assert "“Twin” costs the same as “Baseline”." in page.text


@pytest.mark.parametrize(
    "axes",
    [
        {"capacity_scale": [0.0, 0.1]},
        {"capacity_scale": [0.1, 1.0, 2.0]},
        {"dcs": [2]},
        {"capacity_scale": [0.1, 1.0], "z": [1.0, 2.0]},
        {},
    ],
)
def test_sweeps_draw_when_unfinished_or_infeasible(axes):
    plan = Plan(TINY, Scenario(), axes)
    points = sweep(TINY, plan.points())
    whole, begun = (
        Page(document("", "", [sweep_section(plan, some)])) for some in (points, points[:1])
    )
    assert len(begun.figures) == (3 if len(axes) == 1 else 1)  # no DC has changed yet
    assert len(whole.figures) == len(begun.figures) + ("DCs that change" in whole.text)
    assert not re.search(r"\d+ of \d+ points", whole.text)
    assert (f"1 of {len(points)} points" in begun.text) == (len(points) > 1)


def test_a_large_comparison_lists_its_sites_and_draws_only_its_largest_flows():
    instance = generate(40, 40)
    customers, dcs = instance.customers.ids, instance.dcs.ids
    designs = [
        Design(dict(zip(customers, order, strict=True)), dict.fromkeys(dcs, "4"))
        for order in (dcs, dcs[::-1])
    ]
    page = Page(
        comparison_report([Case(Scenario(f"N_{n}"), instance, d) for n, d in enumerate(designs)])
    )
    assert "D40 4 4" in page.text
    assert "The 12 largest of 40 flows" in str(page.figures)


def test_a_long_table_says_that_it_is_cut():
    table = pd.DataFrame({"dc": "007", "demand": [1234.5] * 600, "days_late": [0.5, None] * 300})
    page = Page(document("", "", [Section("", [table])]))
    assert "DC Demand Days late 007 1,234 0.50" in page.text
    assert "first 500 of 600 rows" in page.text


def test_there_is_no_report_without_a_design():
    with pytest.raises(InputError, match="No feasible design"):
        scenario_report(solve(Scenario(capacity_scale=0.1).apply(TINY)))
