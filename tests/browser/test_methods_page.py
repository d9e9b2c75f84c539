import pytest
from playwright.sync_api import expect

from locinv import write
from locinv.data.generate import generate
from tests.browser.driving import click, nudge, open_tab, plotted, settle, unfold

HYBRID = "Paper's hybrid (SA-TS)"


@pytest.mark.slow
def test_chosen_methods_are_overlaid_against_the_bound(open_at):
    page = open_at("methods")
    for label in (
        "Exact method",
        "Outer approximation alone",
        "simulated annealing",
        "tabu search",
    ):
        page.locator("label", has_text=label).click()
        settle(page)
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    expect(page.get_by_role("button", name="Stop")).to_be_hidden(timeout=90_000)

    ends = {trace["name"]: trace["y"][-1] for trace in plotted(page, "trial")}
    assert list(ends) == ["Default heuristic", HYBRID, "Best lower bound"]
    assert ends["Best lower bound"] <= ends["Default heuristic"] <= ends[HYBRID]

    expect(page.get_by_text("a transfer move that is ours")).to_be_visible()

    page.locator("button", has_text=HYBRID).click()
    expect(page.get_by_text(f"{ends[HYBRID]:,.0f} a year")).to_be_visible()
    assert "Open DCs" in [trace["name"] for trace in plotted(page, "trial-map")]

    nudge(page, "Time for each (seconds)", 1)
    expect(page.get_by_text("Out of date")).to_be_visible()

    unfold(page, "Parameters of the paper's methods")
    for label, value in (("Initial temperature", "1"), ("Freezing temperature", "50")):
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
    expect(page.get_by_text("Freezing temperature (FT) must not be above")).to_be_visible()
    expect(page.get_by_role("button", name="Run")).to_be_disabled()


@pytest.mark.slow
def test_the_secants_are_drawn_and_the_model_downloads(start_server, visit, tmp_path):
    write(generate(20, 5, seed=1, style="geographic"), tmp_path / "small")
    page = visit(f"{start_server(arguments=[str(tmp_path / 'small')]).url}/methods")
    open_tab(page, "Outer approximation")
    click(page, "Watch it refine")
    expect(page.get_by_text("a year with")).to_be_visible(timeout=90_000)
    expect(page.get_by_text("The best bound is from the outer approximation")).to_be_visible()
    secants = plotted(page, "secants")[1]
    assert secants["name"].startswith("Secants, round")
    assert [y**2 for y in secants["y"]] == pytest.approx(secants["x"])

    open_tab(page, "Model")
    expect(page.locator(".katex-display")).to_have_count(3)
    with page.expect_download() as download:
        click(page, "Model as MPS file")
    assert download.value.path().read_text().rstrip().endswith("ENDATA")
