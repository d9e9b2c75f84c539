import secrets
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from locinv import Result, Scenario
from locinv.ui.visitor import COOKIE
from locinv.workspace import Workspace, workspace_path
from tests.browser.driving import choose, click, settle
from tests.tiny import SPLIT, TINY, with_columns


@pytest.mark.slow
def test_damaged_studies_leave_the_others_in_reach(server, visit, monkeypatch):
    monkeypatch.setenv("LOCINV_HOME", str(server.home))
    workspace = Workspace(workspace_path(token := secrets.token_hex(24)))
    bad_result = workspace.add_study("Bad result", TINY)
    workspace.save(bad_result, Scenario("Kept"), Result(TINY, "exact", SPLIT))
    workspace.add_study("Healthy", TINY)
    bad_data = workspace.add_study("Bad data", with_columns(holding_cost=7))
    with closing(sqlite3.connect(workspace.path, isolation_level=None)) as db:
        db.execute("UPDATE data SET content = x'00' WHERE key = ?", [bad_data.data])
        db.execute("UPDATE scenarios SET result = '{'")

    page = visit("about:blank")
    page.context.add_cookies([{"name": COOKIE, "value": token, "url": server.url}])
    page.goto(f"{server.url}/data")
    sidebar = page.get_by_test_id("stSidebar")
    picker = sidebar.get_by_role("combobox", name="Study")
    expect(sidebar).to_contain_text("Bad data cannot be opened. The study's data is damaged.")
    expect(picker).to_have_value("Healthy")
    settle(page)
    click(page, "Repair or delete")
    click(page, "Delete it")
    expect(sidebar).not_to_contain_text("cannot be opened")
    settle(page)

    choose(page, "Study", "Bad result")
    expect(sidebar).to_contain_text("The result of “Kept” is damaged.")
    expect(picker).to_have_value("Healthy")
    click(page, "Repair or delete")
    click(page, "Repair it")
    expect(picker).to_have_value("Bad result")
    expect(page.get_by_text("Removed the result of “Kept”.")).to_be_visible()
    assert [study.name for study in workspace.studies()] == ["Bad result", "Healthy"]
    assert [saved.name for saved in workspace.scenarios(bad_result.id)] == ["Kept"]
