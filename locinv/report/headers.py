"""Column names as a reader sees them."""

_HEADERS = {
    "dc": "DC",
    "dcs": "DCs",
    "open_dcs": "Open DCs",
    "on_time_share": "On time",
    "z": "z",
    "order_quantity": "Order size (Q)",
    "reorder_point": "Reorder point (R)",
    "total_cost": "Yearly cost",
}


def header_of(column: str) -> str:
    """A table's header for a column.

    >>> header_of("days_late"), header_of("dc")
    ('Days late', 'DC')
    """
    words = column if " " in column else column.replace("_", " ")  # with spaces, it holds a name
    return _HEADERS.get(column, words[:1].upper() + words[1:])
