"""An instance as bytes and back, bit for bit: a NumPy archive with one JSON entry, no pickle."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from locinv.data.limits import MAX_BYTES, check_size
from locinv.model import Constraints, Customers, Dcs, InputError, Instance, Lanes, Levels, Settings

VERSION = 1
_TABLES = {"customers": Customers, "dcs": Dcs, "levels": Levels, "lanes": Lanes}
_MOST_BYTES = 2 * MAX_BYTES  # five million lanes of five eight-byte columns fit
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, MemoryError, RuntimeError,
    LookupError, TypeError, ValueError, AttributeError,
)  # fmt: skip


def to_bytes(instance: Instance) -> bytes:
    arrays: dict[str, Any] = {}
    texts: dict[str, tuple[str, ...]] = {}
    for name in _TABLES:
        table = getattr(instance, name)
        for column in fields(table) if table is not None else ():
            if (values := getattr(table, column.name)) is not None:
                (texts if isinstance(values, tuple) else arrays)[f"{name}.{column.name}"] = values
    head = {
        "version": VERSION,
        "fingerprint": instance.fingerprint,
        "name": instance.name,
        "assumptions": instance.assumptions,
        "coordinates": instance.coordinates,
        "settings": asdict(instance.settings),
        "constraints": asdict(instance.constraints),
        "texts": texts,
    }
    packed = io.BytesIO()
    np.savez(packed, head=np.frombuffer(json.dumps(head).encode(), np.uint8), **arrays)
    return packed.getvalue()


def from_bytes(packed: bytes) -> Instance:
    """The instance that `to_bytes` packed. Anything else raises `InputError`."""
    try:
        return _unpack(packed)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("The saved data is damaged, or was not written by locinv.") from error


def _unpack(packed: bytes) -> Instance:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_BYTES:
            raise InputError("The saved data is larger than any instance within the limits.")
    with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
        columns = dict(arrays)
    head = json.loads(columns.pop("head").tobytes())
    if head["version"] > VERSION:
        raise InputError("The data was saved by a newer locinv. Upgrade to open it.")
    columns |= {key: tuple(values) for key, values in head["texts"].items()}
    given: dict[str, dict[str, Any]] = {}
    for key, values in columns.items():
        table, column = key.split(".")
        given.setdefault(table, {})[column] = values
    tables: dict[str, Any] = {name: _TABLES[name](**table) for name, table in given.items()}
    instance = Instance(
        **tables,
        settings=Settings(**head["settings"]),
        coordinates=head["coordinates"],
        constraints=Constraints(**head["constraints"]),
        name=str(head["name"]),
        assumptions=tuple(map(str, head["assumptions"])),
    )
    lanes = None if instance.lanes is None else len(instance.lanes)
    check_size(len(instance.customers), len(instance.dcs), lanes)
    if instance.fingerprint != head["fingerprint"]:
        raise ValueError("the contents differ from what was saved")
    return instance
