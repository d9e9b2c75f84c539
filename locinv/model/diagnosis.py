"""Causes of infeasibility that show without solving. Each one found is a proof."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from locinv.model.allowed import Allowed, allowed_in
from locinv.model.arrays import Bools, Ints
from locinv.model.instance import Instance
from locinv.model.inventory import CAPACITY_TOLERANCE, policy, safety_stock_of
from locinv.model.options import Options, options_at, usable_suppliers
from locinv.model.routes import Delivery
from locinv.model.side_constraints import SHARE_TOLERANCE, misses, starting_sites
from locinv.model.targets import ServiceTarget, share_in_words
from locinv.model.wording import counted, listed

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
    roomiest = _roomiest(instance, allowed)
    reach = _reach(instance, allowed, roomiest)
    return [
        *_contradictions(instance, allowed),
        *_too_many_changes(instance, allowed),
        *_stranded_customers(instance, allowed, roomiest, reach),
        *_overloaded_dcs(instance, roomiest, reach),
        *_shortfall(instance, roomiest),
        *(_targets_out_of_reach(instance, allowed) if reach.fits.all() else ()),
    ]


def _roomiest(instance: Instance, allowed: Allowed) -> Options:
    """Each DC's largest level and quickest supplier. The capacity is −∞ where it cannot open."""
    count, options = len(instance.dcs), allowed.options
    largest = np.full(count, -np.inf)
    np.maximum.at(largest, options.dc, options.capacity)
    days = np.where(usable_suppliers(instance), instance.supply.lead_time_days, np.inf)
    quickest = options_at(instance, np.arange(count), np.full(count, -1), days.argmin(axis=1))
    return quickest._replace(capacity=largest)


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
        if not usable_suppliers(instance)[j].any():
            lack = "no supplier can send to it"
        yield f"{dc} {wish}, but {'is also closed' if dcs.status[j] == 'closed' else lack}."
    if instance.suppliers is not None and set(rules.suppliers_off) == set(instance.suppliers.ids):
        yield "Every supplier is switched off."
    if rules.min_dcs > can_open.sum():
        yield f"At least {rules.min_dcs} DCs are asked for, but only {can_open.sum()} can open."
    if rules.max_dcs is not None and rules.min_dcs > rules.max_dcs:
        yield f"At least {rules.min_dcs} DCs are asked for, but also at most {rules.max_dcs}."
    if rules.max_dcs is not None and allowed.must_open.sum() > rules.max_dcs:
        names = ", ".join(dcs.ids[j] for j in np.flatnonzero(allowed.must_open))
        yield f"At most {rules.max_dcs} DCs may open, but {allowed.must_open.sum()} must: {names}."


def _too_many_changes(instance: Instance, allowed: Allowed) -> Iterator[str]:
    rules, existing = instance.constraints, starting_sites(instance)
    if (most := rules.max_site_changes) is None:
        return
    opening, closing = allowed.must_open & ~existing, existing & ~allowed.can_open
    forced = [instance.dcs.ids[j] for j in np.flatnonzero(opening | closing)]
    # Each further change moves the number of open DCs by one.
    count = int(existing.sum() + opening.sum() - closing.sum())
    further = max(max(rules.min_dcs, 1) - count, count - (rules.max_dcs or count), 0)
    limit = f"At most {counted(most, 'site')} may open or close"
    if len(forced) > most:
        yield f"{limit}, but {len(forced)} must: {listed(forced)}."
    elif not existing.any() and most == 0:
        yield f"{limit}, and no DC exists yet. Give the data existing or current_dc."
    elif len(forced) + further > most:
        yield (
            f"{limit}, but it takes {len(forced) + further} to go from the "
            f"{counted(int(existing.sum()), 'existing DC')} to a number that the rules allow."
        )


