import pytest

from locinv.charts.secants import secants


def test_the_last_round_is_drawn_with_its_new_breakpoints_and_its_error():
    chart = secants({1: (0, 16), 3: (0, 4, 16)}, symbol="D", title="Demand", load=9)
    traces = {trace.name: trace for trace in chart.data}
    assert list(traces["Secants, round 3"].y) == [0, 2, 4]
    assert (list(traces["Breakpoints"].x), list(traces["New breakpoints"].x)) == ([0, 16], [4])
    # From 0 to b, a secant lies at most √b / 4 below the root.
    assert max(traces["Earlier rounds"].y) == pytest.approx(1, rel=0.01)
    assert max(traces["Error"].y) == pytest.approx(0.5, rel=0.01)
    assert chart.layout.shapes[0].x0 == 9
