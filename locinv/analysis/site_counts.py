"""The best network with 1, 2, 3 … DCs, and what each further one gains."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from locinv.analysis.comparison import CostChange
from locinv.model import Design, Instance, Scenario
from locinv.solvers import solve

COUNTS = 8


class SiteCount(NamedTuple):
    """The best design found with exactly this many DCs."""

    dcs: int
    design: Design
    cost: float
    fixed_cost: float  # the part of the cost that is the DCs' rents
    lower_bound: float | None

    @property
    def running_cost(self) -> float:
        """Before rents, and so of use to one who does not know them."""
        return self.cost - self.fixed_cost

    @property
    def running_floor(self) -> float:
        return min(self.lower_bound or 0.0, self.cost) - self.fixed_cost


def with_count(scenario: Scenario, count: int | None) -> Scenario:
    """The scenario with exactly that many DCs, or with None any number."""
    return replace(scenario, min_dcs=count or 0, max_dcs=count)


def best_site_counts(
    instance: Instance,
    scenario: Scenario | None = None,
    counts: int = COUNTS,
    *,
    on_progress: Callable[[SiteCount], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **solver_options: Any,
) -> list[SiteCount]:
    """Up to `counts` designs, from the fewest DCs that will do. Each is reported when found."""
    found: list[SiteCount] = []
    scenario = scenario or Scenario()
    for count in range(1, len(scenario.apply(instance).dcs) + 1):
        result = solve(
            with_count(scenario, count).apply(instance),
            start=found[-1].design if found else None,
            should_stop=should_stop,
            **solver_options,
        )
        if should_stop and should_stop():
            break
        if result.design is None or result.pricing is None:
            if found:
                break
            continue
        cost, fixed = result.pricing.total_cost, result.pricing.costs.fixed
        found.append(SiteCount(count, result.design, cost, fixed, result.lower_bound))
        if on_progress:
            on_progress(found[-1])
        if len(found) == counts:
            break
    return found


def steps(found: Sequence[SiteCount]) -> list[CostChange]:
    """How the cost before rents changes with each further DC. A fall is the most rent that the DC
    is worth. The range is proven where all DCs have the same rent."""
    return [
        CostChange.between(a.running_cost, a.running_floor, b.running_cost, b.running_floor)
        for a, b in pairwise(found)
    ]
