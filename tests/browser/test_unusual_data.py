"""Data with no promises, no limits and very long names."""

import math
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from locinv import Result, Scenario
from locinv.report.scenario_report import scenario_report
from locinv.workspace import Workspace
from tests.browser.driving import (
    PENALTY,
    Server,
    chips,
    click,
    figure,
    open_tab,
    slider,
    solved,
)
from tests.tiny import SPLIT, TINY, with_columns

UNBOUND = with_columns(capacity=math.inf, promised_days=math.inf)


def test_long_names_do_not_widen_a_report(browser):
    long = {name: f"{'W' * 400}{name}" for name in (*TINY.customers.ids, *TINY.dcs.ids)}
    instance = replace(
        TINY,
        name="W" * 400,
        customers=replace(TINY.customers, ids=tuple(map(long.get, TINY.customers.ids))),
        dcs=replace(TINY.dcs, ids=tuple(map(long.get, TINY.dcs.ids))),
    )
    design = replace(
        SPLIT,
        assignment={long[k]: long[dc] for k, dc in SPLIT.assignment.items()},
        levels={long[dc]: level for dc, level in SPLIT.levels.items()},
    )
    with browser.new_page(offline=True, viewport={"width": 1040, "height": 800}) as report:
        report.set_content(scenario_report(Result(instance, "exact", design)))
        assert report.evaluate("document.documentElement.scrollWidth") <= 1040
        widths = report.locator("table").evaluate_all("(all) => all.map((t) => t.offsetWidth)")
        assert widths == [960, 960]


@pytest.mark.slow
def test_controls_come_and_go_with_the_limits_and_the_baseline_solves_itself(visit, tmp_path):
    workspace, scenario = Workspace(tmp_path / "workspace.sqlite"), Scenario("High", z=3)
    study = workspace.study_of(UNBOUND)
    workspace.set_working(study.id, scenario)
    noted = Result(scenario.apply(UNBOUND), "exact", SPLIT, notes=("Mind the gap.",))
    workspace.record(study, scenario, noted)
    with Server(tmp_path) as server:
        page = visit(server.url)
        solved(page)
        expect(page.get_by_text("Mind the gap.")).to_be_visible()
        expect(figure(page, "Average transit")).to_be_visible()
        expect(page.locator(".li-note").first).to_contain_text("vs Baseline", timeout=90_000)
        for label in (PENALTY, "Capacity"):
            expect(slider(page, label)).to_have_count(0)

        open_tab(page, "Capacity levels")
        grid = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
        cell = {"x": 0.62 * grid.bounding_box()["width"], "y": 50}
        grid.dblclick(position=cell)
        page.locator(".gdg-input").fill("4000")
        page.keyboard.press("Enter")
        expect(chips(page)).to_contain_text(["4,000 units"])
        solved(page)
        expect(slider(page, "Capacity")).to_have_count(1)

        grid.click(position=cell)
        page.keyboard.press("Delete")
        expect(chips(page)).to_have_count(1)
        expect(slider(page, "Capacity")).to_have_count(0)

        click(page, "Save scenario")
        page.get_by_label("Scenario name").fill("Baseline")
        page.get_by_label("Scenario name").press("Enter")
        expect(page.get_by_text("is the best design for the unchanged data")).to_be_visible()
