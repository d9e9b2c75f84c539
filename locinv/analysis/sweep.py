"""Solve a network at many parameter values, and give each the best design found at any."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from locinv.analysis.best import best_bound, feasible_pricing
from locinv.analysis.parameters import Values, no_easier, scenario_at
from locinv.analysis.point import Point, solve_point
from locinv.analysis.workers import Task, Workers, completed
from locinv.model import Design, Instance, Scenario

__all__ = ["Known", "Point", "sweep"]


class Known(NamedTuple):
    design: Design
    lower_bound: float | None


def sweep(
    instance: Instance,
    points: Sequence[Values],
    scenario: Scenario | None = None,
    *,
    start: Design | None = None,
    designs: Sequence[Design] = (),
    known: Mapping[int, Known] | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[list[Point]], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    **solver_options: Any,
) -> list[Point]:
    """Solve `scenario` at each of `points`, here or on `workers`. Other options go to `solve`.

    Every design found is priced at every point, and each point keeps the cheapest that is feasible
    there. All points thus choose from the same designs, so cost never falls as s or z rises,
    whatever luck each search had. That holds too for the lists given to `on_progress`, and for the
    shorter list returned after a stop. `start` is a design for `scenario` that is known already: it
    counts among those found. So do any other `designs`, and those in `known`, which gives what
    earlier solves have found at some points, by position. Their bounds are kept too, and a point
    takes the bound of any other that is sure to cost no more.
    """
    scenarios = [scenario_at(scenario or Scenario(), values) for values in points]
    if instance.lanes is not None:
        _ = instance.routes  # worked out once, for all the points to share
    pool = _Pool([each.apply(instance) for each in scenarios], [start, *designs], known or {})
    solve = partial(solve_point, replace(instance), **solver_options)  # a copy has no caches
    waiting = iter(range(len(points)))

    def next_task() -> Task[int, Point] | None:
        if (index := next(waiting, None)) is None:
            return None
        return index, partial(solve, scenarios[index], points[index], start=pool.start_for(index))

    for index, point in completed(next_task, workers, should_stop):
        pool.add(index, point)
        if on_progress is not None:
            on_progress(pool.points())
    return pool.points()


class _Pool:
    """The points solved so far, each with the best of all the designs seen."""

    def __init__(
        self, instances: list[Instance], given: Sequence[Design | None], known: Mapping[int, Known]
    ) -> None:
        self._instances, self._known = instances, known
        self._points: dict[int, Point] = {}
        self._designs: list[Design] = []
        for design in (*given, *(earlier.design for earlier in known.values())):
            if design is not None and design not in self._designs:
                self._designs.append(design)

    def points(self) -> list[Point]:
        return [self._points[index] for index in sorted(self._points)]

    def start_for(self, index: int) -> Design | None:
        """The design known for this point, or the nearest solved point's, or the best given."""
        if index in self._known:
            return self._known[index].design
        solved = [other for other, point in self._points.items() if point.design is not None]
        if not solved:
            pricings = [feasible_pricing(self._instances[index], each) for each in self._designs]
            costs = [pricing.total_cost if pricing else math.inf for pricing in pricings]
            return self._designs[costs.index(min(costs))] if costs else None
        return self._points[min(solved, key=lambda other: abs(other - index))].design

    def add(self, index: int, point: Point) -> None:
        if point.design is not None and point.design not in self._designs:
            self._designs.append(point.design)
            for other in self._points:
                self._offer(other, point.design)
        self._points[index] = point
        for design in self._designs:
            self._offer(index, design)
        if (earlier := self._known.get(index)) is not None:
            self._raise_bound(index, earlier.lower_bound)
        for its in list(self._points.values()):
            if no_easier(point.parameters, than=its.parameters):
                self._raise_bound(index, its.lower_bound)
        for other, its in list(self._points.items()):
            if no_easier(its.parameters, than=point.parameters):
                self._raise_bound(other, self._points[index].lower_bound)

    def _raise_bound(self, index: int, bound: float | None) -> None:
        point = self._points[index]
        if point.design is not None and bound is not None and bound > point.floor:
            self._points[index] = replace(
                point, lower_bound=best_bound(point.cost, point.lower_bound, bound)
            )

    def _offer(self, index: int, design: Design) -> None:
        point, instance = self._points[index], self._instances[index]
        pricing = feasible_pricing(instance, design)
        if pricing is not None and pricing.total_cost < point.cost:
            self._points[index] = point.with_design(design, instance)
