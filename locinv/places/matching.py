"""One row matched within one country."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from locinv.places import postal
from locinv.places.areas import Area, centre_of, country_name, find_areas, full_name
from locinv.places.gazetteer import Entry, towns, villages
from locinv.places.queries import Query
from locinv.places.spelling import name_key, partial_keys

NOT_FOUND = "not found"
BY_FAR = 20  # a town this many times the size of its namesakes is taken without a doubt
SAME_PLACE_KM = 10  # namesakes this close are one place, such as a town and its old centre
WELL_KNOWN = 15_000  # people
MOST_ALTERNATIVES = 10
KM_PER_DEGREE = 111.2


class Match(NamedTuple):
    place: Entry | None
    method: str
    doubt: str = ""
    alternatives: Sequence[Entry] = ()

    def doubted(self, doubt: str, others: Iterable[Entry] = ()) -> "Match":
        listed = self.alternatives or ([self.place] if self.place else [])
        return Match(self.place, self.method, doubt, [*listed, *others])


def match_in(query: Query, country: str, longest_code: int) -> Match:
    """The place that a row means. `longest_code` is the length of the table's longest."""
    area = find_areas(query.region).get(country) if query.region else None
    if query.region and not area and query.key:
        whole = name_key(f"{query.town} {query.region}")
        if whole in towns(country).rows:  # as in "Frankfurt (Oder)"
            query = query._replace(key=whole, region="")
    readings = postal.readings(query.code, country, longest_code) if query.code else []
    if readings and is_own_code(query, readings[0]):
        return Match(at_code(readings[0]), readings[0].method)
    named = towns_named(query.key, country)
    inside = [town for town in named if area.holds(town)] if area else named

    if readings:
        match = _confirmed(readings, named, area)
        if match and query.region and not area:
            return match._replace(method=f"{match.method}, region not recognised")
        match = match or _by_code(query, readings, named, inside, area)
    elif query.code and (near := postal.similar(query.code, country)):
        match = _by_unlisted_code(query, near[0], inside)
    else:
        match = _by_name(query, country, named, inside, area)
        if query.code and not match.doubt and postal.digits_of(country) is not None:
            match = match.doubted(f"{query.code} is not a postal code of {country_name(country)}.")
    if query.code_from_town and match.place and not match.doubt and not area:
        # "Store 1002" is hardly the Slovenian village of Štore.
        own = any(name_key(reading.place.name) == query.key for reading in readings)
        if not own and not any(town.population >= WELL_KNOWN for town in named):
            match = match.doubted(f"{query.code} was read as a postal code, and may not be one.")
    if query.region and not area and match.place:
        return match.doubted(f"“{query.region}” is not a known region of {country_name(country)}.")
    return match


def is_own_code(query: Query, reading: postal.Reading) -> bool:
    """The usual case: a whole code that is listed under the row's very town and region."""
    if reading.reach_km > postal.REACH_KM or name_key(reading.place.name) != query.key:
        return False
    area = find_areas(query.region).get(reading.place.country)
    return area.holds(reading.place) if area else not query.region


def towns_named(key: str, country: str) -> list[Entry]:
    return (towns(country).named(key) or villages(country).named(key)) if key else []


def choose(namesakes: Sequence[Entry], written: str, method: str) -> Match:
    """The only town of a name, or else the largest, saying so."""
    if len(namesakes) == 1:
        return Match(namesakes[0], method)
    first, *others = ranked(namesakes)
    others = [town for town in others if km_between(first, town) > SAME_PLACE_KM]
    if not others:
        return Match(first, method)
    if first.weight >= BY_FAR * others[0].weight:
        return Match(first, "by far the largest town of that name", "", [first, *others])
    doubt = f"{len(others) + 1} places are called “{written}”, and the largest was taken."
    return Match(first, "largest of several towns of that name", doubt, [first, *others])


def ranked(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: -entry.weight)


def km_between(a: Entry, b: Entry) -> float:
    """Close enough to tell near from far, and much quicker than `distance_km` on one pair."""
    across = ((a.lon - b.lon + 180) % 360 - 180) * math.cos(math.radians((a.lat + b.lat) / 2))
    return KM_PER_DEGREE * math.hypot(across, a.lat - b.lat)


def within_reach(reading: postal.Reading, named: Iterable[Entry]) -> list[Entry]:
    """The towns that a code agrees with. A large town reaches further."""
    return [
        town
        for town in named
        if km_between(reading.place, town) <= reading.reach_km + math.sqrt(town.population) / 100
    ]


def at_code(reading: postal.Reading) -> Entry:
    return Entry(f"{reading.code} {reading.place.name}", *reading.place[1:])


