import pytest

from locinv.analysis.trial import histories, scoreboard, try_methods
from locinv.model import Progress
from locinv.solvers import Annealing
from tests.tiny import TINY


def test_each_method_reports_under_its_own_name():
    news = []
    results = try_methods(
        TINY, ["heuristic", "sa"], time_limit=0.2, annealing=Annealing(), on_progress=news.append
    )
    runs = histories(news)
    assert list(runs) == ["Default heuristic", "Paper's simulated annealing"]
    assert [run[-1].total_cost for run in runs.values()] == [r.total_cost for r in results]


def test_errors_are_measured_from_the_cheapest_design_and_the_best_bound():
    board = scoreboard(
        {
            "a": [Progress(0.1, 120, 80), Progress(0.3, 100, 80), Progress(2.0, 100, 90)],
            "b": [Progress(1.0, 108, None)],
            "none found": [Progress(2.0, None, 50)],
        }
    )
    assert board["error"][:2].tolist() == pytest.approx([0, 0.08])
    assert board["proven_error"][:2].tolist() == pytest.approx([1 / 9, 0.2])
    assert board["seconds_to_best"][:2].tolist() == [0.3, 1.0]
    assert board.iloc[2, 1:5].isna().all()
