"""Merging customers that lie together, to get a smaller problem that looks like the whole one."""

from dataclasses import replace

import numpy as np

from locinv.model import Instance
from locinv.model.allowed import Allowed
from locinv.model.arrays import Floats, Ints
from locinv.model.side_constraints import SideConstraint, side_constraints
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
    """Its lanes are summed from the `whole` problem, or estimated from samples of its groups."""
    customers = instance.customers
    demand, variance = (
        np.bincount(group, of).astype(np.float64) for of in (customers.demand, customers.variance)
    )
    order = np.lexsort((customers.promised_days, group))
    first = np.searchsorted(group[order], np.arange(len(demand)))
    samples = _samples(customers.demand, order, first, demand)
    if whole is None:
        lanes = complete_lanes(_sampled_costs(instance, allowed, samples, demand))
        untargeted = replace(instance.constraints, service_targets=())  # they count by customer
        whole = problem_of(instance.changed(constraints=untargeted), lanes)
    else:
        lanes = complete_lanes(np.add.reduceat(whole.lanes.cost[order], first))
    constraints = [_for_groups(side.constraint, samples) for side in side_constraints(instance)]
    sides = sides_of(constraints, lanes, len(instance.dcs))
    return whole._replace(demand=demand, variance=variance, lanes=lanes, sides=sides)


def _samples(own: Floats, order: Ints, first: Ints, demand: Floats) -> Ints:
    """[step, group] the customers at even steps through each group's demand."""
    so_far, last = np.cumsum(own[order]), np.append(first[1:], len(order)) - 1
    steps = (np.arange(SAMPLE)[:, None] + 0.5) / SAMPLE
    place = np.searchsorted(so_far, so_far[last] - demand * steps)
    return np.asarray(order[np.clip(place, first, last)])


def _sampled_costs(instance: Instance, allowed: Allowed, samples: Ints, demand: Floats) -> Floats:
    own, every_dc = instance.customers.demand, np.arange(len(instance.dcs))
    cost = np.zeros((len(demand), len(every_dc)))
    for sample in samples:
        scale = (demand + 1e-9) / (own[sample] + 1e-9) / SAMPLE
        for some in np.array_split(np.arange(len(demand)), cost.size // 50_000 + 1):
            lanes = yearly_costs(instance, allowed, sample[some, None], every_dc)
            cost[some] += scale[some, None] * lanes
    return cost


def _for_groups(constraint: SideConstraint, samples: Ints) -> SideConstraint:
    """A group's lane counts if it does for half of its sample or more."""
    if (counts := constraint.counts) is None:
        return constraint
    return constraint._replace(
        counts=lambda k, j: 2 * counts(samples[:, k], j).sum(axis=0) >= SAMPLE
    )


def _points(instance: Instance) -> Floats | None:
    """Where the customers are. Without coordinates, their lanes from a few DCs tell as much."""
    if (location := instance.customers.location) is not None:
        narrowing = np.cos(np.radians(np.median(location[:, 1])))
        return location * [narrowing if instance.coordinates == "geographic" else 1.0, 1.0]
    few = np.unique(np.linspace(0, len(instance.dcs) - 1, 8).astype(np.int64))
    delivery = instance.delivery(few, np.arange(len(instance.customers))[:, None])
    return delivery.unit_cost if delivery.has_lane.all() else None
