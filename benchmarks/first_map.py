"""Time the way from a file dropped on the first screen to its solved map, in Chromium.

python -m benchmarks.first_map FILE [--runs N]
"""

import argparse
import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from locinv.solvers import warm_up
from tests.browser import driving
from tests.browser.driving import click, solved


def seconds_to_a_map(browser: Browser, file: Path) -> float:
    """On a fresh server. The time includes both clicks and all waiting."""
    with TemporaryDirectory() as home, driving.Server(home) as server:
        page = driving.open_page(browser, server.url)
        solved(page)
        started = time.perf_counter()
        page.locator(".st-key-invitation input[type=file]").set_input_files(file)
        click(page, "Use starter values")
        page.get_by_text("Ready:").wait_for()
        click(page, "Import and solve")
        page.get_by_text("How many DCs?").wait_for()
        solved(page)
        seconds = time.perf_counter() - started
        page.context.close()
        return seconds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="one with no rents, such as an order history")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    warm_up()
    with driving.chromium() as chromium:
        runs = [seconds_to_a_map(chromium, args.file) for _ in range(args.runs)]
    print(f"median {statistics.median(runs):.1f} s, slowest {max(runs):.1f} s, in 2 clicks")
