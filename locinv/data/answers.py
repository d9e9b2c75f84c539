"""What the user can tell the reader when the files do not say."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from locinv.data.columns import COLUMNS, TABLES
from locinv.model import InputError
from locinv.model.errors import require_amount

MATRICES = {
    "cost-matrix": "unit_cost",
    "distance-matrix": "distance_km",
    "time-matrix": "transit_days",
}
ROLES = (*TABLES, "both", *MATRICES, "ignore")  # "both": each row is a customer and a candidate DC
PERIODS = {"year": 1, "quarter": 4, "month": 12, "week": 52, "day": 365}  # in a year
KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344}
CHOICES: dict[str, Collection[str]] = {
    "decimal": ("point", "comma"),
    "demand_per": PERIODS,
    "distance_unit": KILOMETRES,
    "matrix_rows": ("dcs", "customers"),
}
FILLABLE = tuple(
    name
    for name, column in COLUMNS.items()
    if column.kind == "number" and column.low >= 0 and name != "distance_km"
)


@dataclass(frozen=True)
class Answers:
    tables: Mapping[str, str] = field(default_factory=dict)  # file or sheet → one of ROLES
    # "table.column" or "file.column" → the header to read it from, or "" to go without
    columns: Mapping[str, str] = field(default_factory=dict)
    fill: Mapping[str, float] = field(default_factory=dict)  # a missing column or setting → value
    header_rows: Mapping[str, int] = field(default_factory=dict)  # file or sheet → row, from 1
    encoding: str | None = None  # of the text files that are not Unicode
    decimal: str | None = None  # the decimal mark, where the numbers do not show it
    demand_per: str | None = None
    distance_unit: str | None = None
    matrix_rows: str | None = None  # what the rows are, where the identifiers do not show it
    flip_longitude: bool = False  # degrees west are written as positive numbers
    swap_coordinates: bool = False  # latitude and longitude are in each other's column

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) is not None:
                _require_one_of(name, getattr(self, name), choices)
        for file, role in self.tables.items():
            _require_one_of(f"The table in {file}", role, ROLES)
        for key in self.columns:
            if key.rpartition(".")[2] not in COLUMNS or "." not in key:
                raise InputError(f"{key!r} should name a table's column, as customers.demand does.")
        for name, value in self.fill.items():
            _require_one_of("What is filled in", name, FILLABLE)
            require_amount(name, value)
            low, high = COLUMNS[name].low, COLUMNS[name].high
            if not low <= value <= high:
                raise InputError(f"{name} must be from {low:g} to {high:g}, not {value:g}.")
        if self.encoding is not None:
            try:
                b"text".decode(self.encoding, "replace")
            except (LookupError, ValueError):
                raise InputError(
                    f"{self.encoding!r} is not an encoding. Try one like cp1252 or shift_jis."
                ) from None


def _require_one_of(what: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}; not {value!r}.")
