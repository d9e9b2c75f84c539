"""What is left to choose from once the DCs' status and a scenario's constraints are applied."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools
from locinv.model.instance import Instance


class Options(NamedTuple):
    levels: Bools  # for each row of `Levels`: may its DC open at it?
    routes: Bools  # for each row of `Routes`: may it be used?
    must_open: Bools  # for each DC


def options(instance: Instance) -> Options:
    dcs, levels, routes = instance.dcs, instance.levels, instance.routes
    rules = instance.constraints
    status = np.array(dcs.status)

    must_open = status == "open"
    must_open[[dcs.row[dc] for dc in (*rules.held_levels, *rules.pins.values())]] = True

    usable_levels = status[levels.dc] != "closed"
    for dc, name in rules.held_levels.items():
        usable_levels &= (levels.dc != dcs.row[dc]) | (np.array(levels.name) == name)
    can_open = np.bincount(levels.dc[usable_levels], minlength=len(dcs)) > 0

    pinned_to = np.full(len(instance.customers), -1)
    for customer, dc in rules.pins.items():
        pinned_to[instance.customers.row[customer]] = dcs.row[dc]
    pin = pinned_to[routes.customer]
    usable_routes = can_open[routes.dc] & ((pin < 0) | (pin == routes.dc))
    if rules.max_transit_days is not None:
        usable_routes &= routes.transit_days <= rules.max_transit_days
    return Options(usable_levels, usable_routes, must_open)
