"""A tab never loses the best that is known. Its solves are played by hand here."""

from types import SimpleNamespace

import pytest

from locinv import Result, Scenario
from locinv.model import Progress
from locinv.ui import tab_state
from locinv.ui.tab_state import TabState
from locinv.ui.visitor import Visitor
from locinv.workspace import Workspace
from tests.tiny import ALL_NORTH, SPLIT, TINY

STRICT = Scenario("Strict", delay_penalty=5)


@pytest.fixture
def open_tab(tmp_path, monkeypatch):
    """Each call is a tab of a newly started server."""
    monkeypatch.setattr(tab_state, "pool", lambda: SimpleNamespace(submit=lambda job: job.begin()))

    def opened():
        workspace = Workspace(tmp_path / "work.sqlite")
        tab = TabState(Visitor(workspace), workspace.study_of(TINY))
        tab.ensure_solved()
        return tab

    return opened


def finish(tab, design, bound):
    tab.solve.job.end("done", Result(tab.applied, "heuristic", design, bound))


def move_to(tab, scenario):
    tab.set_scenario(scenario)
    tab.ensure_solved()


def figures(tab):
    return tab.best.design, tab.best.lower_bound


@pytest.mark.parametrize("restart", [False, True])
def test_reset_returns_to_the_proof_without_solving_again(open_tab, restart):
    tab = open_tab()
    finish(tab, SPLIT, 22_779)
    move_to(tab, STRICT)
    tab = open_tab() if restart else tab
    move_to(tab, Scenario())
    assert (tab.best.status, tab.solving) == ("optimal", False)


def test_a_result_that_came_with_the_study_outlasts_a_change(open_tab, tmp_path):
    workspace = Workspace(tmp_path / "work.sqlite")
    study = workspace.study_of(TINY)
    workspace.set_working(study.id, Scenario())
    workspace.record(study, Scenario(), Result(TINY, "exact", SPLIT, 22_779))
    tab = open_tab()
    move_to(tab, STRICT)
    move_to(tab, Scenario())
    assert (tab.best.status, tab.solving) == ("optimal", False)


def test_a_shorter_solve_loses_neither_design_nor_bound(open_tab):
    tab = open_tab()
    finish(tab, SPLIT, 22_700)
    tab.start(tab.search)
    finish(tab, ALL_NORTH, 20_000)
    assert figures(tab) == figures(open_tab()) == (SPLIT, 22_700)


def test_a_solve_that_a_slider_cuts_short_is_kept_and_carried_on(open_tab):
    tab = open_tab()
    tab.solve.job.updates.append(Progress(0.1, 22_780, 22_000, design=SPLIT))
    move_to(tab, STRICT)
    move_to(tab, Scenario())
    assert (figures(tab), tab.solving) == ((SPLIT, 22_000), True)


def test_a_long_solve_outlasts_a_server_that_ends_first(open_tab, monkeypatch):
    monkeypatch.setattr(tab_state, "KEEP_EVERY_SECONDS", -1)
    tab = open_tab()
    tab.solve.job.updates.append(Progress(0.1, 22_780, 22_000, design=SPLIT))
    tab.keep_progress()
    assert figures(open_tab()) == (SPLIT, 22_000)


def test_a_better_design_from_a_sweep_reaches_the_open_scenario(open_tab):
    tab = open_tab()
    finish(tab, ALL_NORTH, 22_000)
    tab.known.share([tab.scenario], [SPLIT])
    tab.catch_up()
    assert figures(tab) == (SPLIT, 22_000)


def test_a_better_design_from_another_scenario_reaches_the_baseline(open_tab):
    tab = open_tab()
    finish(tab, ALL_NORTH, 22_000)
    move_to(tab, STRICT)
    finish(tab, SPLIT, None)
    move_to(tab, Scenario())
    assert figures(tab) == (SPLIT, 22_000)


def test_the_reference_and_the_solver_settings_are_both_remembered(open_tab):
    tab = open_tab()
    tab.set_reference("today")
    tab.set_efforts(tab.search._replace(seed=7), tab.proof)
    again = open_tab()
    assert (again.reference, again.search.seed) == ("today", 7)
