"""Time the dashboard in Chromium, from the user's action to what is drawn.

python -m benchmarks.dashboard [--runs N] [start] [slider] [stop] [large] [visitors] [first]
"""

import argparse
import re
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Browser, Page, expect

from benchmarks.plain_browser import plain_browser
from locinv import write
from locinv.data.generate import generate
from locinv.solvers import warm_up
from tests.browser import driving
from tests.browser.driving import PENALTY, click, slider, solved, status

Row = tuple[str, str, list[float]]  # what, its target, and the seconds of each run

# The map shows a design, and it is one for the inputs that the heading lists.
_DESIGN_SHOWN = """(chip = "") =>
    document.querySelector('.li-status[data-stale-design="false"]')
    && (document.querySelector(".li-heading p")?.textContent ?? "").endsWith(chip)
    && (chart = document.querySelector('.li-chart[data-name="map"]'))
    && chart.data !== window.before?.data
    && chart.dataset.run == chart.given.run && chart.given.run !== window.before?.run
    && chart.data?.some((trace) => trace.name === "Open DCs")"""
_NOTE_MAP_AT_NEXT_KEY = """addEventListener("keydown", () => {
    const map = document.querySelector('.li-chart[data-name="map"]');
    window.before = { data: map?.data, run: map?.given.run };
}, { once: true, capture: true })"""


@contextmanager
def dashboard(browser: Browser, **options: Any) -> Iterator[tuple[Page, driving.Server]]:
    with TemporaryDirectory() as home, driving.Server(home, **options) as server:
        page = driving.open_page(browser, server.url)
        yield page, server
        page.context.close()


def design_shown(page: Page, chip: str = "") -> None:
    page.wait_for_function(_DESIGN_SHOWN, arg=chip, timeout=driving.PATIENCE * 1000)
    page.evaluate("new Promise(requestAnimationFrame)")


def move_penalty(page: Page, key: str) -> float:
    """Seconds from a key press on the slider to the new design's map."""
    control = slider(page, PENALTY)
    control.focus()  # finding it takes Playwright several turns of a busy page, and a user none
    value = control.get_attribute({"Home": "min", "End": "max"}[key])
    page.evaluate(_NOTE_MAP_AT_NEXT_KEY)
    started = time.perf_counter()
    page.keyboard.press(key)
    design_shown(page, f": {value}")
    return time.perf_counter() - started


def start(browser: Browser, runs: int) -> Iterator[Row]:
    new: list[float] = []
    known: list[float] = []
    debugged = []
    with plain_browser() as plain:
        for _ in range(runs):
            server = driving.Server(_SCRATCH.name)  # at a new address, so the browser has no files
            for seconds in (new, known):
                with TemporaryDirectory() as home:
                    server.home, started = Path(home), time.perf_counter()
                    with server:
                        seconds.append(plain.time_until(server.url, _DESIGN_SHOWN) - started)
            started = time.perf_counter()
            with dashboard(browser) as (page, _):
                design_shown(page)
                debugged.append(time.perf_counter() - started)
    yield "From `locinv` to the first design, with no saved work", "6 s", known
    yield "The same, on a browser's first visit", "6 s", new
    yield "The same, on a first visit with Playwright's debugger attached", "", debugged


def first(browser: Browser, runs: int) -> Iterator[Row]:
    with TemporaryDirectory() as cache:
        started = time.perf_counter()
        # The variable moves the cache on Linux. Elsewhere the notice below fails to appear.
        with dashboard(browser, env={"XDG_CACHE_HOME": cache}) as (page, _):
            expect(status(page)).to_contain_text("Compiling")
            design_shown(page)
            yield "The first start ever, which says so", "6 + 30 s", [time.perf_counter() - started]


def sliders(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard(browser) as (page, _):
        seconds = []
        for run in range(2 * runs):
            solved(page)
            seconds.append(move_penalty(page, "Home" if run % 2 else "End"))
        yield "From a moved slider to its design", "1 s", seconds
        keys = ["End", "Home"] * runs
        yield "The same, during a solve", "1 s", [move_penalty(page, key) for key in keys]


def stop(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard(browser, arguments=[written(300, 50)]) as (page, _):
        seconds = []
        for _ in range(runs):
            solved(page)
            click(page, "Prove it")
            expect(status(page)).to_contain_text(re.compile("round"), timeout=120_000)
            seconds.append(stopped(page))
        yield "From Stop to the exact method's kept design, 300 × 50", "1 s", seconds


def large(browser: Browser, runs: int) -> Iterator[Row]:
    folder, size = written(3000, 300), "3,000 × 300"
    started = time.perf_counter()
    with dashboard(browser, arguments=[folder]) as (page, _):
        design_shown(page)
        yield f"{size}: from `locinv` to the first design", "", [time.perf_counter() - started]
        moves = [move_penalty(page, "Home" if run % 2 else "End") for run in range(runs)]
        yield f"{size}: from a moved slider to its design", "", moves
        yield f"{size}: Stop", "1 s", [stopped(page)]


def visitors(browser: Browser, runs: int) -> Iterator[Row]:
    with TemporaryDirectory() as home, driving.Server(home) as server:
        pages = [driving.open_page(browser, server.visitors_url) for _ in range(5)]
        for page in pages:
            solved(page)
        started, seconds = time.perf_counter(), []
        for page in pages:
            slider(page, PENALTY).press("End")
        for page in pages:
            design_shown(page, ": 20")
            seconds.append(time.perf_counter() - started)
        for page in pages:
            solved(page)
            page.context.close()
        yield "Five visitors move a slider at once: until each has a design", "", seconds


def stopped(page: Page) -> float:
    button = page.get_by_role("button", name="Stop").bounding_box()
    assert button is not None
    started = time.perf_counter()
    page.mouse.click(button["x"] + 10, button["y"] + 10)
    page.wait_for_function("document.querySelector('.li-status[data-state=solved]')")
    return time.perf_counter() - started


def written(customers: int, dcs: int) -> str:
    folder = Path(_SCRATCH.name) / f"{customers}x{dcs}"
    write(generate(customers, dcs, seed=1, style="geographic"), folder)
    return str(folder)


_SCRATCH = TemporaryDirectory()
MEASURES: dict[str, Callable[[Browser, int], Iterator[Row]]] = {
    "start": start,
    "slider": sliders,
    "stop": stop,
    "large": large,
    "visitors": visitors,
    "first": first,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"default: {' '.join(MEASURES)}")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    warm_up()
    print("| What | Target | Runs | Median | Worst |\n|---|---|--:|--:|--:|")
    with driving.chromium() as browser:
        for name in args.measures or MEASURES:
            for what, target, seconds in MEASURES[name](browser, args.runs):
                figures = f"{statistics.median(seconds):.2f} s | {max(seconds):.2f} s"
                print(f"| {what} | {target} | {len(seconds)} | {figures} |", flush=True)
    _SCRATCH.cleanup()


if __name__ == "__main__":
    main()
