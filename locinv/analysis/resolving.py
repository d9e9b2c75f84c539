"""The solves that a comparison asks for."""

from collections.abc import Callable, Sequence
from typing import Any

from locinv.analysis.comparison import Case
from locinv.model import Design, Instance, Result, Scenario
from locinv.solvers import solve


def solve_each(
    instance: Instance,
    starts: Sequence[tuple[Scenario, Design | None]],
    *,
    on_progress: Callable[[tuple[Scenario, Result]], None],
    should_stop: Callable[[], bool],
    **solver_options: Any,
) -> None:
    """Solve scenarios in turn and report each. One with no start takes the first's design."""
    first: Design | None = None
    for scenario, start in starts:
        applied = scenario.apply(instance)
        result = solve(applied, start=start or first, should_stop=should_stop, **solver_options)
        first = first or result.design
        on_progress((scenario, result))
        if should_stop():
            return


def same_sites(
    reference: Case, other: Case, time_limit: float, should_stop: Callable[[], bool]
) -> Result | None:
    """The reference's DCs at their levels under the other's conditions, with customers reassigned.

    None if those conditions forbid the sites or levels themselves.
    """
    instance, levels = other.instance, reference.design.levels
    status = dict(zip(instance.dcs.ids, instance.dcs.status, strict=True))
    forbidden = (
        not levels.keys() <= status.keys()  # a site that only the reference adds
        or any(status[dc] == ("closed" if dc in levels else "open") for dc in status)
        or any((instance.dcs.row[dc], n) not in instance.levels.row for dc, n in levels.items())
        or any(levels.get(dc) != n for dc, n in instance.constraints.held_levels.items())
    )
    if forbidden:
        return None
    frozen = Scenario(held_levels=levels, force_closed=tuple(status.keys() - levels.keys()))
    return solve(
        frozen.apply(instance),
        start=reference.design,
        time_limit=time_limit,
        should_stop=should_stop,
    )
