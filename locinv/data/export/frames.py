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
    """Each table by name. `promised_days` and `capacity` are infinite where there is no limit."""
    levels, settings = instance.levels, stored_fields(instance.settings)
    frames = {
        "customers": _customers(instance),
        "dcs": _dcs(instance),
        "levels": {
            "dc": pd.array(instance.dcs.ids, dtype="str").take(levels.dc),
            "level": levels.name,
            "capacity": levels.capacity,
            "fixed_cost": levels.fixed_cost,
        },
    }
    if instance.lanes is not None:
        frames["lanes"] = _lanes(instance, instance.lanes)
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
    if customers.current_dc is not None:
        columns["current_dc"] = customers.current_dc
    if customers.delivery_size is not None:
        columns["delivery_size"] = customers.delivery_size
    return columns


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
    return {
        "dc": dcs.ids,
        "holding_cost": dcs.holding_cost,
        "order_cost": dcs.order_cost,
        "shipment_cost": dcs.shipment_cost,
        "inbound_cost": dcs.inbound_cost,
        "lead_time_days": dcs.lead_time_days,
        **_location(instance, dcs.location),
        "status": dcs.status,
    }


def _lanes(instance: Instance, lanes: Lanes) -> dict[str, Any]:
    figures = {column.name: getattr(lanes, column.name) for column in LANE_FIGURES}
    return {
        "dc": pd.array(instance.dcs.ids, dtype="str").take(lanes.dc),
        "customer": pd.array(instance.customers.ids, dtype="str").take(lanes.customer),
        **{name: values for name, values in figures.items() if values is not None},
    }


def _location(instance: Instance, location: Floats | None) -> dict[str, Floats]:
    if location is None or instance.coordinates is None:
        return {}
    if instance.coordinates == "geographic":
        return {"lat": location[:, 1], "lon": location[:, 0]}
    return {"x": location[:, 0], "y": location[:, 1]}
