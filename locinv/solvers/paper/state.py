"""The current solution X, and how the first one is made (section 3.2.3)."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Ints
from locinv.solvers.assignment import Assignment, assignment_for, clear, join
from locinv.solvers.dc_cost import linear_cost, stock_cost
from locinv.solvers.lanes import lane_cost
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import RandomState, below


class State(NamedTuple):
    assignment: Assignment
    level: Ints  # [j] -1 when closed
    random: RandomState


def state_for(problem: LocationProblem, random: RandomState) -> State:
    return State(
        assignment_for(problem, math.prod(problem.shape)),
        np.full(len(problem.must_open), -1),
        random,
    )


@inline_kernel
def cost_at(problem: LocationProblem, j: int, level: int, demand: float, variance: float) -> float:
    """Fixed and stock cost of DC j at a level: nothing when closed, infinite when overloaded."""
    if level < 0:
        return 0.0
    option = problem.options[j, level]
    return linear_cost(option, demand) + stock_cost(option, max(demand, 0.0), max(variance, 0.0))


@lean_kernel
def adopt(problem: LocationProblem, state: State, dc_of: Ints, level: Ints) -> None:
    for j in range(len(level)):
        clear(state.assignment, j)
        state.level[j] = level[j]
    for k in range(len(dc_of)):
        join(state.assignment, k, dc_of[k], problem.demand[k], problem.variance[k])


@lean_kernel
def construct(problem: LocationProblem, state: State, customers: Ints, forced: Ints) -> bool:
    """Give each customer in turn a random DC with room, opened at a random level on first use.

    The paper draws for ever if no DC has room. Here the draws run out, a larger level is then
    allowed, and after that the attempt fails.
    """
    assignment, dcs, count = state.assignment, len(state.level), len(forced)
    for j in range(dcs):
        clear(assignment, j)
        state.level[j] = -1
    for j in forced:
        state.level[j] = below(state.random, problem.option_count[j])
    for k in customers:
        for draw in range(20 * dcs + 1):
            if draw == 20 * dcs:
                return False
            j = below(state.random, dcs)
            closed = state.level[j] < 0
            if lane_cost(problem.lanes, k, j) == math.inf or (closed and count == problem.max_dcs):
                continue
            level = below(state.random, problem.option_count[j]) if closed else state.level[j]
            if draw >= 10 * dcs:
                level = problem.option_count[j] - 1
            load = (
                assignment.demand[j] + problem.demand[k],
                assignment.variance[j] + problem.variance[k],
            )
            if cost_at(problem, j, level, load[0], load[1]) < math.inf:
                state.level[j] = level
                count += closed
                join(assignment, k, j, problem.demand[k], problem.variance[k])
                break
    return True
