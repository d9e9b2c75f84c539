"""Solving at many values of some parameters."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from locinv.analysis import sweep as sweeps
from locinv.analysis.point import Point
from locinv.analysis.sensitivity import Plan
from locinv.model import InputError, Instance, Result, Scenario
from locinv.report.sweeps import sweep_note, sweep_table


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The best design at each combination of values, from `sweep`.

    >>> import locinv
    >>> swept = locinv.sweep(locinv.sample("tiny"), {"delay_penalty": [0, 3]})
    >>> [len(result.design.levels) for result in swept.results()]
    [1, 2]
    """

    plan: Plan
    points: Sequence[Point]

    def table(self) -> pd.DataFrame:
        """A row for each point: its values, its costs in money a year, its gap and its DCs."""
        return sweep_table(self.plan.instance, self.points)

    def results(self) -> list[Result]:
        """In the order of the table."""
        return [point.result(self.plan.instance) for point in self.points]

    def summary(self) -> str:
        """How far the costs can be trusted."""
        return sweep_note(self.plan, self.points)

    def __repr__(self) -> str:
        return f"<Sweep of {', '.join(self.plan.axes)}: {self.summary()}>"

    def _repr_html_(self) -> str:
        table = self.table().to_html(index=False, max_rows=40, na_rep="")
        return f"{table}<p>{escape(self.summary())}</p>"


def sweep(
    instance: Instance,
    values: Mapping[str, Iterable[float]],
    scenario: Scenario | None = None,
    **options: Any,
) -> Sweep:
    """Solve `scenario` at every combination of `values`, which are by parameter.

    A parameter is any number that a `Scenario` has, such as `delay_penalty` (s, per unit per day
    late), `service_level` (α) or `capacity_scale`; or `dcs`, the number of DCs; or `target_share`,
    `target_share_2` and so on, for the shares of `scenario.service_targets`, which are sorted: by
    days, then by distance, then on time. Each point keeps the cheapest of all the designs found.
    `workers`, `on_progress` and `should_stop` are as for `alternatives`, and other options go to
    `solve`.

    >>> import locinv
    >>> swept = locinv.sweep(locinv.sample("tiny"), {"delay_penalty": [0, 1, 2, 3]})
    >>> swept.table()["open_dcs"].tolist()
    [1, 1, 2, 2]
    """
    if not isinstance(values, Mapping) or not values:
        raise InputError('Give the values by parameter, such as {"delay_penalty": [0, 2, 4]}.')
    for name in (name for name, axis in values.items() if not isinstance(axis, Iterable)):
        raise InputError(f"Give a list of values for {name}.")
    plan = Plan(instance, scenario or Scenario(), {n: list(axis) for n, axis in values.items()})
    return Sweep(plan, sweeps.sweep(instance, plan.points(), plan.scenario, **options))
