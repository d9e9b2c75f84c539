import json
import re

import pytest
from playwright.sync_api import expect

from locinv import Design, Scenario, price, read, write
from locinv.data.generate import generate
from locinv.resources import SAMPLE_DATA
from tests.browser.driving import (
    PENALTY,
    chips,
    choose,
    click,
    figure,
    figure_text,
    find,
    go_to,
    nudge,
    open_tab,
    plotted,
    point_at,
    save_scenario,
    settle,
    slider,
    solved,
    status,
    type_number,
)  # fmt: skip


def lanes(page):
    return [trace["x"] for trace in plotted(page, "map") if trace["name"].lower().endswith("lanes")]


def open_dcs(page):
    return next(t["customdata"] for t in plotted(page, "map") if t["name"] == "Open DCs")


def downloaded(page, name):
    with page.expect_download() as download:
        click(page, name)
    return download.value.path()


@pytest.mark.slow
def test_upload_move_s_prove_stop_and_come_back(page, tmp_path):
    box = page.locator('.li-chart[data-name="map"]').bounding_box()
    assert box["y"] + box["height"] <= page.viewport_size["height"]

    go_to(page, "Data")
    write(generate(200, 40, seed=1, style="geographic"), tmp_path)  # slow enough to prove to stop
    files = sorted(tmp_path.glob("*.csv"))
    page.get_by_test_id("stMain").locator('input[type="file"]').set_input_files(files)
    click(page, "Import and solve")
    expect(page.locator(".li-heading")).to_contain_text("200 customers")
    solved(page)
    assert sum(len(t["x"]) for t in plotted(page, "map") if t["name"] == "Outlines") > 1000
    cost, drawn = figure_text(page, "Yearly cost"), lanes(page)

    page.evaluate("window.firstMap = document.querySelector('.li-chart[data-name=map] svg')")
    slider(page, PENALTY).press("End")
    expect(figure(page, "Yearly cost")).not_to_have_text(cost)
    solved(page)
    assert repr(lanes(page)) != repr(drawn)
    assert page.evaluate("window.firstMap.isConnected")  # updated in place, so without flicker
    moved = slider(page, PENALTY).input_value()

    click(page, "Prove it")
    expect(status(page)).to_contain_text(re.compile(r"Proving, round \d"), timeout=90_000)
    click(page, "Stop")
    expect(status(page)).to_contain_text("Exact method, stopped after")
    expect(figure(page, "Gap")).to_contain_text("%")
    cost = figure_text(page, "Yearly cost")

    go_to(page, "Data")
    go_to(page, "Design")
    expect(slider(page, PENALTY)).to_have_value(moved)
    expect(figure(page, "Yearly cost")).to_have_text(cost)


def test_controls_survive_a_flurry_and_the_figures_are_those_of_the_last_inputs(page):
    for steps in (6, -4, 5, -3):
        nudge(page, PENALTY, steps)
    nudge(page, "Service level", 3)
    expect(chips(page)).to_have_text([f"{PENALTY}: 3", "Service level: 99.00% (z = 2.33)"])
    expect(page.get_by_label("Safety factor (z), typed").filter(visible=True)).to_have_value("2.33")
    solved(page)

    click(page, "Download")
    result = json.loads(downloaded(page, "Result as JSON").read_text())
    changes = json.loads(downloaded(page, "Scenario file").read_text())["scenario"]
    design = Design(result["assignment"], {dc: at["level"] for dc, at in result["dcs"].items()})
    cost = price(Scenario(**changes).apply(read(SAMPLE_DATA / "us_cities")), design).total_cost
    assert (changes["delay_penalty"], changes["z"]) == (3, pytest.approx(2.326, abs=1e-3))
    assert figure_text(page, "Yearly cost").endswith(f"{cost:,.0f}")


@pytest.mark.slow
def test_close_a_dc_from_the_map_then_contradict_that_then_switch_study(page):
    dc = open_dcs(page)[1]
    page.mouse.click(*point_at(page, "map", dc))
    panel = page.locator(".st-key-card-picked")
    expect(panel).to_contain_text(f"{dc} DC")
    find(page, "Omaha, NE")
    expect(panel).to_contain_text("Omaha, NE")
    solved(page)
    choose(page, "Serve from", dc)
    expect(chips(page)).to_have_text([f"Assigned: Omaha, NE to {dc}"])
    solved(page)
    find(page, dc)
    panel.get_by_text("Closed", exact=True).click()
    expect(chips(page)).to_have_text([f"Closed: {dc}", f"Assigned: Omaha, NE to {dc}"])
    expect(page.get_by_role("alert")).to_contain_text("pinned to it, but is also closed")
    expect(status(page)).to_contain_text("Out of date")

    go_to(page, "Data")
    choose(page, "Sample", "Tiny")
    click(page, "Open sample")
    expect(page.locator(".li-heading")).to_contain_text("4 customers")
    solved(page)
    choose(page, "Study", "US cities")
    expect(chips(page)).to_contain_text([f"Omaha, NE to {dc}"])


@pytest.mark.slow
def test_one_customer_and_one_dc_with_its_level_edited_twice_and_proven(open_at):
    page = open_at("data")
    open_tab(page, "Generator")
    for label in ("Customers", "Candidate DCs"):
        page.get_by_role("spinbutton", name=label, exact=True).fill("1")
    click(page, "Generate")
    expect(page.locator(".li-heading")).to_contain_text("1 customer and 1 site")
    solved(page)

    open_tab(page, "Capacity levels")
    grid = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    for row, fixed_cost in enumerate((111, 222)):
        grid.dblclick(position={"x": grid.bounding_box()["width"] - 60, "y": 50 + 32 * row})
        page.locator(".gdg-input").fill(str(fixed_cost))
        page.keyboard.press("Enter")
        expect(chips(page)).to_have_count(row + 1)
        solved(page)
    expect(chips(page).filter(has_text="111)")).to_have_count(1)

    click(page, "Prove it")
    expect(status(page)).to_contain_text(re.compile("Proven optimal.*Exact method"), timeout=90_000)
    expect(page.get_by_role("alert")).to_have_count(0)


@pytest.mark.slow
def test_a_study_goes_to_a_colleague_who_saw_none_of_it(page, server, visit, tmp_path):
    name = "=1+1 <b>x</b> *a* $5 $6"
    type_number(page, PENALTY, 7)
    expect(chips(page)).to_have_count(1)
    solved(page)
    save_scenario(page, name)
    cost = figure_text(page, "Yearly cost")
    click(page, "Manage")
    file = downloaded(page, "Export study").rename(tmp_path / "study.locinv")

    colleague = visit(server.url, theme="dark")
    solved(colleague)
    open_tab(colleague, "Saved scenarios")
    expect(colleague.get_by_text("No scenario is saved yet")).to_be_visible()
    expect(chips(colleague)).to_have_count(0)
    click(colleague, "Manage")
    colleague.locator('input[type="file"][accept*=".locinv"]').set_input_files(file)
    row = colleague.locator('[class*="st-key-row-"]')
    expect(row).to_contain_text(name)
    expect(row).to_contain_text(cost)

    colleague.keyboard.press("Escape")
    settle(colleague)
    click(colleague, "Delete")
    expect(row).to_have_count(1)
    click(colleague, "Yes, delete it")
    expect(row).to_have_count(0)
