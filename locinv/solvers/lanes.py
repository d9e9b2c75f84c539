"""What it costs a year to serve a customer from a DC, for all lanes or for the likely ones.

Where there are too many to hold, customers that lie together share a list of DCs. A floor under
each customer's other lanes lets a bound cover them too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from locinv.compiled import inline_kernel
from locinv.model import Instance
from locinv.model.allowed import Allowed
from locinv.model.arrays import Floats, Ints
from locinv.model.costs import per_unit_delivered, total
from locinv.model.routes import Delivery, at_best, distance_km

PAIRS_AT_ONCE = 50_000  # few enough for the processor's cache


class LaneCosts(NamedTuple):
    cost: Floats  # [k, slot] infinite without a lane
    group: Ints  # [k] empty if every DC is listed; a DC's slot is then its row
    slot: NDArray[np.int32]  # [group, j] the last slot stands for all that are not listed
    unlisted: Floats  # [k] no lane that is not listed costs less; infinite if there is none

    def slots(self, customer: Ints, dc: Ints) -> Ints:
        return np.asarray(self.slot[self.group[customer], dc]) if len(self.group) else dc

    def at(self, customer: Ints, dc: Ints) -> Floats:
        """Rows of customers and of DCs broadcast. A lane that is not listed is infinite."""
        return np.asarray(self.cost[customer, self.slots(customer, dc)])

    def rows(self, customers: Ints) -> Floats:
        """[i, j] for these customers and every DC."""
        cost = self.cost[customers]
        if not len(self.group):
            return cost
        return np.take_along_axis(cost, self.slot[self.group[customers]], axis=1)

    def dcs(self, customer: Ints, slot: Ints) -> Ints:
        """The inverse of `slots`, for lanes that are listed."""
        if not len(self.group):
            return slot
        dc = np.zeros((len(self.slot), self.cost.shape[1]), dtype=np.int64)
        np.put_along_axis(dc, self.slot, np.arange(self.slot.shape[1]), axis=1)
        return np.asarray(dc[self.group[customer], slot])

    def cheapest(self) -> Floats:
        """A floor under all of each customer's lanes."""
        return np.asarray(np.minimum(self.cost.min(axis=1), self.unlisted))


@inline_kernel
def slot_of(lanes: LaneCosts, k: int, j: int) -> int:
    return int(lanes.slot[lanes.group[k], j]) if len(lanes.group) else j


@inline_kernel
def lane_cost(lanes: LaneCosts, k: int, j: int) -> float:
    return float(lanes.cost[k, slot_of(lanes, k, j)])


def unit_costs(
    instance: Instance, allowed: Allowed, dc: Ints, promised_days: Floats, delivery: Delivery
) -> Floats:
    """All that a unit pays on a lane, and the least that it pays at the DC."""
    return (
        total(per_unit_delivered(instance, promised_days, delivery)) + allowed.least_unit_cost[dc]
    )


def yearly_costs(instance: Instance, allowed: Allowed, customer: Ints, dc: Ints) -> Floats:
    """For rows of customers and of DCs, which broadcast. Infinite where no lane may be used."""
    return _yearly(instance, allowed, customer, dc, instance.delivery(dc, customer))


def complete_lanes(cost: Floats) -> LaneCosts:
    """From a matrix [k, j]."""
    no_groups = np.zeros(0, np.int64), np.zeros((0, 0), np.int32)
    return LaneCosts(cost, *no_groups, np.full(len(cost), np.inf))


def all_lanes(instance: Instance, allowed: Allowed) -> LaneCosts:
    cost = np.full((len(instance.customers), len(instance.dcs)), np.inf)
    if instance.lanes is None:
        for some in _batches(*cost.shape):
            cost[some] = yearly_costs(instance, allowed, some[:, None], np.arange(cost.shape[1]))
        return complete_lanes(cost)
    routes = instance.routes
    for some in _batches(len(routes.dc), 1):
        k, j, figures = routes.customer[some], routes.dc[some], routes.unit_cost[some]
        delivery = Delivery(np.ones(len(some), np.bool_), figures, routes.transit_days[some])
        cost[k, j] = _yearly(instance, allowed, k, j, delivery)
    return complete_lanes(cost)


def likely_lanes(
    instance: Instance, allowed: Allowed, group: Ints, width: int, hubs: Ints
) -> LaneCosts:
    """From coordinates, each group's `width` cheapest DCs, with its cheapest few `hubs` among them.

    A pinned customer must be in a group of its own.
    """
    floor = _unit_floors(instance, allowed, group)
    rank = floor.copy()
    best_hubs = hubs[np.argsort(floor[:, hubs], axis=1)[:, : width // 8 + 1]]
    np.put_along_axis(rank, best_hubs, -np.inf, axis=1)
    listed = np.sort(np.argpartition(rank, width - 1, axis=1)[:, :width], axis=1)
    slot = np.full(floor.shape, width, dtype=np.int32)
    np.put_along_axis(slot, listed, np.arange(width), axis=1)

    cost = np.full((len(group), width + 1), np.inf)
    for some in _batches(len(group), width):
        cost[some, :width] = yearly_costs(instance, allowed, some[:, None], listed[group[some]])
    per_unit = floor.min(axis=1, where=slot == width, initial=np.inf)[group]
    has_more, unlisted = np.isfinite(per_unit), np.full(len(group), np.inf)
    unlisted[has_more] = per_unit[has_more] * instance.customers.demand[has_more]
    return LaneCosts(cost, group, slot, unlisted)


def _unit_floors(instance: Instance, allowed: Allowed, group: Ints) -> Floats:
    """[group, j] no customer of the group pays less for a unit, by the triangle inequality."""
    customers, dcs, kind = instance.customers, instance.dcs, instance.coordinates
    if customers.location is None or dcs.location is None or kind is None:
        raise ValueError("Only lanes from coordinates can be left out.")
    size, first = np.bincount(group), np.unique(group, return_index=True)[1]
    centre = np.column_stack([np.bincount(group, axis) / size for axis in customers.location.T])
    radius, promised = np.zeros((2, len(size)))
    np.maximum.at(radius, group, distance_km(customers.location, centre[group], kind))
    np.maximum.at(promised, group, customers.promised_days)
    charge = np.full(len(size), np.inf)
    np.minimum.at(charge, group, instance.min_unit_cost)

    floor, dc = np.empty((len(size), len(dcs))), np.arange(len(dcs))
    for some in _batches(*floor.shape):
        km = distance_km(centre[some, None], dcs.location, kind) - radius[some, None]
        km = np.maximum(km * (1 - 1e-9) - 1e-6, 0.0) * instance.settings.road_factor
        nearest = at_best(km, instance.settings, instance.rates)
        nearest = nearest._replace(unit_cost=np.maximum(nearest.unit_cost, charge[some, None]))
        usable = allowed.lanes(dc, first[some, None], nearest)
        floor[some] = np.where(
            usable, unit_costs(instance, allowed, dc, promised[some, None], nearest), np.inf
        )
    return floor


def _yearly(
    instance: Instance, allowed: Allowed, customer: Ints, dc: Ints, delivery: Delivery
) -> Floats:
    customers = instance.customers
    cost = unit_costs(instance, allowed, dc, customers.promised_days[customer], delivery)
    cost *= customers.demand[customer]
    return np.where(allowed.lanes(dc, customer, delivery), cost, np.inf)


def _batches(rows: int, width: int) -> list[Ints]:
    return np.array_split(np.arange(rows), rows * width // PAIRS_AT_ONCE + 1)
