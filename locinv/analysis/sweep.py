"""Solve a network at many parameter values, and give each the best design found at any."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from locinv.analysis.best import best_bound
from locinv.analysis.comparison import CostChange
from locinv.analysis.parameters import Values, scenario_at
from locinv.analysis.service import Service, service_of
from locinv.analysis.workers import Workers
from locinv.model import Design, Instance, Pricing, Result, Scenario, price
from locinv.solvers import solve

POLL_SECONDS = 0.1


class Known(NamedTuple):
    design: Design
    lower_bound: float | None


@dataclass(frozen=True, eq=False)
class Point:
    """The answer at one set of values. It leaves out the instance, so it is light to pass on."""

    parameters: Values
    scenario: Scenario
    method: str
    design: Design | None
    pricing: Pricing | None
    service: Service | None
    lower_bound: float | None
    seconds: float
    infeasible_because: tuple[str, ...]
    notes: tuple[str, ...]

    def change_from(self, cost: float, floor: float) -> CostChange | None:
        """From a case that has this cost, and could at best have `floor`. None with no design."""
        if self.pricing is None:
            return None
        return CostChange.between(cost, floor, self.pricing.total_cost, self.lower_bound or 0.0)

    def result(self, instance: Instance) -> Result:
        """The point as a full result, given the instance that was swept."""
        return Result(
            self.scenario.apply(instance),
            self.method,
            self.design,
            self.lower_bound,
            self.seconds,
            infeasible_because=self.infeasible_because,
            notes=self.notes,
        )


def sweep(
    instance: Instance,
    points: Sequence[Values],
    scenario: Scenario | None = None,
    *,
    start: Design | None = None,
    known: Mapping[int, Known] | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[list[Point]], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    **solver_options: Any,
) -> list[Point]:
    """Solve `scenario` at each of `points`, here or on `workers`. Other options go to `solve`.

    Every design found is priced at every point, and each point keeps the cheapest that is
    feasible there. All points thus choose from the same designs, so cost never falls as s or z
    rises, whatever luck each search had. That holds too for the lists given to `on_progress`,
    and for the shorter list returned after a stop. `start` is a design for `scenario` that is
    known already: it counts among those found. So do the designs in `known`, which gives what
    earlier solves have found at some points, by position. Their bounds are kept too.
    """
    base = scenario or Scenario()
    _ = instance.routes  # worked out once, for all the points to share
    pool = _Pool(
        [scenario_at(base, values).apply(instance) for values in points], start, known or {}
    )
    task = partial(solve_point, replace(instance), base, **solver_options)  # a copy has no caches
    if workers is None:
        arrivals = _solve_here(task, points, pool, should_stop)
    else:
        arrivals = _solve_on(workers, task, points, pool, should_stop)
    for index, point in arrivals:
        pool.add(index, point)
        if on_progress is not None:
            on_progress(pool.points())
    return pool.points()


def solve_point(instance: Instance, base: Scenario, values: Values, **options: Any) -> Point:
    """One task of a sweep. It is the same in this process, in another and on a cluster."""
    scenario = scenario_at(base, values)
    result = solve(scenario.apply(instance), **options)
    return Point(
        values,
        scenario,
        result.method,
        result.design,
        result.pricing,
        service_of(result.instance, result.pricing) if result.pricing else None,
        result.lower_bound,
        result.seconds,
        result.infeasible_because,
        result.notes,
    )


class _Pool:
    """The points solved so far, each with the best of all the designs seen."""

    def __init__(
        self, instances: list[Instance], start: Design | None, known: Mapping[int, Known]
    ) -> None:
        self._instances, self._known = instances, known
        self._points: dict[int, Point] = {}
        self._designs: list[Design] = []
        for design in (start, *(earlier.design for earlier in known.values())):
            if design is not None and design not in self._designs:
                self._designs.append(design)

    def points(self) -> list[Point]:
        return [self._points[index] for index in sorted(self._points)]

    def start_for(self, index: int) -> Design | None:
        """The design known for this point, or else that of the nearest point that has one."""
        if index in self._known:
            return self._known[index].design
        solved = [other for other, point in self._points.items() if point.design is not None]
        if not solved:
            return next(iter(self._designs), None)
        return self._points[min(solved, key=lambda other: abs(other - index))].design

    def add(self, index: int, point: Point) -> None:
        if point.design is not None and point.design not in self._designs:
            self._designs.append(point.design)
            for other in self._points:
                self._offer(other, point.design)
        self._points[index] = point
        for design in self._designs:
            self._offer(index, design)
        point, earlier = self._points[index], self._known.get(index)
        if earlier is not None and point.pricing is not None:
            bound = best_bound(point.pricing.total_cost, point.lower_bound, earlier.lower_bound)
            self._points[index] = replace(point, lower_bound=bound)

    def _offer(self, index: int, design: Design) -> None:
        point, pricing = self._points[index], price(self._instances[index], design)
        cheaper = point.pricing is None or pricing.total_cost < point.pricing.total_cost
        if pricing.feasible and cheaper:
            service = service_of(self._instances[index], pricing)
            self._points[index] = replace(point, design=design, pricing=pricing, service=service)


def _solve_here(
    task: Callable[..., Point], points: Sequence[Values], pool: _Pool, stop: Callable[[], bool]
) -> Iterator[tuple[int, Point]]:
    for index, values in enumerate(points):
        point = task(values, start=pool.start_for(index), should_stop=stop)
        if stop():
            return  # a search cut short would show as a false bump in the curve
        yield index, point


def _solve_on(
    workers: Workers,
    task: Callable[..., Point],
    points: Sequence[Values],
    pool: _Pool,
    stop: Callable[[], bool],
) -> Iterator[tuple[int, Point]]:
    """Hand out tasks only as workers fall free, so that each starts from a neighbour's design."""
    waiting = list(enumerate(points))
    running: dict[Future[Point], int] = {}
    while (waiting or running) and not stop():
        for _ in range(min(len(waiting), workers.slots() - len(running))):
            index, values = waiting.pop(0)
            start = pool.start_for(index)
            running[workers.executor.submit(partial(task, values, start=start, threads=1))] = index
        for done in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
            yield running.pop(done), done.result()
