"""The ways in which each DC can open. An option fixes all that the DC costs, but for its lanes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from locinv.model import Instance
from locinv.model.allowed import Allowed
from locinv.model.arrays import Floats, Ints
from locinv.model.costs import (
    per_unit_handled,
    total,
    yearly_for_load,
    yearly_if_open,
)
from locinv.model.inventory import policy, safety_stock_of, stock_rates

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
        ("supplier_row", np.int32),  # in its `Suppliers`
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


def options_of(instance: Instance, allowed: Allowed, if_closed: Floats) -> Options:
    """Those that may be used, as `option_table` lays them out.

    What all of a DC's options charge for a unit is in its lanes' costs, and what it would pay
    `if_closed` is in the problem's constant.
    """
    given, rates = allowed.options, stock_rates(instance, allowed.options)
    per_unit = total(per_unit_handled(instance, given))
    options = np.zeros(len(given.dc), OPTION)
    options["capacity"] = np.minimum(given.capacity, _ample_capacity(instance, allowed))
    options["fixed_cost"] = total(yearly_if_open(instance, given)) - if_closed[given.dc]
    options["unit_cost"] = per_unit - allowed.least_unit_cost[given.dc]
    options["cost_per_order"], options["holding_cost"] = rates.cost_per_order, rates.cycle_holding
    options["safety_factor"] = safety_stock_of(instance, given, 1.0)
    options["safety_rate"] = rates.safety_holding * options["safety_factor"]
    options["level_row"], options["supplier_row"] = given.level, given.supplier
    options["storage"] = instance.settings.capacity_rule == "storage"
    return option_table(given.dc, options, len(instance.dcs), _usual_cost(instance, allowed))


def option_table(
    dc: Ints, options: Options, dc_count: int, usual_cost: Floats | None = None
) -> Options:
    """[j, n]: each DC's options by rising capacity, without those that another one dominates.

    Of those with the same capacity, the one with the least `usual_cost` comes last.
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
    table["storage"], capacity = options["storage"].any(), options["capacity"]
    for j, rows in enumerate(kept):
        if usual_cost is not None:
            rows.sort(key=lambda row: (-capacity[row], usual_cost[row]))
        table[j, : len(rows)] = options[rows[::-1]]
    return table


@dataclass(frozen=True)
class Sizes:
    """A DC's options of one capacity are one size. The search tries it with the usual supplier."""

    count: Ints  # [j]
    size_of: Ints  # [j, n]
    option: Ints  # [j, size] the one that is usually cheapest


def sizes_of(options: Options) -> Sizes:
    capacity, given = options["capacity"], options["level_row"] >= 0
    last = given.copy()
    last[:, :-1] &= (capacity[:, :-1] != capacity[:, 1:]) | ~given[:, 1:]
    order = np.argsort(np.where(last, 0, 1 + given), axis=1, kind="stable")
    return Sizes(last.sum(axis=1), last.cumsum(axis=1) - last, order)


def _usual_cost(instance: Instance, allowed: Allowed) -> Floats:
    """Each option's cost when it is well filled with a cross-section of the customers."""
    given, customers = allowed.options, instance.customers
    demand, variance = customers.demand.sum(), customers.variance.sum()
    if instance.settings.capacity_rule == "throughput":
        share = 0.8 * given.capacity / (demand or 1.0)
    else:
        share = (
            0.5 * given.capacity / (safety_stock_of(instance, given, variance).mean() or 1.0)
        ) ** 2
    share = np.minimum(share, 1 / 3)
    stock = policy(instance, given, share * demand, share * variance)
    cost = total(yearly_for_load(instance, given, share * demand, stock))
    return np.where(stock.fits, cost + total(yearly_if_open(instance, given)), np.inf)


def _ample_capacity(instance: Instance, allowed: Allowed) -> Floats:
    """For each option, twice what its DC could ever use. More changes no cost and no rule."""
    count, customers = len(allowed.options.dc), instance.customers
    demand, variance = (np.full(count, of.sum()) for of in (customers.demand, customers.variance))
    vast = allowed.options._replace(capacity=np.full(count, VAST_STORAGE))
    most = np.zeros(len(instance.dcs))
    np.maximum.at(most, vast.dc, policy(instance, vast, demand, variance).capacity_used)
    return 2 * most[vast.dc] + 1
