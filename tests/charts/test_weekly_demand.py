import numpy as np
import pytest

from locinv.charts.weekly_demand import weekly_demand


@pytest.mark.parametrize(("weeks", "kind"), [(3, "bar"), (600, "scatter")])
def test_every_week_is_shown_with_the_mean(weeks, kind):
    totals = np.tile([3000.0, 0.0, 600.0], weeks // 3)
    starts = np.datetime64("2024-01-03") + 7 * np.arange(weeks)
    demand, mean = weekly_demand(starts, totals).data
    assert (demand.type, list(demand.y)) == (kind, totals.tolist())
    assert demand.hovertext[0] == "Week from 3 Jan 2024: 3,000 units"
    assert (mean.name, mean.y) == ("Mean: 1,200", (1200, 1200))


def test_months_and_the_users_unit():
    starts = np.array(["2024-01-01", "2024-02-01"], "datetime64[D]")
    demand, mean = weekly_demand(starts, np.array([1.0, 2.0]), period="month", unit="<b>").data
    assert demand.hovertext[1] == "February 2024: 2 &lt;b&gt;"
    assert mean.x == ("2024-01-01", "2024-03-01")


def test_a_history_without_a_whole_week_has_no_mean():
    assert len(weekly_demand(np.array([], "datetime64[D]"), np.array([])).data) == 1
