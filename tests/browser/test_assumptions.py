import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, click, figure, go_to, solved, status
from tests.towns import FILES


@pytest.mark.slow
def test_from_a_dropped_file_to_a_report_that_names_its_assumptions(page):
    files = [{"name": n, "mimeType": "text/csv", "buffer": t.encode()} for n, t in FILES.items()]
    page.locator(".st-key-invitation input[type=file]").set_input_files(files)
    click(page, "Use starter values")
    page.get_by_text("Ready: 5 customers").wait_for()
    click(page, "Import and solve")

    page.get_by_role("button", name="3 DCs").click()
    expect(figure(page, "Open DCs")).to_have_text("3")
    expect(status(page)).to_contain_text("assumed figures")
    page.get_by_role("button", name="1 DC").click()
    expect(figure(page, "Open DCs")).to_have_text("1")

    page.get_by_role("link", name="10 figures assumed").click()
    page.get_by_label("Fixed cost of a DC", exact=True).fill("1000")
    page.get_by_test_id("stCheckbox").nth(1).click()
    page.get_by_label("Currency").fill("CHF")
    click(page, "Apply")
    expect(page.get_by_role("link", name="9 figures assumed")).to_be_visible()
    expect(page.locator(".li-effects")).to_contain_text("Not tested")

    go_to(page, "Design")
    solved(page)
    expect(figure(page, "Yearly cost")).to_contain_text("CHF")
    click(page, "Report")
    page.get_by_label("Title").fill("One site or two")
    with page.expect_download() as download:
        click(page, "Download the report")
    report = download.value.path().read_text(encoding="utf-8")
    assert "<h1>One site or two</h1>" in report
    assert "fixed cost of a DC CHF\N{NO-BREAK SPACE}1,000 a year" in report
    assert "Halving or doubling" in report


@pytest.mark.slow
def test_an_american_import_takes_its_rate_by_the_mile(page):
    go_to(page, "Data")
    choose(page, "Sample", "Order history")
    click(page, "Open sample")
    click(page, "Use starter values")
    expect(page.get_by_label("Speed in miles a day", exact=True)).to_have_attribute(
        "placeholder", "372.8"
    )
    rate = page.get_by_label("Transport rate per mile", exact=True)
    rate.fill("0.01609344")
    rate.press("Enter")
    expect(page.get_by_text("Transport rate is 0.01.")).to_be_visible()
    expect(rate).to_have_value("0.01609344")
