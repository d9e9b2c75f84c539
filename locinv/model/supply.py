"""On what terms each DC can buy from each supplier, whichever way the data gives them."""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.model.routes import Coordinates, distance_km
from locinv.model.settings import Settings
from locinv.model.tables import Dcs, Inbound, Suppliers


class Supply(NamedTuple):
    """A row for each DC and a column for each supplier. A pair with no lane holds zeros."""

    has_lane: Bools
    inbound_cost: Floats  # a
    shipment_cost: Floats  # g
    lead_time_days: Floats  # 365·l

    def as_table(self) -> Inbound:
        dc, supplier = np.nonzero(self.has_lane)
        figures = self.inbound_cost, self.shipment_cost, self.lead_time_days
        return Inbound(supplier, dc, *(column[dc, supplier] for column in figures))


def from_one_supplier(dcs: Dcs) -> Supply:
    """The paper's supplier, which has no name."""
    figures = dcs.inbound_cost, dcs.shipment_cost, dcs.lead_time_days
    return Supply(np.ones((len(dcs), 1), np.bool_), *(column[:, None] for column in figures))


def from_table(inbound: Inbound, dc_count: int, supplier_count: int) -> Supply:
    has_lane, pairs = np.zeros((dc_count, supplier_count), np.bool_), (inbound.dc, inbound.supplier)
    cost, per_shipment, days = np.zeros((3, *has_lane.shape))
    has_lane[pairs], cost[pairs] = True, inbound.inbound_cost
    per_shipment[pairs], days[pairs] = inbound.shipment_cost, inbound.lead_time_days
    return Supply(has_lane, cost, per_shipment, days)


def from_distance(suppliers: Suppliers, dcs: Dcs, kind: Coordinates, settings: Settings) -> Supply:
    """Each DC keeps its own cost per shipment."""
    assert dcs.location is not None
    assert suppliers.location is not None
    assert suppliers.lead_time_days is not None
    km = distance_km(dcs.location[:, None], suppliers.location, kind) * settings.road_factor
    rate = settings.inbound_cost_per_unit_km
    return Supply(
        has_lane=np.ones(km.shape, np.bool_),
        inbound_cost=km * (settings.cost_per_unit_km if rate is None else rate),
        shipment_cost=np.broadcast_to(dcs.shipment_cost[:, None], km.shape),
        lead_time_days=suppliers.lead_time_days + km / settings.km_per_day,
    )
