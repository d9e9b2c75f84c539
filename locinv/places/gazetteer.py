"""The bundled towns and postal codes, read a country at a time. tools/gazetteer.py builds them.

The archive holds JSON: `countries`, `regions`, and for a country `US/towns`, `US/codes` and
`US/villages`. The last three are columns, with coordinates as steps of a thousandth of a degree.
"""

import json
from collections.abc import Iterator
from functools import cache, cached_property
from importlib.resources import files
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.places.spelling import SimilarKeys, name_key

DATA = files("locinv.places") / "data"
VILLAGE_POPULATION = 500  # stands in where the population is not known
ALIAS_WEIGHT = 0.3  # other names include former and rare ones, so a town's main name counts more


class Entry(NamedTuple):
    """A town, a village or the main place of a postal code."""

    name: str
    country: str
    region: int  # a position among the country's regions, or -1
    subregion: int
    lon: float
    lat: float
    population: int  # 0 where it is not known
    weight: float  # how likely this one is meant, among namesakes


class Table:
    """One country's entries of one kind, filed under keys."""

    def __init__(self, country: str, kind: str) -> None:
        self.country = country
        self._columns = read(f"{country}/{kind}")
        self.names: list[str] = self._columns.get("name", [])
        self.population: list[int] = self._columns.get("population") or [0] * len(self.names)
        self._region: list[int] = self._columns.get("region", [])
        self._subregion: list[int] = self._columns.get("subregion") or [-1] * len(self.names)
        steps = [self._columns.get("lon", []), self._columns.get("lat", [])]
        self.locations: Floats = np.cumsum(steps, axis=1).T / 1000
        self._lon, self._lat = self.locations.T.tolist()

    @cached_property
    def keys(self) -> list[str]:
        """Each row's postal code, or the key of its main name."""
        if "code" in self._columns:
            return list(self._columns["code"])
        if "key" in self._columns:
            stored = zip(self._columns["key"], self.names, strict=True)
            return [key or name.lower() for key, name in stored]
        return [name_key(name) for name in self.names]

    @cached_property
    def all_keys(self) -> list[str]:
        return self.keys + " ".join(self._columns.get("aliases", ())).split()

    @cached_property
    def rows(self) -> dict[str, tuple[int, ...]]:
        """The rows under each key, as ~row where the key is one of the row's other names."""
        rows: dict[str, tuple[int, ...]] = {}
        aliases = enumerate(self._columns.get("aliases", ()))
        owners = [~row for row, names in aliases if names for _ in range(names.count(" ") + 1)]
        for key, row in zip(self.all_keys, [*range(len(self.keys)), *owners], strict=True):
            rows[key] = (*rows[key], row) if key in rows else (row,)
        return rows

    @cached_property
    def similar(self) -> SimilarKeys:
        return SimilarKeys(self.rows)

    def named(self, key: str) -> list[Entry]:
        rows = () if key.isdecimal() else self.rows.get(key, ())  # some districts go by a number
        return [self.entry(row) if row >= 0 else self.entry(~row, ALIAS_WEIGHT) for row in rows]

    def entry(self, row: int, weight: float = 1) -> Entry:
        population = self.population[row]
        return Entry(
            self.names[row],
            self.country,
            self._region[row],
            self._subregion[row],
            self._lon[row],
            self._lat[row],
            population,
            weight * (population or VILLAGE_POPULATION),
        )

    def __iter__(self) -> Iterator[Entry]:
        return map(self.entry, range(len(self.names)))


@cache
def towns(country: str) -> Table:
    """Towns of 1,000 people or more, and the villages that share a name with one."""
    return Table(country, "towns")


@cache
def villages(country: str) -> Table:
    return Table(country, "villages")


@cache
def codes(country: str) -> Table:
    """Postal codes, in ascending order."""
    return Table(country, "codes")


@cache
def country_facts() -> dict[str, Any]:
    """By ISO code, the most populous country first."""
    return dict(sorted(read("countries").items(), key=lambda item: -item[1]["population"]))


def countries_with_towns(keys: set[str]) -> dict[str, list[str]]:
    """For each key that names a town somewhere, the countries where it does."""
    found: dict[str, list[str]] = {}
    for country in country_facts() if keys else ():
        for key in keys.intersection(towns(country).all_keys):
            found.setdefault(key, []).append(country)
    return found


def near_a_town(locations: Floats) -> Bools:
    """Whether each (lon, lat) lies in a one-degree square with a town of 15,000 people or more.

    >>> near_a_town(np.array([[2.35, 48.86], [-30.0, 40.0]])).tolist()
    [True, False]
    """
    on_earth = np.isfinite(locations).all(axis=1) & (np.abs(locations[:, 1]) < 90)
    lon, lat = np.floor(np.where(on_earth[:, None], locations, 0) % 360).astype(np.int64).T
    return np.asarray(on_earth & _town_squares()[(lat + 90) % 180, (lon + 180) % 360])


@cache
def _town_squares() -> Bools:
    """One bit for each square, row by row from 90° S, 180° W."""
    bits = np.frombuffer((DATA / "town_squares.bin").read_bytes(), np.uint8)
    return np.unpackbits(bits).reshape(180, 360).astype(bool)


def read(member: str) -> dict[str, Any]:
    """A member of the archive, or nothing where a country has no such table."""
    try:
        return dict(json.loads(_archive().read(f"{member}.json")))
    except KeyError:
        return {}


@cache
def _archive() -> ZipFile:
    return ZipFile(BytesIO((DATA / "gazetteer.zip").read_bytes()))
