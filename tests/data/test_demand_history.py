import numpy as np
import pytest

from locinv.data.reshape.demand_history import summarise
from locinv.data.reshape.periods import grouped

START = np.datetime64("2023-01-01")


def history(customer, day, quantity, **more):
    more = {k: np.array(v) if isinstance(v, list) else v for k, v in more.items()}
    more.setdefault("customers", max(customer) + 1)
    return summarise(np.array(customer), START + np.array(day), np.array(quantity), **more)


def steady(seed=0, customers=40, lines=4000, days=730, spread=0.5):
    random = np.random.default_rng(seed)
    quantity = np.ceil(random.lognormal(2, spread, lines))
    return random.integers(0, customers, lines), random.integers(0, days, lines), quantity


def said(sentences, words):
    (sentence,) = [sentence for sentence in sentences if words in sentence]
    return sentence


@pytest.mark.parametrize("customers", [5, 3000])
def test_demand_and_variance_agree_with_a_full_table(customers):
    customer, day, quantity = steady(customers=customers, lines=900, days=402)
    found = history(customer, day, quantity, customers=customers + 1)
    day -= day.min()
    length = day.max() + 1
    table = np.zeros((customers + 1, length // 7 + 1))
    np.add.at(table, (customer, day // 7), quantity)
    assert table[:, -1].any()  # the part of a week counts in demand, and not in its variance
    assert found.demand == pytest.approx(table.sum(axis=1) * 365 / length)
    assert found.variance == pytest.approx(table[:, :-1].var(axis=1, ddof=1) * 365 / 7)
    assert found.totals == pytest.approx(table[:, :-1].sum(axis=0))
    assert found.starts[1] == found.first_day + 7
    assert found.last_day == found.first_day + length - 1


def test_keys_too_large_to_pack_are_grouped_too():
    keys, totals = grouped(np.array([2**62, 5, 2**62]), np.array([1.0, 2.0, 4.0]))
    assert (keys.tolist(), totals.tolist()) == ([5, 2**62], [2, 5])


def test_a_date_that_stands_for_a_week_or_a_month_covers_all_of_it():
    weekly = history([0, 0, 0], [0, 7, 21], [10, 20, 10], resolution="week")
    assert weekly.totals.tolist() == [10, 20, 0, 10]
    assert weekly.demand == pytest.approx([40 * 365 / 28])
    monthly = history([0, 0, 0], [30, 58, 119], [10, 20, 10], resolution="month")
    assert (monthly.period, monthly.totals.tolist()) == ("month", [10, 20, 0, 10])
    assert monthly.demand == pytest.approx([120])
    assert monthly.variance == pytest.approx([12 * 200 / 3])
    assert (str(monthly.first_day), str(monthly.last_day)) == ("2023-01-01", "2023-04-30")
    assert weekly.delivery_size is monthly.delivery_size is None


def test_a_delivery_is_an_order_or_else_a_day():
    lines = [0, 0, 0, 0, 1], [0, 0, 0, 9, 0], [1, 2, 3, 6, 8]
    assert history(*lines, customers=3).delivery_size == pytest.approx([6, 8, 20 / 3])
    assert history(*lines, order=[0, 1, -1, -1, 0]).delivery_size.tolist() == [3, 8]
    assert history(*lines, order=[0, 0, 0, 0, 1]).delivery_size.tolist() == [12, 8]


def test_todays_dc_is_the_one_that_shipped_most_units():
    lines = [0, 0, 0, 1, 1, 2, 3], range(7), [1, 1, 5, 4, 4, 9, 5]
    found = history(*lines, dc=[0, 0, 2, 3, 1, -1, 0])
    assert found.current_dc.tolist() == [2, 1, -1, 0]
    assert "moves 30%" in said(found.warnings, "More than one DC shipped to 2 customers")
    assert history(*lines).current_dc is None
    assert history(*lines, dc=[-1] * 7).current_dc.tolist() == [-1] * 4


def test_returns_change_neither_demand_nor_the_period():
    found = history([0, 0, 0, 1], [0, 364, 400, 9], [60, 40, -3, -2])
    assert found.demand.tolist() == [100, 0]
    assert "2 lines with a negative quantity, 5 units, or 5.0%" in said(found.notes, "Returns")
    assert "50%" in said(history([0, 0], [0, 9], [10, -5]).warnings, "Returns")


def test_issues_from_stock_are_all_negative():
    found = history([0, 0], [0, 364], [-60, -40])
    assert found.demand.tolist() == [100]
    assert said(found.warnings, "Every quantity is negative")


def test_lines_that_cannot_be_used_are_counted():
    days = np.array(["2023-01-01", "2023-12-31", "NaT", "2020-01-01", "2020-01-01"], "M8[D]")
    quantity = np.array([5, 0, 7, 9, np.nan])
    found = summarise(np.array([0, 0, 0, -1, 0]), days, quantity, customers=1)
    assert found.demand.tolist() == [5]
    assert "1 line (7 units)" in said(found.warnings, "want of a date")
    assert "1 line (9 units)" in said(found.warnings, "want of a customer")
    assert "1 line" in said(found.warnings, "want of a quantity")
    for rows in (slice(1, None), slice(0)):
        with pytest.raises(ValueError, match="No order line"):
            summarise(np.array([0, 0, 0, -1, 0])[rows], days[rows], quantity[rows], customers=1)


@pytest.mark.parametrize("last", [0, 6, 12])
def test_under_two_weeks_give_no_variance(last):
    found = history([0, 0], [0, last], [1, 1])
    assert found.variance is None
    assert said(found.warnings, "too short for a variance")


def test_a_short_history():
    assert "13 weeks" in said(history(*steady(days=91)).warnings, "only 91 days")
    late = history([0, 1], [0, 15], [1, 3])
    assert "1 customer (75% of demand)" in said(late.warnings, "after the last whole week")


@pytest.mark.parametrize(("stray", "words"), [(-44925, "1 January 1900"), (1461, "1 January 2027")])
def test_a_stray_date_is_pointed_out_and_kept(stray, words):
    customer, day, quantity = steady()
    day[0] = stray
    found = history(customer, day, quantity)
    (warning,) = found.warnings
    assert (
        f"1 January 2023 to 30 December 2024, but for 1 line dated as far off as {words}" in warning
    )
    assert found.demand.sum() == pytest.approx(quantity.sum() * 365 / (np.ptp(day) + 1))


def test_a_gap():
    customer, day, quantity = steady()
    kept = (day < 70) | (day >= 105)
    found = history(customer[kept], day[kept], quantity[kept])
    assert "4.8% too low" in said(found.warnings, "the 5 weeks from 12 March 2023")


def test_customers_that_begin_or_stop():
    customer, day, quantity = steady()
    day = np.where(customer < 3, 365 + day // 2, np.where(customer < 5, day // 2, day))
    warnings = history(customer, day, quantity).warnings
    assert said(warnings, "began").startswith("3 customers")
    assert said(warnings, "stopped").startswith("2 customers")


@pytest.mark.parametrize("resolution", ["day", "month"])
def test_trend_and_season(resolution):
    customer, day, quantity = steady(days=1095, lines=6000)
    growing = history(customer, day, quantity * (1 + day / 1500), resolution=resolution).warnings
    assert said(growing, "Demand rises")
    assert not any("time of year" in warning for warning in growing)
    peak = np.where(day % 365 // 30 == 6, 2, 1)
    seasonal = history(customer, day, quantity * peak, resolution=resolution).warnings
    assert "July is" in said(seasonal, "time of year")
    assert not any("trend line" in warning for warning in seasonal)


def test_customers_moving_together():
    customer, day, quantity = steady()
    promotion = np.random.default_rng(1).choice([1, 1, 1, 2], 105)
    (warning,) = history(customer, day, quantity * promotion[day // 7]).warnings
    assert "move together" in warning


def test_a_sure_but_slight_trend_is_not_worth_a_warning():
    day = np.arange(728)
    assert history(0 * day, day, 100 + day / 100).warnings == ()


@pytest.mark.parametrize(
    ("shape", "resolution"),
    [
        ({"customers": 1, "lines": 40}, "day"),
        ({"customers": 30, "lines": 1500, "spread": 2}, "day"),
        ({"customers": 1000, "lines": 2000}, "day"),
        ({"customers": 100, "lines": 8000}, "month"),
    ],
)
def test_steady_independent_demand_is_seldom_warned_about(shape, resolution):
    runs = [history(*steady(seed, **shape), resolution=resolution) for seed in range(100)]
    assert sum(bool(run.warnings) for run in runs) <= 4
