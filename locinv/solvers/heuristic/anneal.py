"""Annealing the assignment of some customers among some open DCs.

Each DC sits at the level that suits its load, so a move is priced in constant time. Overload is
allowed at a price per unit, which rises at DCs that stay overloaded and falls while none is.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import SLACK, stock_cost, unconstrained_stock_cost
from locinv.solvers.dice import Dice, below, uniform
from locinv.solvers.problem import Problem

CHOICES = 8  # DCs that a customer may move to
LEAST_ROOM = 1e-3  # of capacity; keeps the storage rule's cost finite as the room runs out
NOISE = -np.log((np.arange(4096) + 0.5) / 4096)  # quantiles of −ln U, to spare a logarithm a move


class State(NamedTuple):
    dc_of: Ints  # [k]
    best_dc_of: Ints  # [k] the cheapest assignment seen that overloads no DC
    choices: Ints  # [k, CHOICES] the DCs with the cheapest lanes
    choice_count: Ints  # [k]
    members: Ints  # [j, i] the customers of each DC
    member_count: Ints  # [j]
    place: Ints  # [k] its i in `members`
    demand: Floats  # [j]
    variance: Floats  # [j]
    cost: Floats  # [j] fixed, stock and overload cost
    overload: Floats  # [j]
    overload_price: Floats  # [j]
    dice: Dice


class Schedule(NamedTuple):
    moves: int
    first_temperature: float
    last_temperature: float
    least_overload_price: float


def state_for(problem: Problem, dice: Dice) -> State:
    customers, dcs = problem.lane_cost.shape
    dc_of, best_dc_of, choice_count, place = np.zeros((4, customers), dtype=np.int64)
    demand, variance, cost, overload, overload_price = np.zeros((5, dcs))
    return State(
        dc_of, best_dc_of, np.zeros((customers, CHOICES), dtype=np.int64), choice_count,
        np.empty((dcs, customers), dtype=np.int64), np.zeros(dcs, dtype=np.int64), place,
        demand, variance, cost, overload, overload_price, dice,
    )  # fmt: skip


@lean_kernel
def anneal(problem: Problem, state: State, dcs: Ints, customers: Ints, schedule: Schedule) -> float:
    """Improve `state.dc_of` for these customers, first placing those whose DC is -1.

    Returns the cost of `state.best_dc_of` over these DCs, or infinity if overload never cleared.
    """
    if not _load(problem, state, dcs, customers):
        return math.inf
    stage_moves = 4 * len(customers)
    stages = max(schedule.moves // max(stage_moves, 1), 1)
    cooling = (schedule.last_temperature / schedule.first_temperature) ** (1 / stages)
    temperature, least = schedule.first_temperature, math.inf
    for _ in range(stages):
        total, overloaded = _review(problem, state, dcs, customers, schedule.least_overload_price)
        for _ in range(stage_moves + 1):
            if overloaded == 0 and total < least * (1 - 1e-12):
                least = total
                for k in customers:
                    state.best_dc_of[k] = state.dc_of[k]
            change, more_overloaded = _try_move(problem, state, customers, temperature)
            total += change
            overloaded += more_overloaded
        temperature *= cooling
    return least


@inline_kernel
def _try_move(
    problem: Problem, state: State, customers: Ints, temperature: float
) -> tuple[float, int]:
    """Move customer k from DC a to DC b; perhaps b then passes customer m on to DC c.

    Returns the change in cost and in the number of overloaded DCs.
    """
    dice, lane, demand, variance = state.dice, problem.lane_cost, problem.demand, problem.variance
    k = customers[below(dice, len(customers))]
    a, b = state.dc_of[k], _other_choice(state, k)
    if a == b:
        return 0.0, 0
    limit = temperature * NOISE[below(dice, len(NOISE))]
    change = lane[k, b] - lane[k, a]
    m, c, kind = -1, a, uniform(dice)
    passed_demand = passed_variance = 0.0
    if kind < 0.7 and state.member_count[b] > 0:
        m = state.members[b, below(dice, state.member_count[b])]
        c = a if kind < 0.35 else _other_choice(state, m)
        if c == b:
            return 0.0, 0
        change += lane[m, c] - lane[m, b]
        passed_demand, passed_variance = demand[m], variance[m]

    swap = c == a
    cost_a, over_a = _cost_with(
        problem, state, a, swap * passed_demand - demand[k], swap * passed_variance - variance[k]
    )
    change += cost_a - state.cost[a]
    if m < 0 and change > limit:  # b can only get dearer
        return 0.0, 0
    cost_b, over_b = _cost_with(
        problem, state, b, demand[k] - passed_demand, variance[k] - passed_variance
    )
    change += cost_b - state.cost[b]
    if not change <= limit:
        return 0.0, 0
    more_overloaded = 0
    if not swap:
        cost_c, over_c = _cost_with(problem, state, c, passed_demand, passed_variance)
        change += cost_c - state.cost[c]
        if change > limit:
            return 0.0, 0
        more_overloaded += _record(state, c, cost_c, over_c)
    more_overloaded += _record(state, a, cost_a, over_a) + _record(state, b, cost_b, over_b)
    _leave(problem, state, k)
    _join(problem, state, k, b)
    if m >= 0:
        _leave(problem, state, m)
        _join(problem, state, m, c)
    return change, more_overloaded


@inline_kernel
def _other_choice(state: State, k: int) -> int:
    """One of k's choices, the cheaper ones more often. Its own DC only if it has no other."""
    count = state.choice_count[k]
    i = int(uniform(state.dice) ** 3 * (count - 1))
    if (count > 1 and state.choices[k, i] == state.dc_of[k]) or (
        count > 1 and i == count - 2 and uniform(state.dice) < 0.5
    ):
        i += 1
    return int(state.choices[k, i])


