"""Digests of the model's data. Stored work holds them, so they never change for the same data."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from locinv.model.stored import added_fields, first_fields, to_plain

# Metadata for a field of `Instance` or `Settings` that is stored, but bears on no cost or rule.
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
    tables = (instance.customers, instance.dcs, instance.levels, instance.lanes)
    parts = (
        ascii([table and table.fingerprint for table in tables]),
        _of_record(instance.settings),
        ascii(instance.coordinates),
        _of_record(instance.constraints),
    )
    return hashlib.sha256(f"({', '.join(parts)}){_added(instance)}".encode()).hexdigest()


def as_text(values: Mapping[str, Any]) -> str:
    """The same for the same values in any order, and empty for none."""
    return json.dumps(to_plain(values), sort_keys=True, default=_of_array) if values else ""


def _of_record(record: object) -> str:
    values = ", ".join(f"{name}={to_plain(v)!a}" for name, v in first_fields(record).items())
    return f"{type(record).__name__}({values}){_added(record)}"


def _added(record: Any) -> str:
    counted = {field.name for field in fields(record) if field.metadata.get("fingerprint", True)}
    return as_text({name: v for name, v in added_fields(record).items() if name in counted})


def _of_array(array: Any) -> str:
    return f"{array.shape} {hashlib.sha256(array.tobytes()).hexdigest()}"
