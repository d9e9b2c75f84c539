"""The standard tables of one import, as far as they could be made."""

from dataclasses import dataclass

from locinv.data.detect.table import Table
from locinv.model.routes import Coordinates


@dataclass
class Network:
    customers: Table | None  # with yearly `demand` and `demand_variance`
    dcs: Table | None
    levels: Table | None
    lanes: Table | None  # its `dc` and `customer` are rows of those tables
    settings: Table  # of one row
    assumptions: Table | None
    has_lanes: bool  # some sheet gives them, even if it could not be used
    suppliers: Table | None = None
    inbound: Table | None = None
    rates: Table | None = None
    products: Table | None = None

    @property
    def inbound_by_distance(self) -> bool:
        return self.suppliers is not None and self.inbound is None

    @property
    def coordinates(self) -> Coordinates | None:
        """They count only if both tables have the same kind."""
        if self.customers is None or self.dcs is None:
            return None
        kind = self.customers.coordinates
        return kind if kind == self.dcs.coordinates else None
