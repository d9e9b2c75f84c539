"""What is left to choose from once the DCs' status and a scenario's constraints are applied."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.costs import per_unit_handled, total
from locinv.model.instance import Instance
from locinv.model.options import Options, options_at, usable_suppliers
from locinv.model.routes import Delivery


class Allowed(NamedTuple):
    levels: Bools  # for each row of `Levels`: may its DC open at it?
    options: Options  # each of those levels, with each supplier that its DC may use
    least_unit_cost: Floats  # for each DC, of a unit handled under any of its options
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
    instance.check()
    dcs, levels, rules = instance.dcs, instance.levels, instance.constraints
    status, names = np.array(dcs.status), np.array(levels.name)

    must_open = status == "open"
    must_open[[dcs.row[dc] for dc in (*rules.held_levels, *rules.pins.values())]] = True

    supplied = usable_suppliers(instance)[levels.dc]
    usable_levels = (status[levels.dc] != "closed") & supplied.any(axis=1)
    for dc, name in rules.held_levels.items():
        usable_levels &= (levels.dc != dcs.row[dc]) | (names == name)
    level, supplier = np.nonzero(usable_levels[:, None] & supplied)
    options = options_at(instance, levels.dc[level], level, supplier)
    can_open = np.bincount(options.dc, minlength=len(dcs)) > 0

    least = np.where(can_open, np.inf, 0.0)
    np.minimum.at(least, options.dc, total(per_unit_handled(instance, options)))

    pinned_to = np.full(len(instance.customers), -1)
    for customer, dc in rules.pins.items():
        pinned_to[instance.customers.row[customer]] = dcs.row[dc]
    return Allowed(
        usable_levels, options, least, can_open, must_open, pinned_to, rules.max_transit_days
    )
