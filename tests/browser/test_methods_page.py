from playwright.sync_api import expect

from tests.browser.driving import nudge, plotted, settle, unfold


def test_chosen_methods_are_overlaid_against_the_bound(open_at):
    page = open_at("methods")
    expect(page.locator(".katex-display")).to_have_count(3)
    for label in ("Exact method", "Paper's simulated annealing", "Paper's tabu search"):
        page.locator("label", has_text=label).click()
        settle(page)
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    expect(page.get_by_role("button", name="Stop")).to_be_hidden(timeout=90_000)

    ends = {trace["name"]: trace["y"][-1] for trace in plotted(page, "trial")}
    assert list(ends) == ["Default heuristic", "Paper's hybrid (SA-TS)", "Best lower bound"]
    assert ends["Best lower bound"] <= ends["Default heuristic"] <= ends["Paper's hybrid (SA-TS)"]

    nudge(page, "Time for each (seconds)", 1)
    expect(page.get_by_text("Out of date")).to_be_visible()

    unfold(page, "Parameters of the paper's methods")
    for label, value in (("Initial temperature", "1"), ("Freezing temperature", "50")):
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
    expect(page.get_by_text("Freezing temperature (FT) must not be above")).to_be_visible()
    expect(page.get_by_role("button", name="Run")).to_be_disabled()
    expect(page.locator(".katex-display")).to_have_count(3)