@inline_kernel
def _cost_with(
    problem: Problem, state: State, j: int, more_demand: float, more_variance: float
) -> tuple[float, float]:
    """The cost and overload of DC j with a change of load, at its cheapest level."""
    demand = max(state.demand[j] + more_demand, 0.0)
    variance = max(state.variance[j] + more_variance, 0.0)
    load = problem.safety_factor[j] * math.sqrt(variance) if problem.storage else demand
    free = unconstrained_stock_cost(problem, j, demand, variance)
    least, overload = math.inf, 0.0
    for n in range(problem.level_count[j]):
        capacity, cost = problem.capacity[j, n], problem.fixed_cost[j, n]
        if cost + free >= least:
            break
        if problem.storage:
            excess = max(load - capacity / SLACK, 0.0)
            roomy = max(capacity, load + LEAST_ROOM * capacity, 1e-9)
            cost += stock_cost(problem, j, roomy, demand, variance)
        else:
            excess = max(load - capacity * SLACK, 0.0)
            cost += free
        cost += state.overload_price[j] * excess
        if cost < least:
            least, overload = cost, excess
    return least, overload


@inline_kernel
def _record(state: State, j: int, cost: float, overload: float) -> int:
    change = int(overload > 0) - int(state.overload[j] > 0)
    state.cost[j], state.overload[j] = cost, overload
    return change


@inline_kernel
def _leave(problem: Problem, state: State, k: int) -> None:
    j = state.dc_of[k]
    state.member_count[j] -= 1
    last = state.members[j, state.member_count[j]]
    state.members[j, state.place[k]], state.place[last] = last, state.place[k]
    state.demand[j] -= problem.demand[k]
    state.variance[j] -= problem.variance[k]


@inline_kernel
def _join(problem: Problem, state: State, k: int, j: int) -> None:
    state.dc_of[k], state.place[k] = j, state.member_count[j]
    state.members[j, state.place[k]] = k
    state.member_count[j] += 1
    state.demand[j] += problem.demand[k]
    state.variance[j] += problem.variance[k]


@inline_kernel
def _review(
    problem: Problem, state: State, dcs: Ints, customers: Ints, least_price: float
) -> tuple[float, int]:
    """Adjust the overload prices. Returns the total cost and the number of overloaded DCs."""
    total, overloaded = 0.0, 0
    for j in dcs:
        overloaded += state.overload[j] > 0
    factor = 0.995 if overloaded else 0.9
    overloaded = 0
    for j in dcs:
        price = state.overload_price[j] * (1.15 if state.overload[j] > 0 else factor)
        state.overload_price[j] = min(max(price, least_price), 1e9 * least_price)
        state.cost[j], state.overload[j] = _cost_with(problem, state, j, 0.0, 0.0)
        total += state.cost[j]
        overloaded += state.overload[j] > 0
    for k in customers:
        total += problem.lane_cost[k, state.dc_of[k]]
    return total, overloaded


@inline_kernel
def _load(problem: Problem, state: State, dcs: Ints, customers: Ints) -> bool:
    """Set the state up for these DCs and customers. False if a customer has no lane to them."""
    for j in dcs:
        state.member_count[j], state.demand[j], state.variance[j] = 0, 0.0, 0.0
    for k in customers:
        _list_choices(problem, state, dcs, k)
        if state.choice_count[k] == 0:
            return False
        if state.dc_of[k] >= 0:
            _join(problem, state, k, state.dc_of[k])
    for k in customers:
        if state.dc_of[k] < 0:
            _join(problem, state, k, _cheapest_choice(problem, state, k))
    for j in dcs:
        state.cost[j], state.overload[j] = _cost_with(problem, state, j, 0.0, 0.0)
    return True


@inline_kernel
def _list_choices(problem: Problem, state: State, dcs: Ints, k: int) -> None:
    lane, choices, count = problem.lane_cost[k], state.choices[k], 0
    for j in dcs:
        if lane[j] < (math.inf if count < CHOICES else lane[choices[count - 1]]):
            count = min(count + 1, CHOICES)
            i = count - 1
            while i > 0 and lane[choices[i - 1]] > lane[j]:
                choices[i] = choices[i - 1]
                i -= 1
            choices[i] = j
    state.choice_count[k] = count


@inline_kernel
def _cheapest_choice(problem: Problem, state: State, k: int) -> int:
    best, least = state.choices[k, 0], math.inf
    for j in state.choices[k, : state.choice_count[k]]:
        after = _cost_with(problem, state, j, problem.demand[k], problem.variance[k])[0]
        added = problem.lane_cost[k, j] + after - _cost_with(problem, state, j, 0.0, 0.0)[0]
        if added < least:
            best, least = j, added
    return int(best)
