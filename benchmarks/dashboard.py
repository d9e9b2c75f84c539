"""Time the dashboard in Chromium, from the user's action to what is drawn.

python -m benchmarks.dashboard [--runs N] [start] [slider] [redesign] [stop] [large] [largest]
    [busy] [visitors] [browsers] [first]
"""

import argparse
import itertools
import re
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Browser, Page, expect

from benchmarks.plain_browser import plain_browser
from benchmarks.remote_visitor import RemoteVisitor
from locinv import write
from locinv.data.generate import generate
from locinv.data.samples import SAMPLES
from locinv.solvers import warm_up
from tests.browser import driving
from tests.browser.driving import PENALTY, choose, click, go_to, slider, solved, status

Row = tuple[str, str, list[float]]  # what, its target, and the seconds of each run

WORKERS_WARM_SECONDS = 10  # visitors look at their first design before they move anything

# The map shows a design, and it is one for the inputs that the heading lists.
_DESIGN_SHOWN = """(value = "") =>
    document.querySelector('.li-status[data-stale-design="false"]')
    && (!value || document.querySelector(".li-chip")?.textContent.match(/[0-9.]+/)?.[0] == value)
    && (chart = document.querySelector('.li-chart[data-name="map"]'))
    && chart.data !== window.before?.data
    && chart.dataset.run == chart.given.run && chart.given.run !== window.before?.run
    && chart.data?.some((trace) => trace.name === "Open DCs")"""
# The page keeps its own time, so that one visitor's figure does not include waiting for another.
_MOVE_AND_TIME = f"""([key, moment]) => {{
    const control = document.activeElement, started = Math.max(moment, Date.now());
    const before = control.value;
    const shown = () => control.value != before && ({_DESIGN_SHOWN})(control.value);
    window.waited = null;
    setTimeout(() => {{
        const map = document.querySelector('.li-chart[data-name="map"]');
        window.before = {{ data: map?.data, run: map?.given.run }};
        for (const type of ["keydown", "keyup"]) {{
            control.dispatchEvent(new KeyboardEvent(type, {{ key, bubbles: true }}));
        }}
        const finish = () => (window.waited = (Date.now() - started) / 1000);
        const look = () => requestAnimationFrame(shown() ? finish : look);
        look();
    }}, moment - Date.now());
}}"""


@contextmanager
def dashboard(browser: Browser, **options: Any) -> Iterator[tuple[Page, driving.Server]]:
    with TemporaryDirectory() as home, driving.Server(home, **options) as server:
        page = driving.open_page(browser, server.url)
        yield page, server
        page.context.close()


def design_shown(page: Page) -> None:
    page.wait_for_function(_DESIGN_SHOWN, arg="", timeout=driving.PATIENCE * 1000)
    page.evaluate("new Promise(requestAnimationFrame)")


def slider_keys() -> Iterator[str]:
    """Up and down the range by tenths, never to the same value: one seen before needs no solve."""
    yield from ["PageUp"] * 8
    for key in ["PageDown", "PageUp"] * 3:
        yield from ["ArrowRight", *[key] * 8]
    raise SystemExit("The slider has no more new values. Ask for fewer runs.")


def move_penalty(pages: list[Page], key: str) -> list[float]:
    """Press a key on every page's slider at one moment. For each, the seconds to its design."""
    for page in pages:
        slider(page, PENALTY).focus()
    moment = 1000 * (time.time() + 0.2 * (len(pages) - 1))
    for page in pages:
        page.evaluate(_MOVE_AND_TIME, [key, moment])
    return [page.wait_for_function("window.waited", polling=200).json_value() for page in pages]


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
    for what, rest in (
        ("From a moved slider to its design", True),
        ("The same, during a solve", False),
    ):
        with dashboard(browser) as (page, _):
            solved(page)
            yield what, "1 s", moves([page], 2 * runs, rest=rest)


