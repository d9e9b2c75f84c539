import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from locinv import InputError, Result, Scenario
from locinv.model import Progress
from locinv.workspace import Workspace, workspace_path
from locinv.workspace.database import FORMAT_VERSION
from tests.tiny import ALL_NORTH, SPLIT, TINY, with_columns

STRICT = Scenario("Strict", delay_penalty=9, pins={"Ash": "North"})
EDITED = with_columns(holding_cost=7)


def answer(scenario=STRICT, design=SPLIT, bound=100.0, data=TINY):
    history = (Progress(0.5, 2e4, bound, 1),)
    return Result(scenario.apply(data), "exact", design, bound, 0.5, history, notes=("A note.",))


def sql(workspace, statement):
    with closing(sqlite3.connect(workspace.path)) as db:
        return db.execute(statement).fetchall()


def names(workspace, study):
    return [saved.name for saved in workspace.scenarios(study.id)]


def test_everything_survives_reopening(workspace, study):
    workspace.save(study, STRICT, answer())
    workspace.set_working(study.id, Scenario(demand_scale=1.1))
    workspace.set_preferences(study.id, {"seed": 3})

    again = Workspace(workspace.path)
    (saved,) = again.scenarios(study.id)
    assert again.studies() == [study]
    assert again.data(study.data) == TINY
    assert (saved.name, saved.scenario, saved.current) == ("Strict", STRICT, True)
    assert saved.result.to_dict() == answer().to_dict()
    assert saved.result.history == answer().history
    assert again.working(study.id).scenario == Scenario(demand_scale=1.1)
    assert again.preferences(study.id) == {"seed": 3}


def test_a_result_stays_tied_to_its_data(workspace, study):
    workspace.save(study, STRICT, answer())
    edited = workspace.edit_data(study, EDITED)
    (saved,) = Workspace(workspace.path).scenarios(study.id)
    assert not saved.current
    assert saved.result.total_cost == answer().total_cost != answer(data=EDITED).total_cost

    workspace.record(study, STRICT, answer())  # a solve of the old data that ends late
    workspace.record(edited, STRICT, answer())
    assert not workspace.scenarios(study.id)[0].current

    workspace.record(edited, STRICT, answer(data=EDITED))
    assert workspace.scenarios(study.id)[0].current
    assert sql(workspace, "SELECT count(*) FROM data") == [(1,)]


def test_a_later_result_never_makes_a_saved_one_worse(workspace, study):
    better, worse = sorted((SPLIT, ALL_NORTH), key=lambda design: answer(design=design).total_cost)
    workspace.save(study, STRICT, answer(design=better, bound=100.0))
    workspace.record(study, STRICT, answer(design=worse, bound=200.0))
    result = workspace.scenarios(study.id)[0].result
    assert (result.design, result.lower_bound) == (better, 200.0)


def test_a_result_for_other_inputs_is_not_saved_with_a_scenario(workspace, study):
    assert workspace.save(study, Scenario("Lax", delay_penalty=0), answer()).result is None


def test_rename_duplicate_and_delete_scenarios(workspace, study):
    first = workspace.save(study, STRICT, answer())
    assert workspace.save(study, STRICT).id == first.id
    second = workspace.save(study, Scenario("Strict", z=3))
    workspace.duplicate_scenario(first.id)
    assert names(workspace, study) == ["Strict", "Strict (2)", "Strict (3)"]

    workspace.rename_scenario(second.id, "it's'); --")
    workspace.delete_scenario(first.id)
    assert names(workspace, study) == ["it's'); --", "Strict (3)"]
    assert workspace.scenarios(study.id)[1].result.design == SPLIT
    with pytest.raises(InputError, match="cannot be empty"):
        workspace.rename_scenario(second.id, "  ")
    with pytest.raises(InputError, match="has been deleted"):
        workspace.duplicate_scenario(first.id)


def test_rename_duplicate_and_delete_studies(workspace, study):
    workspace.save(study, STRICT, answer())
    copy = workspace.duplicate_study(study.id)
    workspace.rename_study(copy.id, "Next year")
    workspace.delete_study(study.id)
    assert [s.name for s in workspace.studies()] == ["Next year"]
    assert workspace.scenarios(copy.id)[0].result.design == SPLIT
    with pytest.raises(InputError, match="has been deleted"):
        workspace.save(study, STRICT)
    workspace.delete_study(copy.id)
    assert sql(workspace, "SELECT * FROM data") == sql(workspace, "SELECT * FROM scenarios") == []


def test_the_same_data_returns_to_its_study(workspace, study):
    other = workspace.study_of(EDITED)
    assert workspace.study_of(TINY) == study != other


def test_two_tabs_saving_at_once_lose_nothing(workspace, study):
    def save(number):
        Workspace(workspace.path).save(study, Scenario("Same name", delay_penalty=number))

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(save, range(12)))
    assert {s.scenario.delay_penalty for s in workspace.scenarios(study.id)} == set(range(12))


def test_an_edit_of_data_that_another_tab_has_changed_becomes_a_copy(workspace, study):
    first = workspace.edit_data(study, EDITED)
    second = workspace.edit_data(study, with_columns(order_cost=1))
    assert first.id == study.id != second.id
    assert [workspace.data(s.data) for s in (first, second)] == [EDITED, with_columns(order_cost=1)]


def test_a_kill_in_the_middle_of_a_save_leaves_the_last_good_state(workspace, study):
    workspace.save(study, STRICT, answer())
    script = """
import pathlib, sys, time
from locinv.workspace.database import transaction
with transaction(pathlib.Path(sys.argv[1])) as db:
    db.execute("DELETE FROM studies")
    db.execute("INSERT INTO data VALUES ('large', zeroblob(20000000))")
    print(flush=True)
    time.sleep(60)
"""
    command = [sys.executable, "-c", script, workspace.path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as saver:
        saver.stdout.readline()
        saver.kill()
    written = sum(file.stat().st_size for file in workspace.path.parent.iterdir())
    assert written > 10**7  # the half-made save did reach the disk
    assert Workspace(workspace.path).scenarios(study.id)[0].result.design == SPLIT
    assert sql(workspace, "PRAGMA integrity_check") == [("ok",)]


def test_a_newer_or_damaged_file_is_refused_and_left_alone(workspace, study):
    sql(workspace, f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    with pytest.raises(InputError, match="Upgrade locinv"):
        workspace.studies()
    workspace.path.write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match=r"work\.sqlite cannot be used"):
        workspace.study_of(TINY)
    assert workspace.path.read_bytes() == b"not a database" * 100


def test_each_visitor_has_a_file_that_does_not_give_their_token_away(monkeypatch, tmp_path):
    monkeypatch.setenv("LOCINV_HOME", str(tmp_path))
    paths = {workspace_path(visitor) for visitor in (None, "secret-1", "secret-2")}
    assert len(paths) == 3
    assert all(tmp_path in path.parents and "secret" not in path.name for path in paths)
