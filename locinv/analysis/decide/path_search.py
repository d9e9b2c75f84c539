"""The best network with 0, 1, 2 … site changes: a sweep over `max_site_changes`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from locinv.analysis.best import best_bound, best_of
from locinv.analysis.comparison import Case
from locinv.analysis.decide.path_steps import PathFromToday
from locinv.analysis.parameters import grid
from locinv.analysis.point import Point, solve_point
from locinv.analysis.sweep import Known, sweep
from locinv.analysis.workers import Workers, completed
from locinv.model import InputError, Instance, Result, Scenario
from locinv.model.errors import require_count
from locinv.model.wording import counted

NO_SITES_TODAY = (
    "The data does not say which DCs are open today. Name each customer's current DC, or mark the "
    "DCs that exist."
)


def path_from_today(
    instance: Instance,
    scenario: Scenario | None = None,
    *,
    most_steps: int = 12,
    start: Result | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[PathFromToday], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    **solver_options: Any,
) -> PathFromToday:
    """Find the best network for each number of site changes, up to as many as the best one makes.

    A change is an existing DC closed or a new one opened. Levels and customers are always free, and
    the scenario's own limit on change is lifted. Of more than `most_steps` numbers, the first few
    and an even spread of the rest are tried. `start` is a result to build on. Other options go to
    `solve`, so `time_limit` is the seconds for each step. Each of the `steps` has its yearly
    `saving` and its `share` of the full saving.

    >>> import locinv
    >>> path = path_from_today(locinv.sample("us_cities"), most_steps=3, iterations=1)
    >>> [step.limit for step in path.steps][:2], path.steps[-1].share
    ([0, 1], 1.0)
    """
    require_count("most_steps", most_steps, least=2)
    free = without_limit_on_change(scenario or Scenario())
    applied = free.apply(instance)
    existing = tuple(
        dc for dc, is_there in zip(applied.dcs.ids, applied.existing, strict=True) if is_there
    )
    if not existing:
        raise InputError(NO_SITES_TODAY)
    today, breaks = _today(applied, free)
    outcome = partial(PathFromToday, free, existing, today, breaks, units=applied.settings.units)

    task = partial(
        solve_point, replace(instance), free, start=start and start.design, **solver_options
    )
    answers = [
        p for _, p in completed(partial(next, iter([(0, task)]), None), workers, should_stop)
    ]
    if not answers:
        return outcome((), ())
    result = best_of(start, answers[0].result(instance))
    if result.design is None:
        raise InputError(f"There is no network to move to. {result.summary()}")
    best = Point.of(free, result)
    limits = _limits(len(best.levels.keys() ^ set(existing)), most_steps - 1)

    def so_far(steps: Sequence[Point]) -> PathFromToday:
        return outcome(limits, _with_best(steps, best))

    def report(steps: Sequence[Point]) -> None:
        if on_progress is not None:
            on_progress(so_far(steps))

    report(())
    # The two ends start from the networks beside them, and the other steps from the step before.
    known = {len(limits) - 1: Known(result.design, None)} if limits else {}
    if limits and today is not None and today.design is not None:
        known[0] = Known(today.design, None)
    points = grid(max_site_changes=limits)
    options = {"workers": workers, "should_stop": should_stop, **solver_options}
    return so_far(
        sweep(instance, points, free, start=best.design, known=known, on_progress=report, **options)
    )


def without_limit_on_change(scenario: Scenario) -> Scenario:
    return replace(
        scenario, max_site_changes=None, may_change="everything", kept_levels={}, kept_assignment={}
    )


def _today(applied: Instance, scenario: Scenario) -> tuple[Point | None, str]:
    """Today's network as it is run, or else a rule of the scenario that it breaks."""
    if (today := Case.today(applied, scenario)) is None:
        return None, ""
    if today.pricing.violations:
        return None, today.pricing.violations[0].message
    return Point.of(today.scenario, Result(applied, "as it stands", today.design)), ""


def _limits(changes: int, most: int) -> tuple[int, ...]:
    """Up to `most` of the numbers below `changes`.

    >>> _limits(3, 11), _limits(40, 8)
    ((0, 1, 2), (0, 1, 2, 3, 4, 13, 22, 31))
    """
    if changes <= most:
        return tuple(range(changes))
    first = most // 2
    rest = np.linspace(first, changes, most - first, endpoint=False)
    return (*range(first), *rest.astype(int).tolist())


def _with_best(steps: Sequence[Point], best: Point) -> tuple[Point, ...]:
    """A step's design is also open to the last, whose bound in turn holds for every step."""
    cheapest = min([best, *steps], key=lambda point: point.cost)
    bound = best_bound(cheapest.cost, best.lower_bound)
    points = []
    for step in steps:
        if step.design is not None:
            step = replace(step, lower_bound=best_bound(step.cost, step.lower_bound, bound))
        name = f"At most {counted(step.scenario.max_site_changes or 0, 'site change')}"
        if best.scenario != Scenario():
            name = f"{best.scenario.name}, {name.lower()}"
        points.append(replace(step, scenario=replace(step.scenario, name=name)))
    return (*points, replace(cheapest, parameters={}, scenario=best.scenario, lower_bound=bound))
