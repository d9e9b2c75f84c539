"""Column names as a reader sees them."""

from locinv.charts.formats import Units

_HEADERS = {
    "dc": "DC",
    "dcs": "DCs",
    "open_dcs": "Open DCs",
    "on_time_share": "On time",
    "z": "z",
    "distance_km": "Distance (km)",
    "distance_mi": "Distance (mi)",
    "order_quantity": "Order size (Q)",
    "reorder_point": "Reorder point (R)",
    "total_cost": "Yearly cost",
}
_MONEY = ("cost_to_serve", "lower_bound", "yearly_saving")  # and every name that ends in _cost
_QUANTITIES = (
    "demand",
    "capacity",
    "order_quantity",
    "cycle_stock",
    "safety_stock",
    "reorder_point",
)


def header_of(column: str, units: Units | None = None) -> str:
    """A table's header for a column. Given `units`, it says what its figures are in.

    >>> header_of("days_late"), header_of("dc")
    ('Days late', 'DC')
    >>> [header_of(name, Units("EUR", "kg")) for name in ("fixed_cost", "order_quantity")]
    ['Fixed cost (€)', 'Order size (kg)']
    """
    words = column if " " in column else column.replace("_", " ")  # with spaces, it holds a name
    header = _HEADERS.get(column, words[:1].upper() + words[1:])
    if units is not None and is_money(column):
        return units.in_money(header)
    if units is not None and column in _QUANTITIES:
        return units.in_units(header.partition(" (")[0])
    return header


def is_money(column: str) -> bool:
    return column in _MONEY or column.endswith("_cost") or column.startswith("change from ")
