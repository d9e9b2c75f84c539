"""Tables to fill in: a small example that reads as it is, and a guide to the columns."""

import pandas as pd

from locinv.data.columns import EXTENSIONS, PLACE, SETTINGS, TABLES

_EXAMPLE = {
    "customers": {
        "customer": ["Lyon", "Nantes", "Lille"],
        "demand": [5200, 3100, 2400],
        "demand_std": [900, 650, 500],
        "promised_days": [1, 2, 1],
        "lat": [45.76, 47.22, 50.63],
        "lon": [4.84, -1.55, 3.06],
    },
    "dcs": {
        "dc": ["Orleans", "Dijon"],
        "holding_cost": [4.5, 4.0],
        "order_cost": [60, 60],
        "shipment_cost": [250, 300],
        "inbound_cost": [1.2, 1.5],
        "lead_time_days": [7, 9],
        "lat": [47.9, 47.32],
        "lon": [1.9, 5.04],
        "status": ["candidate", "candidate"],
    },
    "levels": {
        "dc": ["Orleans", "Orleans", "Dijon"],
        "level": ["small", "large", "small"],
        "capacity": [6000, 12000, 6000],
        "fixed_cost": [20000, 32000, 18000],
    },
    "settings": {
        "setting": ["delay_penalty", "service_level", "capacity_rule", "cost_per_unit_km",
                    "km_per_day", "handling_days", "road_factor"],
        "value": [2, 0.975, "throughput", 0.01, 600, 0.25, 1.25],
    },
}  # fmt: skip


def empty_table(name: str, axes: tuple[str, ...] = ("lat", "lon")) -> pd.DataFrame:
    """One of the optional tables. Until it has rows, it changes nothing."""
    columns = [c for c in TABLES[name] if c not in PLACE or c.name in axes]
    return pd.DataFrame(
        {c.name: pd.Series(dtype=float if c.kind == "number" else "str") for c in columns}
    )


def template() -> dict[str, pd.DataFrame]:
    described = TABLES | {"settings": SETTINGS}
    guide = [
        (table, column.name, column.required and table != "settings", column.label, column.help)
        for table, columns in described.items()
        for column in columns
        if table not in ("assumptions", "locations")
    ]
    return {
        **{name: pd.DataFrame(columns) for name, columns in _EXAMPLE.items()},
        **{name: empty_table(name) for name in EXTENSIONS},
        "guide": pd.DataFrame(
            [(t, name, "yes" if needed else "", *words) for t, name, needed, *words in guide],
            columns=["table", "column", "needed", "meaning", "details"],
        ),
    }
