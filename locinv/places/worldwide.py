"""Rows that give no country: which one the table is in, or else each row's own."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from statistics import median

from locinv.model.wording import listed
from locinv.places import postal
from locinv.places.areas import Area, country_name, find_areas, find_country
from locinv.places.gazetteer import Entry, countries_with_towns, towns
from locinv.places.matching import (
    BY_FAR,
    WELL_KNOWN,
    Match,
    at_code,
    choose,
    is_own_code,
    km_between,
    match_centre,
    match_in,
    match_part,
    ranked,
    towns_named,
    unmatched,
    within_reach,
)
from locinv.places.queries import Query
from locinv.places.results import InferredCountry
from locinv.places.spelling import LONGEST_CODE, name_key, partial_keys

SAMPLE = 300  # distinct rows, spread over the table
CLEAR_SHARE = 0.8  # of the rows that fit any country
CLEAR_LEAD = 3  # rows, and at least `CLEAR_LEAD_SHARE` of them, over the next country
CLEAR_LEAD_SHARE = 0.05
MOST_CANDIDATES = 8


class World:
    """The countries in which the towns of some rows are found."""

    def __init__(self, queries: Collection[Query]) -> None:
        names = {query.town for query in queries if query.key}
        keys = {query.key for query in queries if query.key}
        keys |= {_whole_key(query) for query in queries if query.key and query.region}
        keys |= {key for name in names if not name.isalpha() for key in partial_keys(name)}
        self._countries = countries_with_towns(keys)
        distinct = list({(q.key, q.region, q.code): q for q in queries}.values())
        self._sample = distinct[:: len(distinct) // SAMPLE + 1]
        self._is_small = len(self._sample) == len(distinct)

    def named(self, query: Query) -> list[Entry]:
        """The towns of that name, within the row's region if any is."""
        areas = find_areas(query.region)
        if query.region and not areas and (whole := _whole_key(query)) in self._countries:
            return [town for each in self._countries[whole] for town in towns(each).named(whole)]
        inside = [
            t for each, a in areas.items() for t in towns_named(query.key, each) if a.holds(t)
        ]
        having = self._countries.get(query.key, ())
        return inside or [town for each in having for town in towns(each).named(query.key)]

    def infer(self, given: Collection[str]) -> InferredCountry:
        """The one country that the rows fit, if it is clear. `given` are those of other rows."""
        sample = self._sample
        fits = [fit for query in sample if (fit := self._fits(query))]
        counts = Counter(country for fit in fits for country in fit).most_common()
        if not counts:
            return InferredCountry(None, "No country is given, and the places suggest none.", ())
        best, most = counts[0]
        lead = max(CLEAR_LEAD, CLEAR_LEAD_SHARE * len(fits))
        close = [country for country, count in counts if most - count < lead]
        if most < CLEAR_SHARE * len(fits):
            candidates = tuple(country for country, _ in counts[:MOST_CANDIDATES])
            evidence = "No country is given and no one country fits, so all were searched."
            return InferredCountry(None, evidence, candidates)
        fitting = f"{most:,} of the {len(sample):,} places checked fit it"
        if len(counts) > 1:
            fitting += f", against {counts[1][1]:,} for {country_name(counts[1][0])}"
        # A few rows are enough where each has two cells that agree on one country.
        agreed = all(_has_two_cells(query) for query in sample) and most == len(sample)
        if (close == [best] and most >= CLEAR_LEAD) or (agreed and len(counts) == 1):
            return InferredCountry(best, f"{country_name(best)} was taken: {fitting}.", (best,))
        shared = [country for country, count in counts if count == most and country in given]
        if len(shared) == 1 and len(given) == 1:
            evidence = (
                f"{country_name(shared[0])} was taken: the other rows give it, and these fit."
            )
            return InferredCountry(shared[0], evidence, tuple(close[:MOST_CANDIDATES]))
        names = listed([country_name(country) for country in close])
        evidence = f"No country is given, and the places fit {names}."
        if len(close) == 1:
            evidence = f"No country is given. The places fit {names}, but are too few to be sure."
        return InferredCountry(None, evidence, tuple(close[:MOST_CANDIDATES]))

    def _fits(self, query: Query) -> list[str]:
        """The countries that agree with all of the row that is known anywhere."""
        named = self.named(query)
        if query.code and (confirmed := _confirming(query, named)):
            return confirmed
        if named:
            # Nearly every European city has a small American namesake, which is no evidence.
            largest = max(town.weight for town in named)
            likely = (town.country for town in ranked(named) if town.weight * BY_FAR > largest)
            return list(dict.fromkeys(likely))
        if query.code and not query.code_from_town:
            return [r.place.country for r in _code_readings(query, postal.countries_with_codes())]
        return [] if query.key else list(find_areas(query.region))

    def match(self, query: Query, inferred: InferredCountry, longest_code: int) -> Match:
        if not inferred.country:
            return self._match_anywhere(query, inferred.candidates, longest_code)
        country, areas = inferred.country, find_areas(query.region)
        if areas and country not in areas:  # "Toronto, ON" among American towns
            abroad = self._match_anywhere(query, (), longest_code)
            if abroad.place and abroad.place.country in areas and not abroad.doubt:
                return abroad
        match = match_in(query, country, longest_code)
        if match.place and not match.doubt and (query.code or country in areas):
            return match
        others = ranked(town for town in self.named(query) if town.country != country)
        if not others:
            return match
        if match.place is None or not towns_named(query.key, country):
            doubt = f"“{query.town}” is not in {country_name(country)}, as most places are."
            return self._match_anywhere(query, (), longest_code).doubted(doubt, match.alternatives)
        if others[0].weight >= BY_FAR * match.place.weight and not query.code:
            larger = country_name(others[0].country)
            return match.doubted(f"A much larger “{query.town}” is in {larger}.", others[:1])
        return match

    def _match_anywhere(self, query: Query, likely: Sequence[str], longest_code: int) -> Match:
        if query.code:
            having = self._countries.get(query.key, ())
            readings = (r for each in having for r in postal.whole_readings(query.code, each))
            if len(own := [reading for reading in readings if is_own_code(query, reading)]) == 1:
                return Match(at_code(own[0]), own[0].method)
        named, areas = self.named(query), find_areas(query.region)
        if query.code and len(confirmed := _confirming(query, named)) == 1:
            return match_in(query, confirmed[0], longest_code)
        if len(query.key) >= LONGEST_CODE and not query.region and not query.code:
            country = find_country(query.town)
            if country and not any(town.country == country for town in named):
                return match_centre(Area(country)).doubted(
                    f"“{query.town}” is a country, so its centre of population was taken.",
                    ranked(named),
                )
        if named:
            return self._among_namesakes(query, named, longest_code)
        if len(areas) == 1:
            return match_in(query, next(iter(areas)), longest_code)
        if query.code and not (query.code_from_town and query.key):
            return _by_code_alone(query, () if self._is_small else likely, longest_code)
        having = [c for key in partial_keys(query.town) for c in self._countries.get(key, ())]
        return match_part(query, list(dict.fromkeys(having))) or unmatched(query)

    def _among_namesakes(self, query: Query, named: list[Entry], longest_code: int) -> Match:
        match = choose(named, query.town, "town")
        town = ranked(named)[0]
        if query.region or query.code:
            alone = match_in(query, town.country, longest_code)
            return alone if alone.doubt or not match.alternatives else match
        if match.doubt and self._extent:
            middle, radius = self._extent
            likely = [each for each in match.alternatives if each.weight * BY_FAR > town.weight]
            near = next((each for each in likely if km_between(middle, each) <= radius), town)
            if near != town:
                doubt = f"A larger “{query.town}” is in {country_name(town.country)}, further off."
                others = [each for each in match.alternatives if each != near]
                return Match(
                    near, "town of that name near the other places", doubt, [near, *others]
                )
        if not match.doubt and town.population < WELL_KNOWN:
            return match.doubted(f"No country is given, and “{query.town}” is only a small place.")
        return match

    @cached_property
    def _extent(self) -> tuple[Entry, float] | None:
        """The middle of the table's undoubted towns, and twice the km that holds most of them."""
        matches = (choose(named, "", "") for query in self._sample if (named := self.named(query)))
        sure = [match.place for match in matches if match.place and not match.doubt]
        if len(sure) < CLEAR_LEAD:
            return None
        middle = sure[0]._replace(lon=median(t.lon for t in sure), lat=median(t.lat for t in sure))
        km = sorted(km_between(middle, town) for town in sure)
        return middle, 2 * km[int(CLEAR_SHARE * len(km))]


