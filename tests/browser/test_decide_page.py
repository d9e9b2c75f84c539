import pytest
from playwright.sync_api import expect

from tests.browser.driving import PATIENCE, click, go_to, nudge, plotted


def ask(page, question):
    page.get_by_role("radio", name=question).click()


def finished(page, text):
    expect(page.locator(".li-verdict")).to_contain_text(text, timeout=PATIENCE * 1000)
    expect(page.get_by_text("What is not proven")).to_be_visible(timeout=PATIENCE * 1000)
    return page.locator(".li-verdict").inner_text()


@pytest.mark.slow
def test_the_three_decisions_are_made_saved_and_there_after_a_restart(start_server, visit):
    server = start_server()
    page = visit(f"{server.url}/decide")
    expect(page.get_by_text("3 · Alternative")).to_be_visible(timeout=PATIENCE * 1000)
    verdicts = {"Alternatives": finished(page, "networks with different sites")}
    assert "Changes" in [trace["name"] for trace in plotted(page, "alternative-1")]
    page.locator(".st-key-save-alternative-1 button").filter(visible=True).click()
    expect(page.get_by_text("Saved “Alternative 2”")).to_be_visible()

    ask(page, "The path from today")
    verdicts["The path from today"] = finished(page, "The best network found saves")
    savings = plotted(page, "path")[0]["y"]
    assert len(savings) > 3
    assert savings == sorted(savings)

    go_to(page, "Compare")
    click(page, "Add example scenarios")
    expect(page.locator(".scoreboard")).to_contain_text("Grow 20%", timeout=PATIENCE * 1000)
    go_to(page, "Decide")
    ask(page, "Which network holds up")
    verdicts["Which network holds up"] = finished(page, "The network of “Grow 20%”")
    expect(page.locator(".regrets")).to_contain_text("Alternative 2")
    expect(page.locator(".regrets .fails").first).to_have_text("Cannot cope")

    go_to(page, "Stress test")
    nudge(page, "Customers peak together", 6)
    expect(page.get_by_text("a correlation of 0.3 between customers").first).to_be_visible()

    server.restart()
    page.goto(f"{server.url}/stress")
    expect(page.get_by_text("a correlation of 0.3 between customers").first).to_be_visible()
    go_to(page, "Decide")
    for question, verdict in verdicts.items():
        ask(page, question)
        expect(page.locator(".li-verdict")).to_have_text(verdict)
        expect(page.get_by_role("button", name="Stop")).to_have_count(0)
        expect(page.get_by_text("Out of date")).to_have_count(0)
    page.get_by_test_id("stSidebar").get_by_text("Grow 20%", exact=True).click()  # unticks it
    expect(page.get_by_text("Out of date: other scenarios are ticked now")).to_be_visible()
