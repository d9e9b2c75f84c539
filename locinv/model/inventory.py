"""The (Q, R) policy of a DC, and what its capacity allows."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.instance import Instance

DAYS_PER_YEAR = 365.0
CAPACITY_TOLERANCE = 1e-9  # relative; forgives the rounding in a sum of demands


class Policy(NamedTuple):
    order_quantity: Floats  # Q; infinite when holding is free and nothing limits it
    orders_per_year: Floats  # D/Q
    safety_stock: Floats
    reorder_point: Floats  # R
    capacity_used: Floats  # D under the throughput rule, Q + SS under the storage rule
    fits: Bools


def policy(
    instance: Instance, dc: Ints, demand: Floats, variance: Floats, capacity: Floats
) -> Policy:
    """The cheapest policy at each `dc` for a yearly demand D with variance V, within capacity b.

        SS = z·√(l·V)                       R = l·D + SS
        Q  = √(2(p + g)·D/h)                (8), under the throughput rule D ≤ b
        Q  = min(√(2(p + g)·D/h), b − SS)   (10), under the storage rule Q + SS ≤ b

    A DC whose safety stock leaves no room does not fit, and keeps the order size of (8).
    """
    dcs = instance.dcs
    lead_time = dcs.lead_time_days[dc] / DAYS_PER_YEAR
    safety_stock = instance.settings.z * np.sqrt(lead_time * variance)
    quantity = economic_order_quantity(
        demand, dcs.order_cost[dc] + dcs.shipment_cost[dc], dcs.holding_cost[dc]
    )
    if instance.settings.capacity_rule == "storage":
        room = capacity - safety_stock
        fits = np.where(demand > 0, room > 0, room >= 0)
        quantity = np.where(fits, np.minimum(quantity, room), quantity)
        used = safety_stock + np.where(np.isfinite(quantity), quantity, 0.0)
    else:
        fits = demand <= capacity * (1 + CAPACITY_TOLERANCE)
        used = demand
    orders = np.divide(demand, quantity, out=np.zeros_like(quantity), where=quantity > 0)
    return Policy(quantity, orders, safety_stock, lead_time * demand + safety_stock, used, fits)


def stock_costs(instance: Instance, dc: Ints, demand: Floats, stock: Policy) -> dict[str, Floats]:
    """The yearly cost of bringing `demand` into each `dc` and holding it there, by category."""
    dcs, orders = instance.dcs, stock.orders_per_year
    return {
        "inbound": dcs.inbound_cost[dc] * demand + dcs.shipment_cost[dc] * orders,
        "ordering": dcs.order_cost[dc] * orders,
        "cycle_stock": dcs.holding_cost[dc] * np.nan_to_num(stock.order_quantity, posinf=0.0) / 2,
        "safety_stock": dcs.holding_cost[dc] * stock.safety_stock,
    }


def economic_order_quantity(demand: Floats, cost_per_order: Floats, holding_cost: Floats) -> Floats:
    """Equation (8), in units: 3,600 units a year at 50 an order and 4 to hold give

    >>> economic_order_quantity(np.array([3600.0]), np.array([50.0]), np.array([4.0]))
    array([300.])
    """
    ordering = 2 * cost_per_order * demand
    when_free = np.where(ordering > 0, np.inf, 0.0)
    return np.sqrt(np.divide(ordering, holding_cost, out=when_free, where=holding_cost > 0))
