"""An instance as files that read back identical."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from locinv.data.columns import MAY_HAVE_NO_LIMIT, NO_LIMIT, STANDARD_TABLES
from locinv.data.detect.coordinates import looks_like_degrees
from locinv.data.export.frames import to_frames
from locinv.data.export.spreadsheets import csv_bytes, workbook_bytes, zip_bytes
from locinv.model import Constraints, InputError, Instance


def write(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Save an instance as a workbook (`.xlsx`), a zip of CSV files (`.zip`) or a folder of them.

    The tables are the standard ones, per year, in days and in kilometres, and read back identical.

    >>> import locinv, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     locinv.write(locinv.sample("tiny"), folder)
    ...     locinv.read(folder).customers == locinv.sample("tiny").customers
    True
    """
    path, tables = Path(path), file_tables(instance)
    if path.suffix.lower() == ".xlsx":
        save(path, workbook_bytes(tables))
    elif path.suffix.lower() == ".zip":
        save(path, zip_bytes(tables))
    elif path.suffix.lower() in (".csv", ".xls", ".json"):
        raise InputError(
            f"An instance is saved as a folder, a .zip or an .xlsx, not as {path.name}."
        )
    else:
        save_folder(path, tables)
        for stale in set(STANDARD_TABLES) - tables.keys():  # it would be read with the others
            (path / f"{stale}.csv").unlink(missing_ok=True)


def file_tables(instance: Instance) -> dict[str, pd.DataFrame]:
    """The instance's tables as files spell them."""
    if instance.constraints != Constraints():
        raise InputError(
            "Tables cannot hold a scenario's pins and limits. Save the instance as it was before "
            "the scenario was applied, and the scenario in a file of its own."
        )
    tables = to_frames(instance)
    for column, table in MAY_HAVE_NO_LIMIT.items():
        if column in tables.get(table, ()) and np.isinf(tables[table][column]).any():
            cells = [NO_LIMIT if np.isinf(value) else value for value in tables[table][column]]
            tables[table][column] = pd.Series(cells, dtype=object)
    planes = {name: table[["x", "y"]] for name, table in tables.items() if "x" in table}
    if planes and looks_like_degrees(np.vstack(list(planes.values()))):
        for name in planes:  # or the reader would ask
            tables[name] = tables[name].rename(columns={"x": "x_km", "y": "y_km"})
    return tables


def save_folder(folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    for name, table in tables.items():
        save(folder / f"{name}.csv", csv_bytes(table))


def save(path: Path, content: bytes) -> None:
    """A file that is there already stays whole if the new one cannot be written."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file():
            _replace(path.resolve(), content)
        else:
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error


def _replace(path: Path, content: bytes) -> None:
    path.open("ab").close()  # a file that may not be written may not be replaced either
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
