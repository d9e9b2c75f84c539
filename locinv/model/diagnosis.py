"""Causes of infeasibility that show without solving. Each one found is a proof."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from locinv.model.allowed import Allowed, allowed_in
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.instance import Instance
from locinv.model.inventory import CAPACITY_TOLERANCE, DAYS_PER_YEAR, policy
from locinv.model.routes import Delivery

MOST_CUSTOMERS_NAMED = 10
PAIRS_AT_ONCE = 200_000


class _Reach(NamedTuple):
    """For each customer."""

    lanes: Ints  # how many it may use; beyond one, the count may stop short
    dc: Ints  # the DC of one of them
    fits: Bools  # alone, in the largest level of some DC that may serve it


def explain_infeasibility(instance: Instance) -> list[str]:
    """Why no design can exist, in a planner's terms. An empty list does not prove that one does."""
    allowed = allowed_in(instance)
    largest = np.full(len(instance.dcs), -np.inf)  # stays negative where a DC cannot open
    levels = instance.levels
    np.maximum.at(largest, levels.dc[allowed.levels], levels.capacity[allowed.levels])
    reach = _reach(instance, allowed, largest)
    return [
        *_contradictions(instance, allowed),
        *_stranded_customers(instance, allowed, largest, reach),
        *_overloaded_dcs(instance, largest, reach),
        *_shortfall(instance, largest),
    ]


def _contradictions(instance: Instance, allowed: Allowed) -> Iterator[str]:
    rules, dcs, can_open = instance.constraints, instance.dcs, allowed.can_open
    for j in np.flatnonzero(allowed.must_open & ~can_open):
        dc = dcs.ids[j]
        pinned = [customer for customer, to in rules.pins.items() if to == dc]
        if dc in rules.held_levels:
            wish, lack = f"is held at level {rules.held_levels[dc]}", "that level is switched off"
        else:
            wish = f"has {pinned[0]} pinned to it" if pinned else "is forced open"
            lack = "has no capacity level to open at"
        yield f"{dc} {wish}, but {'is also closed' if dcs.status[j] == 'closed' else lack}."
    if rules.min_dcs > can_open.sum():
        yield f"At least {rules.min_dcs} DCs are asked for, but only {can_open.sum()} can open."
    if rules.max_dcs is not None and rules.min_dcs > rules.max_dcs:
        yield f"At least {rules.min_dcs} DCs are asked for, but also at most {rules.max_dcs}."
    if rules.max_dcs is not None and allowed.must_open.sum() > rules.max_dcs:
        names = ", ".join(dcs.ids[j] for j in np.flatnonzero(allowed.must_open))
        yield f"At most {rules.max_dcs} DCs may open, but {allowed.must_open.sum()} must: {names}."


