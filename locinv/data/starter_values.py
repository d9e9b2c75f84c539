"""Starter values in an instance: the figures that the files lacked, each one value for all rows."""

from collections.abc import Collection
from dataclasses import fields, replace

import numpy as np

from locinv.data.columns import COLUMNS
from locinv.model import InputError, Instance
from locinv.model.arrays import Floats
from locinv.model.errors import require_amount

STARTER_NAMES = (
    "demand", "demand_cv", "holding_cost", "order_cost", "shipment_cost", "inbound_cost",
    "lead_time_days", "fixed_cost", "cost_per_unit_km", "km_per_day", "handling_days",
    "road_factor", "inbound_cost_per_unit_km",
)  # fmt: skip


def sentence(name: str, value: float, reason: str) -> str:
    """A starter value as the list of assumptions has it."""
    return f"{opening(name)}{value:,.10g}, {reason}."


def with_starter_value(instance: Instance, name: str, value: float) -> Instance:
    """The instance with another figure in place of one of its starter values."""
    if name not in instance.starter_values:
        raise InputError(f"{name} is not a starter value of this data.")
    column = COLUMNS[name]
    require_amount(column.label, value)
    if value > column.high:
        raise InputError(f"{column.label} must be at most {column.high:g}, not {value:g}.")
    customers = instance.customers
    if name == "demand_cv":
        changes = {"customers": replace(customers, variance=(value * customers.demand) ** 2)}
    elif name == "demand":
        growth = value / customers.demand[0] if customers.demand[0] else 1.0
        variance = customers.variance * (growth**2 if "demand_cv" in instance.starter_values else 1)
        demand = np.full(len(customers), float(value))
        changes = {"customers": replace(customers, demand=demand, variance=variance)}
    else:
        part = _part_with(instance, name)
        old = getattr(getattr(instance, part), name)
        new = np.full(len(old), float(value)) if isinstance(old, np.ndarray) else float(value)
        changes = {part: replace(getattr(instance, part), **{name: new})}
    typed = sentence(name, value, "as typed")
    return replace(
        instance,
        **changes,  # type: ignore[arg-type]
        starter_values={**instance.starter_values, name: float(value)},
        assumptions=tuple(
            typed if note.startswith(opening(name)) else note for note in instance.assumptions
        ),
    )


def still_assumed(instance: Instance) -> Instance:
    """Without the marks of starter values that the user has since replaced with real figures."""
    replaced = [
        name
        for name, value in instance.starter_values.items()
        if not np.allclose(_figures(instance, name), value, rtol=1e-9, atol=0)
    ]
    return confirmed(instance, replaced)


def confirmed(instance: Instance, names: Collection[str]) -> Instance:
    """With these starter values taken as real figures, and so no longer marked."""
    return instance.changed(
        starter_values={n: v for n, v in instance.starter_values.items() if n not in names},
        assumptions=_without(instance.assumptions, names),
    )


def other_assumptions(instance: Instance) -> tuple[str, ...]:
    """Those that are not about a starter value."""
    return _without(instance.assumptions, instance.starter_values)


def reason_for(instance: Instance, name: str) -> str:
    """Why a starter value is what it is, as `sentence` was told."""
    note = next((note for note in instance.assumptions if note.startswith(opening(name))), "")
    return note.removeprefix(opening(name)).partition(", ")[2].removesuffix(".")


def opening(name: str) -> str:
    return f"Starter value: {COLUMNS[name].label} is "


def _without(notes: tuple[str, ...], names: Collection[str]) -> tuple[str, ...]:
    return tuple(note for note in notes if not note.startswith((*map(opening, names),)))


def _part_with(instance: Instance, name: str) -> str:
    """An inbound table's figures replace the suppliers', and those replace the DCs'."""
    for part in ("customers", "inbound", "suppliers", "dcs", "levels", "settings"):
        if (held := getattr(instance, part)) is not None and name in (f.name for f in fields(held)):
            return part
    raise InputError(f"{name} is not a figure of this data.")


def _figures(instance: Instance, name: str) -> Floats:
    if name == "demand_cv":
        customers = instance.customers
        buying = customers.demand > 0
        return np.sqrt(customers.variance[buying]) / customers.demand[buying]
    return np.asarray(getattr(getattr(instance, _part_with(instance, name)), name), np.float64)
