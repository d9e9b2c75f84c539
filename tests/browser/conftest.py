import pytest

from locinv.ui.guard import APOLOGY
from tests.browser.driving import Server, chromium, chromium_path, open_page, solved


@pytest.fixture(scope="package")
def browser():
    if chromium_path() is None:
        pytest.skip("no Chromium on the PATH: install it, or set CHROMIUM to its executable")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """Shared by all tests. At its `url`, each new browser context is a new visitor."""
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


@pytest.fixture
def visit(browser):
    """Opens a URL as a new visitor. An outside request or a crashed page fails the test."""
    pages, outside = [], []

    def open_url(url, theme="light"):
        pages.append(open_page(browser, url, theme, outside))
        return pages[-1]

    yield open_url
    crashed = [
        page.url
        for page in pages
        if not page.is_closed()
        and page.get_by_test_id("stException").or_(page.get_by_text(APOLOGY[:30])).count()
    ]
    for page in pages:
        page.context.close()
    assert outside == []
    assert crashed == []


@pytest.fixture
def page(server, visit):
    """A new visitor's Design page, solved."""
    page = visit(server.url)
    solved(page)
    return page
