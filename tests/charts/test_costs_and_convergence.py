import pytest

from locinv import price
from locinv.charts.convergence import convergence
from locinv.charts.costs import cost_by_category, cost_by_dc
from locinv.model import Progress
from tests.tiny import SPLIT, TINY

RUN = (
    Progress(0.1, 9000.0, None),
    Progress(0.2, 1010.0, 900.0),
    Progress(0.5, 1010.0, 980.0, round=1),
    Progress(0.7, 1010.0, 990.0, round=1),
    Progress(0.9, 1000.0, 999.0, round=2),
)


def by_name(chart):
    return {trace.name: list(trace.y) for trace in chart.data}


def test_both_breakdowns_add_up_to_the_price():
    pricing = price(TINY, SPLIT)
    assert list(cost_by_category(pricing).data[0].x) == list(pricing.costs)
    stacked = [sum(trace.x) for trace in cost_by_dc(TINY, pricing).data]
    assert stacked == pytest.approx(list(pricing.costs))


def test_one_run_shows_cost_and_bound_closing_round_by_round():
    chart = convergence({"exact": RUN})
    lines = by_name(chart)
    assert lines["Cost"] == [9000, 1010, 1010, 1010, 1000]
    assert lines["Lower bound"] == [900, 980, 990, 999]
    assert lines["Round"] == [990, 999]
    low, high = chart.layout.yaxis.range
    assert low < 999 < 1000 < high < 2000  # the first guess does not squash the rest


def test_several_runs_are_overlaid_against_the_best_bound():
    lines = by_name(convergence({"<a>": RUN, "b": RUN[:2], "c": ()}, bound=999.5))
    assert list(lines) == ["&lt;a&gt;", "b", "c", "Best lower bound"]
    assert lines["Best lower bound"] == [999.5, 999.5]


def test_a_bound_that_held_for_most_of_a_run_stays_on_the_scale():
    run = [Progress(0.0, 5000.0, 10.0), Progress(0.1, 1000.0, 950.0), Progress(3.0, 1000.0, 1000.0)]
    bottom, top = convergence({"exact": run}).layout.yaxis.range
    assert 900 < bottom < 950
    assert 1000 < top < 1100
