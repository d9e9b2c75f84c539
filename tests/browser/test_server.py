import sys

import psutil
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from locinv import write
from locinv.data.generate import generate
from locinv.resources import APP
from tests.browser.driving import (
    PENALTY,
    Server,
    chips,
    click,
    figure_text,
    go_to,
    settle,
    solved,
    status,
    type_number,
    unfold,
)  # fmt: skip


def search_at_length(page):
    click(page, "Search again")
    expect(status(page)).to_contain_text("Searching")


def yearly_cost(page):
    return int("".join(filter(str.isdigit, figure_text(page, "Yearly cost"))))


def test_a_map_is_sent_whole_as_a_reference_to_a_dropped_one_would_cut_the_page_off(server, visit):
    page, frames = visit("about:blank"), []
    page.once("websocket", lambda link: link.on("framereceived", lambda data: frames.append(data)))
    page.goto(server.url)
    solved(page)
    messages = [ForwardMsg.FromString(frame) for frame in frames]
    assert max(map(len, frames)) > 100_000
    assert not any(message.metadata.cacheable or message.ref_hash for message in messages)


@pytest.mark.slow
def test_a_solve_outlasts_leaving_reloading_and_its_worker_and_no_worker_the_server(
    start_server, visit, tmp_path
):
    # Far too hard to prove while the test runs.
    write(generate(800, 150, seed=1, style="geographic"), tmp_path / "hard")
    server = start_server(arguments=[str(tmp_path / "hard")])
    page = visit(server.url)
    type_number(page, PENALTY, 6)
    expect(chips(page)).to_have_count(1)
    solved(page)
    unfold(page, "Solver")
    for label, value in (("Search time", "600"), ("Good-enough gap", "0")):
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
        settle(page)

    search_at_length(page)
    go_to(page, "Data")
    page.goto(server.url)
    expect(status(page)).to_contain_text("Searching")
    expect(chips(page)).to_have_text([f"{PENALTY}: 6"])

    for worker in server.workers():
        worker.kill()
    expect(page.get_by_role("alert")).to_contain_text("The best design found so far is kept")
    cost = yearly_cost(page)
    unfold(page, "Solver")
    search_at_length(page)

    workers = server.workers()
    server.kill()
    _, alive = psutil.wait_procs(workers, timeout=5)
    assert workers
    assert [worker for worker in alive if worker.status() != psutil.STATUS_ZOMBIE] == []

    server.start()
    page.reload()
    expect(chips(page)).to_have_text([f"{PENALTY}: 6"])
    expect(status(page)).to_have_attribute("data-state", "solved")
    assert yearly_cost(page) <= cost  # the second search may have improved on it


@pytest.mark.slow
def test_streamlit_run_opens_a_link_to_a_page_and_keeps_visitors_apart(visit, tmp_path):
    server = Server(tmp_path)
    options = [f"--server.port={server.port}", "--server.headless=true"]
    server.command = [sys.executable, "-m", "streamlit", "run", str(APP), *options]
    with server:
        page = visit(f"{server.visitors_url}/data")
        expect(page).to_have_title("Data · locinv")
        go_to(page, "Design")
        type_number(page, PENALTY, 6)
        expect(chips(page)).to_have_count(1)
        page.reload()
        expect(chips(page)).to_have_text([f"{PENALTY}: 6"])

        other = visit(server.visitors_url)
        expect(other.locator(".li-heading h1")).to_have_text("Baseline")
