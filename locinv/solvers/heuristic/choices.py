"""The few DCs that annealing tries for each customer."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.assignment import Assignment
from locinv.solvers.dc_cost import unconstrained_stock_cost
from locinv.solvers.heuristic.area import Area, priced_lane
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import RandomState, uniform

MOST_CHOICES = 10


class Choices(NamedTuple):
    dcs: Ints  # [k, MOST_CHOICES] the most promising first
    number: Ints  # [k]
    movers: Ints  # the customers with more than one
    costs: Floats  # [k, MOST_CHOICES] at the margin, with capacity at its price


def choices_for(problem: LocationProblem) -> Choices:
    customers = len(problem.demand)
    number, movers = np.zeros((2, customers), dtype=np.int64)
    dcs = np.zeros((customers, MOST_CHOICES), dtype=np.int64)
    return Choices(dcs, number, movers, np.zeros(dcs.shape))


@pasted_kernel
def list_choices(
    problem: LocationProblem, choices: Choices, now: Assignment, area: Area, k: int, window: float
) -> None:
    """Customer k's own DC, and those that look at most `window` dearer at the area's prices."""
    own, dcs, costs = now.dc_of[k], choices.dcs, choices.costs[k]
    demand, variance = problem.demand[k], problem.variance[k]
    count, dcs[k, 0], costs[0], limit = 1, own, -math.inf, math.inf
    own_cost = 0.0
    for place in range(-1, len(area.dcs)):
        j, sign = (own, -1.0) if place < 0 else (area.dcs[place], 1.0)
        cost = priced_lane(problem, area.price, k, j) + area.price[j] * demand
        if place >= 0 and (j == own or not cost < limit):
            continue
        option, before = problem.options[j, area.option[j]], (now.demand[j], now.variance[j])
        after = max(before[0] + sign * demand, 0.0), max(before[1] + sign * variance, 0.0)
        stock = unconstrained_stock_cost(option, after[0], after[1])
        stock -= unconstrained_stock_cost(option, before[0], before[1])
        cost += option.unit_cost * demand + sign * stock
        if place < 0:
            limit, own_cost = cost + window, cost
        elif cost < limit:
            count = min(count + 1, MOST_CHOICES)
            i = count - 1
            while costs[i - 1] > cost:
                dcs[k, i], costs[i] = dcs[k, i - 1], costs[i - 1]
                i -= 1
            dcs[k, i], costs[i] = j, cost
            limit = costs[MOST_CHOICES - 1] if count == MOST_CHOICES else limit
    choices.number[k], costs[0] = count, own_cost


@inline_kernel
def other_choice(choices: Choices, random: RandomState, k: int, present: int) -> int:
    """One of a mover's choices but its present DC, the more promising ones more often."""
    dcs, count, draw = choices.dcs, choices.number[k], uniform(random)
    i = int(draw * draw * (count - 1))
    last_but_one = i == count - 2 and dcs[k, i + 1] != present
    if dcs[k, i] == present or (last_but_one and uniform(random) < 0.5):
        i += 1
    return int(dcs[k, i])
