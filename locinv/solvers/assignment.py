"""Who serves whom during a search, kept so that a customer moves in constant time."""

from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import RandomState, below


class Assignment(NamedTuple):
    dc_of: Ints  # [k]
    place: Ints  # [k] its index in `members`
    members: Ints  # the customers of DC j are those from `first[j]` on
    first: Ints  # [j] it must leave each DC room for all that may join it
    size: Ints  # [j] how many they are
    demand: Floats  # [j] D
    variance: Floats  # [j] V


def assignment_for(problem: LocationProblem, places: int) -> Assignment:
    """With the places in `members` shared evenly among the DCs."""
    customers, dcs = problem.shape
    dc_of, place = np.zeros((2, customers), dtype=np.int64)
    members, size = np.empty(places, dtype=np.int64), np.zeros(dcs, dtype=np.int64)
    first = np.arange(dcs) * (places // dcs)
    return Assignment(dc_of, place, members, first, size, np.zeros(dcs), np.zeros(dcs))


@inline_kernel
def clear(assignment: Assignment, j: int) -> None:
    assignment.size[j], assignment.demand[j], assignment.variance[j] = 0, 0.0, 0.0


@inline_kernel
def join(assignment: Assignment, k: int, j: int, demand: float, variance: float) -> None:
    assignment.dc_of[k], assignment.place[k] = j, assignment.first[j] + assignment.size[j]
    assignment.members[assignment.place[k]] = k
    assignment.size[j] += 1
    assignment.demand[j] += demand
    assignment.variance[j] += variance


@inline_kernel
def transfer(assignment: Assignment, k: int, to: int, demand: float, variance: float) -> None:
    j, place = assignment.dc_of[k], assignment.place[k]
    assignment.size[j] -= 1
    last = assignment.members[assignment.first[j] + assignment.size[j]]
    assignment.members[place], assignment.place[last] = last, place
    assignment.demand[j] -= demand
    assignment.variance[j] -= variance
    join(assignment, k, to, demand, variance)


@pasted_kernel
def members_of(assignment: Assignment, j: int) -> Ints:
    return assignment.members[assignment.first[j] : assignment.first[j] + assignment.size[j]]


@inline_kernel
def any_member(assignment: Assignment, random: RandomState, j: int) -> int:
    return int(assignment.members[assignment.first[j] + below(random, assignment.size[j])])
