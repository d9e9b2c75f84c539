"""What Python's documentation asks for on Windows, tested by posing as it."""

import subprocess
import sys
from argparse import Namespace
from pathlib import Path

import pytest

from locinv import InputError
from locinv.analysis.workers import local_workers
from locinv.cli.console import describe
from locinv.cli.destination import check_out
from locinv.data.problems import Problem, Remedy
from locinv.jobs.process import process_options

FLAGS = {
    "CREATE_NEW_PROCESS_GROUP": 0x200,
    "BELOW_NORMAL_PRIORITY_CLASS": 0x4000,
    "IDLE_PRIORITY_CLASS": 0x40,
}


def test_a_sweep_takes_no_more_workers_than_windows_allows(monkeypatch):
    with local_workers(100) as workers:  # none starts until it has a task
        assert workers.slots() == (61 if sys.platform == "win32" else 100)
    monkeypatch.setattr("locinv.analysis.workers.sys", type("sys", (), {"platform": "win32"}))
    with local_workers(100) as workers:
        assert workers.slots() == 61


def test_a_worker_has_its_own_process_group_and_a_low_priority(monkeypatch):
    for name, flag in FLAGS.items():
        monkeypatch.setattr(subprocess, name, flag, raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert process_options(background=False) == {"creationflags": 0x4200}
    assert process_options(background=True) == {"creationflags": 0x240}


def test_a_suggested_flag_has_no_single_quotes_for_cmd_to_keep(monkeypatch):
    problem = Problem("Which?", remedies=(Remedy("columns", "Rent ($)", "dcs.fixed_cost"),))
    monkeypatch.setattr(sys, "platform", "win32")
    assert describe(problem).endswith('[--column "dcs.fixed_cost=Rent ($)"]')


def test_a_file_that_excel_has_open_is_refused_before_the_solve(monkeypatch, tmp_path):
    def locked(path, *_):
        raise PermissionError(13, "Permission denied")

    (out := tmp_path / "result.xlsx").touch()
    check_out(Namespace(out=out), [])
    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match="Close any program that has it open"):
        check_out(Namespace(out=out), [])


def test_a_read_only_folder_is_refused_though_os_access_allows_it(monkeypatch, tmp_path):
    def denied(path, **_):
        raise PermissionError(13, "Permission denied")

    check_out(Namespace(out=tmp_path / "new" / "result.xlsx"), [])
    assert not any(tmp_path.iterdir())
    monkeypatch.setattr(Path, "touch", denied)
    with pytest.raises(InputError, match="is read-only"):
        check_out(Namespace(out=tmp_path / "new" / "result.xlsx"), [])
