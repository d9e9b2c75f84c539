"""Countries and their regions, by name or code."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from locinv.places.gazetteer import Entry, country_facts, read, towns
from locinv.places.geometry import centres, to_locations, to_points
from locinv.places.spelling import name_key

ABBREVIATES_REGIONS = {"US", "CA", "AU"}  # where a town is usually written as "Columbus, OH"


class Area(NamedTuple):
    """The regions of one country that go by one name. With none, it is the whole country."""

    country: str
    regions: frozenset[int] = frozenset()
    parents: frozenset[int] = frozenset()

    def holds(self, entry: Entry) -> bool:
        if not self.regions or entry.region in self.regions or entry.subregion in self.regions:
            return True
        return entry.subregion < 0 and entry.region in self.parents


def countries() -> dict[str, str]:
    """Every country's English name by its ISO code, in the order of the names."""
    names = {code: facts["name"] for code, facts in country_facts().items()}
    return dict(sorted(names.items(), key=lambda item: name_key(item[1])))


def country_name(code: str) -> str:
    return str(country_facts()[code]["name"])


@lru_cache(maxsize=20_000)
def find_country(text: str) -> str | None:
    """The two-letter ISO code of a country's name or code.

    >>> find_country("Deutschland"), find_country("U.S.A."), find_country("Atlantis")
    ('DE', 'US', None)
    """
    return _country_by_key().get(name_key(text))


@lru_cache(maxsize=20_000)
def find_areas(text: str) -> dict[str, Area]:
    """What the text names, by country: "CA" may be California, Cádiz or all of Canada."""
    areas = {}
    if country := find_country(text):
        areas[country] = Area(country)
    for country, numbers in _regions_by_key().get(name_key(text), {}).items():
        parents = {_regions()[country][number]["parent"] for number in numbers} - {-1}
        areas[country] = Area(country, frozenset(numbers), frozenset(parents))
    return areas


@cache
def centre_of(area: Area) -> Entry | None:
    """Where the area's townspeople live, on average."""
    inside = [town for town in towns(area.country) if area.holds(town)]
    if not inside:
        return None
    points = to_points(np.array([(town.lon, town.lat) for town in inside]), "geographic")
    people = np.array([town.population for town in inside], dtype=float)
    centre = centres(points, people, np.zeros(len(inside), dtype=np.int64))
    lon, lat = to_locations(centre, "geographic")[0].tolist()
    name = country_name(area.country)
    if area.regions:
        name = _regions()[area.country][min(area.regions)]["name"]
    return Entry(name, area.country, -1, -1, lon, lat, int(people.sum()), people.sum())


def full_name(entry: Entry) -> str:
    """Such as "Springfield, Illinois, US"."""
    region = _regions()[entry.country][entry.region]["name"] if entry.region >= 0 else entry.name
    if region == entry.name:
        return f"{entry.name}, {entry.country}"
    return f"{entry.name}, {region}, {entry.country}"


def short_name(entry: Entry) -> str:
    """Such as "Columbus, OH" or "Kassel"."""
    if entry.country in ABBREVIATES_REGIONS and entry.region >= 0:
        return f"{entry.name}, {_regions()[entry.country][entry.region]['short']}"
    return entry.name


@cache
def _country_by_key() -> dict[str, str]:
    # Later entries win: a country's own names over translations, and the larger country.
    return {
        key: code
        for kind in ("other_keys", "keys")
        for code, facts in reversed(country_facts().items())
        for key in facts[kind]
    }


@cache
def _regions() -> dict[str, Any]:
    return read("regions")


@cache
def _regions_by_key() -> dict[str, dict[str, list[int]]]:
    found: dict[str, dict[str, list[int]]] = {}
    for country in country_facts():
        for number, region in enumerate(_regions().get(country, ())):
            for key in region["keys"]:
                found.setdefault(key, {}).setdefault(country, []).append(number)
    return found
