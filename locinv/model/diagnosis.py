"""Causes of infeasibility that show without solving. Each one found is a proof."""

import math
from collections.abc import Iterator

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.model.instance import Instance
from locinv.model.inventory import CAPACITY_TOLERANCE, DAYS_PER_YEAR, policy
from locinv.model.options import Options, options

MOST_CUSTOMERS_NAMED = 10


def explain_infeasibility(instance: Instance) -> list[str]:
    """Why no design can exist, in a planner's terms. An empty list does not prove that one does."""
    allowed = options(instance)
    largest = np.full(len(instance.dcs), -np.inf)  # stays negative where a DC cannot open
    levels = instance.levels
    np.maximum.at(largest, levels.dc[allowed.levels], levels.capacity[allowed.levels])
    return [
        *_contradictions(instance, allowed, largest >= 0),
        *_stranded_customers(instance, allowed, largest),
        *_overloaded_dcs(instance, allowed, largest),
        *_shortfall(instance, largest),
    ]


def _contradictions(instance: Instance, allowed: Options, can_open: Bools) -> Iterator[str]:
    rules, dcs = instance.constraints, instance.dcs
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


def _stranded_customers(instance: Instance, allowed: Options, largest: Floats) -> Iterator[str]:
    customers, routes = instance.customers, instance.routes
    dc, customer = routes.dc[allowed.routes], routes.customer[allowed.routes]
    alone = policy(
        instance, dc, customers.demand[customer], customers.variance[customer], largest[dc]
    )
    stranded = np.setdiff1d(np.arange(len(customers)), customer[alone.fits])
    for k in stranded[:MOST_CUSTOMERS_NAMED]:
        name, own = customers.ids[k], np.flatnonzero(customer == k)
        if len(own) == 0:
            yield _why_unreachable(instance, int(k), largest >= 0)
        elif instance.settings.capacity_rule == "storage":
            best = own[np.argmin(alone.safety_stock[own] - largest[dc[own]])]
            yield (
                f"The safety stock of {name} alone fills every DC that can reach it: "
                f"{alone.safety_stock[best]:,.0f} units at {instance.dcs.ids[dc[best]]}, which "
                f"holds {largest[dc[best]]:,.0f}. Lower the service level or add capacity."
            )
        else:
            best = dc[own[np.argmax(largest[dc[own]])]]
            yield (
                f"{name} needs {customers.demand[k]:,.0f} units a year, more than any DC that can "
                f"reach it: the largest, {instance.dcs.ids[best]}, handles {largest[best]:,.0f}. "
                "Add capacity or split the customer."
            )
    if len(stranded) > MOST_CUSTOMERS_NAMED:
        yield f"{len(stranded) - MOST_CUSTOMERS_NAMED:,} more customers cannot be served either."


def _why_unreachable(instance: Instance, k: int, can_open: Bools) -> str:
    routes, rules, name = instance.routes, instance.constraints, instance.customers.ids[k]
    lanes, subject = routes.customer == k, name
    if name in rules.pins:
        lanes &= routes.dc == instance.dcs.row[rules.pins[name]]
        subject = f"{name}, pinned to {rules.pins[name]},"
    if not lanes.any():
        return f"{subject} has no lane from {'there' if name in rules.pins else 'any DC'}."
    lanes &= can_open[routes.dc]
    if not lanes.any():
        return f"{subject} can be reached only from DCs that cannot open."
    return (
        f"{subject} cannot be reached within {rules.max_transit_days:g} days: "
        f"its quickest lane takes {routes.transit_days[lanes].min():.3g}."
    )


def _overloaded_dcs(instance: Instance, allowed: Options, largest: Floats) -> Iterator[str]:
    """DCs that cannot hold the customers who have no other choice."""
    customers, routes, count = instance.customers, instance.routes, len(instance.dcs)
    dc, customer = routes.dc[allowed.routes], routes.customer[allowed.routes]
    captive = np.bincount(customer, minlength=len(customers))[customer] == 1
    dc, customer = dc[captive], customer[captive]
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
