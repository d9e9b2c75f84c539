"""A network to design."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from locinv.model import fingerprints
from locinv.model.arrays import Floats, Ints
from locinv.model.errors import InputError
from locinv.model.fingerprints import NOT_IN_FINGERPRINT
from locinv.model.routes import (
    Coordinates,
    Delivery,
    Routes,
    by_road,
    complete,
    distance_km,
    lanes_between,
)
from locinv.model.settings import Settings
from locinv.model.tables import Customers, Dcs, Inbound, Lanes, Levels, Products, Rates, Suppliers


@dataclass(frozen=True)
class Constraints:
    """What a scenario asks of a design beyond the paper's model and the DCs' status."""

    pins: Mapping[str, str] = field(default_factory=dict)  # customer → the DC that must serve it
    held_levels: Mapping[str, str] = field(default_factory=dict)  # DC → the level it must open at
    min_dcs: int = 0
    max_dcs: int | None = None
    max_transit_days: float | None = None


@dataclass(frozen=True, repr=False)
class Instance:
    """Customers, candidate DCs and what it costs to connect them. It never changes."""

    customers: Customers
    dcs: Dcs
    levels: Levels
    lanes: Lanes | None = None  # None: every pair is a lane, measured between its coordinates
    settings: Settings = field(default_factory=Settings)
    coordinates: Coordinates | None = None  # what the tables' locations are, if both have them
    constraints: Constraints = field(default_factory=Constraints)
    name: str = field(default="", compare=False, metadata=NOT_IN_FINGERPRINT)
    # What was filled in or taken for granted on import.
    assumptions: tuple[str, ...] = field(default=(), metadata=NOT_IN_FINGERPRINT)
    # The columns and settings that the files lacked, with the one value assumed for each.
    starter_values: Mapping[str, float] = field(default_factory=dict, metadata=NOT_IN_FINGERPRINT)
    suppliers: Suppliers | None = None  # None: one supplier, on the terms in `dcs`
    inbound: Inbound | None = None  # None: the suppliers' lanes are measured between coordinates
    rates: Rates | None = None  # None: a lane known by its length costs `cost_per_unit_km`
    products: Products | None = None  # None: one product

    def delivery(self, dc: Ints, customer: Ints) -> Delivery:
        """The lanes between rows of DCs and of customers, which broadcast against each other.

        From coordinates they are worked out as asked for, as there may be too many to hold.
        """
        if self.lanes is not None:
            return self.routes.delivery(dc, customer)
        return by_road(self.road_km(dc, customer), self.settings)

    def road_km(self, dc: Ints, customer: Ints) -> Floats:
        """By the coordinates, whatever a lanes table says."""
        dcs, customers, kind = self._places()
        return distance_km(customers[customer], dcs[dc], kind) * self.settings.road_factor

    @property
    def lane_count(self) -> int:
        return len(self.customers) * len(self.dcs) if self.lanes is None else len(self.lanes)

    @cached_property
    def routes(self) -> Routes:
        """Every lane, at 40 bytes each. Where some will do, ask `delivery`."""
        if self.lanes is not None:
            return complete(self.lanes, self.settings)
        return complete(lanes_between(*self._places(), self.settings.road_factor), self.settings)

    def _places(self) -> tuple[Floats, Floats, Coordinates]:
        if self.coordinates is None or self.dcs.location is None or self.customers.location is None:
            raise InputError("Give a lanes table, or coordinates for both customers and DCs.")
        return self.dcs.location, self.customers.location, self.coordinates

    def changed(self, **parts: Any) -> "Instance":
        """A copy with other parts that leave the lanes alone. The routes are large, and shared."""
        other = replace(self, **parts)
        if "routes" in vars(self):
            vars(other)["routes"] = self.routes
        return other

    @cached_property
    def fingerprint(self) -> str:
        """A digest of every field but those marked `NOT_IN_FINGERPRINT`."""
        return fingerprints.of_instance(self)

    def __hash__(self) -> int:
        return hash((self.customers, self.dcs))

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.customers)} customers, {len(self.dcs)} DCs>"
