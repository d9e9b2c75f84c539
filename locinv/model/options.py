"""An open DC takes one level and one supplier. That pair is its option, and fixes its figures."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.instance import Instance


class Options(NamedTuple):
    """Any number of them, at any DCs."""

    dc: Ints  # row in `Dcs`
    level: Ints  # row in `Levels`; -1 for none, which has no capacity and no fixed cost
    supplier: Ints  # row in `Suppliers`; 0 where the data has none
    capacity: Floats  # b
    fixed_cost: Floats  # f
    handling_cost: Floats  # e
    inbound_cost: Floats  # a
    shipment_cost: Floats  # g
    lead_time_days: Floats  # 365·l

    def take(self, rows: Ints | Bools) -> "Options":
        return Options._make(column[rows] for column in self)


def options_at(instance: Instance, dc: Ints, level: Ints, supplier: Ints) -> Options:
    """For rows of DCs, levels and suppliers, in arrays of one shape."""
    dcs, levels, supply = instance.dcs, instance.levels, instance.supply
    handling = np.zeros(dc.shape) if dcs.handling_cost is None else dcs.handling_cost[dc]
    if levels.handling_cost is not None:
        own = np.append(levels.handling_cost, np.nan)[level]
        handling = np.where(np.isnan(own), handling, own)
    return Options(
        dc,
        level,
        supplier,
        capacity=np.append(levels.capacity, 0.0)[level],
        fixed_cost=np.append(levels.fixed_cost, 0.0)[level],
        handling_cost=handling,
        inbound_cost=supply.inbound_cost[dc, supplier],
        shipment_cost=supply.shipment_cost[dc, supplier],
        lead_time_days=supply.lead_time_days[dc, supplier],
    )


def usable_suppliers(instance: Instance) -> Bools:
    """[DC, supplier] it has a lane to the DC, and is not switched off."""
    if instance.suppliers is None:
        return instance.supply.has_lane
    off = set(instance.constraints.suppliers_off)
    is_on: Bools = np.array([name not in off for name in instance.suppliers.ids])
    return instance.supply.has_lane & is_on
