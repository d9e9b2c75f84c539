"""The cheapest few networks with different sites, by Lawler's partition of the sets of sites.

Take the best design of a region, with sites S. Any other set of sites in the region either lacks a
first one of S, or has all of S and more. That splits the rest into at most |S| + 1 regions, each of
them an ordinary scenario. They cover it without overlap, so their bounds hold for every network
that is left off the list.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from locinv.analysis.decide.alternative_list import Alternatives
from locinv.analysis.decide.restricted import solve_restricted
from locinv.analysis.point import Point
from locinv.analysis.workers import Task, Workers, completed
from locinv.model import Design, InputError, Instance, Result, Scenario
from locinv.model.allowed import allowed_in
from locinv.model.errors import require_count


def alternatives(
    instance: Instance,
    scenario: Scenario | None = None,
    *,
    count: int = 6,
    start: Result | None = None,
    most_solves: int = 200,
    workers: Workers | None = None,
    on_progress: Callable[[Alternatives], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    **solver_options: Any,
) -> Alternatives:
    """List the `count` cheapest networks, no two of which open the same set of sites.

    Each network that is listed takes about one solve for each of its DCs, up to `most_solves` in
    all. `start` is a result to build on. Other options go to `solve`, so `time_limit` is the
    seconds for each solve. Costs are yearly. `table()` lists the networks, and `evidence()` says
    what is proven about the list.

    >>> import locinv
    >>> found = locinv.alternatives(locinv.sample("tiny"), count=2)
    >>> [(sorted(point.levels), round(point.cost)) for point in found.points]
    [(['North', 'South'], 22780), (['North'], 22875)]
    """
    require_count("count", count, least=1)
    require_count("most_solves", most_solves, least=1)
    search = _Search(instance, scenario or Scenario(), count, start)
    solve = partial(solve_restricted, replace(instance), **solver_options)  # a copy has no caches

    def next_task() -> Task[_Region, Point] | None:
        if search.started == most_solves or (region := search.take_next()) is None:
            return None
        return region, partial(solve, region.scenario, start=region.start, cutoff=search.cutoff)

    for region, point in completed(next_task, workers, should_stop):
        region.point, region.bound = point, max(region.bound, point.floor)
        if region is search.regions[0] and point.design is None:
            raise InputError(f"There is no network to list. {point.result(instance).summary()}")
        if on_progress is not None:
            on_progress(search.outcome())
    return search.outcome()


@dataclass(eq=False)
class _Region:
    scenario: Scenario
    bound: float  # proven, for every design in it
    start: Design | None
    started: bool = False
    point: Point | None = None
    split: bool = False  # it then stands for its own design's sites alone

    @property
    def cost(self) -> float:
        return math.inf if self.point is None else self.point.cost

    @property
    def best(self) -> Point:
        assert self.point is not None
        return self.point


class _Search:
    def __init__(
        self, instance: Instance, scenario: Scenario, count: int, start: Result | None
    ) -> None:
        self._applied, self._scenario, self._count = scenario.apply(instance), scenario, count
        self._must_open = allowed_in(self._applied).must_open
        bound = start.lower_bound if start and start.instance == self._applied else None
        self.regions = [_Region(scenario, bound or 0.0, start.design if start else None)]

    @property
    def started(self) -> int:
        return sum(region.started for region in self.regions)

    @property
    def cutoff(self) -> float:
        """What a network must cost less than, to get on the list."""
        listed = self._listed()
        return listed[-1].cost if len(listed) == self._count else math.inf

    def take_next(self) -> _Region | None:
        while not (waiting := self._waiting()):
            if not (due := self._due_to_split()):
                return None
            self._split(due[0])
        waiting[0].started = True
        return waiting[0]

    def outcome(self) -> Alternatives:
        listed = self._listed()
        others = [r.bound for r in self.regions if not (r.split and r in listed)]
        running = [r for r in self.regions if r.started and r.point is None]
        to_do = len(running) + len(self._waiting())
        to_do += sum(len(self._free_sites(region)) + 1 for region in self._due_to_split())
        return Alternatives(
            self._scenario,
            self._count,
            tuple(self._as_listed(region, rank) for rank, region in enumerate(listed, start=1)),
            others_cost_at_least=min(others, default=math.inf),
            solves=self.started - len(running),
            solves_left=to_do,
            units=self._applied.settings.units,
        )

    def _listed(self) -> list[_Region]:
        found = (region for region in self.regions if region.cost < math.inf)
        return sorted(found, key=lambda region: region.cost)[: self._count]

    def _waiting(self) -> list[_Region]:
        cutoff = self.cutoff
        return [region for region in self.regions if not region.started and region.bound < cutoff]

    def _due_to_split(self) -> list[_Region]:
        """The rest of the last one's region costs more than it does, so cannot join the list."""
        return [region for region in self._listed()[: self._count - 1] if not region.split]

    def _free_sites(self, region: _Region) -> list[str]:
        """The DCs that its design has chosen to open, the busiest first."""
        assert region.best.pricing is not None
        dcs, ids = region.best.pricing.dcs, self._applied.dcs.ids
        rows = sorted(dcs.open[~self._must_open[dcs.open]], key=lambda j: -dcs.demand[j])
        return [ids[j] for j in rows if ids[j] not in region.scenario.force_open]

    def _split(self, region: _Region) -> None:
        whole, best, free = region.scenario, region.best, self._free_sites(region)
        parts = [
            replace(
                whole,
                force_open=(*whole.force_open, *free[:n]),
                force_closed=(*whole.force_closed, dc),
            )
            for n, dc in enumerate(free)
        ]
        parts.append(
            replace(whole, force_open=(*whole.force_open, *free), min_dcs=len(best.levels) + 1)
        )
        # The narrowest come first: they are quick, and they differ in the DCs that matter least.
        self.regions += [_Region(part, region.bound, best.design) for part in reversed(parts)]
        region.split = True

    def _as_listed(self, region: _Region, rank: int) -> Point:
        """With a scenario that keeps its sites and levels. The region's bound holds for it."""
        levels, name = region.best.levels, f"Alternative {rank}"
        if self._scenario != Scenario():
            name = f"{self._scenario.name}, alternative {rank}"
        held = replace(self._scenario, name=name)
        if held.may_change == "everything":
            held = replace(held, may_change="customers", kept_levels=levels, kept_assignment={})
        return replace(region.best, scenario=held, lower_bound=min(region.bound, region.cost))