def _by_code_alone(query: Query, likely: Sequence[str], longest_code: int) -> Match:
    found = _code_readings(query, likely) if query.code.isdecimal() else []
    found = found or _code_readings(query, postal.countries_with_codes())
    if not found:
        return Match(None, unmatched(query).method, f"Postal code {query.code} needs its country.")
    country = found[0].place.country
    if len(found) == 1:
        match = match_in(query, country, longest_code)
        if query.code.isdecimal() and country not in find_areas(query.region):
            return match.doubted(f"No country is given, and {country_name(country)} has this code.")
        return match
    places = [at_code(reading) for reading in found]
    names = listed([country_name(place.country) for place in places])
    return Match(None, "country unclear", f"{query.code} is a postal code in {names}.", places)


def _code_readings(query: Query, countries: Sequence[str]) -> list[postal.Reading]:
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


def _confirming(query: Query, named: list[Entry]) -> list[str]:
    """The countries in which the code lies at a town of that name."""
    return [
        country
        for country in dict.fromkeys(town.country for town in ranked(named))
        if any(within_reach(each, named) for each in postal.whole_readings(query.code, country))
    ]


def _has_two_cells(query: Query) -> bool:
    return bool(query.key) + bool(find_areas(query.region)) + bool(query.code) >= 2


def _whole_key(query: Query) -> str:
    return name_key(f"{query.town} {query.region}")
