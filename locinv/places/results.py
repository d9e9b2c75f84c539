"""What the package returns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints


class Place(NamedTuple):
    """A named point. On a plane, `lon` and `lat` are x and y."""

    name: str
    lon: float
    lat: float
    population: int = 0  # 0 where it is not known
    customer: int | None = None  # for a site proposed on a plane, the row of its customer


@dataclass(frozen=True)
class InferredCountry:
    """What the table as a whole says of the rows that give no country."""

    country: str | None  # the ISO code of the one taken, or None if no one country is clear
    evidence: str  # a sentence for the user
    candidates: tuple[str, ...]  # ISO codes, the likeliest first


@dataclass(frozen=True, eq=False)
class Located:
    """Where each row of a table is, and how that was found."""

    location: Floats  # (lon, lat), NaN where there is no match
    method: tuple[str, ...]
    name: tuple[str, ...]  # what the row was matched to
    country: tuple[str, ...]  # the ISO code of that place, or ""
    population: Ints  # of that place, 0 where it is not known, as for a postal code
    doubt: tuple[str, ...]  # why the user should look, or "". Every unmatched row has one
    alternatives: tuple[tuple[Place, ...], ...]  # likeliest first, the one taken included
    countries_inferred: InferredCountry | None  # None if no row needed it

    @property
    def matched(self) -> Bools:
        return np.asarray(~np.isnan(self.location[:, 0]))

    @property
    def sure(self) -> Bools:
        return np.array([not doubt for doubt in self.doubt], dtype=bool)


@dataclass(frozen=True, eq=False)
class Grouping:
    """Places merged into groups, each of which stands at its demand-weighted centre."""

    group: Ints  # for each row, a position in `names` and `centres`
    names: tuple[str, ...]
    centres: Floats
    mean_move_km: float  # from a place to its group's centre, weighted by demand
    greatest_move_km: float
