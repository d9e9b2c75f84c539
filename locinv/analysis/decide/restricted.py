"""Solving a scenario whose sites have been restricted. Many such have no design worth finding."""

import math
from collections.abc import Callable
from typing import Any

from locinv.analysis.point import Point
from locinv.model import Instance, Progress, Scenario, explain_infeasibility
from locinv.solvers import solve


def solve_restricted(
    instance: Instance,
    scenario: Scenario,
    *,
    cutoff: float = math.inf,
    should_stop: Callable[[], bool] = lambda: False,
    **options: Any,
) -> Point:
    """The search ends once it has proven that no design costs less than `cutoff`."""
    applied, bound = scenario.apply(instance), 0.0
    if causes := explain_infeasibility(applied):  # `solve` would go on to ask which rules conflict
        return Point.infeasible(scenario, *causes)

    def note(progress: Progress) -> None:
        nonlocal bound
        bound = progress.lower_bound or 0.0

    def over() -> bool:
        return bound >= cutoff or should_stop()

    return Point.of(scenario, solve(applied, on_progress=note, should_stop=over, **options))
