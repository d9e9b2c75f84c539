"""The few DCs that annealing tries for each customer."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import unconstrained_stock_cost
from locinv.solvers.dice import Dice, uniform
from locinv.solvers.heuristic.balance import Area
from locinv.solvers.problem import Problem
from locinv.solvers.roster import Roster

MOST = 10


class Choices(NamedTuple):
    dcs: Ints  # [k, MOST] the most promising first
    number: Ints  # [k]
    movers: Ints  # the customers with more than one
    costs: Floats  # working space


def choices_for(problem: Problem) -> Choices:
    customers = len(problem.demand)
    number, movers = np.zeros((2, customers), dtype=np.int64)
    return Choices(np.zeros((customers, MOST), dtype=np.int64), number, movers, np.zeros(MOST))


@inline_kernel
def list_choices(
    problem: Problem, choices: Choices, roster: Roster, area: Area, k: int, window: float
) -> None:
    """Customer k's own DC, and those that look at most `window` dearer at the area's prices."""
    own, dcs, costs = roster.dc_of[k], choices.dcs[k], choices.costs
    at_own = _cost_at(problem, roster, area, k, own)
    count, dcs[0], costs[0], limit = 1, own, -math.inf, at_own + window
    for j in area.dcs:
        if j != own and problem.lane_cost[k, j] + area.price[j] * problem.demand[k] < limit:
            cost = _cost_at(problem, roster, area, k, j)
            if cost < limit:
                count = min(count + 1, MOST)
                i = count - 1
                while costs[i - 1] > cost:
                    dcs[i], costs[i] = dcs[i - 1], costs[i - 1]
                    i -= 1
                dcs[i], costs[i] = j, cost
                limit = costs[MOST - 1] if count == MOST else limit
    choices.number[k] = count


@inline_kernel
def other_choice(choices: Choices, dice: Dice, k: int, present: int) -> int:
    """One of a mover's choices but its present DC, the more promising ones more often."""
    dcs, count, draw = choices.dcs[k], choices.number[k], uniform(dice)
    i = int(draw * draw * (count - 1))
    if dcs[i] == present or (i == count - 2 and dcs[i + 1] != present and uniform(dice) < 0.5):
        i += 1
    return int(dcs[i])


@inline_kernel
def _cost_at(problem: Problem, roster: Roster, area: Area, k: int, j: int) -> float:
    sign = -1.0 if j == roster.dc_of[k] else 1.0
    demand, variance = roster.demand[j], roster.variance[j]
    after = (
        max(demand + sign * problem.demand[k], 0.0),
        max(variance + sign * problem.variance[k], 0.0),
    )
    stock = unconstrained_stock_cost(problem, j, after[0], after[1])
    stock -= unconstrained_stock_cost(problem, j, demand, variance)
    return float(problem.lane_cost[k, j] + area.price[j] * problem.demand[k] + sign * stock)
