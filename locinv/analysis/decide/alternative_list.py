"""A list of networks with different sites, and what is known about it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import pandas as pd

from locinv.analysis.decide.evidence import Evidence, at_least, at_most
from locinv.analysis.names import short_names
from locinv.analysis.point import Point
from locinv.model import OPTIMAL_GAP, Scenario
from locinv.model.units import Units
from locinv.model.wording import counted, listed


@dataclass(frozen=True, eq=False, repr=False)
class Alternatives:
    """Networks with different sites, cheapest first. Costs are yearly."""

    scenario: Scenario
    count: int  # asked for
    points: tuple[Point, ...]  # each with a scenario that keeps its sites and levels, ready to save
    others_cost_at_least: float  # proven, of every set of sites that is not listed
    solves: int
    solves_left: int  # as far as is known; 0 once the search has run its course
    units: Units

    @property
    def finished(self) -> bool:
        return not self.solves_left

    @property
    def share_done(self) -> float:
        return self.solves / (self.solves + self.solves_left)

    @property
    def complete(self) -> bool:
        """Proven, to 0.01%: no set of sites that is left off costs less than the last listed."""
        last = self.points[-1].cost if self.points else math.inf
        return self.others_cost_at_least >= last * (1 - OPTIMAL_GAP)

    @property
    def ordered(self) -> bool:
        """Proven, to 0.01%: no listed set of sites can be run for less than the one before it."""
        return all(b.floor >= a.cost * (1 - OPTIMAL_GAP) for a, b in pairwise(self.points))

    @property
    def sites(self) -> list[set[str]]:
        return [set(point.levels) for point in self.points]

    def table(self) -> pd.DataFrame:
        """A row for each network, with its differences from the first."""
        rows = [
            {
                "network": point.scenario.name,
                "total_cost": point.cost,
                "extra_cost": point.cost - self.points[0].cost,
                "lower_bound": point.floor,
                "on_time_share": point.service and point.service.on_time_share,
                "transit_days": point.service and point.service.transit_days,
                "open_dcs": len(sites),
                "opens": "; ".join(sorted(sites - self.sites[0])),
                "closes": "; ".join(sorted(self.sites[0] - sites)),
            }
            for point, sites in zip(self.points, self.sites, strict=True)
        ]
        return pd.DataFrame(rows).dropna(axis=1, how="all")

    def summary(self) -> str:
        """How close the networks are, and which sites they share."""
        if len(self.points) < 2:
            if self.points and math.isinf(self.others_cost_at_least):
                return "Only one set of sites is feasible in this scenario."
            return f"The list has {counted(len(self.points), 'network')}."
        first, extra = self.points[0].cost, self.points[-1].cost - self.points[0].cost
        share = f" ({extra / first:.2%})" if first else ""
        shared = [*short_names(sorted(set.intersection(*self.sites))).values()]
        return (
            f"{len(self.points)} networks with different sites lie within "
            f"{self.units.money(round(extra))} a year{share} of each other. "
            + (f"All of them open {listed(shared)}." if shared else "No site is in all of them.")
        )

    def evidence(self) -> Evidence:
        return Evidence(tuple(self._proven()), tuple(self._not_proven()))

    def _proven(self) -> Iterator[str]:
        if not self.points:
            return
        slack = max(point.cost - point.floor for point in self.points)
        yield "Each network keeps every rule of the scenario, at the cost shown."
        if all(point.floor for point in self.points):
            yield (
                "Other levels or assignments at the same sites could save at most "
                f"{at_most(slack, self.units)} a year."
            )
        if math.isinf(self.others_cost_at_least):
            yield "No other set of sites is feasible."
        elif self.complete:
            yield "No set of sites that is left off the list costs less than the last, to 0.01%."
        elif self.others_cost_at_least:
            least = at_least(self.others_cost_at_least, self.units)
            yield f"Any set of sites that is left off the list costs at least {least} a year."
        if self.ordered and len(self.points) > 1:
            yield "The order is right, to 0.01%."

    def _not_proven(self) -> Iterator[str]:
        if not self.finished:
            yield f"The search ended after {counted(self.solves, 'solve')}, with more to try."
        if self.points and not self.complete:
            beaten = sum(
                p.cost * (1 - OPTIMAL_GAP) > self.others_cost_at_least for p in self.points
            )
            which = "all of these" if beaten == len(self.points) else f"the last {beaten}"
            yield (
                "That the list is complete: a set of sites that is left off could cost less "
                f"than {'the last one' if beaten == 1 else which}."
            )
        if not self.ordered:
            yield "The order: some of these are closer in cost than the solver can tell apart."
        yield "That they stay this close if the inputs change: the list is for this scenario alone."

    def __repr__(self) -> str:
        return f"<Alternatives: {self.summary()}>"
