"""A table on its way to the standard form: named columns of text and of figures in the model's
units, which remember the cells that they came from."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa

from locinv.data.detect.match import Match, Selection
from locinv.data.formats.grid import Texts
from locinv.data.problems import Problem, Remedy
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.routes import Coordinates

AXES: dict[Coordinates, tuple[str, str]] = {"geographic": ("lon", "lat"), "plane": ("x", "y")}


@dataclass(eq=False)
class Table:
    name: str
    length: int
    match: Match | None = None  # None for a table that no file holds
    values: dict[str, Any] = field(default_factory=dict)  # NaN stands for a figure that is reported
    cells: dict[str, Selection] = field(default_factory=dict)
    source: str = ""  # what to call it, if no file holds it
    length_unit: str | None = None  # in which its distances, or its x and y, were given
    skipped_names: tuple[str, ...] = ()  # of the rows that the file marks as excluded

    def __len__(self) -> int:
        return self.length

    def __contains__(self, column: str) -> bool:
        return column in self.values

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def __setitem__(self, column: str, values: Any) -> None:
        self.values[column] = values

    @property
    def label(self) -> str:
        return self.match.sheet.label if self.match else self.source or f"the {self.name}"

    @property
    def coordinates(self) -> Coordinates | None:
        return next((kind for kind, axes in AXES.items() if all(a in self for a in axes)), None)

    @property
    def location(self) -> Floats:
        """A row of (lon, lat) or (x, y) for each row, or of NaN if it has neither."""
        if self.coordinates is None:
            return np.full((len(self), 2), np.nan)
        return np.column_stack([self[axis] for axis in AXES[self.coordinates]])

    @property
    def unplaced(self) -> Bools:
        return np.asarray(np.isnan(self.location).any(axis=1))

    def set_location(self, kind: Coordinates, location: Floats) -> None:
        self.values |= dict(zip(AXES[kind], np.array(location).T, strict=True))

    def texts(self, column: str) -> tuple[str, ...]:
        return tuple(self[column].cast(pa.string()).to_pylist())

    def take(self, which: Ints | Bools) -> "Table":
        rows = np.flatnonzero(which) if which.dtype == bool else which.astype(np.int64)
        values = {name: column.take(rows) for name, column in self.values.items()}
        cells = {name: selection.only(rows) for name, selection in self.cells.items()}
        return replace(self, length=len(rows), values=values, cells=cells)

    def leave_out(self, column: str, why: str) -> None:
        self.values.pop(column, None)
        if (selection := self.cells.pop(column, None)) is not None:
            selection.match.leave_out(column, why)

    def problem(self, message: str, fix: str, *remedies: Remedy) -> Problem:
        if self.match is None:
            return Problem(message, fix, remedies=remedies)
        return self.match.problem(message, fix, *remedies)


def periods_of(column: str) -> str:
    """The name of the column that says how many of a figure's periods make a year."""
    return f"{column} periods"


def shared_key(label: str) -> str:
    """The name of the column by which the sheet with this label is joined on."""
    return f"key for {label}"


def plain(text: Texts) -> Texts:
    return text.cast(pa.string())
