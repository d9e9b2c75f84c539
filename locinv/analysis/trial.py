"""Several methods on one instance, one after the other, each with the same time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from locinv.model import Instance, Progress, Result
from locinv.solvers import METHODS, Annealing, solve
from locinv.solvers.api import PAPER_METHODS

Histories = Mapping[str, Sequence[Progress]]


def try_methods(
    instance: Instance,
    methods: Sequence[str],
    *,
    time_limit: float,
    seed: int = 0,
    annealing: Annealing | None = None,
    on_progress: Callable[[tuple[str, Progress]], None] = lambda news: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> list[Result]:
    """A result for each method that had started before any stop. None builds on another's."""

    def report(method: str, progress: Progress) -> None:
        on_progress((method, replace(progress, design=None)))

    return [
        solve(
            instance,
            method,
            time_limit=time_limit,
            seed=seed,
            annealing=annealing if method in PAPER_METHODS else None,
            on_progress=partial(report, method),
            should_stop=should_stop,
        )
        for method in methods
        if not should_stop()
    ]


def histories(news: Iterable[tuple[str, Progress]]) -> Histories:
    """What `try_methods` has reported so far, by the method's label."""
    runs: dict[str, list[Progress]] = {}
    for method, progress in news:
        runs.setdefault(METHODS[method], []).append(progress)
    return runs


def scoreboard(runs: Histories) -> pd.DataFrame:
    """Each method's cost and time, and its error from the cheapest design and the best bound."""
    rows = []
    for label, run in runs.items():
        last = run[-1]
        reached = next(step.seconds for step in run if step.total_cost == last.total_cost)
        rows.append((label, last.total_cost, last.lower_bound, reached, last.seconds))
    method, cost, bound, found, seconds = zip(*rows, strict=True)
    costs, bounds = (pd.Series(column, dtype=float) for column in (cost, bound))
    return pd.DataFrame(
        {
            "method": method,
            "total_cost": costs,
            "error": costs / costs.min() - 1,
            "proven_error": costs / (bounds.max() or float("nan")) - 1,
            "seconds_to_best": pd.Series(found).where(costs.notna()),
            "seconds": seconds,
        }
    )
