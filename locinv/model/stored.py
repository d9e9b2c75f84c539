"""The model's records as JSON values, in a form that lets them gain fields.

The fields of format 1 are always stored. A field added since is stored, and counts in a
fingerprint, only when it differs from its default. Older data therefore needs no migration and
keeps its fingerprint, provided that a new field has a default and that no default ever changes.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

from locinv.model.errors import InputError, builtin

# This is a record of the past: new fields are not added to it.
FORMAT_1 = {
    "Customers": ("ids", "demand", "variance", "promised_days", "location", "current_dc"),
    "Dcs": (
        "ids", "holding_cost", "order_cost", "shipment_cost", "inbound_cost", "lead_time_days",
        "status", "location",
    ),
    "Levels": ("dc", "name", "capacity", "fixed_cost"),
    "Lanes": ("dc", "customer", "unit_cost", "transit_days", "distance_km"),
    "Settings": (
        "delay_penalty", "z", "capacity_rule", "cost_per_unit_km", "km_per_day", "handling_days",
        "road_factor",
    ),
    "Constraints": ("pins", "held_levels", "min_dcs", "max_dcs", "max_transit_days"),
    "Instance": (
        "customers", "dcs", "levels", "lanes", "settings", "coordinates", "constraints", "name",
        "assumptions",
    ),
    "Design": ("assignment", "levels"),
    "Progress": ("seconds", "total_cost", "lower_bound", "round"),
    "Result": (
        "instance", "method", "design", "lower_bound", "seconds", "history", "infeasible_because",
        "notes",
    ),
}  # fmt: skip
_ROWS = ("Design", "Progress")  # format 1 lists their values without names


class NewerFormatError(InputError):
    """Stored work that this locinv could not open without losing a part of it."""

    def __str__(self) -> str:
        return f"This was saved by a newer locinv, and has {self.args[0]}. Upgrade to open it."


def first_fields(record: object) -> dict[str, Any]:
    """The record's values in the fields of format 1."""
    return {name: getattr(record, name) for name in FORMAT_1.get(type(record).__name__, ())}


def added_fields(record: Any) -> dict[str, Any]:
    """Its values in the other fields, where they are not the defaults."""
    first, added = first_fields(record), {}
    kind: Any = type(record)
    for name, default in _defaults(kind).items():
        value = getattr(record, name)
        if name not in first and (isinstance(value, np.ndarray) or value != default):
            added[name] = value
    return added


def stored_fields(record: object) -> dict[str, Any]:
    return first_fields(record) | added_fields(record)


def to_plain(value: Any) -> Any:
    """Dataclasses and named tuples as dicts, and other tuples as lists. Arrays stay as they are."""
    if _is_record(type(value)):
        if type(value).__name__ in _ROWS and not added_fields(value):
            return to_plain(tuple(first_fields(value).values()))
        return to_plain(stored_fields(value))
    if isinstance(value, Mapping):
        return {key: to_plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_plain(item) for item in value]
    return builtin(value)


def from_plain(kind: Any, value: Any) -> Any:
    """Undo `to_plain`, guided by a type annotation. What does not fit it raises `TypeError`.

    >>> from_plain(Mapping[str, tuple[float, ...] | None], {"a": [1.5, 2], "b": None})
    {'a': (1.5, 2), 'b': None}
    """
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return _from_any_of(inner, value)
    if origin is Literal:
        if value not in inner:
            raise NewerFormatError(f"the unknown value {value!r}")
        return value
    if _is_record(kind):
        return _record(kind, value)
    if origin in (tuple, list, Sequence) and isinstance(value, list):
        kinds = inner if origin is tuple and ... not in inner else inner[:1] * len(value)
        items = [from_plain(*pair) for pair in zip(kinds, value, strict=True)]
        return items if origin is list else tuple(items)
    if origin in (dict, Mapping) and isinstance(value, dict):
        return {from_plain(inner[0], k): from_plain(inner[1], v) for k, v in value.items()}
    # A whole number stays one in a field of floats, as fingerprints tell 2 from 2.0.
    if kind is Any or isinstance(value, int | float if kind is float else _class_of(kind)):
        return value
    raise TypeError(f"{type(value).__name__} does not fit {kind}")


def require_known(names: Iterable[str], known: Collection[str], where: str) -> None:
    if unknown := [name for name in names if name not in known]:
        raise NewerFormatError(f"{', '.join(map(repr, unknown))} in its {where}")


def _class_of(kind: Any) -> Any:
    """The class behind an annotation such as `Floats`, which is an alias of an alias."""
    kind = get_origin(kind) or kind
    return _class_of(kind.__value__) if hasattr(kind, "__value__") else kind


def _from_any_of(kinds: tuple[Any, ...], value: Any) -> Any:
    if value is None and NoneType in kinds:
        return None
    for kind in kinds:
        try:
            return from_plain(kind, value)
        except TypeError:
            continue
    raise TypeError(f"{type(value).__name__} fits none of {kinds}")


def _record(kind: Any, value: Any) -> Any:
    if isinstance(value, kind):
        return value
    if isinstance(value, list) and kind.__name__ in _ROWS:
        value = dict(zip(FORMAT_1[kind.__name__], value, strict=True))
    if not isinstance(value, dict):
        raise TypeError(f"{type(value).__name__} does not fit {kind}")
    require_known(value, _defaults(kind), kind.__name__.lower())
    return kind(**{name: from_plain(_types(kind)[name], item) for name, item in value.items()})


def _is_record(kind: Any) -> bool:
    return is_dataclass(kind) or hasattr(kind, "_field_defaults")


_types = cache(get_type_hints)


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    """For each field; `MISSING` where it has none."""
    if not is_dataclass(kind):
        return {name: kind._field_defaults.get(name, MISSING) for name in kind._fields}
    return {
        field.name: field.default if field.default_factory is MISSING else field.default_factory()
        for field in fields(kind)
    }
