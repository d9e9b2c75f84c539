"""Annealing the assignment within an area, to pack its customers into their DCs.

Each DC sits at the option that suits its load, so a move is priced in constant time. Overload is
allowed at a price per unit, which rises at DCs that stay overloaded and falls while none is.
Breaking a side constraint is one more kind of overload.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel, pasted_kernel
from locinv.solvers.assignment import (
    Assignment,
    any_member,
    assignment_for,
    clear,
    join,
    transfer,
)
from locinv.solvers.dc_cost import least_soft_cost
from locinv.solvers.heuristic.area import Area
from locinv.solvers.heuristic.choices import (
    MOST_CHOICES,
    Choices,
    choices_for,
    list_choices,
    other_choice,
)
from locinv.solvers.lanes import lane_cost, slot_of
from locinv.solvers.options import Options
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import RandomState, below, uniform

NOISE = -np.log((np.arange(1024) + 0.5) / 1024)  # quantiles of −ln U, to spare a logarithm a move

LIMIT = np.dtype(
    [
        ("cost", float),  # all but the lanes, with the price of the overload
        ("overload", float),  # a side constraint's is negative while it has room
        ("price", float),  # of a unit of overload
        ("least_price", float),
        ("first_option", np.int64),  # a DC picks from this range
        ("end_option", np.int64),
    ]
)


class State(NamedTuple):
    assignment: Assignment  # its members are the movers alone, but its loads are complete
    choices: Choices
    limits: Options  # of `LIMIT`: the DCs [j], then the side constraints [c]
    random: RandomState


class Schedule(NamedTuple):
    stages: int
    first_temperature: float
    last_temperature: float
    to_beat: float  # only a cost below this is worth more stages to clear the overload


def state_for(problem: LocationProblem, random: RandomState) -> State:
    customers, dcs = problem.shape
    assignment = assignment_for(problem, places=customers * MOST_CHOICES)
    limits = np.zeros(dcs + len(problem.sides.limit), LIMIT)
    return State(assignment, choices_for(problem), limits, random)


@lean_kernel
def anneal(
    problem: LocationProblem, state: State, area: Area, count: int, schedule: Schedule
) -> float:
    """Leave in `area.dc_of` the cheapest assignment seen that overloads nothing.

    Returns the area's cost with it, or infinity if overload never cleared. The caller sets the
    prices and options in `state.limits`, and the side constraints' overloads. `set_up`
    gives the `count` of movers.
    """
    now, random, limits = state.assignment, state.random, state.limits
    movers = state.choices.movers[:count]
    cooling = (schedule.last_temperature / schedule.first_temperature) ** (1 / schedule.stages)
    temperature, least = schedule.first_temperature, math.inf
    for stage in range(2 * schedule.stages + 30):
        total, penalty, overloaded = _review(problem, state, area, stage < schedule.stages)
        if stage >= schedule.stages and (least < math.inf or total - penalty > schedule.to_beat):
            break
        strained = area.dcs[0]
        for move in range(4 * len(movers) + 1):
            if overloaded == 0 and total < least - 1e-12 * abs(total):
                least = total
                for k in movers:
                    area.dc_of[k] = now.dc_of[k]
            if move == 4 * len(movers):
                break
            k = movers[below(random, len(movers))]
            if overloaded and move % 4 == 0:  # overloaded DCs get more of the moves
                if move % 32 == 0:
                    strained = _overloaded_dc(state, area)
                if limits[strained].overload > 0 and now.size[strained] > 0:
                    k = any_member(now, random, strained)
            change, more_overloaded = _try_move(problem, state, k, temperature)
            total += change
            overloaded += more_overloaded
        temperature = max(temperature * cooling, schedule.last_temperature)
    return least


@pasted_kernel
def _try_move(
    problem: LocationProblem, state: State, k: int, temperature: float
) -> tuple[float, int]:
    """Move customer k from DC a to DC b; perhaps b then passes customer m on to DC c.

    Returns the change in cost and in the number of overloads.
    """
    now, random, limits = state.assignment, state.random, state.limits
    lanes, options = problem.lanes, problem.options
    demand, variance = problem.demand[k], problem.variance[k]
    a = now.dc_of[k]
    b = other_choice(state.choices, random, k, a)
    most = temperature * NOISE[below(random, len(NOISE))]
    change = lane_cost(lanes, k, b) - lane_cost(lanes, k, a)
    m, c, kind = -1, a, uniform(random)
    passed_demand = passed_variance = 0.0
    if kind < 0.7 and now.size[b] > 0:
        m = any_member(now, random, b)
        c = a if kind < 0.25 else other_choice(state.choices, random, m, b)
        change += lane_cost(lanes, m, c) - lane_cost(lanes, m, b)
        passed_demand, passed_variance = problem.demand[m], problem.variance[m]
    sides = len(problem.must_open), len(limits)
    for side in range(sides[0], sides[1]):
        overload = limits[side].overload + _side_change(problem, side - sides[0], (k, m), (a, b, c))
        change += limits[side].price * max(overload, 0.0) - limits[side].cost

    swap = c == a
    load = swap * passed_demand - demand, swap * passed_variance - variance
    cost_a, over_a = _cost_with(options, now, limits, a, load)
    change += cost_a - limits[a].cost
    if change > most and passed_demand <= demand and passed_variance <= variance:
        return 0.0, 0  # b can only get dearer
    load = demand - passed_demand, variance - passed_variance
    cost_b, over_b = _cost_with(options, now, limits, b, load)
    change += cost_b - limits[b].cost
    if change > most:
        return 0.0, 0
    more = 0
    if not swap:
        cost_c, over_c = _cost_with(options, now, limits, c, (passed_demand, passed_variance))
        change += cost_c - limits[c].cost
        if change > most:
            return 0.0, 0
        more += _record(limits, c, cost_c, over_c)
    more += _record(limits, a, cost_a, over_a) + _record(limits, b, cost_b, over_b)
    for side in range(sides[0], sides[1]):
        overload = limits[side].overload + _side_change(problem, side - sides[0], (k, m), (a, b, c))
        more += _record(limits, side, limits[side].price * max(overload, 0.0), overload)
    transfer(now, k, b, demand, variance)
    if m >= 0:
        transfer(now, m, c, passed_demand, passed_variance)
    return change, more


@inline_kernel
def _side_change(
    problem: LocationProblem, c: int, customers: tuple[int, int], dcs: tuple[int, int, int]
) -> float:
    """What side constraint c gains as each customer moves from one of the DCs to the next."""
    change = 0.0
    for i in range(1 + (customers[1] >= 0)):
        k = customers[i]
        for step in range(2):
            counts = problem.sides.counted[k, slot_of(problem.lanes, k, dcs[i + step])] >> c & 1
            change += (2 * step - 1) * counts * problem.demand[k]
    return change


@inline_kernel
def _cost_with(
    options: Options, now: Assignment, limits: Options, j: int, more: tuple[float, float]
) -> tuple[float, float]:
    """The cost and overload of DC j with more demand and variance, at its cheapest option."""
    load = max(now.demand[j] + more[0], 0.0), max(now.variance[j] + more[1], 0.0)
    among = limits[j].first_option, limits[j].end_option
    return least_soft_cost(options, j, among, load, limits[j].price)


@inline_kernel
def _record(limits: Options, j: int, cost: float, overload: float) -> int:
    change = int(overload > 0) - int(limits[j].overload > 0)
    limits[j].cost, limits[j].overload = cost, overload
    return change


@pasted_kernel
def _overloaded_dc(state: State, area: Area) -> int:
    start = below(state.random, len(area.dcs))
    for i in range(start - len(area.dcs), start):
        if state.limits[area.dcs[i]].overload > 0:
            return int(area.dcs[i])
    return int(area.dcs[0])


@pasted_kernel
def _review(
    problem: LocationProblem, state: State, area: Area, cooling: bool
) -> tuple[float, float, int]:
    """Adjust the overload prices. Returns the cost, the penalty in it, and the overloads."""
    total, penalty, overloaded, fall, rise = 0.0, 0.0, 0, 0.9, 1.15 if cooling else 1.3
    limits, dcs = state.limits, len(area.dcs)
    for j in area.dcs:
        fall = 0.995 if limits[j].overload > 0 else fall
    for i in range(dcs + len(problem.sides.limit)):
        j = area.dcs[i] if i < dcs else len(problem.must_open) + i - dcs
        limit = limits[j]
        price = limit.price * (rise if limit.overload > 0 else fall)
        limit.price = min(max(price, limit.least_price), 1e7 * limit.least_price)
        limit.cost = limit.price * max(limit.overload, 0.0)
        if i < dcs:
            figures = _cost_with(problem.options, state.assignment, limits, j, (0.0, 0.0))
            limit.cost, limit.overload = figures
        total += limit.cost
        penalty += limit.price * max(limit.overload, 0.0)
        overloaded += limit.overload > 0
    for k in area.customers:
        total += lane_cost(problem.lanes, k, state.assignment.dc_of[k])
    return total, penalty, overloaded


@lean_kernel
def set_up(problem: LocationProblem, state: State, area: Area, window: float) -> int:
    """Returns the number of movers: customers with more than one DC worth trying.

    Their choices look at most `window` dearer than their present DC.
    """
    now, choices, movers, places = state.assignment, state.choices, 0, 0
    for j in area.dcs:
        clear(now, j)
        state.limits[j].overload = 0.0
    for k in area.customers:
        now.dc_of[k] = j = area.dc_of[k]
        now.demand[j] += problem.demand[k]
        now.variance[j] += problem.variance[k]
    for k in area.customers:
        list_choices(problem, choices, now, area, k, window)
        if choices.number[k] > 1:
            choices.movers[movers] = k
            movers += 1
            for i in range(choices.number[k]):
                now.size[choices.dcs[k, i]] += 1
    for j in area.dcs:
        now.first[j], places, now.size[j] = places, places + now.size[j], 0
    for i in range(movers):
        join(now, choices.movers[i], now.dc_of[choices.movers[i]], 0.0, 0.0)
    return movers
