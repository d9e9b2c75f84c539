"""Designs as the solvers hold them: by row number, not by name."""

from collections import deque
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel
from locinv.model import Design, Instance
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import best_level
from locinv.solvers.problem import Problem


class Layout(NamedTuple):
    """A draft, which may overload DCs, break the constraints or leave customers out."""

    dc_of: Ints  # [k] -1 for none
    level: Ints  # [j] -1 when closed


class Solution(NamedTuple):
    cost: float  # infinite unless feasible
    dc_of: Ints  # [k]
    level: Ints  # [j] -1 when closed
    dc_cost: Floats  # [j] fixed and stock cost


class Hints:
    """What the bound has learnt, for the search to use."""

    def __init__(self) -> None:
        self.drafts: deque[Layout] = deque(maxlen=4)
        self.value: Floats | None = None  # [j, n] what opening there adds to the bound


def solution_of(problem: Problem, dc_of: Ints) -> Solution:
    """The cheapest way to open DCs for an assignment."""
    count = len(problem.must_open)
    is_open = problem.must_open | (np.bincount(dc_of, minlength=count) > 0)
    missing = problem.min_dcs - int(is_open.sum())
    if missing > 0:
        is_open[np.argsort(np.where(is_open, np.inf, problem.fixed_cost[:, 0]))[:missing]] = True
    level, dc_cost = np.full(count, -1), np.zeros(count)
    demand, variance = loads(problem, dc_of)
    _choose_levels(problem, is_open, demand, variance, level, dc_cost)
    cost = float(dc_cost.sum() + problem.lane_cost[np.arange(len(dc_of)), dc_of].sum())
    return Solution(cost if is_open.sum() <= problem.max_dcs else np.inf, dc_of, level, dc_cost)


def loads(problem: Problem, dc_of: Ints) -> tuple[Floats, Floats]:
    """The demand D and variance V at each DC."""
    count = len(problem.must_open)
    demand = np.bincount(dc_of, problem.demand, count).astype(np.float64)
    return demand, np.bincount(dc_of, problem.variance, count).astype(np.float64)


def design_of(instance: Instance, problem: Problem, solution: Solution) -> Design:
    dcs, names = instance.dcs.ids, instance.levels.name
    served_by = [dcs[j] for j in solution.dc_of.tolist()]
    return Design(
        assignment=dict(zip(instance.customers.ids, served_by, strict=True)),
        levels={
            dcs[j]: names[problem.level_row[j, n]] for j, n in enumerate(solution.level) if n >= 0
        },
    )


def layout_of(instance: Instance, problem: Problem, design: Design) -> Layout:
    """As much of a design as speaks of this instance."""
    row = instance.dcs.row
    dc_of = [row.get(design.assignment.get(k, ""), -1) for k in instance.customers.ids]
    level = np.full(len(row), -1)
    for dc in design.levels.keys() & row.keys():
        j = row[dc]
        same = problem.level_row[j] == instance.levels.row.get((j, design.levels[dc]))
        level[j] = same.argmax() if same.any() else problem.level_count[j] - 1
    return Layout(np.array(dc_of), level)


@lean_kernel
def _choose_levels(
    problem: Problem, is_open: Bools, demand: Floats, variance: Floats, level: Ints, cost: Floats
) -> None:
    for j in range(len(is_open)):
        if is_open[j]:
            level[j], cost[j] = best_level(problem, j, demand[j], variance[j])
