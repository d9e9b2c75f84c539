import os
from functools import cache

import pytest

from locinv.ui.guard import APOLOGY
from tests.browser.driving import Server, chromium, chromium_path, new_tab, settle, solved


@pytest.fixture(scope="package")
def browser():
    if chromium_path() is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("no Chromium on the PATH: install it, or set CHROMIUM to its executable")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """Shared by all tests. At its `url`, each browser without a cookie is a new visitor."""
    with Server(tmp_path_factory.mktemp("home")) as running:
        running.url = running.visitors_url
        yield running


@pytest.fixture
def start_server(browser, tmp_path):
    """Starts a server of the test's own, for restarts and kills."""
    started = []

    def start(**options):
        started.append(Server(tmp_path / f"home-{len(started)}", **options).start())
        return started[-1]

    yield start
    for running in started:
        running.stop()


@pytest.fixture(scope="package")
def tabs(browser):
    """Gives the n-th visitor's tab. Tests share them, as a used tab loads a page twice as fast."""
    outside = []
    return cache(lambda n: new_tab(browser, outside)), outside


@pytest.fixture
def visit(tabs):
    """Opens a URL as a new visitor. An outside request or a crashed page fails the test."""
    (tab, outside), pages = tabs, []
    outside.clear()

    def open_url(url, theme="light"):
        page = tab(len(pages))
        pages.append(page)
        page.context.clear_cookies()
        page.emulate_media(color_scheme=theme)
        page.goto(url)
        return page

    yield open_url
    crashed = [
        page.url
        for page in pages
        if page.get_by_test_id("stException").or_(page.get_by_text(APOLOGY[:30])).count()
    ]
    for page in pages:
        page.evaluate("localStorage.clear(); sessionStorage.clear()")
        page.goto("about:blank")
    assert outside == []
    assert crashed == []


@pytest.fixture
def page(server, visit):
    """A new visitor's Design page, solved."""
    page = visit(server.url)
    solved(page)
    return page


@pytest.fixture
def open_at(server, visit):
    """Opens another page by its path as a new visitor, sparing the Design page's drawing."""

    def open_path(path):
        page = visit(f"{server.url}/{path}")
        page.locator(".li-heading").wait_for()
        settle(page)
        return page

    return open_path