def _confirmed(
    readings: list[postal.Reading], named: list[Entry], area: Area | None
) -> Match | None:
    """The first reading of the code that the town, and the region if there is one, agree with."""
    for reading in readings:
        near = within_reach(reading, named)
        if near and (not area or area.holds(reading.place) or any(map(area.holds, near))):
            if reading.method == postal.PREFIX or reading.reach_km > 100:
                # The town is the more exact of the two.
                return choose(near, near[0].name, "town and postal prefix")
            return Match(at_code(reading), reading.method)
    return None


def _by_code(
    query: Query,
    readings: list[postal.Reading],
    named: list[Entry],
    inside: list[Entry],
    area: Area | None,
) -> Match:
    """A listed code that no town confirms."""
    reading = next((each for each in readings if not area or area.holds(each.place)), readings[0])
    match = Match(at_code(reading), reading.method)
    where = f"Postal code {reading.code} is in {full_name(reading.place)}"
    if area and not area.holds(reading.place):
        if inside and query.key:  # two cells against one
            by_town = choose(inside, query.town, "town and region")
            return by_town.doubted(
                f"{where}, so the town and region were used.", [at_code(reading)]
            )
        return match.doubted(f"{where}, not in {query.region}.", ranked(named))
    if inside and name_key(reading.place.name) != query.key:
        km = min(km_between(reading.place, town) for town in inside)
        return match.doubted(f"{where}, {km:,.0f} km from {query.town}.", ranked(inside))
    return match


def _by_unlisted_code(query: Query, reading: postal.Reading, inside: list[Entry]) -> Match:
    if near := within_reach(reading, inside):
        return choose(near, query.town, "town and postal prefix")
    if inside:
        doubt = f"Postal code {query.code} is not listed, and similar ones are far from this town."
        return choose(inside, query.town, "town").doubted(doubt, [at_code(reading)])
    doubt = f"Postal code {query.code} is not listed, so it was put among those in {reading.code}."
    return Match(at_code(reading), reading.method).doubted(doubt)


def _by_name(
    query: Query, country: str, named: list[Entry], inside: list[Entry], area: Area | None
) -> Match:
    in_region = bool(area and area.regions)
    if inside:
        return choose(inside, query.town, "town and region" if in_region else "town")
    if not query.key and not query.code:
        return match_centre(area or Area(country)) if area or not query.region else unmatched(query)
    if query.key:
        as_area = find_areas(query.town).get(country)
        if as_area and not named and not in_region:
            return match_centre(as_area)
        table = towns(country)
        alike = [town for key in table.similar.to(query.key) for town in table.named(key)]
        if alike := ranked(town for town in alike if not area or area.holds(town)):
            doubt = f"“{query.town}” was not found, but {alike[0].name} is spelt much like it."
            return Match(alike[0], "similar spelling", doubt, [*alike, *ranked(named)])
        if named:
            doubt = f"No “{query.town}” is known in {query.region}, so one elsewhere was taken."
            return (
                choose(named, query.town, "town")
                ._replace(method="town in another region")
                .doubted(doubt)
            )
        if match := match_part(query, [country], area):
            return match
    return unmatched(query, country)


def match_part(query: Query, countries: Sequence[str], area: Area | None = None) -> Match | None:
    """A well-known town that begins or ends the name, as in "Berlin-Spandau" or "DC Lyon"."""
    for key in partial_keys(query.town):
        found = [town for country in countries for town in towns(country).named(key)]
        if found := ranked(
            t for t in found if t.weight >= WELL_KNOWN and (not area or area.holds(t))
        ):
            doubt = f"“{query.town}” was not found, but part of it names {found[0].name}."
            return Match(found[0], "part of the name", doubt, found)
    return None


def match_centre(area: Area) -> Match:
    kind = "region" if area.regions else "country"
    if centre := centre_of(area):
        doubt = f"Only a {kind} is given, so its centre of population was taken."
        return Match(centre, f"centre of the {kind}", doubt, [centre])
    return Match(None, NOT_FOUND, "Only a region is given, and none of its towns is known.")


def unmatched(query: Query, country: str | None = None) -> Match:
    written = " ".join(filter(None, [query.code, query.town])) or query.region
    if not written:
        return Match(None, NOT_FOUND, "No town or postal code is given.")
    if country and not query.key and query.code and postal.digits_of(country) is None:
        return Match(None, NOT_FOUND, f"No postal codes of {country_name(country)} are listed.")
    where = f" in {country_name(country)}" if country else ""
    return Match(None, NOT_FOUND, f"“{written}” was not found{where}.")
