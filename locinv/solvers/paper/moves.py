"""Moves 1 to 4 (section 3.2.4). A move is drawn up and priced before anything changes."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.assignment import any_member, members_of, transfer
from locinv.solvers.dc_cost import best_option
from locinv.solvers.lanes import lane_cost
from locinv.solvers.paper.state import State, cost_at
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import below

CLOSE, EXCHANGE_ALL, REPLACE, EXCHANGE_ONE = range(1, 5)
CUSTOMERS, DCS, OPEN = range(3)


class Move(NamedTuple):
    customer: Ints  # those who move
    to: Ints  # where to
    dc: Ints  # the DCs that change
    level: Ints  # [j] these three hold for a DC in `dc`, as they would be after the move
    demand: Floats
    variance: Floats
    by_status: Ints  # all DCs that can open, the open ones first
    counts: Ints  # of moving customers, changing DCs and open DCs


def move_for(problem: LocationProblem, state: State) -> Move:
    customers, dcs = problem.shape
    customer, to = np.zeros((2, customers), dtype=np.int64)
    dc, level = np.zeros((2, dcs), dtype=np.int64)
    usable = np.flatnonzero(problem.option_count)
    by_status = usable[np.argsort(state.level[usable] < 0, kind="stable")]
    counts = np.array([0, 0, (state.level >= 0).sum()])
    return Move(customer, to, dc, level, np.zeros(dcs), np.zeros(dcs), by_status, counts)


@inline_kernel
def draw(problem: LocationProblem, state: State, move: Move) -> tuple[int, float]:
    """Draw up a random move. Returns its number and ΔC, which is infinite if it cannot be made."""
    random, assignment, open_count = state.random, state.assignment, move.counts[OPEN]
    kind, place = 1 + below(random, 4), below(random, open_count)
    a = move.by_status[place]
    move.counts[CUSTOMERS] = move.counts[DCS] = 0
    _involve(state, move, a)
    choices = len(move.by_status) - open_count if kind == REPLACE else open_count - 1
    if choices == 0 or (kind in (CLOSE, REPLACE) and problem.must_open[a]):
        return kind, math.inf

    if kind == CLOSE:
        if open_count <= problem.min_dcs or not _scatter(problem, state, move, a):
            return kind, math.inf
    else:
        other = below(random, choices)
        b = move.by_status[open_count + other if kind == REPLACE else other + (other >= place)]
        _involve(state, move, b)
        if kind == EXCHANGE_ONE and (assignment.size[a] == 0 or assignment.size[b] == 0):
            return kind, math.inf
        for source, target in ((a, b), (b, a)):
            if kind == EXCHANGE_ONE:
                _send(problem, state, move, any_member(assignment, random, source), target)
            else:
                for k in members_of(assignment, source):
                    _send(problem, state, move, k, target)
        for j in (a, b):
            load = max(move.demand[j], 0.0), max(move.variance[j], 0.0)
            move.level[j] = best_option(problem.options, j, load[0], load[1])[0]
            if move.level[j] < 0:
                return kind, math.inf
    if kind in (CLOSE, REPLACE):
        move.level[a] = -1
    return kind, _change_in_cost(problem, state, move)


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
