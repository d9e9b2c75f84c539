import pytest

from locinv.analysis.trial import MethodRun, round_table, runs_of, scoreboard, try_methods
from locinv.model import Progress
from locinv.model.rounds import Breakpoints, Round
from locinv.solvers import Annealing
from tests.tiny import TINY


def test_each_method_reports_under_its_own_name():
    news = []
    try_methods(
        TINY, ["heuristic", "sa"], time_limit=0.2, annealing=Annealing(), on_progress=news.append
    )
    runs = runs_of(news)
    assert list(runs) == ["heuristic", "sa"]
    for method, run in runs.items():
        assert (run.result.method, run.result.total_cost) == (method, run.history[-1].total_cost)


def test_errors_are_measured_from_the_cheapest_design_and_the_best_bound():
    last = Progress(2.0, 100, 90, bound_source="outer")
    board = scoreboard(
        {
            "exact": MethodRun([Progress(0.1, 120, 80), Progress(0.3, 100, 80), last]),
            "sa": MethodRun([Progress(1.0, 108, None)]),
            "ts": MethodRun([Progress(2.0, None, 50)]),
        }
    )
    assert board["error"][:2].tolist() == pytest.approx([0, 0.08])
    assert board["proven_error"][:2].tolist() == pytest.approx([1 / 9, 0.2])
    assert board["seconds_to_best"][:2].tolist() == [0.3, 1.0]
    assert board["bound_from"].fillna("").tolist() == ["Outer approximation", "", ""]
    assert board.loc[2, ["total_cost", "error", "proven_error", "seconds_to_best"]].isna().all()


def test_rounds_outlast_later_progress_and_the_one_under_way_shows_no_bound():
    dcs = {"North": Breakpoints((0.0, 4.0, 9.0), (0.0, 1.0))}
    rounds = Round(90.0, 100.0, 1.5, 12, dcs), Round(90.0, 100.0, 1.6, 7, dcs, finished=False)
    steps = Progress(1.6, 100, 90, rounds=rounds), Progress(1.7, 99, 90)
    table = round_table(runs_of(("outer", step) for step in steps)["outer"].rounds)
    assert table.iloc[0].tolist() == pytest.approx([1, 90, 100, 0.1, 5, 1.5])
    assert table.loc[1, ["lower_bound", "gap", "seconds"]].isna().all()
