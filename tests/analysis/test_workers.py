"""Sweeps in other processes. The cluster is a real one, started here on loopback."""

import json
import multiprocessing
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from locinv import InputError, read, write
from locinv.analysis import workers
from locinv.analysis.parameters import grid
from locinv.analysis.sweep import sweep
from locinv.analysis.workers import WorkersLostError, dask_workers, local_workers
from locinv.data.generate import generate
from locinv.resources import SAMPLE_DATA
from locinv.solvers import warm_up

TINY = read(SAMPLE_DATA / "tiny")


@pytest.fixture(autouse=True)
def compiled():
    warm_up()


def test_a_dead_local_worker_is_reported_and_none_is_left():
    seen = []

    def kill_a_worker(points):
        seen.append(points)
        for child in set(multiprocessing.active_children()) - others:
            child.kill()

    others = set(multiprocessing.active_children())
    with pytest.raises(WorkersLostError), local_workers(1) as pool:
        sweep(TINY, grid(delay_penalty=range(50)), workers=pool, on_progress=kill_a_worker)
    assert len(seen) == 1
    assert set(multiprocessing.active_children()) == others


@contextmanager
def running(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_cluster_finishes_the_sweep_when_a_busy_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    write(generate(40, 10, style="pooling"), tmp_path / "data")
    contact = tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    local += ("--scheduler-file", contact)
    with ExitStack() as stack:
        stack.enter_context(running("dask", "scheduler", "--port", "0", *local))
        worker = ("dask", "worker", "--no-nanny", "--nthreads", "1", *local, "--name")
        victim, _ = (stack.enter_context(running(*worker, n, cwd=tmp_path)) for n in ("a", "b"))
        client = stack.enter_context(distributed.Client(scheduler_file=str(contact), timeout=60))
        client.wait_for_workers(2, timeout=60)
        (address,) = (at for at, pid in client.run(os.getpid).items() if pid == victim.pid)
        psutil.Process(victim.pid).suspend()  # so that it still holds a point when it is killed

        command = ("locinv", "sweep", tmp_path / "data", "--vary", "delay_penalty=0:9:10", "--json")
        options = ("--time-limit", 0.1, "--scheduler", client.scheduler.address)
        with (tmp_path / "out.json").open("w") as out:
            run = stack.enter_context(
                running(*command, *options, stdout=out, stderr=subprocess.PIPE)
            )
        for line in run.stderr:
            if line.startswith(b"3 of 10"):
                break
        assert client.processing()[address], run.poll()
        victim.kill()
        assert run.wait(60) == 0, run.stderr.read().decode()
        assert address not in client.nthreads()

    points = json.loads((tmp_path / "out.json").read_text())
    assert [point["parameters"] for point in points] == grid(delay_penalty=range(10))
    costs = [point["total_cost"] for point in points]
    assert costs == sorted(costs)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(InputError, match=f"answers at {address}"), dask_workers(address):
            pass
