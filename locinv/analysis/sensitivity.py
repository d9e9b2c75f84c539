"""What a sweep shows: where the design changes, what service costs, and which input matters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import isclose
from typing import NamedTuple

from locinv.analysis.comparison import Difference, difference
from locinv.analysis.parameters import Values, current_value, grid, has_effect, scenario_at
from locinv.analysis.point import Point
from locinv.model import InputError, Instance, Scenario

TORNADO_PARAMETERS = (
    "demand_scale",
    "transport_cost_scale",
    "fixed_cost_scale",
    "holding_cost_scale",
    "variability_scale",
    "lead_time_scale",
    "capacity_scale",
    "z",
    "delay_penalty",
)


@dataclass(frozen=True)
class Plan:
    """A sweep to draw: a curve along one axis, a heat map over two, or with none a tornado."""

    instance: Instance
    scenario: Scenario
    axes: Mapping[str, Sequence[float]] = field(default_factory=dict)
    swing: float = 0.2  # the share by which a tornado lowers and raises each input

    @cached_property
    def applied(self) -> Instance:
        return self.scenario.apply(self.instance)

    def points(self) -> list[Values]:
        """A tornado's are the scenario itself, and then each input's low and high."""
        if self.axes:
            return grid(**self.axes)
        names = [name for name in TORNADO_PARAMETERS if has_effect(name, self.applied)]
        now = {name: current_value(name, self.instance, self.scenario) for name in names}
        factors = (1 - self.swing, 1 + self.swing)
        return [{}, *({n: round(v * f, 6)} for n, v in now.items() if v for f in factors)]

    def holds_for(self, instance: Instance, scenario: Scenario) -> bool:
        """Whether they differ from the plan's own in nothing but what it varies."""
        point = self.points()[0]
        try:
            same = scenario_at(scenario, point) == scenario_at(self.scenario, point)
        except InputError:  # it lacks the target that the plan varies
            return False
        return same and instance == self.instance


class SweepRun(NamedTuple):
    plan: Plan
    points: Sequence[Point]  # the plan's first, if it was stopped


class Switch(NamedTuple):
    """Two neighbouring points between which DCs open, close or change level."""

    before: Point
    after: Point
    change: Difference


class TradeOff(NamedTuple):
    position: int  # of the point in its sweep
    cost: float
    on_time_share: float
    efficient: bool  # on the frontier: no point before it is as punctual


class Swing(NamedTuple):
    """One bar of a tornado chart."""

    parameter: str
    low: Point
    high: Point


def switches(instance: Instance, points: Sequence[Point]) -> Iterator[Switch]:
    for before, after in pairwise(points):
        if before.design is not None and after.design is not None:
            change = difference(before.design, after.design, instance)
            if change.network_changed:
                yield Switch(before, after, change)


def steady_sites(points: Sequence[Point]) -> list[str]:
    """The DCs that are open at one and the same level at every point that has a design."""
    networks = [set(point.levels.items()) for point in points if point.design is not None]
    return sorted(dc for dc, _ in set.intersection(*networks)) if networks else []


def trade_offs(points: Sequence[Point]) -> list[TradeOff]:
    """Each distinct pair of cost and punctuality, cheapest first. None without promises.

    The cost leaves out late-delivery penalties, or lateness would count on both axes.
    """
    ranked = sorted(
        (point.pricing.total_cost - point.pricing.costs.delay, -on_time, position)
        for position, point in enumerate(points)
        if point.pricing and point.service and (on_time := point.service.on_time_share) is not None
    )
    found: list[TradeOff] = []
    best = -1.0
    for cost, negated_share, position in ranked:
        share = -negated_share
        if not (found and share == found[-1].on_time_share and isclose(cost, found[-1].cost)):
            found.append(TradeOff(position, cost, share, efficient=share > best))
        best = max(best, share)
    return found


def swings(points: Sequence[Point]) -> list[Swing]:
    """The finished pairs of a tornado's sweep, widest first.

    An input that makes the network infeasible counts as wider than any other.
    """

    def width(swing: Swing) -> float:
        ends = [point.pricing for point in (points[0], swing.low, swing.high)]
        costs = [pricing.total_cost for pricing in ends if pricing is not None]
        return max(costs) - min(costs) if len(costs) == len(ends) else float("inf")

    pairs = zip(points[1::2], points[2::2], strict=False)
    found = [Swing(next(iter(low.parameters)), low, high) for low, high in pairs]
    return sorted(found, key=width, reverse=True)
