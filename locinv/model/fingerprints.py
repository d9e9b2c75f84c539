"""Digests of the model's data. Stored work holds them, so they never change for the same data."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from locinv.model.stored import added_fields, first_fields, to_plain

# Metadata for a field of `Instance` that is stored, but has no bearing on any cost or rule.
NOT_IN_FINGERPRINT = {"fingerprint": False}


def of_table(table: object) -> str:
    digest = hashlib.sha256()
    for column in first_fields(table).values():
        digest.update(
            column.tobytes() if isinstance(column, np.ndarray) else ascii(column).encode()
        )
    digest.update(as_text(added_fields(table)).encode())
    return digest.hexdigest()


def of_instance(instance: Any) -> str:
    counted = {field.name for field in fields(instance) if field.metadata.get("fingerprint", True)}
    added = {name: value for name, value in added_fields(instance).items() if name in counted}
    tables = (instance.customers, instance.dcs, instance.levels, instance.lanes)
    parts = (
        ascii([table and table.fingerprint for table in tables]),
        _of_record(instance.settings),
        ascii(instance.coordinates),
        _of_record(instance.constraints),
    )
    return hashlib.sha256(f"({', '.join(parts)}){as_text(added)}".encode()).hexdigest()


def as_text(values: Mapping[str, Any]) -> str:
    """The same for the same values in any order, and empty for none."""
    return json.dumps(to_plain(values), sort_keys=True, default=_of_array) if values else ""


def _of_record(record: object) -> str:
    values = ", ".join(f"{name}={to_plain(v)!a}" for name, v in first_fields(record).items())
    return f"{type(record).__name__}({values}){as_text(added_fields(record))}"


def _of_array(array: Any) -> str:
    return f"{array.shape} {hashlib.sha256(array.tobytes()).hexdigest()}"