def _reach(instance: Instance, allowed: Allowed, largest: Floats) -> _Reach:
    customers, count = instance.customers, len(instance.customers)
    reach = _Reach(np.zeros(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.bool_))

    def look_at(dc: Ints, customer: Ints, delivery: Delivery) -> None:
        usable = allowed.lanes(dc, customer, delivery)
        dc, customer = (np.broadcast_to(rows, usable.shape)[usable] for rows in (dc, customer))
        reach.lanes[:] += np.bincount(customer, minlength=count)
        reach.dc[customer] = dc
        load = customers.demand[customer], customers.variance[customer]
        reach.fits[customer[policy(instance, dc, *load, largest[dc]).fits]] = True

    if instance.lanes is not None:
        routes = instance.routes
        every_lane = Delivery(np.ones(len(routes.dc), bool), routes.unit_cost, routes.transit_days)
        look_at(routes.dc, routes.customer, every_lane)
        return reach
    # Pairs may be too many to list, and the largest few DCs settle it for nearly every customer.
    waiting, batch = np.argsort(-largest)[: allowed.can_open.sum()], 2
    while len(waiting) and len(unsettled := np.flatnonzero((reach.lanes < 2) | ~reach.fits)):
        dc, waiting = waiting[:batch, None], waiting[batch:]
        look_at(dc, unsettled, instance.delivery(dc, unsettled))
        batch = min(2 * batch, PAIRS_AT_ONCE // len(unsettled) + 1)
    return reach


def _stranded_customers(
    instance: Instance, allowed: Allowed, largest: Floats, reach: _Reach
) -> Iterator[str]:
    customers, every_dc = instance.customers, np.arange(len(instance.dcs))
    stranded = np.flatnonzero(~reach.fits)
    for k in stranded[:MOST_CUSTOMERS_NAMED]:
        name, delivery = customers.ids[k], instance.delivery(every_dc, k)
        own = np.flatnonzero(allowed.lanes(every_dc, k, delivery))
        if len(own) == 0:
            yield _why_unreachable(instance, name, delivery, allowed.can_open)
        elif instance.settings.capacity_rule == "storage":
            load = (np.full(len(own), of[k]) for of in (customers.demand, customers.variance))
            stock = policy(instance, own, next(load), next(load), largest[own]).safety_stock
            i = np.argmin(stock - largest[own])
            yield (
                f"The safety stock of {name} alone fills every DC that can reach it: "
                f"{stock[i]:,.0f} units at {instance.dcs.ids[own[i]]}, which "
                f"holds {largest[own[i]]:,.0f}. Lower the service level or add capacity."
            )
        else:
            best = own[np.argmax(largest[own])]
            yield (
                f"{name} needs {customers.demand[k]:,.0f} units a year, more than any DC that can "
                f"reach it: the largest, {instance.dcs.ids[best]}, handles {largest[best]:,.0f}. "
                "Add capacity or split the customer."
            )
    if len(stranded) > MOST_CUSTOMERS_NAMED:
        yield f"{len(stranded) - MOST_CUSTOMERS_NAMED:,} more customers cannot be served either."


def _why_unreachable(instance: Instance, name: str, delivery: Delivery, can_open: Bools) -> str:
    """`delivery` has the customer's lane from each DC."""
    rules, lanes, subject = instance.constraints, delivery.has_lane.copy(), name
    if name in rules.pins:
        lanes &= np.arange(len(lanes)) == instance.dcs.row[rules.pins[name]]
        subject = f"{name}, pinned to {rules.pins[name]},"
    if not lanes.any():
        return f"{subject} has no lane from {'there' if name in rules.pins else 'any DC'}."
    lanes &= can_open
    if not lanes.any():
        return f"{subject} can be reached only from DCs that cannot open."
    return (
        f"{subject} cannot be reached within {rules.max_transit_days:g} days: "
        f"its quickest lane takes {delivery.transit_days[lanes].min():.3g}."
    )


def _overloaded_dcs(instance: Instance, largest: Floats, reach: _Reach) -> Iterator[str]:
    """DCs that cannot hold the customers who have no other choice."""
    customers, count = instance.customers, len(instance.dcs)
    customer = np.flatnonzero(reach.lanes == 1)
    dc = reach.dc[customer]
    demand, variance = (
        np.bincount(dc, column[customer], count).astype(np.float64)
        for column in (customers.demand, customers.variance)
    )
    load = policy(instance, np.arange(count), demand, variance, largest)
    storage = instance.settings.capacity_rule == "storage"
    captives = np.bincount(dc, minlength=count)
    if (largest >= 0).sum() == 1:
        return  # the network's shortfall says the same
    for j in np.flatnonzero(~load.fits & (captives > 1)):
        need = f"{demand[j]:,.0f} units a year"
        if storage:
            need = f"{load.safety_stock[j]:,.0f} units of safety stock"
        yield (
            f"The {captives[j]} customers that only {instance.dcs.ids[j]} may serve need {need}, "
            f"and its capacity is {largest[j]:,.0f}."
        )


def _shortfall(instance: Instance, largest: Floats) -> Iterator[str]:
    """Compare the whole network's need with its capacity when every DC is as large as it gets."""
    most, can_open = instance.constraints.max_dcs, largest >= 0
    limited = most is not None and most < can_open.sum()
    which = "all DCs at their largest level"
    if limited:
        which = "the largest DC" if most == 1 else f"the {most} largest DCs"
    capacity = largest[can_open]
    if instance.settings.capacity_rule == "throughput":
        need, have = instance.customers.demand.sum(), np.sort(capacity)[::-1][:most].sum()
        if need > have * (1 + CAPACITY_TOLERANCE):
            yield (
                f"Capacity is short by {need - have:,.0f} units a year: demand is {need:,.0f} and "
                f"{which} can handle {have:,.0f}.{_remedy(need, have)}"
            )
        return
    # SS ≤ b lets a DC cover a variance of at most b²/(z²·l), and variances add up.
    spread = instance.settings.z**2 * instance.dcs.lead_time_days[can_open] / DAYS_PER_YEAR
    covered = np.divide(capacity**2, spread, out=np.full(len(spread), np.inf), where=spread > 0)
    need, have = instance.customers.variance.sum(), np.sort(covered)[::-1][:most].sum()
    if need > have * (1 + CAPACITY_TOLERANCE):
        yield (
            f"Safety stock alone would overfill {which}, however the customers are shared out."
            f"{_remedy(math.sqrt(need), math.sqrt(have))}"
        )


def _remedy(need: float, have: float) -> str:
    if have == 0:
        return ""
    return f" Capacities must be at least {math.ceil(need / have * 100) / 100:.2f} times as large."
