"""The ways in which each DC can open. An option fixes all that the DC costs, but for its lanes."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from locinv.model import Instance
from locinv.model.allowed import Allowed
from locinv.model.arrays import Floats, Ints
from locinv.model.inventory import DAYS_PER_YEAR, policy

OPTION = np.dtype(
    [
        ("capacity", float),  # b, which is finite here
        ("fixed_cost", float),  # f; it may be negative, where closing the DC costs more
        ("unit_cost", float),  # for each unit of D, on top of the lanes' costs; at least 0
        ("cost_per_order", float),  # K = p + g
        ("holding_cost", float),  # h, for a unit of cycle stock
        ("safety_factor", float),  # z·√l, so that the safety stock is this times √V
        ("safety_rate", float),  # the yearly cost of the safety stock is this times √V
        ("working_rate", float),  # √(2Kh): with ample room, orders and cycle stock cost this × √D
        ("level_row", np.int64),  # in the instance's `Levels`
        ("storage", np.bool_),  # capacity rule (7), not (4)
    ],
    align=True,
)
Option = Any  # one record of that type. Kernels read its fields as attributes
Options = NDArray[Any]

COSTS = ["fixed_cost", "unit_cost", "cost_per_order", "holding_cost", "safety_rate", "working_rate"]
# Options of a DC that agree on these differ only in capacity and fixed cost.
TERMS = ["unit_cost", "cost_per_order", "holding_cost", "safety_factor", "safety_rate"]

# Stands in for unlimited storage where holding is free. No cost tells it from infinity.
VAST_STORAGE = 1e30


def options_of(instance: Instance, allowed: Allowed) -> Options:
    """An option for each level that may be used, as `option_table` lays them out."""
    dcs, levels, rows = instance.dcs, instance.levels, np.flatnonzero(allowed.levels)
    dc, options = levels.dc[rows], np.zeros(len(rows), OPTION)
    options["capacity"] = np.minimum(levels.capacity[rows], _ample_capacity(instance)[dc])
    options["fixed_cost"] = levels.fixed_cost[rows]
    options["cost_per_order"] = dcs.order_cost[dc] + dcs.shipment_cost[dc]
    options["holding_cost"] = dcs.holding_cost[dc]
    options["safety_factor"] = instance.settings.z * np.sqrt(dcs.lead_time_days[dc] / DAYS_PER_YEAR)
    options["safety_rate"] = dcs.holding_cost[dc] * options["safety_factor"]
    options["level_row"] = rows
    options["storage"] = instance.settings.capacity_rule == "storage"
    return option_table(dc, options, len(dcs))


def option_table(dc: Ints, options: Options, dc_count: int) -> Options:
    """[j, n]: each DC's options by rising capacity, without those that another one dominates.

    A row is filled up with options of infinite fixed cost and no capacity.
    """
    options["working_rate"] = np.sqrt(2 * options["cost_per_order"] * options["holding_cost"])
    figures = options[["fixed_cost", *TERMS]].tolist()
    kept: list[list[int]] = [[] for _ in range(dc_count)]
    cheapest: list[dict[Any, Any]] = [{} for _ in range(dc_count)]  # so far, for each set of terms
    order = np.lexsort((options["fixed_cost"], -options["capacity"]))
    for row, j in zip(order.tolist(), dc[order].tolist(), strict=True):
        own = figures[row]
        if not any(all(map(float.__le__, larger, own)) for larger in cheapest[j].values()):
            cheapest[j][own[1:]] = own
            kept[j].append(row)

    table = np.zeros((dc_count, max(1, *map(len, kept))), OPTION)
    table["fixed_cost"], table["level_row"] = math.inf, -1
    table["storage"] = options["storage"].any()
    for j, rows in enumerate(kept):
        table[j, : len(rows)] = options[rows[::-1]]
    return table


def _ample_capacity(instance: Instance) -> Floats:
    """Twice what each DC could use with every customer. Any more changes no cost and no rule."""
    count, customers = len(instance.dcs), instance.customers
    demand, variance = (np.full(count, of.sum()) for of in (customers.demand, customers.variance))
    stock = policy(instance, np.arange(count), demand, variance, np.full(count, VAST_STORAGE))
    return 2 * stock.capacity_used + 1
