"""The current solution X, and how the first one is made (section 3.2.3)."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Ints
from locinv.solvers.dc_cost import stock_cost
from locinv.solvers.dice import Dice, below
from locinv.solvers.problem import Problem
from locinv.solvers.roster import Roster, clear, join, roster_for


class State(NamedTuple):
    roster: Roster
    level: Ints  # [j] -1 when closed
    dice: Dice


def state_for(problem: Problem, dice: Dice) -> State:
    return State(roster_for(problem), np.full(len(problem.must_open), -1), dice)


@inline_kernel
def cost_at(problem: Problem, j: int, level: int, demand: float, variance: float) -> float:
    """Fixed and stock cost of DC j at a level: nothing when closed, infinite when overloaded."""
    if level < 0:
        return 0.0
    stock = stock_cost(problem, j, problem.capacity[j, level], max(demand, 0.0), max(variance, 0.0))
    return float(problem.fixed_cost[j, level] + stock)


@lean_kernel
def adopt(problem: Problem, state: State, dc_of: Ints, level: Ints) -> None:
    for j in range(len(level)):
        clear(state.roster, j)
        state.level[j] = level[j]
    for k in range(len(dc_of)):
        join(problem, state.roster, k, dc_of[k])


@lean_kernel
def construct(problem: Problem, state: State, customers: Ints, forced: Ints) -> bool:
    """Give each customer in turn a random DC with room, opened at a random level on first use.

    The paper draws for ever if no DC has room. Here the draws run out, a larger level is then
    allowed, and after that the attempt fails.
    """
    roster, dcs, count = state.roster, len(state.level), len(forced)
    for j in range(dcs):
        clear(roster, j)
        state.level[j] = -1
    for j in forced:
        state.level[j] = below(state.dice, problem.level_count[j])
    for k in customers:
        for draw in range(20 * dcs + 1):
            if draw == 20 * dcs:
                return False
            j = below(state.dice, dcs)
            closed = state.level[j] < 0
            if problem.lane_cost[k, j] == math.inf or (closed and count == problem.max_dcs):
                continue
            level = below(state.dice, problem.level_count[j]) if closed else state.level[j]
            if draw >= 10 * dcs:
                level = problem.level_count[j] - 1
            load = roster.demand[j] + problem.demand[k], roster.variance[j] + problem.variance[k]
            if cost_at(problem, j, level, load[0], load[1]) < math.inf:
                state.level[j] = level
                count += closed
                join(problem, roster, k, j)
                break
    return True
