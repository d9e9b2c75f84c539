"""Annealing the assignment within an area, to pack its customers into their DCs.

Each DC sits at the level that suits its load, so a move is priced in constant time. Overload is
allowed at a price per unit, which rises at DCs that stay overloaded and falls while none is.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import SLACK, soft_stock_cost, unconstrained_stock_cost
from locinv.solvers.dice import Dice, below, uniform
from locinv.solvers.heuristic.balance import Area
from locinv.solvers.heuristic.choices import Choices, choices_for, list_choices, other_choice
from locinv.solvers.problem import Problem
from locinv.solvers.roster import Roster, any_member, clear, join, roster_for, transfer

NOISE = -np.log((np.arange(1024) + 0.5) / 1024)  # quantiles of −ln U, to spare a logarithm a move


class State(NamedTuple):
    roster: Roster  # its members are the movers alone, but its loads are complete
    choices: Choices
    held_level: Ints  # [j] -1 to follow the load
    cost: Floats  # [j] fixed, stock and overload cost
    overload: Floats  # [j]
    overload_price: Floats  # [j]
    dice: Dice


class Schedule(NamedTuple):
    stages: int
    first_temperature: float
    last_temperature: float
    window: float  # how much dearer than its best a customer's choices may look
    least_overload_price: float
    to_beat: float  # only a cost below this is worth a longer fight against overload


def state_for(problem: Problem, dice: Dice) -> State:
    dcs = len(problem.must_open)
    cost, overload, overload_price = np.zeros((3, dcs))
    roster, choices = roster_for(problem), choices_for(problem)
    return State(roster, choices, np.full(dcs, -1), cost, overload, overload_price, dice)


@lean_kernel
def anneal(problem: Problem, state: State, area: Area, schedule: Schedule) -> float:
    """Leave in `area.dc_of` the cheapest assignment seen that overloads no DC.

    Returns the area's cost with it, or infinity if overload never cleared.
    """
    roster, dice = state.roster, state.dice
    movers = state.choices.movers[: _set_up(problem, state, area, schedule.window)]
    cooling = (schedule.last_temperature / schedule.first_temperature) ** (1 / schedule.stages)
    temperature, least = schedule.first_temperature, math.inf
    for stage in range(2 * schedule.stages + 30):
        total, penalty, overloaded = _review(problem, state, area, schedule, stage)
        if stage >= schedule.stages and (least < math.inf or total - penalty > schedule.to_beat):
            break
        strained = area.dcs[0]
        for move in range(4 * len(movers) + 1):
            if overloaded == 0 and total < least * (1 - 1e-12):
                least = total
                for k in movers:
                    area.dc_of[k] = roster.dc_of[k]
            if move == 4 * len(movers):
                break
            k = movers[below(dice, len(movers))]
            if overloaded and move % 4 == 0:  # overloaded DCs get more of the moves
                if move % 32 == 0:
                    strained = _overloaded_dc(state, area.dcs)
                if state.overload[strained] > 0 and roster.size[strained] > 0:
                    k = any_member(roster, dice, strained)
            change, more_overloaded = _try_move(problem, state, k, temperature)
            total += change
            overloaded += more_overloaded
        temperature = max(temperature * cooling, schedule.last_temperature)
    return least


@pasted_kernel
def _try_move(problem: Problem, state: State, k: int, temperature: float) -> tuple[float, int]:
    """Move customer k from DC a to DC b; perhaps b then passes customer m on to DC c.

    Returns the change in cost and in the number of overloaded DCs.
    """
    roster, dice, lane = state.roster, state.dice, problem.lane_cost
    demand, variance = problem.demand, problem.variance
    a = roster.dc_of[k]
    b = other_choice(state.choices, dice, k, a)
    limit = temperature * NOISE[below(dice, len(NOISE))]
    change = lane[k, b] - lane[k, a]
    m, c, kind = -1, a, uniform(dice)
    passed_demand = passed_variance = 0.0
    if kind < 0.7 and roster.size[b] > 0:
        m = any_member(roster, dice, b)
        c = a if kind < 0.25 else other_choice(state.choices, dice, m, b)
        change += lane[m, c] - lane[m, b]
        passed_demand, passed_variance = demand[m], variance[m]

    swap = c == a
    cost_a, over_a = _cost_with(
        problem, state, a, swap * passed_demand - demand[k], swap * passed_variance - variance[k]
    )
    change += cost_a - state.cost[a]
    if change > limit and passed_demand <= demand[k] and passed_variance <= variance[k]:
        return 0.0, 0  # b can only get dearer
    cost_b, over_b = _cost_with(
        problem, state, b, demand[k] - passed_demand, variance[k] - passed_variance
    )
    change += cost_b - state.cost[b]
    if change > limit:
        return 0.0, 0
    more_overloaded = 0
    if not swap:
        cost_c, over_c = _cost_with(problem, state, c, passed_demand, passed_variance)
        change += cost_c - state.cost[c]
        if change > limit:
            return 0.0, 0
        more_overloaded += _record(state, c, cost_c, over_c)
    more_overloaded += _record(state, a, cost_a, over_a) + _record(state, b, cost_b, over_b)
    transfer(problem, roster, k, b)
    if m >= 0:
        transfer(problem, roster, m, c)
    return change, more_overloaded


@inline_kernel
def _cost_with(
    problem: Problem, state: State, j: int, more_demand: float, more_variance: float
) -> tuple[float, float]:
    """The cost and overload of DC j with a change of load, at its cheapest level."""
    demand = max(state.roster.demand[j] + more_demand, 0.0)
    variance = max(state.roster.variance[j] + more_variance, 0.0)
    load = (
        problem.safety_factor[j] * math.sqrt(variance) * SLACK
        if problem.storage
        else demand / SLACK
    )
    free = unconstrained_stock_cost(problem, j, demand, variance)
    least, overload, held = math.inf, 0.0, state.held_level[j]
    for n in range(max(held, 0), held + 1 if held >= 0 else problem.level_count[j]):
        capacity = problem.capacity[j, n]
        excess = max(load - capacity, 0.0)
        stock = soft_stock_cost(problem, j, capacity, demand, variance) if problem.storage else free
        cost = problem.fixed_cost[j, n] + stock + state.overload_price[j] * excess
        overload = excess if cost < least else overload
        least = min(cost, least)
    return least, overload


@inline_kernel
def _record(state: State, j: int, cost: float, overload: float) -> int:
    change = int(overload > 0) - int(state.overload[j] > 0)
    state.cost[j], state.overload[j] = cost, overload
    return change


@inline_kernel
def _overloaded_dc(state: State, dcs: Ints) -> int:
    start = below(state.dice, len(dcs))
    for i in range(start - len(dcs), start):
        if state.overload[dcs[i]] > 0:
            return int(dcs[i])
    return int(dcs[0])


@inline_kernel
def _review(
    problem: Problem, state: State, area: Area, schedule: Schedule, stage: int
) -> tuple[float, float, int]:
    """Adjust the overload prices. Returns the cost, the penalty in it, and the DCs overloaded."""
    total, penalty, overloaded, factor = 0.0, 0.0, 0, 0.9
    rise = 1.15 if stage < schedule.stages else 1.3
    for j in area.dcs:
        factor = 0.995 if state.overload[j] > 0 else factor
    for j in area.dcs:
        price = state.overload_price[j] * (rise if state.overload[j] > 0 else factor)
        least = schedule.least_overload_price
        state.overload_price[j] = min(max(price, least), 1e7 * least)
        state.cost[j], state.overload[j] = _cost_with(problem, state, j, 0.0, 0.0)
        total += state.cost[j]
        penalty += state.overload_price[j] * state.overload[j]
        overloaded += state.overload[j] > 0
    for k in area.customers:
        total += problem.lane_cost[k, state.roster.dc_of[k]]
    return total, penalty, overloaded


@pasted_kernel
def _set_up(problem: Problem, state: State, area: Area, window: float) -> int:
    """Returns the number of movers: customers with more than one DC worth trying."""
    roster, movers = state.roster, 0
    for j in area.dcs:
        clear(roster, j)
        state.overload[j] = 0.0
    for k in area.customers:
        join(problem, roster, k, area.dc_of[k])
    for k in area.customers:
        list_choices(problem, state.choices, roster, area, k, window)
    for j in area.dcs:
        roster.size[j] = 0
    for k in area.customers:
        if state.choices.number[k] > 1:
            j = roster.dc_of[k]
            roster.members[j, roster.size[j]], roster.place[k] = k, roster.size[j]
            roster.size[j] += 1
            state.choices.movers[movers] = k
            movers += 1
    return movers
