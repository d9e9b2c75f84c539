"""Who serves whom during a search, kept so that a customer moves in constant time."""

from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.dice import Dice, below
from locinv.solvers.problem import Problem


class Roster(NamedTuple):
    dc_of: Ints  # [k]
    place: Ints  # [k] its i in `members`
    members: Ints  # [j, i] the customers of each DC
    size: Ints  # [j] how many they are
    demand: Floats  # [j] D
    variance: Floats  # [j] V


def roster_for(problem: Problem) -> Roster:
    customers, dcs = problem.lane_cost.shape
    dc_of, place = np.zeros((2, customers), dtype=np.int64)
    members, size = np.empty((dcs, customers), dtype=np.int64), np.zeros(dcs, dtype=np.int64)
    return Roster(dc_of, place, members, size, np.zeros(dcs), np.zeros(dcs))


@inline_kernel
def clear(roster: Roster, j: int) -> None:
    roster.size[j], roster.demand[j], roster.variance[j] = 0, 0.0, 0.0


@inline_kernel
def join(problem: Problem, roster: Roster, k: int, j: int) -> None:
    roster.dc_of[k], roster.place[k] = j, roster.size[j]
    roster.members[j, roster.place[k]] = k
    roster.size[j] += 1
    roster.demand[j] += problem.demand[k]
    roster.variance[j] += problem.variance[k]


@inline_kernel
def transfer(problem: Problem, roster: Roster, k: int, to: int) -> None:
    j = roster.dc_of[k]
    roster.size[j] -= 1
    last = roster.members[j, roster.size[j]]
    roster.members[j, roster.place[k]], roster.place[last] = last, roster.place[k]
    roster.demand[j] -= problem.demand[k]
    roster.variance[j] -= problem.variance[k]
    join(problem, roster, k, to)


@inline_kernel
def any_member(roster: Roster, dice: Dice, j: int) -> int:
    return int(roster.members[j, below(dice, roster.size[j])])
