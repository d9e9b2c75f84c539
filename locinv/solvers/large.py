"""Setting up a large network: solve it with grouped customers first, and list the likely lanes."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from locinv.model import Design, Instance
from locinv.model.allowed import Allowed, allowed_in
from locinv.model.arrays import Ints
from locinv.solvers.bounds.root import likely_costs
from locinv.solvers.grouping import grouped_problem, groups_of
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.lanes import LaneCosts, likely_lanes
from locinv.solvers.limits import Limits
from locinv.solvers.outline import Outline
from locinv.solvers.problem import LocationProblem, problem_of
from locinv.solvers.run import Run

MANY_CUSTOMERS, MANY_PAIRS = 3000, 200_000  # with both, grouping pays
MOST_PAIRS = 5_000_000  # beyond these, only the likely lanes from coordinates are listed
LANES_A_SECOND, MOST_LANES = 1_000_000, 25_000_000  # more may be listed, with more time
LEAST_WIDTH = 48  # DCs listed for each customer

# The grouped problem has this share of the time, or else so many iterations.
OUTLINE_SHARE, MOST_OUTLINE_SECONDS, OUTLINE_ITERATIONS = 0.4, 2.5, 40
# With more than both of these, the groups are finer in proportion, and get more time.
COARSE_CUSTOMERS, COARSE_SECONDS = 16_000, 20.0


def prepare(
    instance: Instance, limits: Limits, started: float, start: Design | None, seed: int
) -> tuple[LocationProblem, Callable[[], Outline | None]]:
    """The problem, and a function that gives the outline of its solution, if it has one."""
    customers, pairs = len(instance.customers), len(instance.customers) * len(instance.dcs)
    allowed = allowed_in(instance)
    outline = partial(_outline, instance, allowed, limits, started, seed)
    if instance.lanes is None and pairs > MOST_PAIRS:
        found = outline(None)
        lanes = _likely_lanes(instance, allowed, limits, start, found)
        return problem_of(instance, lanes), lambda: found
    problem = problem_of(instance)
    if customers < MANY_CUSTOMERS or pairs < MANY_PAIRS:
        return problem, lambda: None
    return problem, cache(lambda: outline(problem))


def _outline(
    instance: Instance,
    allowed: Allowed,
    limits: Limits,
    started: float,
    seed: int,
    whole: LocationProblem | None,
) -> Outline | None:
    customers = len(instance.customers)
    fineness = min(customers / COARSE_CUSTOMERS, limits.seconds / COARSE_SECONDS)
    fineness = max(fineness, 1.0) if limits.iterations is None else 1.0
    count = min(customers // 4, 800 + customers // 100, 1_500_000 // len(instance.dcs) + 1)
    count = int(fineness * count)
    if (group := groups_of(instance, allowed, max(count, 1))) is None:
        return None
    problem = grouped_problem(instance, allowed, group, whole)
    if np.isinf(problem.lanes.cheapest()).any():
        return None
    now = time.perf_counter()
    if limits.iterations is None:
        seconds = OUTLINE_SHARE * (started + limits.seconds - now)
        seconds = min(seconds, MOST_OUTLINE_SECONDS * fineness**1.5)
        limits = replace(limits, seconds=max(seconds, 1e-3), gap=max(limits.gap, 1e-3))
    else:
        limits, now = (
            replace(limits, iterations=min(limits.iterations, OUTLINE_ITERATIONS)),
            started,
        )
    run = Run(problem, limits, now)
    heuristic = Heuristic(run, None, seed)
    heuristic.carry_on()
    if run.best is None:
        return None
    price = heuristic.search.price[: len(instance.dcs)]
    return Outline(problem, group, run.best, price, *heuristic.tree.best_multipliers)


def _likely_lanes(
    instance: Instance,
    allowed: Allowed,
    limits: Limits,
    start: Design | None,
    outline: Outline | None,
) -> LaneCosts | None:
    """As many for each customer as the outline's multipliers call for. None if that is all."""
    customers, row = len(instance.customers), instance.dcs.row
    affordable = min(MOST_PAIRS + LANES_A_SECOND * limits.seconds, MOST_LANES) // customers
    hubs = [row[dc] for dc in (start.levels if start else ()) if dc in row]
    wanted = affordable
    if outline is not None:
        hubs += np.flatnonzero(outline.solution.option >= 0).tolist()
        if outline.multipliers is not None:
            most_cost = likely_costs(outline.problem, outline.multipliers)
            likely = (outline.problem.lanes.cost <= most_cost[:, None]).sum(axis=1)
            wanted = 1.5 * np.quantile(likely, 0.95)
    width = int(max(min(wanted, affordable), LEAST_WIDTH))
    group = groups_of(instance, allowed, min(customers // 8, MOST_PAIRS // len(row)) + 1)
    if width >= len(row) or group is None:
        return None
    every_hub: Ints = np.unique(np.array(hubs, dtype=np.int64))
    return likely_lanes(instance, allowed, group, width, every_hub)
