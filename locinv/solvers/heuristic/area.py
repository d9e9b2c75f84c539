"""The part of a design that one step of the search may change."""

from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.lanes import slot_of
from locinv.solvers.problem import LocationProblem
from locinv.solvers.side_constraints import surcharge
from locinv.solvers.solution import Draft


class Area(NamedTuple):
    dcs: Ints
    customers: Ints  # all of theirs, and any without a DC
    option: Ints  # [j]
    dc_of: Ints  # [k] -1 for none
    price: Floats  # of a unit of throughput capacity [j], then of each side constraint [c]


def area_of(draft: Draft, dcs: Ints, price: Floats) -> Area:
    among = np.zeros(len(draft.option) + 1, dtype=np.bool_)
    among[dcs] = among[-1] = True  # the extra place stands for having no DC
    return Area(dcs, np.flatnonzero(among[draft.dc_of]), draft.option, draft.dc_of, price.copy())


@inline_kernel
def priced_lane(problem: LocationProblem, price: Floats, k: int, j: int) -> float:
    """A lane's cost, and what it uses of the side constraints at an area's prices."""
    slot = slot_of(problem.lanes, k, j)
    cost = problem.lanes.cost[k, slot]
    if len(problem.sides.limit):
        bits, first = problem.sides.counted[k, slot], len(problem.must_open)
        cost += problem.demand[k] * surcharge(bits, price, first)
    return float(cost)
