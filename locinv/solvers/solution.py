"""Designs as the solvers hold them: by row number, not by name."""

from collections import deque
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel
from locinv.model import Design, Instance
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import best_option
from locinv.solvers.options import Options
from locinv.solvers.problem import LocationProblem


class Draft(NamedTuple):
    """It may overload DCs, break the constraints or leave customers out."""

    dc_of: Ints  # [k] -1 for none
    option: Ints  # [j] -1 when closed


class Solution(NamedTuple):
    cost: float  # infinite unless feasible
    dc_of: Ints  # [k]
    option: Ints  # [j] -1 when closed
    dc_cost: Floats  # [j] all but the lanes


class Hints:
    """What the bound has learnt, for the search to use."""

    def __init__(self) -> None:
        self.drafts: deque[Draft] = deque(maxlen=4)
        self.value: Floats | None = None  # [j, n] what opening there adds to the bound
        self.multipliers: Floats | None = None  # the customers', then the side constraints'

    def take(self) -> Draft | None:
        """The latest draft. Another thread may have taken the last."""
        try:
            return self.drafts.pop()
        except IndexError:
            return None


def solution_of(problem: LocationProblem, dc_of: Ints, is_open: Bools | None = None) -> Solution:
    """An assignment with each open DC at its cheapest option.

    Unless told which DCs open, it picks the cheapest set. That is exact but for side constraints
    on DCs, which it meets greedily.
    """
    count = len(problem.must_open)
    needed = problem.must_open | (np.bincount(dc_of, minlength=count) > 0)
    is_open = _with_empty_dcs(problem, dc_of, needed) if is_open is None else is_open | needed
    option, dc_cost = np.full(count, -1), np.zeros(count)
    _choose_options(problem.options, is_open, *loads(problem, dc_of), option, dc_cost)
    cost = float(problem.constant + dc_cost.sum() + problem.lane_cost(dc_of).sum())
    keeps_rules = problem.min_dcs <= int(is_open.sum()) <= problem.max_dcs
    keeps_rules = keeps_rules and not (problem.side_excess(dc_of, is_open) > 0).any()
    return Solution(cost if keeps_rules else np.inf, dc_of, option, dc_cost)


def loads(problem: LocationProblem, dc_of: Ints) -> tuple[Floats, Floats]:
    """The demand D and variance V at each DC."""
    count = len(problem.must_open)
    demand = np.bincount(dc_of, problem.demand, count).astype(np.float64)
    return demand, np.bincount(dc_of, problem.variance, count).astype(np.float64)


def design_of(instance: Instance, problem: LocationProblem, solution: Solution) -> Design:
    dcs, levels, suppliers = instance.dcs.ids, instance.levels.name, instance.suppliers
    chosen = {dcs[j]: problem.options[j, n] for j, n in enumerate(solution.option) if n >= 0}
    served_by = [dcs[j] for j in solution.dc_of.tolist()]
    return Design(
        assignment=dict(zip(instance.customers.ids, served_by, strict=True)),
        levels={dc: levels[option["level_row"]] for dc, option in chosen.items()},
        suppliers={dc: suppliers.ids[o["supplier_row"]] for dc, o in chosen.items() if suppliers},
    )


def draft_of(instance: Instance, problem: LocationProblem, design: Design) -> Draft:
    """As much of a design as speaks of this instance."""
    row = instance.dcs.row
    dc_of = [row.get(design.assignment.get(k, ""), -1) for k in instance.customers.ids]
    option = np.full(len(row), -1)
    for dc in design.levels.keys() & row.keys():
        j = row[dc]
        same = problem.options["level_row"][j] == instance.levels.row.get((j, design.levels[dc]))
        supplier = instance.suppliers and instance.suppliers.row.get(design.suppliers.get(dc, ""))
        alike = same * (1 + (problem.options["supplier_row"][j] == supplier))
        option[j] = alike.argmax() if same.any() else problem.option_count[j] - 1
    return Draft(np.array(dc_of), option)


def _with_empty_dcs(problem: LocationProblem, dc_of: Ints, is_open: Bools) -> Bools:
    """Add DCs with no customers, where that pays or a constraint asks for them."""
    count, sides = int(np.count_nonzero(is_open)), problem.sides
    if count >= problem.min_dcs and not len(sides.limit) and problem.fixed_cost.min() >= 0:
        return is_open
    fixed = np.where(is_open, np.inf, problem.fixed_cost.min(axis=1))
    excess, order = problem.side_excess(dc_of, is_open), np.argsort(fixed)
    for j in order[: np.count_nonzero(fixed < np.inf)].tolist():
        change, wanted = sides.if_open[:, j], count < problem.min_dcs or fixed[j] < 0
        if count >= problem.max_dcs or not (wanted or (excess > 0).any()):
            break
        helps, harms = (change[excess > 0] < 0).any(), (excess + change > 0)[change > 0].any()
        if (wanted or helps) and not harms:
            is_open[j], count, excess = True, count + 1, excess + change
    return is_open


@lean_kernel
def _choose_options(
    options: Options, is_open: Bools, demand: Floats, variance: Floats, option: Ints, cost: Floats
) -> None:
    for j in range(len(is_open)):
        if is_open[j]:
            option[j], cost[j] = best_option(options, j, demand[j], variance[j])