def redesign(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard(browser) as (page, _):
        solved(page)
        go_to(page, "Data")
        choose(page, "Sample", SAMPLES["us_redesign"].title)
        click(page, "Open sample")
        solved(page)
        yield "A moved slider on `us_redesign`", "1 s", moves([page], 2 * runs)


def moves(pages: list[Page], count: int, *, rest: bool = True) -> list[float]:
    """With `rest`, each move waits for the solves of the one before to end."""
    seconds = []
    for key in itertools.islice(slider_keys(), count):
        for page in pages if rest else ():
            solved(page)
        seconds += move_penalty(pages, key)
    return seconds


def stop(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard(browser, arguments=[written(300, 50)]) as (page, _):
        seconds = []
        for _ in range(runs):
            solved(page)
            click(page, "Prove it")
            expect(status(page)).to_contain_text(re.compile("round"), timeout=120_000)
            seconds.append(stopped(page))
        yield "From Stop to the exact method's kept design, 300 × 50", "1 s", seconds


@contextmanager
def dashboard_of_size(
    browser: Browser, customers: int, dcs: int
) -> Iterator[tuple[Page, str, Row]]:
    """The page with its first design, the network's size in words, and the time that took."""
    folder, size = written(customers, dcs), f"{customers:,} × {dcs:,}"
    started = time.perf_counter()
    with dashboard(browser, arguments=[folder]) as (page, _):
        design_shown(page)
        seconds = time.perf_counter() - started
        yield page, size, (f"{size}: from `locinv` to the first design", "", [seconds])


def large(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard_of_size(browser, 3000, 300) as (page, size, first_design):
        yield first_design
        yield f"{size}: from a moved slider to its design", "", moves([page], runs, rest=False)
        yield f"{size}: Stop", "1 s", [stopped(page)]


def largest(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard_of_size(browser, 50_000, 1000) as (page, size, first_design):
        yield first_design
        yield f"{size}: from a moved slider to its design", "", moves([page], runs)
        solved(page)
        seconds = []
        for title in ("Data", "Compare", "Sensitivity", "Methods", "Design"):
            started = time.perf_counter()
            go_to(page, title)
            seconds.append(time.perf_counter() - started)
        yield f"{size}: opening another page", "", seconds


def visitors(browser: Browser, runs: int) -> Iterator[Row]:
    """One visitor has Chromium. The other four would draw on their own computers."""
    with dashboard(browser) as (page, server), ThreadPoolExecutor(4) as threads:
        remote = [RemoteVisitor(server) for _ in range(4)]
        list(threads.map(RemoteVisitor.wait_until_solved, remote))
        solved(page)
        page.wait_for_timeout(1000 * WORKERS_WARM_SECONDS)
        drawn: list[float] = []
        sent: list[float] = []
        for run, key in enumerate(itertools.islice(slider_keys(), runs)):
            value = 20 - run / 4 if run % 2 else 3 + run / 4
            others = threads.map(RemoteVisitor.move_penalty, remote, [value] * 4)
            drawn += move_penalty([page], key)
            sent += others
            solved(page)
        yield "Five visitors move a slider at once: drawn in Chromium", "2 s", drawn
        yield "The same: received by each of the other four", "2 s", sent
        for visitor in remote:
            visitor.close()


def browsers(browser: Browser, runs: int) -> Iterator[Row]:
    with TemporaryDirectory() as home, driving.Server(home) as server:
        pages = [driving.open_page(browser, server.visitors_url) for _ in range(5)]
        yield "Five visitors, all drawing on the server's own cores", "", moves(pages, runs)
        for page in pages:
            page.context.close()


def busy(browser: Browser, runs: int) -> Iterator[Row]:
    with dashboard(browser, arguments=[written(300, 50)]) as (page, server):
        for _ in range(2):
            other = driving.open_page(browser, server.visitors_url)
            solved(other)
            click(other, "Prove it")
            expect(status(other)).to_contain_text("Proving")
            other.context.close()  # a proof goes on without its page
        yield "A moved slider while two others' proofs run, 300 × 50", "1 s", moves([page], runs)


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
    "redesign": redesign,
    "stop": stop,
    "large": large,
    "largest": largest,
    "busy": busy,
    "visitors": visitors,
    "browsers": browsers,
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
