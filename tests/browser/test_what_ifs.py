import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    PENALTY,
    chips,
    choose,
    click,
    figure_text,
    go_to,
    nudge,
    plotted,
    point_at,
    save_scenario,
    solved,
    status,
    type_number,
    unfold,
)


def number(text):
    return float(text.replace(",", "").strip("$%"))


def columns(page):
    return page.locator(".scoreboard thead th")


def open_report(page, browser, path):
    """Download the page's report, and open it with the network off."""
    click(page, "Report")
    with page.expect_download() as download:
        click(page, "Download the report")
    page.keyboard.press("Escape")
    download.value.save_as(path)
    report, trouble = browser.new_page(offline=True), []
    report.on("request", lambda request: request.url == path.as_uri() or trouble.append(request))
    report.on("console", lambda message: message.type == "error" and trouble.append(message))
    report.on("pageerror", lambda error: trouble.append(error))
    report.goto(path.as_uri())
    expect(report.locator(".chart:has(.main-svg)")).to_have_count(report.locator(".chart").count())
    assert trouble == []
    return report


@pytest.mark.slow
def test_saved_scenarios_survive_a_restart_and_stay_private(start_server, visit, browser, tmp_path):
    server = start_server()
    page, costs = visit(server.visitors_url), {}
    solved(page)
    for name, penalty in {"Lax": 0, "Firm": 10, "<b>Strict</b> *$5 $6*": 20}.items():
        type_number(page, PENALTY, penalty)
        expect(page.locator(".li-chip")).to_have_text(f"{PENALTY}: {penalty}")
        solved(page)
        save_scenario(page, name)
        costs[name] = figure_text(page, "Yearly cost")
    assert len(set(costs.values())) == 3

    server.restart()
    page.goto(f"{server.visitors_url}/compare")
    expect(columns(page)).to_have_text(["Baseline", "Today's network", *costs])
    for cost in costs.values():
        expect(page.locator(".scoreboard .lead")).to_contain_text(cost)
    page.get_by_role("radio", name="Today's network").click()
    assert plotted(page, "moved-demand")[0]["type"] == "sankey"
    assert "Closed" in [trace["name"] for trace in plotted(page, "difference-map")]
    for tab, chart in {"Costs": "stacked-costs", "Maps": "network-3", "Sites": "site-grid"}.items():
        page.get_by_role("tab", name=tab).click()
        assert plotted(page, chart)
    with open_report(page, browser, tmp_path / "comparison.html") as report:
        expect(columns(report)).to_have_text(["Baseline", "Today's network", *costs])
        assert report.locator(".chart").count() >= 17  # more if “Lax” moves a customer

    go_to(page, "Sensitivity")
    nudge(page, "Points", 40)  # enough that it is still running when Stop is pressed
    page.get_by_role("button", name="Run sweep").click()
    page.wait_for_function(
        "document.querySelector('[data-name=total-cost]')?._fullData?.[0]?.x.length >= 4"
    )
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Where the network changes")).to_be_visible()
    curve = plotted(page, "total-cost")[0]["y"]
    assert 4 <= len(curve) < 61
    assert curve == sorted(curve)
    with open_report(page, browser, tmp_path / "scenario.html") as report:
        expect(report.get_by_text("Sensitivity to late-delivery penalty")).to_be_visible()
        assert report.pdf().startswith(b"%PDF")

    page.mouse.click(*point_at(page, "total-cost", 0))
    page.get_by_role("button", name="Open as a scenario").click()
    expect(page.locator(".li-heading h1")).to_have_text(f"{PENALTY}: 0")

    stranger = visit(f"{server.visitors_url}/compare")
    expect(stranger.get_by_text("Nothing to compare yet")).to_be_visible()
    expect(stranger.get_by_text("Firm")).to_have_count(0)
    go_to(stranger, "Sensitivity")
    expect(stranger.get_by_text("Choose what to vary")).to_be_visible()


@pytest.mark.slow
def test_differences_are_from_the_baseline_whatever_was_solved_last(page):
    baseline, gap = (figure_text(page, label) for label in ("Yearly cost", "Gap"))
    unfold(page, "Demand and costs")
    for scale in (1.5, 1.15):
        type_number(page, "Outbound freight", scale)
        expect(chips(page)).to_have_text([f"Outbound freight: ×{scale}"])
        solved(page)
    note = page.locator('.li-figure[data-label="Yearly cost"] .li-note')
    expect(note).to_have_text(re.compile(r"\+\$[56]\d\dk .* vs Baseline"))
    save_scenario(page, "Fuel")

    click(page, "Reset")
    expect(chips(page)).to_have_count(0)
    expect(status(page)).to_have_attribute("data-state", "solved", timeout=1)  # not solved anew
    assert number(figure_text(page, "Yearly cost")) <= number(baseline)
    assert number(figure_text(page, "Gap")) <= number(gap)

    go_to(page, "Compare")
    expect(columns(page)).to_have_text(["Baseline", "Today's network", "Fuel"])
    choose(page, "Measure differences from", "Today's network")
    expect(page.get_by_role("row", name="of which the scenario")).to_contain_text("+")
    go_to(page, "Design")
    expect(note).to_contain_text("vs today")


@pytest.mark.slow
def test_examples_load_in_one_click(open_at):
    page = open_at("compare")
    page.get_by_role("button", name="Load example scenarios").click()
    expect(columns(page)).to_have_text(
        ["Baseline", "Today's network", "Promise a day less", "Close Memphis, TN", "Grow 20%"]
    )
    page.get_by_role("radio", name="Grow 20%").click()
    expect(page.get_by_text("unchanged is not possible")).to_be_visible()
    expect(page.get_by_text("Capacity is short by")).to_be_visible()
