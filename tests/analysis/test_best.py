from locinv import Result
from locinv.analysis.best import best_of, improved
from locinv.analysis.parameters import grid
from locinv.analysis.sweep import Known, sweep
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny


def test_a_bound_above_a_feasible_cost_is_dropped_and_proves_nothing():
    falsely_proven = Result(TINY, "exact", ALL_NORTH, 22_874)
    for best in (
        best_of(falsely_proven, Result(TINY, "heuristic", SPLIT)),
        improved(falsely_proven, [SPLIT]),
    ):
        assert (best.design, best.lower_bound, best.status) == (SPLIT, None, "feasible")


def test_only_a_design_that_fits_can_improve_a_result():
    for changes in ({"force_closed": ("South",)}, {"levels_off": ("small",)}):
        result = Result(tiny(**changes), "heuristic", ALL_NORTH)
        assert improved(result, [SPLIT, None]) is result


def test_a_sweep_keeps_the_bound_that_is_known_for_a_point():
    points, paper = grid(delay_penalty=[1, 2]), {"method": "sa", "iterations": 1}  # it has no bound
    other, point = sweep(TINY, points, known={1: Known(SPLIT, 22_779.5)}, **paper)
    assert (point.design, point.lower_bound) == (SPLIT, 22_779.5)
    assert other.lower_bound is None
