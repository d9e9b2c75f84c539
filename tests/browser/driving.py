"""A real server, a real Chromium, and the steps that a user takes in it."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import expect, sync_playwright

from locinv.charts.places import places_of
from locinv.data.samples import DEFAULT_SAMPLE, read_sample

PATIENCE = 90  # seconds; the first start ever compiles the solver
PENALTY = "Late-delivery penalty"
LOCINV = [sys.executable, "-c", "import sys; from locinv.cli import main; sys.exit(main())"]
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_QUIET = [
    *OFFLINE,
    # Each new window would first load the browser's own pop-ups, which take a second of CPU.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI",
]

expect.set_options(timeout=30_000)


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


class Server:
    """`locinv` on a free port, with its own data folder."""

    def __init__(self, home, host="localhost", arguments=(), env=None):
        with socket.create_server(("127.0.0.1", 0)) as trial:
            self.port = trial.getsockname()[1]
        self.home, self.env = Path(home), env or {}
        self.command = [
            *LOCINV,
            *arguments,
            "--no-browser",
            f"--host={host}",
            f"--port={self.port}",
        ]
        self.url = f"http://localhost:{self.port}"
        # Under another name than its own the app counts as served: each browser is a new visitor.
        self.visitors_url = f"http://team.localhost:{self.port}"
        self.log = self.home / "server.log"

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.home.mkdir(parents=True, exist_ok=True)
        env = {**os.environ, "LOCINV_HOME": str(self.home), **self.env}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.home, env=env, stdout=log, stderr=log
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        health = Path("/", env.get("STREAMLIT_SERVER_BASE_URL_PATH", ""), "_stcore/health")
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and self.process.poll() is None:
            with suppress(OSError), direct.open(self.url + health.as_posix(), timeout=1):
                return self
            time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def workers(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def restart(self):
        self.stop()
        self.start()


def new_tab(browser, outside):
    """A tab with cookies of its own. Requests to other hosts are blocked, and put in `outside`."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(30_000)

    def block(route):
        outside.append(route.request.url)
        route.abort()

    # A pattern is matched by the driver; a function would bring every request through Python.
    context.route(re.compile(r"^https?://(?!(team\.)?localhost:)"), block)
    return context.new_page()


def open_page(browser, url):
    page = new_tab(browser, [])
    page.goto(url)
    return page


def settle(page):
    """Wait until the script has run, and has not been started again for a moment."""
    page.wait_for_function(
        """(since) => {
            const app = document.querySelector('[data-testid="stApp"]');
            const idle = app?.dataset.testScriptState === "notRunning";
            if (!idle || !since.idle) since.idle = idle && Date.now();
            return since.idle && Date.now() - since.idle > 120;
        }""",
        arg={},
    )


def solved(page):
    """Wait until the Design page shows a finished design on its map."""
    settle(page)
    page.locator('.li-status[data-state="solved"]').wait_for(timeout=PATIENCE * 1000)
    page.wait_for_function(
        """() => document.querySelector('.li-chart[data-name="map"]')
            ?.data?.some((trace) => trace.name === "Open DCs")"""
    )
    settle(page)


def go_to(page, title):
    page.get_by_test_id("stHeader").get_by_role("link", name=title).click()
    expect(page).to_have_title(f"{title} · locinv")
    settle(page)


def figure(page, label):
    """The value of a headline figure, as a locator."""
    return page.locator(f'.li-figure[data-label="{label}"] .li-value').first


def figure_text(page, label):
    return figure(page, label).inner_text()


def slider(page, label):
    # One that has been replaced lingers, hidden, until the run has ended.
    return page.locator(f'input[type="range"][aria-label="{label}"]').filter(visible=True)


def nudge(page, label, steps):
    """Move a slider by some steps, to the left if negative."""
    slider(page, label).focus()
    for _ in range(abs(steps)):
        page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
    page.wait_for_timeout(300)  # the browser waits for the slider to rest


def type_number(page, label, value):
    """Type into the box beside a slider."""
    box = page.get_by_label(f"{label}, typed", exact=True)
    box.fill(str(value))
    box.press("Enter")


def plotted(page, key):
    """The traces that `show(key=key)` has drawn, with their arrays as lists."""
    chart = page.locator(f'.li-chart.js-plotly-plot[data-name="{key}"]')
    chart.locator(".main-svg").first.wait_for()
    return chart.evaluate(
        """(chart) => chart._fullData.map((trace) => Object.fromEntries(
            ["type", "name", "x", "y", "text", "hovertext", "customdata"].map((field) => [
                field, ArrayBuffer.isView(trace[field]) ? [...trace[field]] : trace[field],
            ])))"""
    )


def point_at(page, key, customdata):
    """Move the mouse onto the point of a figure that carries this `customdata`."""
    x, y = page.locator(f'.li-chart[data-name="{key}"]').evaluate(
        """(chart, wanted) => {
            const trace = chart._fullData.findLast((t) => t.customdata?.includes(wanted));
            const at = trace.customdata.indexOf(wanted), box = chart.getBoundingClientRect();
            const { xaxis, yaxis } = chart._fullLayout;
            return [box.x + xaxis._offset + xaxis.l2p(trace.x[at]),
                    box.y + yaxis._offset + yaxis.l2p(trace.y[at])];
        }""",
        customdata,
    )
    page.mouse.move(x, y)
    page.locator(f'.li-chart[data-name="{key}"] .hovertext').wait_for()
    return x, y


def on_screen(page, lon, lat):
    """The pixel of a location on the Design page's map of the default sample."""
    point = places_of(read_sample(DEFAULT_SAMPLE)).points(np.array([[lon, lat]]))[0]
    return page.locator('.li-chart[data-name="map"]').evaluate(
        """(chart, [x, y]) => {
            const box = chart.getBoundingClientRect(), { xaxis, yaxis } = chart._fullLayout;
            return [box.x + xaxis._offset + xaxis.l2p(x), box.y + yaxis._offset + yaxis.l2p(y)];
        }""",
        point.tolist(),
    )


def find(page, text):
    """Type into the box above the map."""
    box = page.get_by_label("Find or add a place").filter(visible=True)
    box.click()
    box.fill(text)
    box.press("Enter")
    settle(page)


def lasso(page, corners):
    """Draw round an area of the default sample's map, by its (lon, lat) corners."""
    click(page, "Area")
    chart = "document.querySelector('.li-chart[data-name=map]')"
    page.wait_for_function(f"{chart}._fullLayout.dragmode === 'lasso'")
    first, *others = (on_screen(page, *corner) for corner in corners)
    page.mouse.move(*first)
    page.mouse.down()
    for corner in others:
        page.mouse.move(*corner, steps=4)
    page.mouse.up()


def choose(page, label, option):
    """Pick an option of a select box or a multiselect."""
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")
    settle(page)


def click(page, name):
    """Press a button, whatever icon comes with its name."""
    label = page.get_by_text(name, exact=True)
    page.get_by_role("button").filter(has=label).filter(visible=True).first.click()


def unfold(page, title):
    page.locator("summary").get_by_text(title, exact=True).click()
    settle(page)


def open_tab(page, title):
    page.get_by_role("tab", name=title, exact=True).click()
    settle(page)


def chips(page):
    """The working scenario's changes, as the Design page lists them."""
    return page.locator(".li-heading .li-chip")


def status(page):
    return page.locator(".li-status")


def save_scenario(page, name):
    page.get_by_role("button", name="Save scenario").click()
    page.get_by_label("Scenario name").fill(name)
    page.get_by_label("Scenario name").press("Enter")
    expect(page.locator(".li-heading h1")).to_have_text(name)
    settle(page)
