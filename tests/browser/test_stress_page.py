import pytest
from playwright.sync_api import expect

from tests.browser.driving import figure, go_to, nudge, plotted, settle


@pytest.mark.slow
def test_the_three_tests_run_and_go_into_the_report(open_at):
    page = open_at("stress")
    expect(page.get_by_text("The service level holds")).to_be_visible()
    assert "In stock" in [trace["name"] for trace in plotted(page, "stock")]
    nudge(page, "Customers peak together", 6)
    expect(page.get_by_text("a correlation of 0.3 between customers").first).to_be_visible()
    expect(page.get_by_text("The service level is missed")).to_be_visible()

    page.get_by_text("Lose a DC", exact=True).click()
    second_worst = plotted(page, "loss-ranking")[0]["customdata"][1]
    settle(page)
    page.locator('.li-chart[data-name="loss-ranking"] .point').nth(1).click(force=True)
    expect(figure(page, f"Demand at {second_worst}")).to_be_visible()

    page.get_by_text("Is the joint model worth it?", exact=True).click()
    expect(page.get_by_text("Yes: it saves")).to_be_visible()

    go_to(page, "Design")
    page.get_by_role("button", name="Report").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").click()
    report = download.value.path().read_text(encoding="utf-8")
    assert report.count("<h2>Stress test: ") == 3
    assert "a correlation of 0.3 between customers" in report
