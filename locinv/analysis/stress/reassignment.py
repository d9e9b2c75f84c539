"""Finding new DCs for the customers of a lost one.

This is the location model again, in small. Each surviving DC is held open at its level, with its
own customers merged into one that only it can serve. A customer that is left with the lost DC goes
unserved.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from locinv.analysis.stress.enumeration import best_packing
from locinv.analysis.stress.packing import pack
from locinv.analysis.stress.running import ShouldStop
from locinv.model import Customers, Dcs, Design, Instance, Lanes, Levels, Pricing
from locinv.model.arrays import Bools, Ints
from locinv.model.costs import per_unit_delivered, per_unit_handled, total
from locinv.solvers import solve

LEVEL = "present"


class Reassignment(NamedTuple):
    moved: dict[str, str]  # customer → DC; the others go unserved
    least_unserved: float  # a proven bound, in units a year
    could_save: float | None  # the most that the second solve can have missed
    proven: bool


def reassign(
    instance: Instance,
    pricing: Pricing,
    lost: int,
    seconds: float,
    seed: int,
    should_stop: ShouldStop,
) -> Reassignment:
    """Serve as much demand as possible, and that much at the least cost."""
    displaced = np.flatnonzero(pricing.customers.dc == lost)
    if len(displaced) == 0:
        return Reassignment({}, 0.0, 0.0, proven=True)
    problem = _small_problem(instance, pricing, lost, displaced)
    names, dcs = problem.customers.ids, problem.dcs.ids

    def design_of(placed: Ints) -> Design:
        served_by = [*(dcs[j] for j in placed), *dcs[:-1]]
        return Design(dict(zip(names, served_by, strict=True)), dict.fromkeys(dcs, LEVEL))

    def moves(design: Design) -> dict[str, str]:
        new_dc = {instance.customers.ids[k]: design.assignment[str(k)] for k in displaced}
        return {customer: dc for customer, dc in new_dc.items() if dc != dcs[-1]}

    def left(design: Design) -> Bools:
        return np.array([design.assignment[name] == dcs[-1] for name in names])

    packed = pack(problem, len(displaced), seed)
    design = design_of(packed)
    if left(design).any() and (best := best_packing(problem, packed)) is not None:
        design = design_of(best)
        unserved = float(problem.customers.demand[left(design)].sum())
        return Reassignment(moves(design), unserved, 0.0, proven=True)

    # Two solves keep both bounds meaningful, where one large penalty would swamp the cost.
    improve = partial(solve, seed=seed, should_stop=should_stop)
    fullest = improve(_count_unserved(problem), start=design, time_limit=seconds / 2)
    design, remaining = fullest.design or design, max(seconds - fullest.seconds, seconds / 2)
    cheapest = improve(_limit_unserved(problem, left(design)), start=design, time_limit=remaining)
    cost, bound = cheapest.total_cost, cheapest.lower_bound
    return Reassignment(
        moved=moves(cheapest.design or design),
        least_unserved=fullest.lower_bound or 0.0,
        could_save=None if cost is None or bound is None else cost - bound,
        proven=fullest.status == cheapest.status == "optimal",
    )


def _small_problem(instance: Instance, pricing: Pricing, lost: int, displaced: Ints) -> Instance:
    """The displaced customers, named by their rows, and the open DCs. The lost one comes last.

    Pins to the lost DC lapse. The other DCs' pins, levels and suppliers hold, as nothing of theirs
    moves. Service targets lapse, as serving demand at all comes first.
    """
    customers, dcs, now = instance.customers, instance.dcs, pricing.dcs
    survivors = now.open[now.open != lost]
    rows, own = np.append(survivors, lost), np.arange(len(survivors))

    customer, dc = np.divmod(np.arange(len(displaced) * len(rows)), len(rows))
    delivery = instance.delivery(rows[dc], displaced[customer])
    usable, transit_days = delivery.has_lane.copy(), delivery.transit_days
    promised_days = customers.promised_days[displaced[customer]]
    unit_cost = total(per_unit_delivered(instance, promised_days, delivery))
    if (longest := instance.constraints.max_transit_days) is not None:
        usable &= transit_days <= longest
    free = np.zeros(len(own))
    return Instance(
        Customers(
            ids=(*map(str, displaced), *(f"all of DC {j}" for j in survivors)),
            demand=np.append(customers.demand[displaced], now.demand[survivors]),
            variance=np.append(customers.variance[displaced], now.variance[survivors]),
            promised_days=np.append(customers.promised_days[displaced], free),
        ),
        Dcs(
            ids=tuple(dcs.ids[j] for j in rows),
            holding_cost=dcs.holding_cost[rows],
            order_cost=dcs.order_cost[rows],
            shipment_cost=now.option.shipment_cost[rows],
            inbound_cost=total(per_unit_handled(instance, now.option))[rows],
            lead_time_days=now.option.lead_time_days[rows],
            status=tuple("open" for _ in rows),
        ),
        Levels(np.arange(len(rows)), (LEVEL,) * len(rows), now.capacity[rows], np.zeros(len(rows))),
        Lanes(
            dc=np.append(dc[usable], own),
            customer=np.append(customer[usable], len(displaced) + own),
            unit_cost=np.append(unit_cost[usable], free),
            transit_days=np.append(transit_days[usable], free),
        ),
        replace(instance.settings, min_charge=0.0, delay_penalty=0.0),  # the lanes include both
        products=instance.products,
    )


def _count_unserved(problem: Instance) -> Instance:
    """The problem with one cost only: 1 for each unit that is left with the lost DC."""
    routes, free = problem.routes, np.zeros(len(problem.dcs))
    to_lost = routes.dc == len(problem.dcs) - 1
    dcs = replace(
        problem.dcs, holding_cost=free, order_cost=free, shipment_cost=free, inbound_cost=free
    )
    return replace(problem, dcs=dcs, lanes=Lanes(routes.dc, routes.customer, to_lost * 1.0))


def _limit_unserved(problem: Instance, unserved: Bools) -> Instance:
    """The problem in which no more demand is left with the lost DC than that of these customers.

    Only the throughput rule can say so by a capacity. Otherwise the rest lose their lane to it.
    """
    if problem.settings.capacity_rule == "throughput":
        capacity = np.append(problem.levels.capacity[:-1], problem.customers.demand[unserved].sum())
        return replace(problem, levels=replace(problem.levels, capacity=capacity))
    routes = problem.routes
    kept = (routes.dc < len(problem.dcs) - 1) | unserved[routes.customer]
    figures = routes.unit_cost[kept], routes.transit_days[kept]
    return replace(problem, lanes=Lanes(routes.dc[kept], routes.customer[kept], *figures))
