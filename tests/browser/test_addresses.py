import pytest
from playwright.sync_api import expect

from tests.releases.v0_1_0.program import PAGES


@pytest.mark.slow
@pytest.mark.parametrize(("path", "title"), PAGES.items())
def test_the_pages_keep_the_addresses_of_the_first_release(open_at, path, title):
    expect(open_at(path)).to_have_title(f"{title} · locinv")
