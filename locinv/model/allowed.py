"""What is left to choose from once the DCs' status and a scenario's constraints are applied."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Ints
from locinv.model.instance import Instance
from locinv.model.routes import Delivery


class Allowed(NamedTuple):
    levels: Bools  # for each row of `Levels`: may its DC open at it?
    can_open: Bools  # for each DC
    must_open: Bools  # for each DC
    pinned_to: Ints  # for each customer, a DC row or -1
    max_transit_days: float | None

    def lanes(self, dc: Ints, customer: Ints, delivery: Delivery) -> Bools:
        """May each of these deliveries be made?"""
        pin = self.pinned_to[customer]
        usable = delivery.has_lane & self.can_open[dc]
        if (pin >= 0).any():
            usable &= (pin < 0) | (pin == dc)
        if self.max_transit_days is not None:
            usable &= delivery.transit_days <= self.max_transit_days
        return usable


def allowed_in(instance: Instance) -> Allowed:
    dcs, levels, rules = instance.dcs, instance.levels, instance.constraints
    status, names = np.array(dcs.status), np.array(levels.name)

    must_open = status == "open"
    must_open[[dcs.row[dc] for dc in (*rules.held_levels, *rules.pins.values())]] = True

    usable_levels = status[levels.dc] != "closed"
    for dc, name in rules.held_levels.items():
        usable_levels &= (levels.dc != dcs.row[dc]) | (names == name)
    can_open = np.bincount(levels.dc[usable_levels], minlength=len(dcs)) > 0

    pinned_to = np.full(len(instance.customers), -1)
    for customer, dc in rules.pins.items():
        pinned_to[instance.customers.row[customer]] = dcs.row[dc]
    return Allowed(usable_levels, can_open, must_open, pinned_to, rules.max_transit_days)