def _reach(instance: Instance, allowed: Allowed, roomiest: Options) -> _Reach:
    customers, count = instance.customers, len(instance.customers)
    reach = _Reach(np.zeros(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.bool_))

    def look_at(dc: Ints, customer: Ints, delivery: Delivery) -> None:
        usable = allowed.lanes(dc, customer, delivery)
        dc, customer = (np.broadcast_to(rows, usable.shape)[usable] for rows in (dc, customer))
        reach.lanes[:] += np.bincount(customer, minlength=count)
        reach.dc[customer] = dc
        load = customers.demand[customer], customers.variance[customer]
        reach.fits[customer[policy(instance, roomiest.take(dc), *load).fits]] = True

    if instance.lanes is not None:
        routes = instance.routes
        every_lane = Delivery(np.ones(len(routes.dc), bool), routes.unit_cost, routes.transit_days)
        look_at(routes.dc, routes.customer, every_lane)
        return reach
    # Pairs may be too many to list, and the largest few DCs settle it for nearly every customer.
    waiting, batch = np.argsort(-roomiest.capacity)[: allowed.can_open.sum()], 2
    while len(waiting) and len(unsettled := np.flatnonzero((reach.lanes < 2) | ~reach.fits)):
        dc, waiting = waiting[:batch, None], waiting[batch:]
        look_at(dc, unsettled, instance.delivery(dc, unsettled))
        batch = min(2 * batch, PAIRS_AT_ONCE // len(unsettled) + 1)
    return reach


def _stranded_customers(
    instance: Instance, allowed: Allowed, roomiest: Options, reach: _Reach
) -> Iterator[str]:
    customers, every_dc = instance.customers, np.arange(len(instance.dcs))
    units = instance.settings.unit_name
    stranded, largest = np.flatnonzero(~reach.fits), roomiest.capacity
    for k in stranded[:MOST_CUSTOMERS_NAMED]:
        name, delivery = customers.ids[k], instance.delivery(every_dc, k)
        own = np.flatnonzero(allowed.lanes(every_dc, k, delivery))
        if len(own) == 0:
            yield _why_unreachable(instance, name, delivery, allowed.can_open)
        elif instance.settings.capacity_rule == "storage":
            stock = safety_stock_of(instance, roomiest.take(own), customers.variance[k])
            i = np.argmin(stock - largest[own])
            yield (
                f"The safety stock of {name} alone fills every DC that can reach it: "
                f"{stock[i]:,.0f} {units} at {instance.dcs.ids[own[i]]}, which "
                f"holds {largest[own[i]]:,.0f}. Lower the service level or add capacity."
            )
        else:
            best = own[np.argmax(largest[own])]
            yield (
                f"{name} needs {customers.demand[k]:,.0f} {units} a year, more than any DC that "
                f"can reach it: the largest, {instance.dcs.ids[best]}, handles "
                f"{largest[best]:,.0f}. Add capacity or split the customer."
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
        why = ""
        if instance.rates is not None and instance.lanes is None:
            end = instance.settings.units.distance(instance.rates.up_to_km[-1])
            why = f": the rates end at {end}"
        return f"{subject} has no lane from {'there' if name in rules.pins else 'any DC'}{why}."
    lanes &= can_open
    if not lanes.any():
        return f"{subject} can be reached only from DCs that cannot open."
    return (
        f"{subject} cannot be reached within {rules.max_transit_days:g} days: "
        f"its quickest lane takes {delivery.transit_days[lanes].min():.3g}."
    )


def _overloaded_dcs(instance: Instance, roomiest: Options, reach: _Reach) -> Iterator[str]:
    """DCs that cannot hold the customers who have no other choice."""
    customers, count = instance.customers, len(instance.dcs)
    customer = np.flatnonzero(reach.lanes == 1)
    dc = reach.dc[customer]
    demand, variance = (
        np.bincount(dc, column[customer], count).astype(np.float64)
        for column in (customers.demand, customers.variance)
    )
    load, largest = policy(instance, roomiest, demand, variance), roomiest.capacity
    storage = instance.settings.capacity_rule == "storage"
    units = instance.settings.unit_name
    tied = np.bincount(dc, minlength=count)
    if (largest >= 0).sum() == 1:
        return  # the network's shortfall says the same
    for j in np.flatnonzero(~load.fits & (tied > 1)):
        need = f"{demand[j]:,.0f} {units} a year"
        if storage:
            need = f"{load.safety_stock[j]:,.0f} {units} of safety stock"
        yield (
            f"The {tied[j]} customers that only {instance.dcs.ids[j]} may serve need {need}, "
            f"and its capacity is {largest[j]:,.0f}."
        )


def _shortfall(instance: Instance, roomiest: Options) -> Iterator[str]:
    """Compare the whole network's need with its capacity when every DC is as large as it gets."""
    rules, options = instance.constraints, roomiest.take(roomiest.capacity >= 0)
    throughput = instance.settings.capacity_rule == "throughput"
    need, covered = instance.customers.demand.sum(), options.capacity
    if not throughput:
        # SS ≤ b lets a DC cover a variance of at most b²/(z²·l), and variances add up.
        need, spread = instance.customers.variance.sum(), safety_stock_of(instance, options, 1.0)
        covered = (
            np.divide(covered, spread, out=np.full(len(spread), np.inf), where=spread > 0) ** 2
        )

    most, changes = rules.max_dcs, rules.max_site_changes
    have, which = np.sort(covered)[::-1][:most].sum(), "all DCs at their largest level"
    if most is not None and most < len(covered):
        which = "the largest DC" if most == 1 else f"the {most} largest DCs"
    if changes is not None:
        existing = starting_sites(instance)[options.dc]
        within = covered[existing].sum() + np.sort(covered[~existing])[::-1][:changes].sum()
        if within < have * (1 - CAPACITY_TOLERANCE):
            have, which = within, "the existing DCs" + f" and {changes} more" * (changes > 0)
    if need <= have * (1 + CAPACITY_TOLERANCE):
        return
    if throughput:
        units = instance.settings.unit_name
        yield (
            f"Capacity is short by {need - have:,.0f} {units} a year: demand is {need:,.0f} "
            f"and {which} can handle {have:,.0f}.{_remedy(need, have)}"
        )
    else:
        yield (
            f"Safety stock alone would overfill {which}, however the customers are shared out."
            f"{_remedy(math.sqrt(need), math.sqrt(have))}"
        )


def _remedy(need: float, have: float) -> str:
    if have == 0:
        return ""
    return f" Capacities must be at least {math.ceil(need / have * 100) / 100:.2f} times as large."


def _targets_out_of_reach(instance: Instance, allowed: Allowed) -> Iterator[str]:
    units = instance.settings.units
    for target in instance.constraints.service_targets:
        if (share := _share_in_reach(instance, allowed, target)) < target.share - SHARE_TOLERANCE:
            yield (
                f"The target is {target.in_words(units)}, but only {share_in_words(share)} has a "
                f"DC that could deliver {target.limit_in_words(units)}."
            )


def _share_in_reach(instance: Instance, allowed: Allowed, target: ServiceTarget) -> float:
    """Of demand, with a lane that meets the target's limit. The count stops at its share."""
    demand, waiting = instance.customers.demand, np.flatnonzero(allowed.can_open)
    beyond, share = np.flatnonzero(demand > 0), 0.0
    while len(waiting) and len(beyond) and share < target.share:
        batch = PAIRS_AT_ONCE // len(beyond) // 4 + 1
        dc, waiting = waiting[:batch, None], waiting[batch:]
        usable = allowed.lanes(dc, beyond, instance.delivery(dc, beyond))
        beyond = beyond[~(usable & ~misses(instance, target, beyond, dc)).any(axis=0)]
        share = 1 - demand[beyond].sum() / demand.sum()
    return share if len(beyond) else 1.0
