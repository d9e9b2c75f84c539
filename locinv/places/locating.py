"""Coordinates for a table of towns and postal codes, and a search for one place."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

import numpy as np

from locinv.model import InputError
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km
from locinv.places import postal
from locinv.places.areas import find_areas, find_country, full_name
from locinv.places.gazetteer import Entry, country_facts, towns
from locinv.places.inference import infer_country
from locinv.places.matching import MOST_ALTERNATIVES, WELL_KNOWN, Match, match_in, ranked, unmatched
from locinv.places.nearby import countries_around
from locinv.places.queries import Query, parse
from locinv.places.results import InferredCountry, Located, Place
from locinv.places.spelling import one_error_apart
from locinv.places.world import World
from locinv.places.worldwide import match_worldwide

Column = Sequence[str] | None
NEAR_KM = 500  # in a search, a town this far off counts half as much


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Matching makes many small tuples and no cycles. Scanning them took a quarter of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_cycle_collection()
def locate(
    city: Column = None,
    region: Column = None,
    postal_code: Column = None,
    country: Column = None,
    *,
    default_country: str | None = None,
) -> Located:
    """Find each row's place. `default_country` stands for the countries that are left empty.

    >>> found = locate(["Springfield", "Boston"], ["IL", ""], ["", "2134"], default_country="USA")
    >>> found.name
    ('Springfield, Illinois, US', '02134 Allston, Massachusetts, US')
    >>> found.method
    ('town and region', 'postal code with its leading zero restored')
    """
    columns = [city, region, postal_code, country]
    lengths = {len(column) for column in columns if column is not None}
    if len(lengths) != 1:
        raise ValueError("Give at least one column, and all of one length.")
    default = find_country(default_country) if default_country else None
    if default_country and not default:
        raise InputError(f"“{default_country}” is not a known country.")
    empty = [""] * lengths.pop()
    distinct: dict[tuple[str, ...], int] = {}
    cells = zip(*(empty if column is None else column for column in columns), strict=True)
    rows = [distinct.setdefault(row, len(distinct)) for row in cells]
    matches, inferred = _match_all([parse(*row) for row in distinct], default)

    places = [match.place for match in matches]
    location = [(place.lon, place.lat) if place else (np.nan, np.nan) for place in places]
    names = [full_name(place) if place else "" for place in places]
    countries = [place.country if place else "" for place in places]
    alternatives = [_places(match.alternatives) if match.alternatives else () for match in matches]
    return Located(
        location=np.array(location).reshape(-1, 2)[rows],
        method=tuple(matches[row].method for row in rows),
        name=tuple(names[row] for row in rows),
        country=tuple(countries[row] for row in rows),
        population=np.array([p.population if p else 0 for p in places], dtype=np.int64)[rows],
        doubt=tuple(matches[row].doubt for row in rows),
        alternatives=tuple(alternatives[row] for row in rows),
        countries_inferred=inferred,
    )


def _match_all(
    queries: list[Query], default: str | None
) -> tuple[list[Match], InferredCountry | None]:
    countries = [_country_of(query, default) for query in queries]
    longest = max((len(query.code) for query in queries), default=0)
    pairs = list(zip(queries, countries, strict=True))
    open_rows = [q for q, country in pairs if not country and (q.key or q.code or q.region)]
    world = World(open_rows)
    inferred = infer_country(world, set(filter(None, countries))) if open_rows else None

    matches = []
    for query, country in pairs:
        if not (query.key or query.code or query.region or (query.country and country)):
            match = unmatched(query)
        elif country:
            match = match_in(query, country, longest)
        else:
            assert inferred
            match = match_worldwide(world, query, inferred, longest)
        if query.country and not country:
            match = match.doubted(f"“{query.country}” is not a known country.")
        matches.append(match)
    return matches, inferred


def _country_of(query: Query, default: str | None) -> str | None:
    if query.country:
        return find_country(query.country)
    areas = find_areas(query.region)
    if default and default not in areas and len(query.region) > 2:  # "Paris, France"
        return find_country(query.region) or default
    return default


def search(text: str, near: Sequence[float] | Floats | None = None) -> list[Place]:
    """The places that a typed town or postal code may mean, the likeliest first.

    Those close to `near`, a (lon, lat), come earlier.

    >>> search("Paris")[0].name, search("Paris, TX")[0].name
    ('Paris, Île-de-France, FR', 'Paris, Texas, US')
    """
    query = parse(text, "", "", "")
    if not query.code and any(map(str.isdecimal, text)) and len(text.strip()) <= 8:
        query = query._replace(code=postal.tidy(text))  # a prefix, or a code in lower case
    if not (query.key or query.code):
        return []
    here = None if near is None else np.asarray(near, dtype=float)
    given = find_country(query.country)
    within = [given] if given else list(find_areas(query.region))
    found = _with_code(query, within) if query.code else []
    if not found and query.key:
        found = _with_name(query._replace(code=""), within, here)
    if here is not None and found:
        km = distance_km(np.array([(each.lon, each.lat) for each in found]), here, "geographic")
        nearness = 1 / (1 + (km / NEAR_KM) ** 4)
        found = ranked(
            e._replace(weight=e.weight * n) for e, n in zip(found, nearness, strict=True)
        )
    return list(_places(found))


def _with_code(query: Query, within: list[str]) -> list[Entry]:
    having = [c for c in postal.countries_with_codes() if postal.whole_readings(query.code, c)]
    matches = [match_in(query, country, len(query.code)) for country in within or having]
    matches = [match for match in matches if not match.doubt] or matches
    return [match.place for match in matches if match.place]


def _with_name(query: Query, within: list[str], here: Floats | None) -> list[Entry]:
    if not within:
        found = World([query]).named(query)
        if found:
            return ranked(found)
    around = [] if here is None else countries_around(here[None])
    matches = [match_in(query, country, 0) for country in within or around]
    matches = [match for match in matches if not match.doubt] or matches
    found = [e for m in matches if m.place for e in m.alternatives or [m.place]]
    return ranked(found) or ranked(_well_known_like(query.key, within or list(country_facts())))


def _well_known_like(key: str, countries: list[str]) -> list[Entry]:
    """Towns whose names start with the key, or are one typing error from it."""
    found = []
    for table in map(towns, countries):
        for row, (name, people) in enumerate(zip(table.keys, table.population, strict=True)):
            if people >= WELL_KNOWN and (name.startswith(key) or one_error_apart(key, name)):
                found.append(table.entry(row))
    return found


def _places(entries: Sequence[Entry]) -> tuple[Place, ...]:
    return tuple(dict.fromkeys(map(_place, entries[:MOST_ALTERNATIVES])))


@lru_cache(maxsize=20_000)
def _place(entry: Entry) -> Place:
    return Place(full_name(entry), entry.lon, entry.lat, entry.population)
