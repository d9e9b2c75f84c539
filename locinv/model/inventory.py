"""The (Q, R) policy of a DC, and what its capacity allows."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.model.instance import Instance
from locinv.model.options import Options

DAYS_PER_YEAR = 365.0
CAPACITY_TOLERANCE = 1e-9  # relative; forgives the rounding in a sum of demands


class Policy(NamedTuple):
    order_quantity: Floats  # Q; infinite when holding is free and nothing limits it
    orders_per_year: Floats  # D/Q
    safety_stock: Floats
    reorder_point: Floats  # R
    capacity_used: Floats  # D under the throughput rule, Q + SS under the storage rule
    fits: Bools


class StockRates(NamedTuple):
    cost_per_order: Floats  # K = p + g
    cycle_holding: Floats  # to hold a unit of cycle stock for a year; h for a single product
    safety_holding: Floats  # and a unit of safety stock


def stock_rates(instance: Instance, options: Options) -> StockRates:
    holding_cost, mix = instance.dcs.holding_cost[options.dc], instance.mix
    return StockRates(
        instance.dcs.order_cost[options.dc] + options.shipment_cost,
        holding_cost * mix.cycle_holding,
        holding_cost * mix.safety_holding,
    )


def safety_stock_of(instance: Instance, options: Options, variance: Floats | float) -> Floats:
    """In units, over all products."""
    lead_time = options.lead_time_days / DAYS_PER_YEAR
    return instance.settings.z * np.sqrt(lead_time * variance) * instance.mix.safety_stock


def policy(instance: Instance, options: Options, demand: Floats, variance: Floats) -> Policy:
    """The cheapest policy under each option for a yearly demand D with variance V.

        SS = z·√(l·V)                       R = l·D + SS
        Q  = √(2(p + g)·D/h)                (8), under the throughput rule D ≤ b
        Q  = min(√(2(p + g)·D/h), b − SS)   (10), under the storage rule Q + SS ≤ b

    A DC whose safety stock leaves no room does not fit, and keeps the order size of (8).
    """
    rates, capacity = stock_rates(instance, options), options.capacity
    lead_time = options.lead_time_days / DAYS_PER_YEAR
    safety_stock = safety_stock_of(instance, options, variance)
    quantity = economic_order_quantity(demand, rates.cost_per_order, rates.cycle_holding)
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


def economic_order_quantity(demand: Floats, cost_per_order: Floats, holding_cost: Floats) -> Floats:
    """Equation (8), in units: 3,600 units a year at 50 an order and 4 to hold give

    >>> economic_order_quantity(np.array([3600.0]), np.array([50.0]), np.array([4.0]))
    array([300.])
    """
    ordering = 2 * cost_per_order * demand
    when_free = np.where(ordering > 0, np.inf, 0.0)
    return np.sqrt(np.divide(ordering, holding_cost, out=when_free, where=holding_cost > 0))
