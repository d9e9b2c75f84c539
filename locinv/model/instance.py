"""A network to design."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from locinv.model import fingerprints, validity
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.errors import InputError, hold_builtins
from locinv.model.fingerprints import NOT_IN_FINGERPRINT
from locinv.model.mix import Mix, mix_of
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
from locinv.model.supply import Supply, from_distance, from_one_supplier, from_table
from locinv.model.tables import Customers, Dcs, Inbound, Lanes, Levels, Products, Rates, Suppliers
from locinv.model.targets import ServiceTarget, targets_from

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Constraints:
    """What a scenario asks of a design beyond the paper's model and the DCs' status."""

    pins: Mapping[str, str] = field(default_factory=dict)  # customer → the DC that must serve it
    held_levels: Mapping[str, str] = field(default_factory=dict)  # DC → the level it must open at
    min_dcs: int = 0
    max_dcs: int | None = None
    max_transit_days: float | None = None
    max_site_changes: int | None = None  # existing DCs closed, plus new ones opened
    changes_from: tuple[str, ...] = ()  # DCs that count as existing for that limit, if not those
    suppliers_off: tuple[str, ...] = ()
    service_targets: tuple[ServiceTarget, ...] = ()

    def __post_init__(self) -> None:
        hold_builtins(self)
        object.__setattr__(self, "service_targets", targets_from(self.service_targets))


@dataclass(frozen=True, repr=False)
class Instance:
    """Customers, candidate DCs and what it costs to connect them. It never changes.

    `locinv.read` makes one from files or DataFrames, and `Scenario.apply` makes a changed copy.
    Quantities and costs are per year, times in days and distances in km.

    Attributes:
        customers: `demand` (μ), `variance` (σ²) and `promised_days` (u), by `ids`.
        dcs: `holding_cost` (h), `order_cost` (p), `shipment_cost` (g), `inbound_cost` (a) and
            `lead_time_days` (365·l), by `ids`.
        levels: `capacity` (b) and `fixed_cost` (f) of each size (n) of each DC.
        lanes: `unit_cost` (c) and `transit_days` (t). None if they come from coordinates.
        settings: `delay_penalty` (s), `z`, `capacity_rule` and the rates by distance.
        assumptions: What was filled in or taken for granted on import.

    `suppliers`, `inbound`, `rates` and `products` extend the paper's model, and may be None.

    >>> import locinv
    >>> instance = locinv.sample("tiny")
    >>> instance.dcs.ids, float(instance.customers.demand.sum())
    (('North', 'South'), 5200.0)
    """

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

    def tables(self) -> "dict[str, pd.DataFrame]":
        """The standard tables by name, as `locinv.read` takes them. No limit is infinite."""
        from locinv.api.display import instance_tables

        return instance_tables(self)

    def check(self) -> None:
        """Raise `InputError` unless it can be priced and solved. Only the first call takes time."""
        if "checked" not in vars(self):
            validity.check(self)
            vars(self)["checked"] = True

    def delivery(self, dc: Ints, customer: Ints) -> Delivery:
        """The lanes between rows of DCs and of customers, which broadcast against each other.

        From coordinates they are worked out as asked for, as there may be too many to hold.
        """
        if self.lanes is not None:
            return self.routes.delivery(dc, customer)
        delivery = by_road(self.road_km(dc, customer), self.settings, self.rates)
        if not self.settings.min_charge:
            return delivery
        charged = np.maximum(delivery.unit_cost, self.min_unit_cost[customer])
        return delivery._replace(unit_cost=charged * delivery.has_lane)

    def road_km(self, dc: Ints, customer: Ints) -> Floats:
        """By the coordinates, whatever a lanes table says."""
        dcs, customers, kind = self._places()
        return distance_km(customers[customer], dcs[dc], kind) * self.settings.road_factor

    def lane_km(self, dc: Ints, customer: Ints) -> Floats:
        """By road: as a lanes table says, or else by the coordinates. See `has_distances`."""
        if self.lanes is None or (km := self.routes.distance_km) is None:
            return self.road_km(dc, customer)
        row = self.routes.find(dc, customer)
        return np.where(row >= 0, km[row], 0.0) if len(km) else np.zeros(row.shape)

    @property
    def has_places(self) -> bool:
        located = self.dcs.location is not None and self.customers.location is not None
        return located and self.coordinates is not None

    @property
    def has_distances(self) -> bool:
        return self.has_places or (self.lanes is not None and self.lanes.distance_km is not None)

    @property
    def lane_count(self) -> int:
        """From coordinates it counts every pair, even those beyond the last rate band."""
        return len(self.customers) * len(self.dcs) if self.lanes is None else len(self.lanes)

    @cached_property
    def routes(self) -> Routes:
        """Every lane, at 40 bytes each. Where some will do, ask `delivery`."""
        if self.lanes is not None:
            routes = complete(self.lanes, self.settings, self.rates)
        else:
            lanes = lanes_between(*self._places(), self.settings.road_factor)
            routes = replace(complete(lanes, self.settings, self.rates), distance_km=None)
        if not self.settings.min_charge:
            return routes
        charged = np.maximum(routes.unit_cost, self.min_unit_cost[routes.customer])
        return replace(routes, unit_cost=charged)

    @cached_property
    def min_unit_cost(self) -> Floats:
        """For each customer, the minimum charge of a delivery spread over its units."""
        size, nothing = self.customers.delivery_size, np.zeros(len(self.customers))
        if size is None:
            return nothing
        return np.divide(self.settings.min_charge, size, out=nothing, where=size > 0)

    @cached_property
    def supply(self) -> Supply:
        if self.suppliers is None:
            return from_one_supplier(self.dcs)
        if self.inbound is not None:
            return from_table(self.inbound, len(self.dcs), len(self.suppliers))
        return from_distance(self.suppliers, self.dcs, self._places()[2], self.settings)

    @cached_property
    def mix(self) -> Mix:
        return mix_of(self.products)

    @cached_property
    def existing(self) -> Bools:
        """For each DC: as its column says, or else whether some customer has it as `current_dc`."""
        if self.dcs.existing is not None:
            return self.dcs.existing
        in_use = set(self.customers.current_dc or ())
        return np.array([dc in in_use for dc in self.dcs.ids], dtype=np.bool_)

    def _places(self) -> tuple[Floats, Floats, Coordinates]:
        if self.coordinates is None or self.dcs.location is None or self.customers.location is None:
            raise InputError("Give a lanes table, or coordinates for both customers and DCs.")
        return self.dcs.location, self.customers.location, self.coordinates

    def changed(self, **parts: Any) -> "Instance":
        """A copy with other parts. The routes are large, so it shares them if they still hold."""
        other = replace(self, **parts)
        pairs = zip(self._route_inputs(), other._route_inputs(), strict=True)
        if "routes" in vars(self) and all(a is b or _same_number(a, b) for a, b in pairs):
            vars(other)["routes"] = self.routes
        return other

    def _route_inputs(self) -> tuple[object, ...]:
        customers, settings = self.customers, self.settings
        return (
            *(self.lanes, self.rates, self.coordinates, self.dcs.location, customers.location),
            *(customers.delivery_size, settings.min_charge, settings.cost_per_unit_km),
            *(settings.km_per_day, settings.handling_days, settings.road_factor),
        )

    @cached_property
    def fingerprint(self) -> str:
        """A digest of every field but those marked `NOT_IN_FINGERPRINT`."""
        return fingerprints.of_instance(self)

    def __hash__(self) -> int:
        return hash((self.customers, self.dcs))

    def _repr_html_(self) -> str:
        from locinv.api.display import instance_html

        return instance_html(self)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.customers)} customers, {len(self.dcs)} DCs>"


def _same_number(a: object, b: object) -> bool:
    return isinstance(a, int | float) and isinstance(b, int | float) and a == b


def require_instance(given: object) -> None:
    """Refuse anything but a valid instance."""
    if not isinstance(given, Instance):
        kind = type(given).__name__
        raise InputError(f"An Instance is needed, not a {kind}. locinv.read makes one.")
    given.check()
