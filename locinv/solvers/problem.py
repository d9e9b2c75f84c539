"""An instance boiled down to the arrays that the solvers work on.

Throughout the solvers, j is a DC, k a customer and n one of a DC's levels.
"""

from typing import NamedTuple

import numpy as np

from locinv.model import Instance
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.inventory import DAYS_PER_YEAR, policy
from locinv.model.options import options

# Stands in for unlimited storage where holding is free. No cost tells it from infinity.
VAST_STORAGE = 1e30


class Problem(NamedTuple):
    demand: Floats  # [k] μ
    variance: Floats  # [k] σ²
    lane_cost: Floats  # [k, j] yearly outbound, inbound and delay cost; infinite without a lane
    cost_per_order: Floats  # [j] K = p + g
    holding_cost: Floats  # [j] h
    safety_factor: Floats  # [j] z·√l, so that the safety stock is this times √V
    level_count: Ints  # [j] zero for a DC that cannot open
    capacity: Floats  # [j, n] rising with n, and finite
    fixed_cost: Floats  # [j, n] rising with n
    level_row: Ints  # [j, n] the row in the instance's `Levels`
    must_open: Bools  # [j]
    min_dcs: int
    max_dcs: int
    storage: bool  # capacity rule (7), not (4)


def problem_of(instance: Instance) -> Problem:
    customers, dcs, routes = instance.customers, instance.dcs, instance.routes
    settings, rules = instance.settings, instance.constraints
    allowed = options(instance)

    days_late = np.maximum(routes.transit_days - customers.promised_days[routes.customer], 0.0)
    per_unit = routes.unit_cost + dcs.inbound_cost[routes.dc] + settings.delay_penalty * days_late
    lane_cost = np.full((len(customers), len(dcs)), np.inf)
    lane_cost[routes.customer, routes.dc] = np.where(
        allowed.routes, per_unit * customers.demand[routes.customer], np.inf
    )

    capacity = np.minimum(instance.levels.capacity, _ample_capacity(instance)[instance.levels.dc])
    level_row = _worthwhile_levels(instance, capacity, allowed.levels)
    return Problem(
        demand=np.array(customers.demand, dtype=np.float64),
        variance=np.array(customers.variance, dtype=np.float64),
        lane_cost=lane_cost,
        cost_per_order=np.array(dcs.order_cost + dcs.shipment_cost, dtype=np.float64),
        holding_cost=np.array(dcs.holding_cost, dtype=np.float64),
        safety_factor=settings.z * np.sqrt(dcs.lead_time_days / DAYS_PER_YEAR),
        level_count=(level_row >= 0).sum(axis=1),
        capacity=np.where(level_row >= 0, capacity[level_row], 0.0),
        fixed_cost=np.where(level_row >= 0, instance.levels.fixed_cost[level_row], np.inf),
        level_row=level_row,
        must_open=allowed.must_open,
        min_dcs=int(rules.min_dcs),
        max_dcs=int(min(rules.max_dcs or len(dcs), len(dcs))),
        storage=settings.capacity_rule == "storage",
    )


def _ample_capacity(instance: Instance) -> Floats:
    """Twice what each DC could use with every customer. Any more changes no cost and no rule."""
    count, customers = len(instance.dcs), instance.customers
    load = (np.full(count, column.sum()) for column in (customers.demand, customers.variance))
    stock = policy(instance, np.arange(count), next(load), next(load), np.full(count, VAST_STORAGE))
    return 2 * stock.capacity_used + 1


def _worthwhile_levels(instance: Instance, capacity: Floats, usable: Bools) -> Ints:
    """Each DC's levels by rising capacity, without those that a larger one undercuts."""
    levels = instance.levels
    kept: list[list[int]] = [[] for _ in instance.dcs.ids]
    for row in np.lexsort((levels.fixed_cost, -capacity)):
        larger = kept[levels.dc[row]]
        if usable[row] and (not larger or levels.fixed_cost[row] < levels.fixed_cost[larger[-1]]):
            larger.append(int(row))
    level_row = np.full((len(kept), max(map(len, kept))), -1)
    for j, rows in enumerate(kept):
        level_row[j, : len(rows)] = rows[::-1]
    return level_row
