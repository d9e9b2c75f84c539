"""Moves 1 to 4 (section 3.2.4), and the transfer move, which is not in the paper.

A move is drawn up and priced before anything changes.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.assignment import any_member, members_of, transfer
from locinv.solvers.dc_cost import best_option
from locinv.solvers.lanes import lane_cost, slot_of
from locinv.solvers.paper.state import State, cost_at
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import below

CLOSE, EXCHANGE_ALL, REPLACE, EXCHANGE_ONE, TRANSFER = range(1, 6)
CUSTOMERS, DCS, OPEN = range(3)
ROUNDING = 1e-7  # in the running total of a side constraint


class Move(NamedTuple):
    customer: Ints  # those who move
    to: Ints  # where to
    dc: Ints  # the DCs that change
    level: Ints  # [j] these three hold for a DC in `dc`, as they would be after the move
    demand: Floats
    variance: Floats
    by_status: Ints  # all DCs that can open, the open ones first
    counts: Ints  # of moving customers, changing DCs and open DCs
    excess: Floats  # [c] over each side constraint's limit, now
    excess_after: Floats  # [c]
    last_kind: int  # moves are drawn from those numbered up to this


def move_for(problem: LocationProblem, state: State, *, transfer_move: bool) -> Move:
    customers, dcs = problem.shape
    customer, to = np.zeros((2, customers), dtype=np.int64)
    dc, level = np.zeros((2, dcs), dtype=np.int64)
    usable = np.flatnonzero(problem.option_count)
    by_status = usable[np.argsort(state.level[usable] < 0, kind="stable")]
    counts = np.array([0, 0, (state.level >= 0).sum()])
    demand, variance = np.zeros((2, dcs))
    excess = problem.side_excess(state.assignment.dc_of, state.level >= 0).copy()
    last = TRANSFER if transfer_move else EXCHANGE_ONE
    return Move(
        customer, to, dc, level, demand, variance, by_status, counts, excess, excess.copy(), last
    )


@inline_kernel
def draw(problem: LocationProblem, state: State, move: Move) -> tuple[int, float]:
    """Draw up a random move. Returns its number and ΔC.

    ΔC is ∞ if the move cannot be made, and −∞ if it comes closer to a side constraint not yet met.
    """
    kind = 1 + below(state.random, move.last_kind)
    move.counts[CUSTOMERS] = move.counts[DCS] = 0
    if kind == TRANSFER:
        possible = _draw_transfer(problem, state, move)
    else:
        possible = _draw_printed(problem, state, move, kind)
    change = _change_in_cost(problem, state, move) if possible else math.inf
    if change == math.inf:
        return kind, math.inf
    return kind, change + _side_effect(problem, state, move)


@inline_kernel
def make(problem: LocationProblem, state: State, move: Move) -> None:
    for i in range(move.counts[CUSTOMERS]):
        k = move.customer[i]
        transfer(state.assignment, k, move.to[i], problem.demand[k], problem.variance[k])
    for j in move.dc[: move.counts[DCS]]:
        opens = int(move.level[j] >= 0) - int(state.level[j] >= 0)
        state.level[j] = move.level[j]
        if opens:
            border, place = move.counts[OPEN] - (opens < 0), 0
            while move.by_status[place] != j:
                place += 1
            move.by_status[place], move.by_status[border] = move.by_status[border], j
            move.counts[OPEN] += opens
    for c in range(len(move.excess)):
        move.excess[c] = move.excess_after[c]


@inline_kernel
def _draw_printed(problem: LocationProblem, state: State, move: Move, kind: int) -> bool:
    random, assignment, open_count = state.random, state.assignment, move.counts[OPEN]
    place = below(random, open_count)
    a = move.by_status[place]
    _involve(state, move, a)
    choices = len(move.by_status) - open_count if kind == REPLACE else open_count - 1
    if choices == 0 or (kind in (CLOSE, REPLACE) and problem.must_open[a]):
        return False

    if kind == CLOSE:
        if open_count <= problem.min_dcs or not _scatter(problem, state, move, a):
            return False
    else:
        other = below(random, choices)
        b = move.by_status[open_count + other if kind == REPLACE else other + (other >= place)]
        _involve(state, move, b)
        if kind == EXCHANGE_ONE and (assignment.size[a] == 0 or assignment.size[b] == 0):
            return False
        for source, target in ((a, b), (b, a)):
            if kind == EXCHANGE_ONE:
                _send(problem, state, move, any_member(assignment, random, source), target)
            else:
                for k in members_of(assignment, source):
                    _send(problem, state, move, k, target)
        if not _adjust_levels(problem, move):
            return False
    if kind in (CLOSE, REPLACE):
        move.level[a] = -1
    return True


@inline_kernel
def _draw_transfer(problem: LocationProblem, state: State, move: Move) -> bool:
    """One customer goes to any other DC, which opens if need be. A DC left empty closes."""
    assignment = state.assignment
    k = below(state.random, len(assignment.dc_of))
    a, b = assignment.dc_of[k], move.by_status[below(state.random, len(move.by_status))]
    if a == b:
        return False
    _involve(state, move, a)
    _involve(state, move, b)
    _send(problem, state, move, k, b)
    if not _adjust_levels(problem, move):
        return False
    open_count = move.counts[OPEN] + (state.level[b] < 0)
    if assignment.size[a] == 1 and not problem.must_open[a] and open_count > problem.min_dcs:
        move.level[a], open_count = -1, open_count - 1
    return bool(open_count <= problem.max_dcs)


@inline_kernel
def _adjust_levels(problem: LocationProblem, move: Move) -> bool:
    """Give each DC that changes its cheapest level that fits, if it has one."""
    for j in move.dc[: move.counts[DCS]]:
        demand, variance = max(move.demand[j], 0.0), max(move.variance[j], 0.0)
        move.level[j] = best_option(problem.options, j, demand, variance)[0]
        if move.level[j] < 0:
            return False
    return True


@inline_kernel
def _scatter(problem: LocationProblem, state: State, move: Move, closing: int) -> bool:
    """Send each customer to a random open DC with room, raising a level only if none has any."""
    open_count, assignment = move.counts[OPEN], state.assignment
    for j in move.by_status[:open_count]:
        if j != closing:
            _involve(state, move, j)
    for k in members_of(assignment, closing):
        first = below(state.random, open_count)
        for turn in range(2 * open_count + 1):
            if turn == 2 * open_count:
                return False
            j = move.by_status[(first + turn) % open_count]
            if j == closing or lane_cost(problem.lanes, k, j) == math.inf:
                continue
            demand, variance = (
                move.demand[j] + problem.demand[k],
                move.variance[j] + problem.variance[k],
            )
            level = (
                move.level[j]
                if turn < open_count
                else best_option(problem.options, j, demand, variance)[0]
            )
            if level >= 0 and cost_at(problem, j, level, demand, variance) < math.inf:
                move.level[j] = level
                _send(problem, state, move, k, j)
                break
    return True


@inline_kernel
def _involve(state: State, move: Move, j: int) -> None:
    move.dc[move.counts[DCS]] = j
    move.counts[DCS] += 1
    move.level[j] = state.level[j]
    move.demand[j], move.variance[j] = state.assignment.demand[j], state.assignment.variance[j]


@inline_kernel
def _send(problem: LocationProblem, state: State, move: Move, k: int, to: int) -> None:
    move.customer[move.counts[CUSTOMERS]], move.to[move.counts[CUSTOMERS]] = k, to
    move.counts[CUSTOMERS] += 1
    for j, sign in ((state.assignment.dc_of[k], -1.0), (to, 1.0)):
        move.demand[j] += sign * problem.demand[k]
        move.variance[j] += sign * problem.variance[k]


@inline_kernel
def _change_in_cost(problem: LocationProblem, state: State, move: Move) -> float:
    assignment, change = state.assignment, 0.0
    for i in range(move.counts[CUSTOMERS]):
        k = move.customer[i]
        change += lane_cost(problem.lanes, k, move.to[i]) - lane_cost(
            problem.lanes, k, assignment.dc_of[k]
        )
    for j in move.dc[: move.counts[DCS]]:
        change += cost_at(problem, j, move.level[j], move.demand[j], move.variance[j])
        change -= cost_at(problem, j, state.level[j], assignment.demand[j], assignment.variance[j])
    return change


@inline_kernel
def _side_effect(problem: LocationProblem, state: State, move: Move) -> float:
    """∞ if the move breaks a side constraint or strays further from one, −∞ if it nears one."""
    sides, effect = problem.sides, 0.0
    for c in range(len(move.excess)):
        excess = move.excess[c]
        for i in range(move.counts[CUSTOMERS]):
            k = move.customer[i]
            for j, sign in ((state.assignment.dc_of[k], -1.0), (move.to[i], 1.0)):
                counted = sides.counted[k, slot_of(problem.lanes, k, j)] >> c & 1
                excess += sign * counted * problem.demand[k]
        for j in move.dc[: move.counts[DCS]]:
            excess += sides.if_open[c, j] * (int(move.level[j] >= 0) - int(state.level[j] >= 0))
        move.excess_after[c] = excess
        rise = max(excess, 0.0) - max(move.excess[c], 0.0)
        if rise > ROUNDING:
            return math.inf
        if rise < -ROUNDING:
            effect = -math.inf
    return effect
