"""What the user can tell the reader when the files do not say."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from locinv.data.columns import COLUMNS, NO_LIMIT, SETTINGS, TABLES
from locinv.model import InputError
from locinv.model.errors import require_amount, require_count

# A role of a sheet → the column that its cells hold.
MATRICES = {
    "cost-matrix": "unit_cost",
    "added-cost-matrix": "unit_cost",  # on top of another sheet's
    "distance-matrix": "distance_km",
    "time-matrix": "transit_days",
}
BY_LEVEL = {"capacity-by-level": "capacity", "fixed-cost-by-level": "fixed_cost"}
# "both": each row is a customer and a candidate DC.
ROLES = (*TABLES, "both", *MATRICES, *BY_LEVEL, "ignore")
PERIODS = {"year": 1, "quarter": 4, "month": 12, "week": 52, "day": 365}  # in a year
KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344}
CHOICES: dict[str, Mapping[str, str]] = {  # an answer → its values, each in words
    "decimal": {"point": "1234 (decimal point)", "comma": "Just over 1 (decimal comma)"},
    "demand_per": {period: period.capitalize() for period in PERIODS},
    "distance_unit": {"km": "Kilometres", "m": "Metres", "mi": "Miles"},
    "matrix_rows": {"dcs": "DCs", "customers": "Customers"},
    "xy_unit": {"degrees": "Degrees", "km": "Kilometres"},
    "dates": {"day-first": "Day first", "month-first": "Month first"},
    "repeated_rows": {"sum": "Add them up", "average": "Average them"},
}
FILLABLE = tuple(
    dict.fromkeys(
        column.name
        for table in (*(TABLES[name] for name in ("customers", "dcs", "lanes")), SETTINGS)
        for column in table
        if column.kind == "number"
        and column.name not in ("lat", "lon", "x", "y", "distance_km", "value")
    )
)


@dataclass(frozen=True)
class Answers:
    tables: Mapping[str, str] = field(default_factory=dict)  # file or sheet → one of ROLES
    # "table.column" or "file.column" → the header to read it from, or "" to go without
    columns: Mapping[str, str] = field(default_factory=dict)
    # A missing column or setting → its value. A capacity may be "none".
    fill: Mapping[str, float] = field(default_factory=dict)
    header_rows: Mapping[str, int] = field(default_factory=dict)  # file or sheet → row, from 1
    encoding: str | None = None  # of the text files that are not Unicode
    decimal: str | None = None  # the decimal mark, where the numbers do not show it
    demand_per: str | None = None
    distance_unit: str | None = None
    matrix_rows: str | None = None  # what the rows are, where the identifiers do not show it
    flip_longitude: bool = False  # degrees west are written as positive numbers
    swap_coordinates: bool = False  # latitude and longitude are in each other's column
    multiply: Mapping[str, float] = field(default_factory=dict)  # column → a further factor
    units_per_load: float | None = None  # for freight given per truck or container
    xy_unit: str | None = None
    dates: str | None = None
    repeated_rows: str | None = None  # what to do with a customer's several rows
    only: Mapping[str, str] = field(default_factory=dict)  # header → the value of the rows to read
    # A place as the files have it → a town, a postal code or "latitude, longitude" to use instead.
    places: Mapping[str, str] = field(default_factory=dict)
    country: str | None = None  # of the places that name none
    use_names: bool = False  # in place of codes that no other table refers to
    skip_incomplete: bool = False  # leave out what has no date, quantity or known place
    group_nearby: int | None = None  # group the customers into this many
    group_postal: int | None = None  # or by this many characters of their postal codes
    candidates: int | None = None  # add up to this many sites among the customers
    assume: bool = False  # fill what is missing with starter values
    leave_out: bool = False  # or go without it: no such cost, no variability, no capacity limit

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) is not None:
                _require_one_of(name, getattr(self, name), choices)
        for file, role in self.tables.items():
            _require_one_of(f"The table in {file}", role, ROLES)
        for key in self.columns:
            if key.rpartition(".")[2] not in COLUMNS or "." not in key:
                raise InputError(f"{key!r} should name a table's column, as customers.demand does.")
        object.__setattr__(self, "fill", {n: _filling(n, v) for n, v in self.fill.items()})
        for name, factor in self.multiply.items():
            figures = [column.name for column in COLUMNS.values() if column.kind == "number"]
            _require_one_of("What is multiplied", name, figures)
            require_amount(f"The factor for {name}", factor, positive=True)
        if self.units_per_load is not None:
            require_amount("units_per_load", self.units_per_load, positive=True)
        for name, least in (("group_nearby", 1), ("group_postal", 1), ("candidates", 0)):
            if getattr(self, name) is not None:
                require_count(name, getattr(self, name), least)
        for one, other in (("group_nearby", "group_postal"), ("assume", "leave_out")):
            if getattr(self, one) and getattr(self, other):
                raise InputError(f"Give {one} or {other}, not both.")
        if self.encoding is not None:
            try:
                b"text".decode(self.encoding, "replace")
            except (LookupError, ValueError):
                raise InputError(
                    f"{self.encoding!r} is not an encoding. Try one like cp1252 or shift_jis."
                ) from None


def _filling(name: str, value: object) -> float:
    _require_one_of("What is filled in", name, FILLABLE)
    if name == "capacity" and value in (NO_LIMIT, math.inf):
        return math.inf
    require_amount(name, value)
    figure, low, high = float(str(value)), max(COLUMNS[name].low, 0), COLUMNS[name].high
    if not low <= figure <= high:
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {figure:g}.")
    return figure


def _require_one_of(what: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}; not {value!r}.")
