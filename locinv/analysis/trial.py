"""Several methods on one instance, one after the other, each with the same time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd

from locinv.model import Instance, Progress, Result
from locinv.model.rounds import BOUND_SOURCES, Round
from locinv.solvers import METHODS, Annealing, solve
from locinv.solvers.api import PAPER_METHODS

Update = tuple[str, Progress | Result]  # a method, and its progress or in the end its result


@dataclass
class MethodRun:
    history: list[Progress] = field(default_factory=list)
    rounds: tuple[Round, ...] = ()
    result: Result | None = None  # once it has ended


def try_methods(
    instance: Instance,
    methods: Sequence[str],
    *,
    time_limit: float,
    seed: int = 0,
    annealing: Annealing | None = None,
    on_progress: Callable[[Update], None],
    should_stop: Callable[[], bool] = lambda: False,
) -> None:
    """Report each method's progress and then its result. None builds on another's design."""

    def report(method: str, progress: Progress) -> None:
        on_progress((method, replace(progress, design=None)))

    for method in methods:
        if should_stop():
            return
        result = solve(
            instance,
            method,
            time_limit=time_limit,
            seed=seed,
            annealing=annealing if method in PAPER_METHODS else None,
            on_progress=partial(report, method),
            should_stop=should_stop,
        )
        on_progress((method, result))


def runs_of(updates: Iterable[Update]) -> dict[str, MethodRun]:
    """What `try_methods` has reported so far, by method."""
    runs: dict[str, MethodRun] = {}
    for method, update in updates:
        run = runs.setdefault(method, MethodRun())
        run.rounds = update.rounds or run.rounds
        if isinstance(update, Result):
            run.result = update
        else:
            run.history.append(update)
    return runs


def scoreboard(runs: Mapping[str, MethodRun]) -> pd.DataFrame:
    """Each method's cost, bound and time, and its error from the best cost and the best bound."""
    rows = []
    for method, run in runs.items():
        steps = run.history or [Progress(run.result.seconds if run.result else 0.0, None, None)]
        last = steps[-1]
        reached = next(step.seconds for step in steps if step.total_cost == last.total_cost)
        source = last.bound_source and BOUND_SOURCES[last.bound_source].capitalize()
        rows.append(
            (METHODS[method], last.total_cost, last.lower_bound, source, reached, last.seconds)
        )
    label, cost, bound, sources, found, seconds = zip(*rows, strict=True)
    costs, bounds = (pd.Series(column, dtype=float) for column in (cost, bound))
    return pd.DataFrame(
        {
            "method": label,
            "total_cost": costs,
            "error": costs / costs.min() - 1,
            "proven_error": costs / (bounds.max() or float("nan")) - 1,
            "lower_bound": bounds,
            "bound_from": pd.Series(sources).where(bounds.notna()),
            "seconds_to_best": pd.Series(found).where(costs.notna()),
            "seconds": seconds,
        }
    )


def round_table(rounds: Sequence[Round]) -> pd.DataFrame:
    """A row for each round of the outer approximation. The one under way has no bound yet."""
    table = pd.DataFrame([round_.to_dict() for round_ in rounds], dtype=float)
    table.loc[[not round_.finished for round_ in rounds], ["lower_bound", "seconds"]] = None
    table["round"] = range(1, len(rounds) + 1)
    table["gap"] = (1 - table["lower_bound"] / table["total_cost"]).clip(lower=0)
    columns = ["round", "lower_bound", "total_cost", "gap", "breakpoints", "seconds"]
    return table[columns].astype({"breakpoints": int})
