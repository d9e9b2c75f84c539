import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import psutil
import pytest

from locinv import price
from locinv.jobs import Job, Pool
from locinv.jobs.channel import encode
from locinv.jobs.pool import PATIENCE
from locinv.jobs.process import DIED
from locinv.jobs.solving import Effort, Solve
from locinv.ui.workers import SplitPool
from tests.jobs import functions
from tests.tiny import SPLIT, TINY


@pytest.fixture(scope="module")
def pool():
    pool = Pool(1, functions.nothing)
    yield pool
    pool.close()


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def begun(pool, function, **options):
    job = pool.submit(Job(function, **options))
    until(lambda: job.updates)
    return job


def finished(pool, function):
    job = pool.submit(Job(function))
    assert job.wait(30)
    return job


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_progress_streams_in_order_and_the_worker_stays_warm(pool):
    first, second = (finished(pool, partial(functions.count_to, 3)) for _ in range(2))
    assert (first.state, first.updates) == ("done", [1, 2, 3])
    assert first.value == second.value != psutil.Process().pid


def test_a_job_can_keep_its_last_update_alone(pool):
    job = pool.submit(Job(partial(functions.count_to, 3), last_update_only=True))
    assert job.wait(30)
    assert job.updates == [3]


def test_stop_keeps_the_answer_and_does_not_reach_the_next_job(pool):
    job = begun(pool, functions.until_stopped)
    job.stop()
    assert job.wait(30)
    assert (job.state, job.value) == ("stopped", "best so far")
    following = begun(pool, functions.until_stopped)
    assert following.updates == job.updates
    assert not following.wait(0.1)
    following.cancel()
    assert (following.state, following.value) == ("cancelled", None)


def test_a_function_that_ignores_stop_is_killed_and_its_progress_kept(pool):
    job = begun(pool, functions.deaf)
    job.stop()
    assert job.wait(30)
    assert (job.state, job.value, len(job.updates)) == ("stopped", None, 1)
    until(lambda: gone(job.updates[0]))


def test_a_dead_worker_is_reported_and_replaced_and_its_design_kept(pool, monkeypatch):
    monkeypatch.setattr("locinv.jobs.solving.solve", functions.crash_after_a_design)
    kept = []
    solve = Solve(TINY, Effort("heuristic", 1.0, 0.0, 0), start=SPLIT, keep=kept.append)
    assert pool.submit(solve.job).wait(30)
    assert (solve.job.state, solve.job.error) == ("failed", DIED)
    assert [(result.design, result.lower_bound) for result in kept] == [(SPLIT, 100.0)]
    assert solve.best.bound_source == "lagrangian"
    assert solve.best.total_cost == price(TINY, SPLIT).total_cost  # not what the solver claimed
    assert finished(pool, functions.nothing).state == "done"


def test_a_worker_that_cannot_start_is_reported_and_tried_again(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    with closing(Pool(1, functions.nothing)) as pool:
        assert finished(pool, functions.nothing).error.startswith("No process could start")
        monkeypatch.undo()
        assert finished(pool, functions.nothing).state == "done"


def test_errors_become_messages(pool):
    assert finished(pool, functions.refuse).error == "The demand is negative."
    assert "ZeroDivisionError" in finished(pool, functions.slip).error


def test_jobs_queue_and_superseded_ones_never_run(pool):
    first = begun(pool, functions.until_stopped)
    superseded, last = (pool.submit(Job(partial(functions.count_to, 1))) for _ in range(2))
    assert (last.state, pool.ahead_of(last)) == ("queued", 2)
    superseded.cancel()
    assert pool.ahead_of(last) == 1
    first.stop()
    assert last.wait(30)
    assert (superseded.updates, last.updates) == ([], [1])


def test_a_visitor_with_nothing_running_goes_first():
    pool = Pool(2, functions.nothing)
    try:
        busy = [begun(pool, functions.until_stopped, owner="greedy") for _ in range(2)]
        third = pool.submit(Job(functions.until_stopped, owner="greedy"))
        other = pool.submit(Job(functions.until_stopped, owner="patient"))
        busy[0].stop()
        until(lambda: other.updates)
        assert third.state == "queued"
    finally:
        pool.close()
    assert all(gone(job.updates[0]) for job in busy)


def test_an_owner_with_nothing_running_gets_a_worker_beyond_the_size():
    with closing(Pool(1, functions.nothing, most=2)) as pool:
        first = begun(pool, functions.until_stopped, owner="a")
        second = pool.submit(Job(functions.until_stopped, owner="a"))
        other = begun(pool, functions.until_stopped, owner="b")
        last = pool.submit(Job(functions.until_stopped, owner="c"))
        assert first.updates != other.updates
        assert pool.owners() == {"a", "b", "c"}
        assert not last.wait(2 * PATIENCE)
        assert (second.state, last.state, pool.ahead_of(last)) == ("queued", "queued", 3)


def test_a_worker_is_kept_warm_for_each_expected_owner_and_spares_leave(monkeypatch):
    monkeypatch.setattr("locinv.jobs.pool.IDLE_SECONDS", 0.3)
    me = psutil.Process()
    others = set(me.children())

    def workers_while_expecting(*owners):
        for owner in owners:
            pool.expect(owner)
        return len(set(me.children()) - others)

    with closing(Pool(1, functions.nothing, most=3)) as pool:
        until(lambda: workers_while_expecting("a", "b") == 2)
        until(lambda: workers_while_expecting("a") == 1)
        assert finished(pool, functions.nothing).state == "done"


def test_a_search_passes_proofs_and_sweeps_which_have_a_lower_priority(pool, monkeypatch):
    monkeypatch.setattr("locinv.jobs.solving.solve", functions.unsolved)
    with closing(Pool(1, functions.nothing, background=True, after=pool)) as background:
        both = SplitPool(pool, background)
        sweep = begun(both, functions.until_stopped)
        proof, search = (
            both.submit(Solve(TINY, Effort(method, 1.0, 0.0, 0)).job)
            for method in ("exact", "heuristic")
        )
        assert search.wait(30)
        assert (proof.state, both.ahead_of(proof)) == ("queued", 1)
        sweep.stop()
        assert proof.wait(30)
        if sys.platform != "win32":
            pids = None, finished(pool, partial(functions.count_to, 0)).value, sweep.updates[0]
            server, interactive, other = (psutil.Process(pid).nice() for pid in pids)
            assert server < interactive < other


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups to end")
def test_nothing_outlives_a_killed_server():
    script = """
import time
from locinv.jobs import Job, Pool
from tests.jobs import functions
job = Pool(1, functions.nothing).submit(Job(functions.deaf_with_child))
while not job.updates:
    time.sleep(0.01)
print(*job.updates[0], flush=True)
time.sleep(60)
"""
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=root, stdout=subprocess.PIPE
    ) as server:
        worker, child = map(int, server.stdout.readline().split())
        server.kill()
    until(lambda: gone(worker) and gone(child))


def test_an_instance_travels_without_its_cached_routes():
    assert len(TINY.routes.dc) > 0
    assert b"Routes" not in encode(TINY)
