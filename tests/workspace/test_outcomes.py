import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from locinv import InputError, Scenario, lose_each_dc, sample, simulate, solve, value_of_joint_model
from locinv.analysis.decide import alternatives, path_from_today, regrets
from locinv.analysis.sensitivity import Plan, SweepRun
from locinv.analysis.sweep import sweep
from locinv.data.samples import SAMPLES
from locinv.report.stress import stress_section
from locinv.report.sweeps import sweep_table
from locinv.workspace import Workspace, export_study, import_study, outcome_json
from locinv.workspace.outcome_json import kind_of
from locinv.workspace.outcomes import save_outcome, saved_kinds, saved_outcome
from tests.tiny import TINY, with_columns
from tests.workspace.test_exchange import rewritten

ROOMY = Scenario("Roomy", capacity_scale=1.15)
LIST = "list of alternatives"


@cache
def outcomes():
    result = solve(ROOMY.apply(TINY))
    tests = simulate(result, years=50), lose_each_dc(result), value_of_joint_model(result)
    plans = Plan(TINY, ROOMY, {"dcs": (1, 2, 3)}), Plan(TINY, ROOMY, swing=0.1)
    return [
        alternatives(TINY, ROOMY),
        regrets(TINY, [Scenario(delay_penalty=0), Scenario("Growth", demand_scale=1.6)]),
        *(SweepRun(plan, sweep(TINY, plan.points(), ROOMY)) for plan in plans),
        *(outcome_json.Tested(ROOMY, test) for test in tests),
    ]


def shown(outcome):
    """All that a user sees of it."""
    if isinstance(outcome, SweepRun):
        return outcome.plan, sweep_table(TINY, outcome.points).to_csv()
    if isinstance(outcome, outcome_json.Tested):
        blocks = stress_section(outcome.test).blocks
        figures = [f for block in blocks for f in getattr(block, "figures", {0: block}).values()]
        return outcome.scenario, [getattr(f, "to_json", f.__repr__)() for f in figures]
    return outcome.summary(), outcome.evidence(), outcome.table().to_csv()


def assert_all_there(workspace, study, current):
    for outcome in outcomes():
        saved = saved_outcome(workspace, study.id, kind_of(outcome))
        assert shown(saved.outcome) == shown(outcome)
        assert (saved.current, saved.data) == (current, TINY)


@pytest.fixture
def full(workspace, study):
    for outcome in outcomes():
        save_outcome(workspace, study, outcome)
    return study


def test_outcomes_outlast_a_restart_and_go_out_of_date_with_the_data(workspace, full, tmp_path):
    assert_all_there(Workspace(workspace.path), full, current=True)
    edited = workspace.edit_data(full, with_columns(holding_cost=7))
    colleague = Workspace(tmp_path / "colleague.sqlite")
    imported = import_study(colleague, export_study(workspace, edited))
    assert_all_there(colleague, colleague.duplicate_study(imported.id), current=False)
    assert saved_outcome(workspace, workspace.edit_data(edited, TINY).id, LIST).current


def test_a_path_and_tests_with_suppliers_and_targets_are_read_back_whole(workspace):
    instance = sample("us_redesign")
    study, scenario = workspace.study_of(instance), SAMPLES["us_redesign"].scenario
    path = path_from_today(instance, most_steps=3, iterations=2)
    result = solve(scenario.apply(instance), iterations=3)
    losses = outcome_json.Tested(scenario, lose_each_dc(result, time_limit=0.3))
    for outcome in (path, losses):
        save_outcome(workspace, study, outcome)
        assert shown(saved_outcome(workspace, study.id, kind_of(outcome)).outcome) == shown(outcome)


def test_a_new_currency_leaves_an_outcome_current(workspace, full):
    workspace.edit_data(full, replace(TINY, settings=replace(TINY.settings, currency="EUR")))
    saved = saved_outcome(workspace, full.id, LIST)
    assert saved.current
    assert "€" in saved.outcome.summary()


def test_the_latest_of_a_kind_is_kept_and_all_go_with_the_study(workspace, full):
    save_outcome(workspace, full, alternatives(TINY, count=2))
    assert saved_outcome(workspace, full.id, LIST).outcome.count == 2
    workspace.delete_study(full.id)
    save_outcome(workspace, full, outcomes()[0])  # from a job that ends afterwards
    with closing(sqlite3.connect(workspace.path)) as db:
        assert db.execute("SELECT 1 FROM outcomes UNION SELECT 1 FROM data").fetchall() == []


def test_a_damaged_outcome_is_named_and_spoils_nothing_else(workspace, full):
    with closing(sqlite3.connect(workspace.path)) as db, db:
        db.execute("UPDATE outcomes SET content = substr(content, 1, 40) WHERE kind = ?", [LIST])
    with pytest.raises(InputError, match="saved list of alternatives is damaged"):
        saved_outcome(workspace, full.id, LIST)
    copy = import_study(workspace, export_study(workspace, full))
    assert {*saved_kinds(workspace, full.id)} - {*saved_kinds(workspace, copy.id)} == {LIST}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda entry: entry.update(kind="forecast"), "newer locinv"),
        (lambda entry: entry["outcome"].update(colour=1), "newer locinv"),
        (lambda entry: entry["outcome"]["points"][0].update(lower_bound=1e12), "damaged"),
        (lambda entry: entry["outcome"].update(count="six"), "damaged"),
    ],
)
def test_a_file_with_a_faulty_outcome_is_refused_whole(workspace, full, change, message):
    packed = rewritten(export_study(workspace, full), lambda head: change(head["outcomes"][0]))
    with pytest.raises(InputError, match=message):
        import_study(workspace, packed)
    assert workspace.studies() == [full]


def test_a_workspace_of_the_first_release_takes_outcomes(tmp_path):
    old = Path(__file__).parents[1] / "releases" / "v0_1_0" / "workspace.sqlite"
    workspace = Workspace(Path(shutil.copy(old, tmp_path)))
    before = workspace.studies()
    assert saved_outcome(workspace, before[0].id, LIST) is None
    found = alternatives(workspace.instance(before[0]), count=2)
    save_outcome(workspace, before[0], found)
    assert shown(saved_outcome(workspace, before[0].id, LIST).outcome) == shown(found)
    assert workspace.studies() == before
