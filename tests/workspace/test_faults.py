"""Other programs, unusual folders and damage."""

import os
import shutil
import sqlite3
from contextlib import closing, contextmanager

import pytest

from locinv import InputError, Result, Scenario
from locinv.workspace import Workspace, database, export_study
from locinv.workspace.repair import check_study, remove_damage
from tests.tiny import SPLIT, TINY, with_columns


@pytest.fixture(autouse=True)
def on_a_local_disk_with_little_patience(monkeypatch):
    monkeypatch.setattr(database, "is_local", lambda folder: True)
    monkeypatch.setattr(database, "_WAIT_SECONDS", 0.05)


def sql(workspace, statement):
    with closing(sqlite3.connect(workspace.path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


@contextmanager
def held_open(workspace, begin="BEGIN"):
    with closing(sqlite3.connect(workspace.path, isolation_level=None)) as db:
        db.execute(begin)
        db.execute("SELECT * FROM studies").fetchall()
        yield


def names(workspace, study):
    return [saved.name for saved in workspace.scenarios(study.id)]


class TestOtherPrograms:
    def test_a_reader_holds_up_nothing_and_a_copy_of_the_folder_is_whole(
        self, workspace, study, tmp_path_factory
    ):
        copy = tmp_path_factory.mktemp("backup") / "copy"
        with held_open(workspace):
            workspace.save(study, Scenario("Meanwhile"))
            shutil.copytree(workspace.path.parent, copy)
        assert names(Workspace(copy / workspace.path.name), study) == ["Meanwhile"]

    def test_at_rest_the_work_is_one_file(self, workspace, study):
        workspace.save(study, Scenario())
        check_study(workspace, study)
        assert list(workspace.path.parent.iterdir()) == [workspace.path]

    def test_a_writer_does_not_hold_up_loading(self, workspace, study):
        with held_open(workspace, "BEGIN IMMEDIATE"):
            assert workspace.studies() == [study]
            check_study(workspace, study)

    def test_a_file_without_a_log_loads_beside_a_reader_and_gains_one_later(self, workspace, study):
        sql(workspace, "PRAGMA journal_mode = delete")
        with held_open(workspace):
            check_study(workspace, study)
            workspace.visit(study.id)
            with pytest.raises(InputError, match="Close any other program"):
                workspace.save(study, Scenario("Refused"))
        workspace.save(study, Scenario("Later"))
        assert names(workspace, study) == ["Later"]
        assert sql(workspace, "PRAGMA journal_mode") == [("wal",)]


class TestFolders:
    def test_a_file_moved_to_a_network_drive_gives_up_its_log(self, workspace, study, monkeypatch):
        assert sql(workspace, "PRAGMA journal_mode") == [("wal",)]
        monkeypatch.setattr(database, "is_local", lambda folder: False)
        workspace.save(study, Scenario())
        assert sql(workspace, "PRAGMA journal_mode") == [("delete",)]

    def test_a_read_only_folder_is_read_and_not_written(self, workspace, study, monkeypatch):
        workspace.save(study, Scenario("Kept"))
        before = workspace.path.read_bytes()
        monkeypatch.setattr(os, "access", lambda *_: False)  # an administrator may write anywhere
        workspace.visit(study.id)
        assert names(workspace, study) == ["Kept"]
        assert export_study(workspace, study)
        with pytest.raises(InputError, match="readonly"):
            workspace.save(study, Scenario("Refused"))
        assert workspace.path.read_bytes() == before


class TestDamage:
    @pytest.fixture
    def study(self, workspace):
        study = workspace.study_of(old := with_columns(holding_cost=7))
        workspace.save(study, Scenario("Old"), Result(old, "exact", SPLIT))
        study = workspace.edit_data(study, TINY)
        workspace.save(study, Scenario("New"), Result(TINY, "exact", SPLIT))
        return study

    @pytest.mark.parametrize(
        ("damage", "cause", "removed", "left"),
        [
            (
                "UPDATE scenarios SET changes = '{' WHERE name = 'New'",
                "The scenario “New” is damaged",
                "the scenario “New”",
                {"Old": True},
            ),
            (
                "UPDATE scenarios SET result = replace(result, 'Ash', 'Elm') WHERE name = 'New'",
                "The result of “New” is damaged",
                "the result of “New”",
                {"Old": True, "New": False},
            ),
            (
                "UPDATE data SET content = 'x' WHERE key NOT IN (SELECT data FROM studies)",
                "The data that “Old” was solved on is damaged",
                "the result of “Old”",
                {"Old": False, "New": True},
            ),
            (
                "UPDATE studies SET preferences = CAST(x'ff' AS TEXT)",
                "solver settings is damaged",
                "the solver settings",
                {"Old": True, "New": True},
            ),
        ],
    )
    def test_it_is_named_and_repair_removes_no_more(
        self, workspace, study, damage, cause, removed, left
    ):
        sql(workspace, damage)
        workspace = Workspace(workspace.path)
        with pytest.raises(InputError, match=cause):
            check_study(workspace, study)
        assert remove_damage(workspace, study) == [removed]
        check_study(workspace, study)
        assert {s.name: s.result is not None for s in workspace.scenarios(study.id)} == left

    def test_damaged_data_is_restored_by_loading_it_again(self, workspace, study):
        sql(workspace, f"UPDATE data SET content = x'00' WHERE key = '{study.data}'")
        workspace = Workspace(workspace.path)
        for attempt in (check_study, remove_damage):
            with pytest.raises(InputError, match="data is damaged"):
                attempt(workspace, study)
        assert workspace.study_of(TINY) == study
        assert workspace.scenarios(study.id)[1].result.design == SPLIT

    def test_what_a_newer_locinv_saved_is_not_damage(self, workspace, study):
        sql(workspace, """UPDATE scenarios SET changes = '{"novel": 1}'""")
        with pytest.raises(InputError, match="newer locinv"):
            remove_damage(Workspace(workspace.path), study)
        assert sql(workspace, "SELECT count(*) FROM scenarios") == [(2,)]
