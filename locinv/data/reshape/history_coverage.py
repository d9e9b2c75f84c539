"""Warnings about a history that does not cover its period evenly.

Each needs an effect that matters to a planner, and one that steady demand would seldom show.
"""

import numpy as np

from locinv.data.reshape.history_words import counted, day, share
from locinv.data.reshape.periods import Days, Periods, run_starts
from locinv.model.arrays import Floats

_CHANCE = 0.005  # at most, that steady demand sets off one warning
_YEAR = 351  # days: a year's export seldom has orders on its very first and last days
_STRAY_LINES = 0.02  # at most, at each end
_SOME_DEMAND = 0.02  # of all demand


def shortness(periods: Periods, length: int) -> list[str]:
    """The standard deviation of n normal totals has a relative error of about 1 / √(2(n − 1))."""
    covers = f"The history covers only {counted(length, 'day')}"
    if len(periods) < 2:
        return [
            f"{covers}. That is too short for a variance, which needs two whole {periods.unit}s, "
            "and makes yearly demand a rough guess."
        ]
    if length >= _YEAR:
        return []
    error = (2 * (len(periods) - 1)) ** -0.5
    return [
        f"{covers}, so yearly demand misses any season outside them. From "
        f"{counted(len(periods), periods.unit)}, a customer's standard deviation is uncertain by "
        f"{share(error)} or more."
    ]


def stray_dates(days: Days, length: int) -> list[str]:
    """A few lines at either end, beyond a gap that is long for this history.

    Long means over 60 days, a quarter of the main stretch, and 15 of its usual steps.
    """
    if len(days) < 10:
        return []
    first = days.min()
    lines = np.bincount((days - first).astype(np.int64))
    active = np.flatnonzero(lines)
    running = np.cumsum(lines[active])
    few = max(1, int(_STRAY_LINES * len(days)))
    low, high = np.searchsorted(running, [few + 1, len(days) - few])
    span = active[high] - active[low]
    long = max(60, span / 4, 15 * span / max(high - low, 1))
    breaks = np.flatnonzero(np.diff(active) > long)
    start = active[breaks[breaks < low].max(initial=-1) + 1]
    end = active[breaks[breaks >= high].min(initial=len(active) - 1)]
    strays = len(days) - lines[start : end + 1].sum()
    if not strays:
        return []
    farthest, main = 0 if start > active[-1] - end else active[-1], end - start + 1
    return [
        f"The orders run from {day(first + start)} to {day(first + end)}, but for "
        f"{counted(strays, 'line')} dated as far off as {day(first + farthest)}. That stretches "
        f"the history from {main:,} to {length:,} days, and lowers yearly demand by about "
        f"{share(1 - main / length)}. Correct or remove such dates if they are wrong."
    ]


def gaps(periods: Periods) -> list[str]:
    """Two weeks or a month with no order from anyone.

    If m totals fall at random among n periods, some g in a row stay empty with a chance of at
    most n·(1 − g/n)^m.
    """
    count, active = len(periods), np.flatnonzero(periods.totals)
    edges = np.concatenate([[-1], active, [count]])
    empty = np.diff(edges) - 1
    long = empty >= (2 if periods.unit == "week" else 1)
    long &= count * (1 - empty / count) ** len(periods.quantity) < _CHANCE
    if not long.any():
        return []
    start, missing = periods.starts[edges[empty.argmax()] + 1], empty[long].sum()
    others = f", the longest of {long.sum()} gaps" if long.sum() > 1 else ""
    return [
        f"Nobody ordered in the {counted(empty.max(), periods.unit)} from {day(start)}{others}. "
        f"If orders are missing there, yearly demand is about {share(missing / count)} too low "
        "and its variance too high."
    ]


def late_customers(periods: Periods, total: Floats) -> list[str]:
    """Customers whose only orders follow the last whole week have demand but no variance."""
    late = total > 0
    late[periods.customer] = False
    part = total[late].sum() / total.sum()
    if part < _SOME_DEMAND:
        return []
    return [
        f"The variance is 0 for {counted(late.sum(), 'customer')} ({share(part)} of demand) that "
        "ordered only after the last whole week."
    ]


def starts_and_stops(periods: Periods) -> list[str]:
    """Customers that are silent for the first or the last quarter of the history, or more.

    One that orders in m of n periods at random misses the first g with a chance of
    C(n − g, m) / C(n, m). The chance allowed is shared among all customers and both ends.
    """
    count, starts = len(periods), run_starts(periods.customer)
    if not len(starts):
        return []
    active = np.diff(starts, append=len(periods.customer))
    demand = np.add.reduceat(periods.quantity, starts)
    log_factorial = np.concatenate([[0], np.cumsum(np.log(np.arange(1, count + 1)))])
    log_orderings = log_factorial[count] - log_factorial[count - active]
    ends = (
        (periods.period[starts], "began to order late", "understates them if they stay"),
        (
            count - 1 - periods.period[starts + active - 1],
            "stopped ordering early",
            "still counts them",
        ),
    )
    sentences = []
    for silent, what, effect in ends:
        left = count - silent
        log_chance = log_factorial[left] - log_factorial[left - active] - log_orderings
        found = (silent >= count / 4) & (log_chance < np.log(_CHANCE / (2 * len(starts))))
        part = demand[found].sum() / demand.sum()
        if part >= _SOME_DEMAND:
            sentences.append(
                f"{counted(found.sum(), 'customer')} ({share(part)} of demand) {what}, missing "
                f"{counted(silent[found].min(), periods.unit)} or more. Demand is averaged over "
                f"the whole history, which {effect}, and overstates their variance."
            )
    return sentences
