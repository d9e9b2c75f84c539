import sqlite3
from contextlib import closing

import pytest

from locinv import Result, Scenario
from locinv.workspace import Workspace, export_study, import_study
from locinv.workspace.best_known import BestKnown
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns

BASELINE, CLOSED = Scenario(), Scenario("Closed", force_closed=("South",))
PROVEN = Result(TINY, "exact", SPLIT, 22_779)


@pytest.fixture
def known(workspace, study):
    return BestKnown(workspace, study, TINY)


def figures(best):
    return best.result.design, best.result.lower_bound


def test_an_unsaved_result_outlasts_other_scenarios_and_a_restart(workspace, study, known):
    known.keep(BASELINE, PROVEN)
    workspace.set_working(study.id, CLOSED)
    restarted = BestKnown(Workspace(workspace.path), study, TINY)
    assert figures(restarted.get(BASELINE)) == (SPLIT, 22_779)
    assert restarted.get(CLOSED) is None


def test_a_poorer_solve_takes_nothing_away(known):
    known.keep(BASELINE, Result(TINY, "heuristic", SPLIT, 20_000))
    known.keep(BASELINE, Result(TINY, "exact", ALL_NORTH, 22_000))
    known.keep(BASELINE, Result(TINY, "heuristic", ALL_NORTH))
    known.keep(BASELINE, Result(TINY, "heuristic", None))
    assert figures(known.get(BASELINE)) == (SPLIT, 22_000)


def test_a_sweeps_point_at_the_datas_own_value_improves_the_saved_baseline(workspace, study, known):
    workspace.save(study, BASELINE, Result(TINY, "exact", ALL_NORTH, 20_000))
    point = Scenario("s: 2", delay_penalty=2)
    known.keep(point, Result(point.apply(TINY), "heuristic", SPLIT, 22_000), searched=False)
    (saved,) = workspace.scenarios(study.id)
    assert (saved.result.design, saved.result.lower_bound) == (SPLIT, 22_000)
    assert known.get(BASELINE).searched


def test_whole_numbers_name_one_scenario_however_they_are_written(known):
    known.keep(Scenario(z=3), Result(tiny(z=3), "heuristic", SPLIT))
    assert known.get(Scenario(z=3.0)).result.design == SPLIT


def test_a_solve_cut_short_is_kept_but_is_no_answer_yet(workspace, study, known):
    workspace.set_working(study.id, BASELINE)
    known.keep(BASELINE, Result(TINY, "heuristic", ALL_NORTH, 20_000), searched=False)
    assert not known.get(BASELINE).searched
    assert not workspace.working(study.id).current
    known.keep(BASELINE, Result(TINY, "heuristic", SPLIT))
    assert workspace.working(study.id).result.lower_bound == 20_000


def test_scenarios_share_the_designs_that_fit_them(known):
    strict = Scenario(delay_penalty=5)
    for scenario, design in ((BASELINE, ALL_NORTH), (CLOSED, ALL_NORTH), (strict, SPLIT)):
        known.keep(scenario, Result(scenario.apply(TINY), "heuristic", design, 20_000))
    known.share([BASELINE, CLOSED, strict, Scenario(z=1)])
    assert figures(known.get(BASELINE)) == (SPLIT, 20_000)
    assert known.get(BASELINE).searched
    assert known.get(CLOSED).result.design == ALL_NORTH


def test_the_results_of_an_imported_study_count(workspace, study, tmp_path):
    workspace.save(study, BASELINE, PROVEN)
    other = Workspace(tmp_path / "other.sqlite")
    imported = import_study(other, export_study(workspace, study))
    assert figures(BestKnown(other, imported, TINY).get(BASELINE)) == (SPLIT, 22_779)


def test_results_belong_to_their_data_and_go_with_it(workspace, study, known):
    known.keep(CLOSED, PROVEN)  # not solved under that scenario
    assert known.get(CLOSED) is None
    known.keep(BASELINE, PROVEN)
    dearer = with_columns(fixed_cost=9000)
    assert BestKnown(workspace, workspace.edit_data(study, dearer), dearer).get(BASELINE) is None
    known.keep(BASELINE, PROVEN)  # a solve that ends after the edit
    with closing(sqlite3.connect(workspace.path)) as db:
        assert db.execute("SELECT count(*) FROM best_known").fetchone() == (0,)


def test_a_damaged_result_is_solved_again_and_replaced(workspace, known):
    known.keep(BASELINE, PROVEN)
    with closing(sqlite3.connect(workspace.path)) as db, db:
        db.execute("UPDATE best_known SET result = substr(result, 1, 40)")
    assert known.get(BASELINE) is None
    known.keep(BASELINE, PROVEN)
    assert figures(known.get(BASELINE)) == (SPLIT, 22_779)
