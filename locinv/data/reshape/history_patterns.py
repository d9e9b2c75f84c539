"""Warnings that weeks or customers are not independent, as the variance takes them to be.

Each needs an effect that matters to a planner, and a test that it is not chance. Trend and season
have permutation tests, which hold for lumpy demand too: if periods are independent and alike,
every order of their totals is as likely as the real one.
"""

import calendar
from collections.abc import Callable

import numpy as np

from locinv.data.reshape.history_words import figure, share
from locinv.data.reshape.periods import Periods
from locinv.model.arrays import Floats

_FEWEST = 8  # periods
_SHUFFLES = 999
_CHANCE = 0.005
_TREND = 0.2  # change from first period to last, over the mean
_SEASON = 0.3  # from the lowest time of year to the highest, over the mean
_TOGETHER = 1.5  # variance of the total, over the sum of the customers' variances
_COMMON_SWING = {"week": 0.05, "month": 0.1}  # over the mean; months differ in working days
_Z = 3.09  # the normal deviate of a one-sided chance of 0.001


def dependence(periods: Periods, summed_variance: float, unit_name: str) -> list[str]:
    """`summed_variance` is that of each customer's totals from period to period, added up."""
    if len(periods) < _FEWEST or not np.ptp(periods.totals):
        return []
    return [
        *_trend(periods, unit_name),
        *_season(periods),
        *_moving_together(periods, summed_variance),
    ]


def _trend(periods: Periods, unit_name: str) -> list[str]:
    """The slope of the least-squares line through the totals."""
    totals, mean = periods.totals, periods.totals.mean()
    time = _centred_time(len(totals))
    change = totals @ time / (time @ time) * (len(totals) - 1)
    if abs(change) < _TREND * mean or _by_chance(totals, lambda rows: abs(rows @ time)):
        return []
    start, end = max(mean - change / 2, 0), max(mean + change / 2, 0)
    return [
        f"Demand {'rises' if change > 0 else 'falls'} through the history: its trend line goes "
        f"from {figure(start)} to {figure(end)} {unit_name} a {periods.unit}. The model uses the "
        f"average, {figure(mean)}, and counts the trend as random variation."
    ]


def _season(periods: Periods) -> list[str]:
    """The share of the variance about the trend line that the calendar month explains.

    Under two years of monthly totals have too few in each month, so quarters take their place.
    """
    count, mean = len(periods), periods.totals.mean()
    if count < periods.per_year / 2:
        return []
    month = (periods.starts + 3).astype("datetime64[M]").astype(np.int64) % 12  # of mid-week
    width = 3 if periods.unit == "month" and count < 24 else 1
    seasons, sizes = np.unique(month // width, return_counts=True)
    member = (month[:, None] // width == seasons).astype(float)
    time = _centred_time(count)

    def about_trend(rows: Floats) -> Floats:
        residuals: Floats = rows - rows.mean() - np.outer(rows @ time / (time @ time), time)
        return residuals

    def explained(rows: Floats) -> Floats:
        rows = about_trend(rows)
        shares: Floats = ((rows @ member) ** 2 / sizes).sum(axis=1) / (rows**2).sum(axis=1)
        return shares

    residuals = about_trend(periods.totals[None])[0]
    level = residuals @ member / sizes / mean
    if np.ptp(level) < _SEASON or _by_chance(residuals, explained):
        return []
    high, low = (_season_name(seasons[at], width) for at in (level.argmax(), level.argmin()))
    return [
        f"Demand varies with the time of year: {high} is {share(level.max())} above the trend "
        f"and {low} {share(min(-level.min(), 1))} below. The model counts this as random "
        "variation, and sizes DCs and stock for the average, not the peak."
    ]


def _moving_together(periods: Periods, summed_variance: float) -> list[str]:
    """The variance of the total, over the sum of the customers' variances.

    For independent customers this ratio is 1 on average, and spreads no more than χ² over its
    degrees of freedom. Its quantile is Wilson and Hilferty's.
    """
    variance, spread = periods.totals.var(ddof=1), 2 / (9 * (len(periods) - 1))
    by_chance = (1 - spread + _Z * spread**0.5) ** 3
    if variance <= max(_TOGETHER, by_chance) * summed_variance:
        return []
    if variance - summed_variance < (_COMMON_SWING[periods.unit] * periods.totals.mean()) ** 2:
        return []
    return [
        f"Customers' orders move together: total {periods.unit}ly demand has "
        f"{(variance / summed_variance) ** 0.5:,.1f} times the standard deviation that "
        "independent customers would give. Safety stock may be too low, and the gain from "
        "pooling it in fewer DCs too high."
    ]


def _by_chance(values: Floats, statistic: Callable[[Floats], Floats]) -> bool:
    """Whether shuffled values often give as large a statistic. Seeded, to be repeatable."""
    shuffled = np.random.default_rng(0).permuted(np.tile(values, (_SHUFFLES, 1)), axis=1)
    as_large = (statistic(shuffled) >= statistic(values[None]) * (1 - 1e-9)).sum()
    return bool((as_large + 1) / (_SHUFFLES + 1) > _CHANCE)


def _centred_time(count: int) -> Floats:
    return np.arange(count, dtype=float) - (count - 1) / 2


def _season_name(season: int, width: int) -> str:
    first, last = calendar.month_name[season * width + 1], calendar.month_name[(season + 1) * width]
    return first if width == 1 else f"{first} to {last}"
