"""An instance as bytes and back, bit for bit: a NumPy archive with one JSON entry, no pickle."""

import io
import json
import lzma
import zipfile
import zlib
from dataclasses import is_dataclass
from typing import Any

import numpy as np

from locinv.data.limits import MAX_BYTES, check_size
from locinv.model import InputError, Instance
from locinv.model.stored import (
    NewerFormatError,
    added_fields,
    first_fields,
    from_plain,
    stored_fields,
    to_plain,
)
from locinv.model.tables import Table

# Format 2 is format 1 with added fields. A reader of format 1 would pass over some of those.
VERSION = 2
_MOST_BYTES = 2 * MAX_BYTES  # five million lanes of five eight-byte columns fit
# What reading a damaged archive, or JSON of another shape, can raise.
DAMAGE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, MemoryError, RuntimeError,
    ArithmeticError, LookupError, TypeError, ValueError, AttributeError,
)  # fmt: skip


def to_bytes(instance: Instance) -> bytes:
    head: dict[str, Any] = {"texts": {}}
    arrays: dict[str, Any] = {}
    for name, value in stored_fields(instance).items():
        if isinstance(value, Table):
            for column, values in to_plain(value).items():
                if values is not None:
                    place = arrays if isinstance(values, np.ndarray) else head["texts"]
                    place[f"{name}.{column}"] = values
        else:
            head[name] = to_plain(value)
    records = (instance, *filter(is_dataclass, first_fields(instance).values()))
    head["version"] = VERSION if any(map(added_fields, records)) else 1
    head["fingerprint"] = instance.fingerprint
    packed = io.BytesIO()
    np.savez(packed, head=np.frombuffer(json.dumps(head).encode(), np.uint8), **arrays)
    return packed.getvalue()


def from_bytes(packed: bytes) -> Instance:
    """The instance that `to_bytes` packed. Anything else raises `InputError`."""
    try:
        return _unpack(packed)
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError("The saved data is damaged, or was not written by locinv.") from error


def _unpack(packed: bytes) -> Instance:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_BYTES:
            raise InputError("The saved data is larger than any instance within the limits.")
    with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
        columns = dict(arrays)
    head = json.loads(columns.pop("head").tobytes())
    if (version := head.pop("version")) > VERSION:
        raise NewerFormatError(f"data in format {version}")
    fingerprint = head.pop("fingerprint")
    for key, values in (columns | head.pop("texts")).items():
        table, column = key.split(".")
        head.setdefault(table, {})[column] = values
    instance: Instance = from_plain(Instance, head)
    check_size(len(instance.customers), len(instance.dcs), len(instance.lanes or ()))
    if instance.fingerprint != fingerprint:
        raise ValueError("the contents differ from what was saved")
    return instance
