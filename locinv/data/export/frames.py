"""An instance as the tables that its files hold."""

from typing import Any

import numpy as np
import pandas as pd

from locinv.data.columns import LANE_FIGURES
from locinv.data.starter_values import opening
from locinv.model import Instance, Lanes
from locinv.model.arrays import Floats
from locinv.model.stored import stored_fields


def to_frames(instance: Instance) -> dict[str, pd.DataFrame]:
    """Each table by name. A promise, a capacity or a band with no limit is infinite."""
    levels, settings = instance.levels, stored_fields(instance.settings)
    frames = {
        "customers": _customers(instance),
        "dcs": _dcs(instance),
        "levels": {
            "dc": pd.array(instance.dcs.ids, dtype="str").take(levels.dc),
            "level": levels.name,
            "capacity": levels.capacity,
            "fixed_cost": levels.fixed_cost,
            **_given(levels, "handling_cost"),
        },
    }
    if instance.lanes is not None:
        frames["lanes"] = _lanes(instance, instance.lanes)
    frames |= _extensions(instance)
    frames["settings"] = {
        "setting": list(settings),
        "value": pd.Series(list(settings.values()), dtype=object),
    }
    if instance.assumptions:
        frames["assumptions"] = _assumptions(instance)
    return {name: pd.DataFrame(columns) for name, columns in frames.items()}


def _customers(instance: Instance) -> dict[str, Any]:
    customers = instance.customers
    columns: dict[str, Any] = {"customer": customers.ids, "demand": customers.demand}
    # Planners prefer the standard deviation, but only one that squares back exactly will do.
    std = np.sqrt(customers.variance)
    if np.array_equal(std**2, customers.variance):
        columns["demand_std"] = std
    else:
        columns["demand_variance"] = customers.variance
    if np.isfinite(customers.promised_days).any():
        columns["promised_days"] = customers.promised_days
    columns |= _location(instance, customers.location)
    return columns | _given(customers, "current_dc", "delivery_size", "group")


def _assumptions(instance: Instance) -> dict[str, Any]:
    """A starter value stands beside its sentence, so that it is still marked when read back."""
    notes, starters = instance.assumptions, instance.starter_values
    if not starters:
        return {"assumption": notes}
    names = [next((n for n in starters if note.startswith(opening(n))), None) for note in notes]
    values = [starters.get(name or "", np.nan) for name in names]
    return {"assumption": notes, "starter": names, "starter_value": values}


def _dcs(instance: Instance) -> dict[str, Any]:
    dcs = instance.dcs
    columns = {
        "dc": dcs.ids,
        "holding_cost": dcs.holding_cost,
        "order_cost": dcs.order_cost,
        "shipment_cost": dcs.shipment_cost,
        "inbound_cost": dcs.inbound_cost,
        "lead_time_days": dcs.lead_time_days,
        **_location(instance, dcs.location),
        "status": dcs.status,
        **_given(dcs, "handling_cost", "existing", "opening_cost", "closing_cost"),
    }
    if dcs.existing is not None:
        columns["existing"] = np.where(dcs.existing, "yes", "no")
    replaced = ["inbound_cost", "lead_time_days"] * (instance.suppliers is not None)
    replaced += ["shipment_cost"] * (instance.inbound is not None)
    return {name: v for name, v in columns.items() if name not in replaced or np.any(v)}


def _extensions(instance: Instance) -> dict[str, dict[str, Any]]:
    suppliers, inbound, tables = instance.suppliers, instance.inbound, {}
    if suppliers is not None:
        own = _given(suppliers, "lead_time_days") | _location(instance, suppliers.location)
        tables["suppliers"] = {"supplier": suppliers.ids, **own}
    if suppliers is not None and inbound is not None:
        tables["inbound"] = {
            "supplier": pd.array(suppliers.ids, dtype="str").take(inbound.supplier),
            "dc": pd.array(instance.dcs.ids, dtype="str").take(inbound.dc),
            **_given(inbound, "inbound_cost", "shipment_cost", "lead_time_days"),
        }
    if instance.rates is not None:
        tables["rates"] = _given(instance.rates, "up_to_km", "unit_cost", "transit_days")
    if (products := instance.products) is not None:
        figures = _given(products, "demand_share", "variance_share", "holding_factor")
        tables["products"] = {"product": products.ids, **figures}
    return tables


def _lanes(instance: Instance, lanes: Lanes) -> dict[str, Any]:
    return {
        "dc": pd.array(instance.dcs.ids, dtype="str").take(lanes.dc),
        "customer": pd.array(instance.customers.ids, dtype="str").take(lanes.customer),
        **_given(lanes, *(column.name for column in LANE_FIGURES)),
    }


def _given(table: object, *columns: str) -> dict[str, Any]:
    return {name: values for name in columns if (values := getattr(table, name)) is not None}


def _location(instance: Instance, location: Floats | None) -> dict[str, Floats]:
    if location is None or instance.coordinates is None:
        return {}
    if instance.coordinates == "geographic":
        return {"lat": location[:, 1], "lon": location[:, 0]}
    return {"x": location[:, 0], "y": location[:, 1]}
