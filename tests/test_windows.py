"""What Python's documentation asks for on Windows, tested by posing as it."""

import subprocess
import sys

from locinv.analysis.workers import local_workers
from locinv.jobs.process import own_group


def test_a_sweep_takes_no_more_workers_than_windows_allows(monkeypatch):
    with local_workers(100) as workers:  # none starts until it has a task
        assert workers.slots() == (61 if sys.platform == "win32" else 100)
    monkeypatch.setattr("locinv.analysis.workers.sys", type("sys", (), {"platform": "win32"}))
    with local_workers(100) as workers:
        assert workers.slots() == 61


def test_a_worker_has_its_own_process_group(monkeypatch):
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert own_group() == {"creationflags": 0x200}
