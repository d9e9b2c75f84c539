"""A priced design as tables."""

import numpy as np
import pandas as pd

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.service import has_promises
from locinv.model import Instance, Pricing

_ON_PROMISES = ("promised_days", "days_late", "delay_cost", "on_time_share")


def dc_table(instance: Instance, pricing: Pricing) -> pd.DataFrame:
    """A row for each open DC: its size, its stock policy and its costs.

    An unlimited capacity reads "no limit", and has no utilisation.
    """
    dcs, stock, rows = pricing.dcs, pricing.dcs.policy, pricing.dcs.open
    limited = np.isfinite(dcs.capacity)
    capacity = (
        dcs.capacity if limited.all() else np.where(limited, dcs.capacity.astype(object), NO_LIMIT)
    )
    figures = {
        "customers": np.bincount(pricing.customers.dc, minlength=len(instance.dcs)),
        "demand": dcs.demand,
        "capacity": capacity,
        "utilisation": np.where(limited, dcs.utilisation, np.nan),
        "order_quantity": np.where(np.isfinite(stock.order_quantity), stock.order_quantity, np.nan),
        "safety_stock": stock.safety_stock,
        "reorder_point": stock.reorder_point,
        "total_cost": dcs.costs.sum(axis=1),
        **{f"{name}_cost": dcs.costs[:, i] for i, name in enumerate(pricing.costs._fields)},
    }
    return pd.DataFrame(
        {
            "dc": [instance.dcs.ids[j] for j in rows],
            "level": [instance.levels.name[n] for n in dcs.level[rows]],
            **_suppliers(instance, pricing),
            **{name: column[rows] for name, column in figures.items()},
        }
    )


def _suppliers(instance: Instance, pricing: Pricing) -> dict[str, list[str]]:
    if instance.suppliers is None:
        return {}
    chosen = pricing.dcs.option.supplier[pricing.dcs.open]
    return {"supplier": [instance.suppliers.ids[i] for i in chosen]}


def customer_table(instance: Instance, pricing: Pricing) -> pd.DataFrame:
    """A row for each customer: who serves it, how late, and at what cost."""
    customers, served = instance.customers, pricing.customers
    promised, everyone = customers.promised_days, np.arange(len(customers))
    km = {"distance_km": instance.lane_km(served.dc, everyone)} if instance.has_distances else {}
    return pd.DataFrame(
        {
            "customer": customers.ids,
            "dc": [instance.dcs.ids[j] for j in served.dc],
            "demand": customers.demand,
            "transit_days": served.transit_days,
            "promised_days": np.where(np.isfinite(promised), promised, np.nan),
            "days_late": served.days_late,
            "outbound_cost": served.outbound_cost,
            "delay_cost": served.delay_cost,
            "cost_to_serve": served.cost_to_serve,
            **km,
        }
    )


def to_read(table: pd.DataFrame, instance: Instance) -> pd.DataFrame:
    """In miles where those are wanted, and without the columns on promises or limits that the data
    does not have. Files keep their columns and their kilometres."""
    units = instance.settings.units
    if "distance_km" in table:
        table = table.assign(distance_km=table["distance_km"] / units.km_per_length)
        table = table.rename(columns={"distance_km": f"distance_{units.length}"})
    idle = [] if has_promises(instance) else [*_ON_PROMISES]
    if "utilisation" in table and table["utilisation"].isna().all():
        idle.append("utilisation")
    return table.drop(columns=idle, errors="ignore")
