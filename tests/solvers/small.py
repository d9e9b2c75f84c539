"""Small random networks with every edge case in the mix, and their optimum by enumeration."""

import itertools
import math
from dataclasses import replace

import numpy as np

from locinv.model import Customers, Dcs, Design, Instance, Lanes, Levels, Scenario, Settings, price


def small_network(seed, rule, constrained=False):
    rng = np.random.default_rng(seed)
    customers, dcs = int(rng.integers(1, 8)), int(rng.integers(1, 4))
    if seed % 3:
        customers, dcs = 7, 3

    def draw(low, high, count, zeros=0.15):
        return np.round(rng.uniform(low, high, count)) * (rng.random(count) > zeros)

    money = 10.0 ** rng.integers(-3, 5)
    demand = draw(10, 100, customers, zeros=0.1)
    level_dc = np.repeat(np.arange(dcs), rng.integers(1, 4, dcs))
    size = (demand.sum() + 1) / dcs * (1.0 if rule == "throughput" else 0.35)
    pairs = np.argwhere(rng.random((dcs, customers)) > rng.choice([0, 0.2]))
    instance = Instance(
        Customers(
            tuple(f"k{k}" for k in range(customers)),
            demand,
            draw(5, 40, customers) ** 2,
            draw(1, 6, customers),
        ),
        Dcs(
            tuple(f"j{j}" for j in range(dcs)),
            holding_cost=draw(1, 20, dcs) * money,
            order_cost=draw(5, 50, dcs, zeros=0.3) * money,
            shipment_cost=draw(5, 50, dcs, zeros=0.3) * money,
            inbound_cost=draw(1, 3, dcs) * money,
            lead_time_days=draw(5, 40, dcs),
            status=("candidate",) * dcs,
        ),
        Levels(  # a larger level may well cost less
            level_dc,
            tuple(f"n{n}" for n in range(len(level_dc))),
            np.round(size * rng.uniform(0.6, 2.2, len(level_dc))),
            draw(50, 600, len(level_dc), zeros=0.05) * money,
        ),
        Lanes(*pairs.T.copy(), draw(1, 6, len(pairs)) * money, draw(1, 8, len(pairs))),
        Settings(
            delay_penalty=money * rng.random(), z=rng.choice([0, 1.3, 2.3]), capacity_rule=rule
        ),
    )
    return _constraints(instance, rng).apply(instance) if constrained else instance


def with_prohibitive_costs(instance, seed):
    """Lanes, levels or lateness priced at 1e9 to 1e15, as planners do to forbid them."""
    rng = np.random.default_rng(seed)
    vast, lanes, levels = 10.0 ** rng.integers(9, 16), instance.lanes, instance.levels

    def some(costs, share):
        return np.where(rng.random(len(costs)) < share, vast, costs)

    if seed % 4 in (0, 3):
        lanes = replace(lanes, unit_cost=some(lanes.unit_cost, 0.3))
    if seed % 4 in (1, 3):
        levels = replace(levels, fixed_cost=some(levels.fixed_cost, 0.4))
    changes = {"delay_penalty": vast, "promised_days_shift": 3.0} if seed % 4 == 2 else {}
    return Scenario(**changes).apply(replace(instance, lanes=lanes, levels=levels))


def with_unlimited_levels(instance, seed):
    levels = instance.levels
    unlimited = np.random.default_rng(seed).random(len(levels)) < 0.5
    capacity = np.where(unlimited, math.inf, levels.capacity)
    return replace(instance, levels=replace(levels, capacity=capacity))


