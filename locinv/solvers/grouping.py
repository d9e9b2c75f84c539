"""Merging customers that lie together, to get a smaller problem that looks like the whole one."""

import numpy as np

from locinv.model import Instance
from locinv.model.allowed import Allowed
from locinv.model.arrays import Floats, Ints
from locinv.solvers.lanes import complete_lanes, yearly_costs
from locinv.solvers.problem import LocationProblem, problem_of
from locinv.solvers.side_constraints import sides_of

SAMPLE = 4  # customers who stand for a group, where the lanes are too many to add up


def groups_of(instance: Instance, allowed: Allowed, count: int) -> Ints | None:
    """Each customer's group: about `count` of them, with like demands. A pin parts a group.

    Every group is halved across its widest side in turn, as in a k-d tree. None without a map.
    """
    if (points := _points(instance)) is None:
        return None
    demand = instance.customers.demand
    weight, group = demand / (demand.mean() or 1.0) + 0.3, np.zeros(len(demand), dtype=np.int64)
    order = np.arange(len(demand))
    for _ in range(round(np.log2(count))):
        first = np.flatnonzero(np.diff(group, prepend=-1))
        low, high = (ends.reduceat(points[order], first) for ends in (np.minimum, np.maximum))
        axis = (high - low).argmax(axis=1)[group]
        along = (points[order, axis] - low[group, axis]) / ((high - low)[group, axis] + 1e-9)
        order = order[np.argsort(group + along / 2)]
        before = np.cumsum(weight[order]) - weight[order]
        middle = before[first] + np.add.reduceat(weight[order], first) / 2
        half = 2 * group + (before + weight[order] / 2 > middle[group])
        group = np.cumsum(np.diff(half, prepend=half[0]) > 0)
    own = group[np.argsort(order)] * (len(instance.dcs) + 1) + allowed.pinned_to
    return np.unique(own, return_inverse=True)[1]


def grouped_problem(
    instance: Instance, allowed: Allowed, group: Ints, whole: LocationProblem | None
) -> LocationProblem:
    """Its lanes are summed from the `whole` problem, or estimated. It has no side constraints."""
    customers = instance.customers
    demand, variance = (
        np.bincount(group, of).astype(np.float64) for of in (customers.demand, customers.variance)
    )
    order = np.lexsort((customers.promised_days, group))
    first = np.searchsorted(group[order], np.arange(len(demand)))
    if whole is None:
        lanes = complete_lanes(_sampled_costs(instance, allowed, order, first, demand))
    else:
        lanes = complete_lanes(np.add.reduceat(whole.lanes.cost[order], first))
    no_sides = sides_of((), lanes, len(instance.dcs))
    problem = whole or problem_of(instance, lanes)
    return problem._replace(demand=demand, variance=variance, lanes=lanes, sides=no_sides)


def _sampled_costs(
    instance: Instance, allowed: Allowed, order: Ints, first: Ints, demand: Floats
) -> Floats:
    """From the customers at even steps through each group's demand."""
    own, every_dc = instance.customers.demand, np.arange(len(instance.dcs))
    so_far, last = np.cumsum(own[order]), np.append(first[1:], len(order)) - 1
    cost = np.zeros((len(first), len(every_dc)))
    for step in range(SAMPLE):
        place = np.searchsorted(so_far, so_far[last] - demand * (step + 0.5) / SAMPLE)
        sample = order[np.clip(place, first, last)]
        scale = (demand + 1e-9) / (own[sample] + 1e-9) / SAMPLE
        for some in np.array_split(np.arange(len(first)), cost.size // 50_000 + 1):
            lanes = yearly_costs(instance, allowed, sample[some, None], every_dc)
            cost[some] += scale[some, None] * lanes
    return cost


def _points(instance: Instance) -> Floats | None:
    """Where the customers are. Without coordinates, their lanes from a few DCs tell as much."""
    if (location := instance.customers.location) is not None:
        narrowing = np.cos(np.radians(np.median(location[:, 1])))
        return location * [narrowing if instance.coordinates == "geographic" else 1.0, 1.0]
    few = np.unique(np.linspace(0, len(instance.dcs) - 1, 8).astype(np.int64))
    delivery = instance.delivery(few, np.arange(len(instance.customers))[:, None])
    return delivery.unit_cost if delivery.has_lane.all() else None
