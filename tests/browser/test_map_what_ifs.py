import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    chips,
    choose,
    click,
    figure,
    figure_text,
    find,
    go_to,
    lasso,
    on_screen,
    open_tab,
    plotted,
    point_at,
    save_scenario,
    settle,
    solved,
    type_number,
    unfold,
)
from tests.browser.test_design_page import downloaded, open_dcs
from tests.browser.test_what_ifs import columns, number, open_report

FLORIDA = [(-84, 29.6), (-79, 29.6), (-79, 25), (-84, 25)]


def panel(page):
    return page.locator(".st-key-card-picked")


def enter(page, label, value):
    box = panel(page).get_by_role("spinbutton", name=label).filter(visible=True)
    box.fill(str(value))
    box.press("Enter")


def ask(page, *changes):
    """Wait until these are the changes in force, and they are solved."""
    expect(chips(page)).to_have_text(list(changes))
    solved(page)


def may_change(page, choice):
    page.locator(".st-key-freedom").get_by_text(choice, exact=True).filter(visible=True).click()


def result(page):
    click(page, "Download")
    found = json.loads(downloaded(page, "Result as JSON").read_text())
    page.keyboard.press("Escape")
    return found


def reset(page):
    page.get_by_role("button", name="Reset", exact=True).click()
    ask(page)


@pytest.mark.slow
def test_each_everyday_what_if_is_asked_on_the_map_compared_and_reported(page, browser, tmp_path):
    find(page, "Nashville")
    click(page, "Open it")
    nashville = "New DC: Nashville, TN (costs of Memphis, TN)"
    ask(page, nashville)
    page.mouse.click(*on_screen(page, -108.5, 45.8))
    click(page, "Let the solver pick")
    ask(page, "New candidate: Billings, MT (costs of Salt Lake City, UT)", nashville)
    assert "Nashville, TN" in open_dcs(page)
    save_scenario(page, "New sites")
    reset(page)

    page.mouse.click(*point_at(page, "map", "Memphis, TN"))
    choose(page, "Level", "small")
    ask(page, "Level set: Memphis, TN at small")
    for label, factor in (("Rent", 2), ("Capacity", 0.5)):
        box = panel(page).get_by_role("spinbutton", name=label).filter(visible=True)
        enter(page, label, factor * float(box.input_value()))
        expect(chips(page).last).to_contain_text(f"Memphis, TN ×{factor}")
        solved(page)
    assert result(page)["dcs"]["Memphis, TN"]["level"] == "small"
    click(page, "Back")
    page.locator(".li-list").get_by_text("Orlando, FL").click()
    panel(page).get_by_text("Closed", exact=True).click()
    expect(chips(page)).to_have_count(4)
    solved(page)
    assert "Orlando, FL" not in open_dcs(page)
    save_scenario(page, "Leases")
    reset(page)

    page.mouse.click(*point_at(page, "map", "Omaha, NE"))
    expect(panel(page)).to_contain_text("Cost to serve: $")
    next_best = panel(page).locator("tr[data-value]").first
    omaha = f"Assigned: Omaha, NE to {(dc := next_best.get_attribute('data-value'))}"
    next_best.click()
    ask(page, omaha)
    find(page, "West")
    enter(page, "Change in demand", 20)
    ask(page, "Group demand: West ×1.2", omaha)
    lasso(page, FLORIDA)
    expect(panel(page)).to_contain_text("Miami, FL")
    enter(page, "Change in demand", -50)
    expect(chips(page)).to_have_count(3)
    choose(page, "Serve from", "Atlanta, GA")
    expect(chips(page)).to_have_count(4)
    unfold(page, "Demand and costs")
    for count, label in enumerate(("Outbound freight", "Inbound freight"), start=5):
        type_number(page, label, 1.1)
        expect(chips(page)).to_have_count(count)
    solved(page)
    served = result(page)["assignment"]
    assert (served["Omaha, NE"], served["Miami, FL"]) == (dc, "Atlanta, GA")
    save_scenario(page, "Growth")

    open_tab(page, "Saved scenarios")
    expect(page.get_by_text("Out of date")).to_have_count(0)
    go_to(page, "Compare")
    names = ["Baseline", "Today's network", "New sites", "Leases", "Growth"]
    expect(columns(page)).to_have_text(names)
    page.get_by_role("radio", name="New sites").click()
    settle(page)
    for tab, chart in {"Maps": "network-2", "Sites chosen": "site-grid"}.items():
        open_tab(page, tab)
        assert "Nashville, TN" in str(plotted(page, chart))
    with open_report(page, browser, tmp_path / "comparison.html") as report:
        expect(columns(report)).to_have_text(names)
        expect(report.locator("body")).to_contain_text("Nashville, TN (costs of Memphis, TN)")


@pytest.mark.slow
def test_the_switch_frees_todays_network_step_by_step_and_undo_walks_back(page):
    best, steps = number(figure_text(page, "Yearly cost")), []
    for choice, change in {
        "Nothing": "May change: nothing in today's network",
        "Customers only": "May change: only customers in today's network",
        "A few sites": "Most site changes: 2",
    }.items():
        may_change(page, choice)
        ask(page, change)
        steps.append((change, number(figure_text(page, "Yearly cost")), set(open_dcs(page))))
    (nothing, as_it_is, today), (customers, reassigned, same), (_, changed, sites) = steps
    assert as_it_is > reassigned > changed >= best
    assert (len(today), same) == (9, today)
    assert 1 <= len(sites ^ today) <= 2

    for change in (customers, nothing):
        click(page, "Undo")
        ask(page, change)
    find(page, "West")
    enter(page, "Change in demand", 100)
    expect(page.get_by_role("alert")).to_contain_text("As it is, this network cannot cope")
    assert number(figure_text(page, "Yearly cost")) > as_it_is
    page.get_by_role("button", name=re.compile("Remove Group demand")).click()
    ask(page, nothing)
    expect(figure(page, "Yearly cost")).to_have_text(f"${as_it_is:,.0f}")


@pytest.mark.slow
def test_a_click_on_a_dc_picks_it_and_not_a_customer_beneath(open_at):
    page = open_at("data")
    choose(page, "Sample", "Order history")
    for button in ("Open sample", "Use starter values", "Import and solve"):
        click(page, button)
        settle(page)
    solved(page)
    for dc in next(t for t in plotted(page, "map") if t["name"] == "Open DCs")["customdata"]:
        page.mouse.click(*point_at(page, "map", dc))
        expect(panel(page)).to_contain_text(dc)
        expect(panel(page).get_by_role("spinbutton", name="Rent").first).to_be_visible()
        settle(page)
