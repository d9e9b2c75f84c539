"""The loop that the three methods share: steps 2 to 6 of section 3.2.2."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.paper.moves import CLOSE, CUSTOMERS, EXCHANGE_ONE, TRANSFER, Move, draw, make
from locinv.solvers.paper.state import State
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import uniform

CURRENT, BEST = range(2)


class Rules(NamedTuple):
    temperature: float  # infinite: every neighbour chosen is accepted
    tenure: int  # zero: no tabu list
    sample: int  # neighbours looked at for each one chosen


class Memory(NamedTuple):
    costs: Floats  # C(X) and C(X_best), both less the same constant
    best_dc_of: Ints  # [k]
    listed: Ints  # [1] how many moves have been put on the tabu list
    left_at: Ints  # [k, j] its length when customer k left DC j by Move 4 or a transfer
    traded_at: Ints  # [j, j] and when two DCs traded all their customers by Move 2 or 3
    changes: Floats  # ΔC of the latest neighbours, from which temperatures are fitted


def memory_for(state: State) -> Memory:
    customers, dcs = len(state.assignment.dc_of), len(state.level)
    left_at, traded_at = (np.zeros((rows, dcs), dtype=np.int64) for rows in (customers, dcs))
    listed = np.array([2**40])  # so far from zero that nothing is tabu yet
    best = state.assignment.dc_of.copy()
    return Memory(np.zeros(2), best, listed, left_at, traded_at, np.zeros(1024))


@lean_kernel
def walk(
    problem: LocationProblem, state: State, move: Move, memory: Memory, rules: Rules, visits: int
) -> None:
    """Visit neighbours at one temperature.

    A tabu move that is turned down counts as a visit, or step 4 could go round for ever.
    """
    costs, random = memory.costs, state.random
    favourite, lowest = random[0], math.inf
    for visit in range(1, visits + 1):
        seed = random[0]
        kind, change = draw(problem, state, move)  # step 2
        memory.changes[visit % len(memory.changes)] = change
        if change < math.inf and _is_tabu(memory, move, kind, rules.tenure):  # step 3
            aspires = costs[CURRENT] + change <= costs[BEST]  # step 4
            change = change if aspires else math.inf
        if rules.sample > 1:
            if change < lowest:
                favourite, lowest = seed, change
            if visit % rules.sample or lowest == math.inf:
                continue
            seed, random[0], lowest = random[0], favourite, math.inf
            kind, change = draw(problem, state, move)  # the same random numbers draw the same move
            random[0] = seed

        if change == math.inf or (
            change > 0 and uniform(random) >= math.exp(-change / rules.temperature)  # step 5.2
        ):
            continue
        if change <= 0 or rules.sample > 1:  # step 5.1; the hybrid lists no uphill move
            _put_on_list(memory, state, move, kind)
        make(problem, state, move)
        # A design that is closer to the side constraints beats all before it, whatever it costs.
        costs[CURRENT] = costs[BEST] - 1 if change == -math.inf else costs[CURRENT] + change
        if costs[CURRENT] < costs[BEST]:
            costs[BEST] = costs[CURRENT]
            for k in range(len(memory.best_dc_of)):
                memory.best_dc_of[k] = state.assignment.dc_of[k]


@inline_kernel
def _is_tabu(memory: Memory, move: Move, kind: int, tenure: int) -> bool:
    """Whether it would undo a listed move. Nothing can undo Move 1."""
    latest = 0
    if kind in (EXCHANGE_ONE, TRANSFER):
        for i in range(move.counts[CUSTOMERS]):
            latest = max(latest, memory.left_at[move.customer[i], move.to[i]])
    elif kind != CLOSE:
        latest = memory.traded_at[move.dc[0], move.dc[1]]
    return bool(memory.listed[0] - latest < tenure)


@inline_kernel
def _put_on_list(memory: Memory, state: State, move: Move, kind: int) -> None:
    memory.listed[0] += 1
    if kind in (EXCHANGE_ONE, TRANSFER):
        for k in move.customer[: move.counts[CUSTOMERS]]:
            memory.left_at[k, state.assignment.dc_of[k]] = memory.listed[0]
    elif kind != CLOSE:
        a, b = move.dc[0], move.dc[1]
        memory.traded_at[a, b] = memory.traded_at[b, a] = memory.listed[0]
