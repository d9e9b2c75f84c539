"""The Design page's tabs for service, products and payback."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, click, figure, open_tab, plotted, solved


def test_the_papers_model_shows_no_products_or_one_off_costs(page):
    expect(page.get_by_role("tab", name="Products")).to_have_count(0)
    open_tab(page, "Today's network")
    expect(figure(page, "Today's yearly cost")).to_be_visible()
    expect(figure(page, "One-off cost")).to_have_count(0)


@pytest.mark.slow
def test_the_sample_shows_its_target_products_and_payback(open_at):
    page = open_at("data")
    choose(page, "Sample", "US redesign")
    click(page, "Open sample")
    expect(page.locator(".li-heading h1")).to_have_text("90% in 2 days")
    solved(page)

    open_tab(page, "Service")
    expect(figure(page, "Cost of the target")).to_contain_text("k a year")
    ours, _, free, target = plotted(page, "coverage-days")
    assert ours["y"][ours["x"].index(2)] >= target["y"][0] == 0.9 > free["y"][free["x"].index(2)]

    open_tab(page, "Products")
    expect(page.get_by_text("understate the stock by 64%")).to_be_visible()
    everywhere = sum(plotted(page, "products")[0]["x"])
    choose(page, "Stock at", "Dallas, TX")
    page.wait_for_function(
        """(all) => document.querySelector('.li-chart[data-name="products"]')
            ._fullData[0].x.reduce((a, b) => a + b) < all / 2""",
        arg=everywhere,
    )

    open_tab(page, "Today's network")
    expect(figure(page, "Payback time")).to_contain_text("months")
