"""Finding new DCs for the customers of a lost one.

This is the location model again, in small, so the solver and its bound do the work. Each surviving
DC is held open at its level, with its own customers merged into one that only it can serve.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from locinv.analysis.stress.packing import pack
from locinv.analysis.stress.running import ShouldStop
from locinv.model import Customers, Dcs, Design, Instance, Lanes, Levels, Pricing, Result
from locinv.model.arrays import Ints
from locinv.solvers import solve

LEVEL = "present"


class Reassignment(NamedTuple):
    moved: dict[str, str]  # customer → DC; the others go unserved
    least_unserved: float  # a proven bound, in units a year
    could_save: float | None  # the most that another way of serving the same customers could
    proven: bool


def reassign(
    instance: Instance,
    pricing: Pricing,
    lost: int,
    seconds: float,
    seed: int,
    should_stop: ShouldStop,
) -> Reassignment:
    """First serve as much demand as possible, then serve those customers at the least cost.

    Two solves keep both bounds meaningful, where one large penalty would swamp the cost.
    """

    def improve(problem: Instance, start: Design, limit: float) -> tuple[Result, Design]:
        found = solve(problem, time_limit=limit, seed=seed, start=start, should_stop=should_stop)
        return found, found.design or start

    displaced = np.flatnonzero(pricing.customers.dc == lost)
    if len(displaced) == 0:
        return Reassignment({}, 0.0, 0.0, proven=True)
    everyone = _small_problem(instance, pricing, lost, displaced)
    dcs, lost_id = everyone.dcs.ids, instance.dcs.ids[lost]
    packed = [*(dcs[j] for j in pack(everyone, len(displaced), seed)), *dcs[:-1]]
    start = Design(
        dict(zip(everyone.customers.ids, packed, strict=True)), dict.fromkeys(dcs, LEVEL)
    )
    most, design = improve(_count_unserved(everyone, len(displaced)), start, seconds * 2 / 3)
    least_unserved, fullest = most.lower_bound or 0.0, most.status == "optimal"

    served = displaced[[design.assignment[str(k)] != lost_id for k in displaced]]
    if len(served) == 0:
        return Reassignment({}, least_unserved, 0.0, fullest)
    start = Design({k: j for k, j in design.assignment.items() if j != lost_id}, design.levels)
    remaining = max(seconds - most.seconds, seconds / 3)
    cheapest, design = improve(_small_problem(instance, pricing, lost, served), start, remaining)
    cost, bound = cheapest.total_cost, cheapest.lower_bound
    return Reassignment(
        moved={instance.customers.ids[k]: design.assignment[str(k)] for k in served},
        least_unserved=least_unserved,
        could_save=None if cost is None or bound is None else cost - bound,
        proven=fullest and cheapest.status == "optimal",
    )


def _small_problem(instance: Instance, pricing: Pricing, lost: int, displaced: Ints) -> Instance:
    """The displaced customers, named by their rows, and the open DCs. The lost one comes last.

    Its lanes are gone, and with them any pin to it. The other DCs' pins and levels hold anyway.
    """
    customers, dcs, routes, now = instance.customers, instance.dcs, instance.routes, pricing.dcs
    survivors = now.open[now.open != lost]
    rows, own = np.append(survivors, lost), np.arange(len(survivors))

    customer, dc = np.divmod(np.arange(len(displaced) * len(own)), max(len(own), 1))
    lane = routes.find(survivors[dc], displaced[customer])
    usable, longest = lane >= 0, instance.constraints.max_transit_days
    if longest is not None:
        usable &= routes.transit_days[lane] <= longest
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
            shipment_cost=dcs.shipment_cost[rows],
            inbound_cost=dcs.inbound_cost[rows],
            lead_time_days=dcs.lead_time_days[rows],
            status=tuple("open" for _ in rows),
        ),
        Levels(np.arange(len(rows)), (LEVEL,) * len(rows), now.capacity[rows], np.zeros(len(rows))),
        Lanes(
            dc=np.append(dc[usable], own),
            customer=np.append(customer[usable], len(displaced) + own),
            unit_cost=np.append(routes.unit_cost[lane[usable]], free),
            transit_days=np.append(routes.transit_days[lane[usable]], free),
        ),
        instance.settings,
    )


def _count_unserved(problem: Instance, displaced: int) -> Instance:
    """The same problem with one cost only: 1 for each unit that is left with the lost DC.

    They all fitted there before, so leaving them is always feasible.
    """
    routes, free = problem.routes, np.zeros(len(problem.dcs))
    lanes = Lanes(
        dc=np.append(routes.dc, np.full(displaced, len(problem.dcs) - 1)),
        customer=np.append(routes.customer, np.arange(displaced)),
        unit_cost=np.append(np.zeros(len(routes.dc)), np.ones(displaced)),
    )
    dcs = replace(
        problem.dcs, holding_cost=free, order_cost=free, shipment_cost=free, inbound_cost=free
    )
    return replace(problem, dcs=dcs, lanes=lanes)
