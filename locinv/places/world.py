"""Where in the world the towns and codes of rows without a country are found."""

from collections.abc import Collection, Sequence
from functools import cached_property
from statistics import median

from locinv.places import postal
from locinv.places.areas import find_areas
from locinv.places.gazetteer import Entry, countries_with_towns, towns
from locinv.places.matching import (
    choose,
    km_between,
    ranked,
    towns_named,
    within_reach,
)
from locinv.places.queries import Query
from locinv.places.spelling import name_key, partial_keys

SAMPLE = 300  # distinct rows, spread over the table
MOST_OF_THEM = 0.8


class World:
    """The countries in which the towns of some rows are found."""

    def __init__(self, queries: Collection[Query]) -> None:
        names = {query.town for query in queries if query.key}
        keys = {query.key for query in queries if query.key}
        keys |= {_whole_key(query) for query in queries if query.key and query.region}
        keys |= {key for name in names if not name.isalpha() for key in partial_keys(name)}
        self.countries = countries_with_towns(keys)
        distinct = list({(q.key, q.region, q.code): q for q in queries}.values())
        self.sample = distinct[:: len(distinct) // SAMPLE + 1]
        self.is_small = len(self.sample) == len(distinct)

    def named(self, query: Query) -> list[Entry]:
        """The towns of that name, within the row's region if any is."""
        areas = find_areas(query.region)
        if query.region and not areas and (whole := _whole_key(query)) in self.countries:
            return [town for each in self.countries[whole] for town in towns(each).named(whole)]
        inside = [
            t for each, a in areas.items() for t in towns_named(query.key, each) if a.holds(t)
        ]
        having = self.countries.get(query.key, ())
        return inside or [town for each in having for town in towns(each).named(query.key)]

    @cached_property
    def extent(self) -> tuple[Entry, float] | None:
        """The middle of the table's undoubted towns, and twice the km that holds most of them."""
        matches = (choose(named, "", "") for query in self.sample if (named := self.named(query)))
        sure = [match.place for match in matches if match.place and not match.doubt]
        if len(sure) < 3:
            return None
        middle = sure[0]._replace(lon=median(t.lon for t in sure), lat=median(t.lat for t in sure))
        km = sorted(km_between(middle, town) for town in sure)
        return middle, 2 * km[int(MOST_OF_THEM * len(km))]


def code_readings(query: Query, countries: Sequence[str]) -> list[postal.Reading]:
    """The code in each country that lists it, but only within the row's region if any is."""
    # Poland lists so many codes that only their dash tells them from other countries'.
    polish = bool(postal.POLISH.fullmatch(query.code))
    countries = [country for country in countries if (country == "PL") == polish]
    found = [each for country in countries for each in postal.whole_readings(query.code, country)]
    if query.key:  # a village that only its postal code knows
        found = [r for r in found if name_key(r.place.name) == query.key] or found
    areas = find_areas(query.region)
    inside = [r for r in found if (area := areas.get(r.place.country)) and area.holds(r.place)]
    return inside or found


def confirming(query: Query, named: list[Entry]) -> list[str]:
    """The countries in which the code lies at a town of that name."""
    return [
        country
        for country in dict.fromkeys(town.country for town in ranked(named))
        if any(within_reach(each, named) for each in postal.whole_readings(query.code, country))
    ]


def _whole_key(query: Query) -> str:
    return name_key(f"{query.town} {query.region}")
