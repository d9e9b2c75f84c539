"""An instance's tables, held column by column. Quantities are per year, times in days."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from locinv.model import fingerprints
from locinv.model.arrays import Bools, Floats, Ints

Status = Literal["candidate", "open", "closed"]


@dataclass(frozen=True, eq=False)
class Table:
    """Read-only columns. Two tables are equal when their contents are."""

    def __post_init__(self) -> None:
        for column in fields(self):
            if isinstance(values := getattr(self, column.name), np.ndarray):
                values.setflags(write=False)

    def take(self, rows: Ints, **replaced: Any) -> Self:
        """These rows of every column, except the columns that are `replaced`."""
        taken: dict[str, Any] = {}
        for column in fields(self):
            values = getattr(self, column.name)
            if isinstance(values, np.ndarray):
                taken[column.name] = values[rows]
            elif isinstance(values, tuple):
                taken[column.name] = tuple(values[row] for row in rows.tolist())
        return replace(self, **taken | replaced)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprints.of_table(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


@dataclass(frozen=True, eq=False)
class Named(Table):
    """A table whose rows have identifiers."""

    ids: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def row(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.ids)}


@dataclass(frozen=True, eq=False)
class Customers(Named):
    demand: Floats  # μ
    variance: Floats  # σ²
    promised_days: Floats  # u; infinite where nothing is promised
    location: Floats | None = None  # a row each of (lon, lat) or (x, y)
    current_dc: tuple[str, ...] | None = None  # who serves each customer today
    delivery_size: Floats | None = None  # units in one delivery
    group: tuple[str, ...] | None = None  # such as a sales region; empty for a customer in none


@dataclass(frozen=True, eq=False)
class Dcs(Named):
    holding_cost: Floats  # h, per unit per year
    order_cost: Floats  # p, per order
    shipment_cost: Floats  # g, per shipment from the supplier
    inbound_cost: Floats  # a, per unit from the supplier
    lead_time_days: Floats  # 365·l
    status: tuple[Status, ...]
    location: Floats | None = None
    handling_cost: Floats | None = None  # e, per unit shipped
    existing: Bools | None = None  # None: those that `Customers.current_dc` names
    opening_cost: Floats | None = None  # one-off, to open a DC that does not exist
    closing_cost: Floats | None = None  # one-off, to close one that does


@dataclass(frozen=True, eq=False)
class Levels(Table):
    """The sizes at which DCs can open: a row for each DC and level."""

    dc: Ints  # row in `Dcs`
    name: tuple[str, ...]  # n
    capacity: Floats  # b; infinite where there is no limit
    fixed_cost: Floats  # f
    handling_cost: Floats | None = None  # e, in place of the DC's; NaN where the DC's holds

    def __len__(self) -> int:
        return len(self.dc)

    @cached_property
    def row(self) -> dict[tuple[int, str], int]:
        """The row of each (DC row, level name)."""
        return {key: row for row, key in enumerate(zip(self.dc.tolist(), self.name, strict=True))}


@dataclass(frozen=True, eq=False)
class Lanes(Table):
    """The usable DC–customer pairs, as the user gave them: with a cost, a length, or both."""

    dc: Ints  # row in `Dcs`
    customer: Ints  # row in `Customers`
    unit_cost: Floats | None = None  # c
    transit_days: Floats | None = None  # t
    distance_km: Floats | None = None  # by road; stands in for a missing cost or time

    def __len__(self) -> int:
        return len(self.dc)

    @cached_property
    def repeated_row(self) -> int | None:
        """One whose pair is listed more than once, if any is."""
        pairs = (self.customer.astype(np.int64) << 32) + self.dc
        ordered = np.sort(pairs)
        repeated = ordered[1:][ordered[1:] == ordered[:-1]]
        return int(np.argmax(pairs == repeated[0])) if len(repeated) else None


@dataclass(frozen=True, eq=False)
class Suppliers(Named):
    """Plants or ports, with no limit on what they send. Each open DC buys from one.

    With an `Inbound` table they need only their names, and a location only places them on the map.
    """

    lead_time_days: Floats | None = None  # from order to dispatch; the drive comes on top
    location: Floats | None = None


@dataclass(frozen=True, eq=False)
class Inbound(Table):
    """The usable supplier–DC pairs. Their three figures replace those of `Dcs`."""

    supplier: Ints  # row in `Suppliers`
    dc: Ints  # row in `Dcs`
    inbound_cost: Floats  # a
    shipment_cost: Floats  # g
    lead_time_days: Floats  # 365·l, from order to arrival

    def __len__(self) -> int:
        return len(self.dc)


@dataclass(frozen=True, eq=False)
class Rates(Table):
    """Distance bands, shortest first, for the lanes that have no cost of their own."""

    up_to_km: Floats  # by road, inclusive; there is no lane beyond the last, which may be infinite
    unit_cost: Floats  # c
    transit_days: Floats | None = None  # t; None: by `km_per_day` and `handling_days`

    def __len__(self) -> int:
        return len(self.up_to_km)


@dataclass(frozen=True, eq=False)
class Products(Named):
    """The mix that every customer buys. Shares count in proportion, whatever they add up to."""

    demand_share: Floats  # w
    variance_share: Floats | None = None  # v; None: as w
    holding_factor: Floats | None = None  # r, times the DC's holding cost; None: 1
