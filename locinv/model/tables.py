"""An instance's tables, held column by column. Quantities are per year, times in days."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from locinv.model import fingerprints
from locinv.model.arrays import Floats, Ints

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


@dataclass(frozen=True, eq=False)
class Levels(Table):
    """The sizes at which DCs can open: a row for each DC and level."""

    dc: Ints  # row in `Dcs`
    name: tuple[str, ...]  # n
    capacity: Floats  # b; infinite where there is no limit
    fixed_cost: Floats  # f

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
