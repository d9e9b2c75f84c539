"""Retake the manual's pictures, by following it in Chromium: python -m tools.pictures"""

import tempfile
from pathlib import Path
from typing import Any

from tests.browser.driving import (
    PATIENCE,
    Server,
    choose,
    chromium,
    click,
    go_to,
    open_page,
    save_scenario,
    settle,
    solved,
)

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def main() -> None:
    with tempfile.TemporaryDirectory() as home, Server(home) as server, chromium() as browser:
        page = open_page(browser, server.url)
        page.context.set_default_timeout(PATIENCE * 1000)
        default_sample(page)
        first_study(page, Path(home, "report.html"))


def default_sample(page: Any) -> None:
    solved(page)
    take(page, "design")
    go_to(page, "Decide")
    take(page, "decide", once="What is not proven")
    go_to(page, "Sensitivity")
    click(page, "Run sweep")
    take(page, "sensitivity", once="Every cost is at most")
    go_to(page, "Compare")
    click(page, "Load example scenarios")
    take(page, "compare", once="Differences are measured from")


def first_study(page: Any, report: Path) -> None:
    go_to(page, "Data")
    choose(page, "Sample", "Order history")
    click(page, "Open sample")
    click(page, "Use starter values")
    take(page, "import", once="Ready: ")
    click(page, "Import and solve")
    solved(page)
    take(page, "own-network", once="8 DCs")
    page.get_by_role("link", name="10 figures assumed").click()
    take(page, "assumptions", once="Known")
    go_to(page, "Design")
    page.get_by_role("button", name="3 DCs").click()
    solved(page)
    save_scenario(page, "Three DCs")
    click(page, "Report")
    page.get_by_label("Title").fill("Three DCs in place of four")
    with page.expect_download() as download:
        click(page, "Download the report")
    download.value.save_as(report)
    page.set_viewport_size({"width": 1100, "height": 800})
    page.goto(report.as_uri())
    page.screenshot(path=IMAGES / "report.png")


def take(page: Any, name: str, once: str = "Yearly cost") -> None:
    """Once this text shows, and nothing is running."""
    page.get_by_text(once).filter(visible=True).first.wait_for()
    for _ in range(2):  # one job may follow another
        page.get_by_role("button", name="Stop").first.wait_for(state="hidden")
        page.mouse.move(700, 5)
        page.wait_for_timeout(2500)
    settle(page)
    page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