def _constraints(instance, rng):
    dcs, levels = [str(dc) for dc in rng.permutation(instance.dcs.ids)], instance.levels
    row = rng.integers(len(levels))
    changes = {
        "force_open": [dcs[0]],
        "force_closed": dcs[1:2],
        "held_levels": {instance.dcs.ids[levels.dc[row]]: levels.name[row]},
        "pins": {str(rng.choice(instance.customers.ids)): dcs[-1]},
        "min_dcs": int(rng.integers(2, 4)),
        "max_dcs": int(rng.integers(1, 3)),
        "max_transit_days": 6.0,
    }
    chosen = rng.choice(list(changes), rng.integers(1, 3), replace=False)
    return Scenario(capacity_scale=1.4, **{name: changes[name] for name in chosen})


def optimum(instance):
    """The least cost over all designs, or infinity. It shares no code with the solvers."""
    customers, dcs = len(instance.customers), len(instance.dcs)
    subsets = np.array(list(itertools.product([0, 1], repeat=customers)))[:, ::-1]
    served_by = np.array(list(itertools.product(range(dcs), repeat=customers)))
    subset_of = [(served_by == j) @ 2 ** np.arange(customers) for j in range(dcs)]
    choices = [_costs_by_level(instance, j, subsets) for j in range(dcs)]

    rules, least, best = instance.constraints, math.inf, None
    for levels in itertools.product(*choices):
        if rules.min_dcs <= dcs - levels.count(None) <= (rules.max_dcs or dcs):
            costs = sum(choices[j][level][subset_of[j]] for j, level in enumerate(levels))
            if costs.min() < least:
                least, best = costs.min(), (served_by[costs.argmin()], levels)
    if best is not None:
        ids = instance.dcs.ids
        design = Design(
            {k: ids[j] for k, j in zip(instance.customers.ids, best[0], strict=True)},
            {dc: level for dc, level in zip(ids, best[1], strict=True) if level},
        )
        priced = price(instance, design)
        assert priced.feasible
        assert math.isclose(priced.total_cost, least, rel_tol=1e-9)
    return least


def _costs_by_level(instance, j, subsets):
    """DC j's cost for each subset of the customers, at each level or closed (None)."""
    customers, dcs, routes = instance.customers, instance.dcs, instance.routes
    rules, settings, name = instance.constraints, instance.settings, dcs.ids[j]
    lane = np.full(len(customers), math.inf)
    for i in np.flatnonzero(routes.dc == j):
        k, days = routes.customer[i], routes.transit_days[i]
        if rules.pins.get(customers.ids[k], name) == name and days <= (
            rules.max_transit_days or days
        ):
            late = settings.delay_penalty * max(days - customers.promised_days[k], 0)
            lane[k] = (routes.unit_cost[i] + dcs.inbound_cost[j] + late) * customers.demand[k]
    lanes = np.where(subsets, lane, 0).sum(axis=1)
    loads = list(zip(subsets @ customers.demand, subsets @ customers.variance, strict=True))

    costs = {} if dcs.status[j] == "open" else {None: np.where(subsets.any(axis=1), math.inf, 0)}
    for row in np.flatnonzero(instance.levels.dc == j):
        level, capacity = instance.levels.name[row], instance.levels.capacity[row]
        if dcs.status[j] != "closed" and rules.held_levels.get(name, level) == level:
            stock = [_stock_cost(instance, j, capacity, *load) for load in loads]
            costs[level] = instance.levels.fixed_cost[row] + lanes + stock
    return costs


def _stock_cost(instance, j, capacity, demand, variance):
    dcs, storage = instance.dcs, instance.settings.capacity_rule == "storage"
    h, ordering = dcs.holding_cost[j], (dcs.order_cost[j] + dcs.shipment_cost[j]) * demand
    safety_stock = instance.settings.z * math.sqrt(dcs.lead_time_days[j] / 365 * variance)
    room = capacity - safety_stock if storage else math.inf
    if room < 0 or (room == 0 and demand) or (not storage and demand > capacity * (1 + 1e-9)):
        return math.inf
    quantity = min(math.sqrt(2 * ordering / h) if h else math.inf, room)
    working = ordering / quantity + (h * quantity / 2 if h else 0) if ordering else 0
    return working + h * safety_stock
