"""What it would cost to serve one customer from another open DC."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from locinv.analysis.comparison import Case
from locinv.model import price

_TRIED = 6  # of the DCs with the cheapest lanes; each takes a pricing of the whole design


class Move(NamedTuple):
    dc: str
    extra_cost: float  # a year, for the whole network, with all else left as it is
    transit_days: float
    fits: bool  # at the DC's present level


def next_best(case: Case, customer: str, count: int = 3) -> list[Move]:
    """The cheapest few moves of this customer alone, on lanes that the scenario allows."""
    instance, design, now = case.instance, case.design, case.pricing
    k = instance.customers.row[customer]
    others = now.dcs.open[now.dcs.open != now.customers.dc[k]]
    lanes = instance.delivery(others, np.full(len(others), k))
    late = lanes.days_late(instance.customers.promised_days[k])
    cost = lanes.unit_cost + instance.settings.delay_penalty * late
    longest, moves = instance.constraints.max_transit_days, []
    usable = lanes.has_lane & (lanes.transit_days <= (np.inf if longest is None else longest))
    for i in [i for i in np.argsort(cost) if usable[i]][:_TRIED]:
        dc = instance.dcs.ids[others[i]]
        moved = price(instance, replace(design, assignment={**design.assignment, customer: dc}))
        fits = bool(moved.dcs.policy.fits[others[i]])
        moves.append(
            Move(dc, moved.total_cost - now.total_cost, float(lanes.transit_days[i]), fits)
        )
    return sorted(moves, key=lambda move: move.extra_cost)[:count]
