"""What any instance must be before it is priced or solved, however it was made.

The reader checks far more, and says where in a file a fault is. This is for those built in code.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any, get_args

import numpy as np

from locinv.model.arrays import Bools
from locinv.model.errors import InputError, require_amount, require_count
from locinv.model.routes import Coordinates
from locinv.model.tables import Named, Status, Table

if TYPE_CHECKING:
    from locinv.model.instance import Instance

# A column of numbers is finite and at least 0, unless it is listed here.
MAY_BE_INFINITE = ("customers.promised_days", "levels.capacity", "rates.up_to_km")
MAY_BE_NAN = ("levels.handling_cost", "customers.delivery_size")
TEXT = ("ids", "name", "status", "current_dc", "group")
ROWS_OF = {"dc": "dcs", "customer": "customers", "supplier": "suppliers"}


def check(instance: "Instance") -> None:
    """Raise `InputError` at the first fault."""
    if instance.coordinates not in (None, *get_args(Coordinates)):
        raise InputError(f"coordinates is 'geographic' or 'plane', not {instance.coordinates!r}.")
    if instance.inbound is not None and instance.suppliers is None:
        raise InputError("inbound needs suppliers, to name the rows of inbound.supplier.")
    for part in fields(instance):
        if isinstance(table := getattr(instance, part.name), Table):
            _check_table(instance, part.name, table)
    for name in ("customers", "dcs", "suppliers", "rates", "products"):
        if (table := getattr(instance, name)) is not None and len(table) == 0:
            raise InputError(f"{name} has no rows.")
    for status in set(instance.dcs.status) - set(get_args(Status)):
        raise InputError(f"dcs.status is candidate, open or closed, not {status!r}.")
    _check_pairs(instance)
    _check_freight(instance)
    _check_products(instance)
    _check_constraints(instance)


def _check_table(instance: "Instance", name: str, table: Any) -> None:
    first = fields(table)[0].name
    for column in fields(table):
        values, what = getattr(table, column.name), f"{name}.{column.name}"
        if values is None and column.default is None:
            continue
        _check_kind(what, column.name, values)
        if len(values) != len(table):
            raise InputError(
                f"{what} has {len(values):,} values, and {name}.{first} has {len(table):,}."
            )
        if column.name in TEXT or len(values) == 0:
            continue
        wrong, rule = _faults(instance, what, column.name, values)
        if wrong.any():
            row = int(np.argmax(wrong))
            where = table.ids[row] if isinstance(table, Named) else f"row {row}"
            raise InputError(f"{what} must be {rule}, but is {values[row]} for {where}.")
    if isinstance(table, Named) and len(table.row) < len(table):
        raise InputError(f"{name}.ids has {_repeated(table.ids)!r} more than once.")


def _check_kind(what: str, column: str, values: Any) -> None:
    if column in TEXT:
        if not isinstance(values, tuple | list | np.ndarray):
            raise InputError(f"{what} must be a tuple of texts, not {type(values).__name__}.")
        return
    kinds, wanted = ("iu", "whole numbers") if column in ROWS_OF else ("iuf", "numbers")
    if column == "existing":
        kinds, wanted = "b", "True or False"
    if not isinstance(values, np.ndarray) or values.dtype.kind not in kinds:
        raise InputError(f"{what} must be a NumPy array of {wanted}.")
    if values.ndim == 0 or values.shape[1:] != ((2,) if column == "location" else ()):
        each = "two values" if column == "location" else "one value"
        raise InputError(f"{what} must have {each} for each row, not the shape {values.shape}.")


def _faults(instance: "Instance", what: str, column: str, values: Any) -> tuple[Bools, str]:
    """The rows that are wrong, and what they must be."""
    if column in ROWS_OF:
        count = len(getattr(instance, ROWS_OF[column]))
        return (values < 0) | (values >= count), f"a row of {ROWS_OF[column]}, 0 to {count - 1}"
    if column == "location":
        wrong = ~np.isfinite(values).all(axis=1)
        if instance.coordinates != "geographic":
            return wrong, "finite"
        return wrong | (np.abs(values[:, 1]) > 90), "a longitude, then a latitude from -90 to 90"
    if what in MAY_BE_INFINITE:
        return ~(values >= 0), "0 or more"
    wrong = (values < 0) | np.isinf(values) if what in MAY_BE_NAN else ~_is_amount(values)
    return wrong, "finite, and 0 or more"


def _is_amount(values: Any) -> Bools:
    return np.asarray((values >= 0) & (values < np.inf))


def _repeated(items: Sequence[Any]) -> Any:
    return Counter(items).most_common(1)[0][0]


def _check_pairs(instance: "Instance") -> None:
    dcs, levels, inbound = instance.dcs.ids, instance.levels, instance.inbound
    if len(levels.row) < len(levels):
        j, name = _repeated(list(zip(levels.dc, levels.name, strict=True)))
        raise InputError(f"levels has level {name} of {dcs[j]} more than once.")
    if inbound is not None and instance.suppliers is not None:
        pairs = inbound.supplier * len(dcs) + inbound.dc
        if len(pairs) and (times := np.bincount(pairs)).max() > 1:
            supplier, j = divmod(int(times.argmax()), len(dcs))
            name = instance.suppliers.ids[supplier]
            raise InputError(f"inbound has the pair of {name} and {dcs[j]} more than once.")
    if (lanes := instance.lanes) is not None and (row := lanes.repeated_row) is not None:
        ends = f"{dcs[lanes.dc[row]]} to {instance.customers.ids[lanes.customer[row]]}"
        raise InputError(f"lanes has the lane from {ends} more than once.")


def _check_freight(instance: "Instance") -> None:
    customers, suppliers, rates = instance.customers, instance.suppliers, instance.rates
    if instance.lanes is None and not instance.has_places:
        raise InputError("Give a lanes table, or coordinates for both customers and DCs.")
    if suppliers is not None and instance.inbound is None:
        if suppliers.location is None or not instance.has_places:
            raise InputError("Give an inbound table, or coordinates for both suppliers and DCs.")
        if suppliers.lead_time_days is None:
            raise InputError("Without an inbound table, suppliers need lead_time_days.")
    if rates is not None and not (rates.up_to_km[1:] > rates.up_to_km[:-1]).all():
        raise InputError("rates.up_to_km must rise from each band to the next.")
    if instance.settings.min_charge > 0:
        if customers.delivery_size is None:
            raise InputError("min_charge is for each delivery, so customers need a delivery_size.")
        for k in np.flatnonzero(~(customers.delivery_size > 0) & (customers.demand > 0)):
            raise InputError(
                f"With a min_charge, {customers.ids[k]} needs a delivery_size above 0."
            )


def _check_products(instance: "Instance") -> None:
    for name in ("demand_share", "variance_share"):
        if (shares := getattr(instance.products, name, None)) is not None and not shares.any():
            raise InputError(f"products.{name} must be above 0 for some product.")


def _check_constraints(instance: "Instance") -> None:
    rules, suppliers = instance.constraints, instance.suppliers
    require_count("min_dcs", rules.min_dcs, least=0)
    for name, least in (("max_dcs", 1), ("max_site_changes", 0)):
        if getattr(rules, name) is not None:
            require_count(name, getattr(rules, name), least)
    if rules.max_transit_days is not None:
        require_amount("max_transit_days", rules.max_transit_days)
    unknown = {
        "customer": rules.pins.keys() - instance.customers.row.keys(),
        "DC": {*rules.pins.values(), *rules.held_levels, *rules.changes_from}
        - instance.dcs.row.keys(),
        "supplier": set(rules.suppliers_off) - set(suppliers.ids if suppliers else ()),
    }
    for what, names in unknown.items():
        if names:
            raise InputError(f"The constraints name {what} {min(names)}, which is not in the data.")
    for target in rules.service_targets:
        if target.within_km is not None and not instance.has_distances:
            raise InputError(
                f"The target of {target} needs distances. Give the lanes a distance_km, or the "
                "customers and DCs coordinates."
            )
