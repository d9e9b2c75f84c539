"""Capacity cuts: inequalities that every design keeps, but a fractional one may break.

For a set S of customers and a set T of DCs, what T does not ship to S must come from elsewhere:

    Σ over T of the open capacity  +  what other DCs ship to S  ≥  the demand of S

Capacity comes in whole options, so mixed-integer rounding (Marchand and Wolsey) tightens this to

    what T ships to S  −  Σ over T of the open option's credit  ≤  limit

The bound gives each cut a multiplier, and the MIP a row. The gaps of separate regions add up.
Branching on them multiplies the nodes, where cuts close each by itself.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.region import LaneList
from locinv.solvers.dc_cost import SLACK
from locinv.solvers.problem import LocationProblem


class Cut(NamedTuple):
    customers: Ints  # S
    dcs: Ints  # T
    credit: Floats  # [i, n] for each of those DCs
    limit: float
    remainder: float  # the units by which rounding changes it, which sets its multiplier's scale


class CutTable(NamedTuple):
    """Cuts, numbered c, as the kernels read them. An entry is one DC's part in one cut."""

    first_entry: Ints  # [j]
    cut: Ints  # [entry]
    credit: Floats  # [entry, n]
    in_s: Bools  # for each entry in turn and each lane of its DC: whether the customer is in S
    flags_from: Ints  # [entry] add a lane's number to get its place in `in_s`
    first_member: Ints  # [c]
    members: Ints  # the customers of each S in turn
    limit: Floats  # [c]
    remainder: Floats  # [c]


def cut_table(problem: LocationProblem, lanes: LaneList, cuts: Sequence[Cut]) -> CutTable:
    (customers, dcs), none = problem.shape, np.zeros(0, dtype=np.int64)
    dc = np.concatenate([none, *(cut.dcs for cut in cuts)])
    credit = np.concatenate([np.zeros((0, problem.options.shape[1])), *(c.credit for c in cuts)])
    order, holds = np.argsort(dc, kind="stable"), np.zeros((len(cuts), customers), dtype=np.bool_)
    for c, cut in enumerate(cuts):
        holds[c, cut.customers] = True
    dc, number = dc[order], np.repeat(np.arange(len(cuts)), [len(cut.dcs) for cut in cuts])[order]
    first_entry, width = np.searchsorted(dc, np.arange(dcs + 1)), np.diff(lanes.first)[dc]
    flags = [
        holds[number[first_entry[j] : first_entry[j + 1]]]
        .take(lanes.customer[lanes.first[j] : lanes.first[j + 1]], axis=1)
        .ravel()
        for j in np.unique(dc)
    ]
    return CutTable(
        first_entry,
        cut=number,
        credit=credit[order],
        in_s=np.concatenate([none > 0, *flags]),
        flags_from=np.cumsum(width) - width - lanes.first[dc],
        first_member=np.cumsum([0, *(len(cut.customers) for cut in cuts)]),
        members=np.concatenate([none, *(cut.customers for cut in cuts)]),
        limit=np.array([cut.limit for cut in cuts]),
        remainder=np.array([cut.remainder for cut in cuts]),
    )


def rounded_cut(
    problem: LocationProblem, customers: Ints, dcs: Ints, base: Floats, divisor: float
) -> Cut:
    """Any `base` for each DC and any divisor give a valid cut.

    Capacities are counted from the base, and rounded in steps of the divisor.
    """
    demand = float(problem.demand[customers].sum())
    capacity = np.minimum(problem.capacity[dcs] * SLACK**2, demand)
    short = demand - base.sum()
    remainder = short % divisor
    if_closed = rounding(-base, divisor, remainder)
    credit = rounding(capacity - base[:, None], divisor, remainder) - if_closed[:, None]
    need = remainder * ((short - remainder) / divisor + 1) - if_closed.sum()
    return Cut(customers, dcs, credit, float(demand - need + 1e-9 * demand), float(remainder))


def rounding(units: Floats, divisor: Floats | float, remainder: Floats | float) -> Floats:
    """The mixed-integer rounding function. It is subadditive, and its slope is 0 or 1."""
    steps = np.floor(units / divisor)
    return np.asarray(steps * remainder + np.minimum(units - steps * divisor, remainder))
