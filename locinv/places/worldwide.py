"""One row without a country, matched in the table's country or else in all."""

from collections.abc import Sequence

from locinv.model.wording import listed
from locinv.places import postal
from locinv.places.areas import Area, country_name, find_areas, find_country
from locinv.places.gazetteer import Entry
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
)
from locinv.places.queries import Query
from locinv.places.results import InferredCountry
from locinv.places.spelling import LONGEST_CODE, partial_keys
from locinv.places.world import World, code_readings, confirming


def match_worldwide(
    world: World, query: Query, inferred: InferredCountry, longest_code: int
) -> Match:
    if not inferred.country:
        return _match_anywhere(world, query, inferred.candidates, longest_code)
    country, areas = inferred.country, find_areas(query.region)
    if areas and country not in areas:  # "Toronto, ON" among American towns
        abroad = _match_anywhere(world, query, (), longest_code)
        if abroad.place and abroad.place.country in areas and not abroad.doubt:
            return abroad
    match = match_in(query, country, longest_code)
    if match.place and not match.doubt and (query.code or country in areas):
        return match
    if not query.key and not match.place and not query.code.isdecimal():  # a British code, say
        abroad = _match_anywhere(world, query, (), longest_code)
        return abroad if abroad.place else match
    others = ranked(town for town in world.named(query) if town.country != country)
    if not others:
        return match
    if match.place is None or not towns_named(query.key, country):
        doubt = f"“{query.town}” is not in {country_name(country)}, as most places are."
        return _match_anywhere(world, query, (), longest_code).doubted(doubt, match.alternatives)
    if others[0].weight >= BY_FAR * match.place.weight and not query.code:
        larger = country_name(others[0].country)
        return match.doubted(f"A much larger “{query.town}” is in {larger}.", others[:1])
    return match


def _match_anywhere(world: World, query: Query, likely: Sequence[str], longest_code: int) -> Match:
    if query.code:
        having = world.countries.get(query.key, ())
        readings = (r for each in having for r in postal.whole_readings(query.code, each))
        if len(own := [reading for reading in readings if is_own_code(query, reading)]) == 1:
            return Match(at_code(own[0]), own[0].method)
    named, areas = world.named(query), find_areas(query.region)
    if query.code and len(confirmed := confirming(query, named)) == 1:
        return match_in(query, confirmed[0], longest_code)
    if len(query.key) >= LONGEST_CODE and not query.region and not query.code:
        country = find_country(query.town)
        if country and not any(town.country == country for town in named):
            return match_centre(Area(country)).doubted(
                f"“{query.town}” is a country, so its centre of population was taken.",
                ranked(named),
            )
    if named:
        return _among_namesakes(world, query, named, longest_code)
    if len(areas) == 1:
        return match_in(query, next(iter(areas)), longest_code)
    if query.code and not (query.code_from_town and query.key):
        return _by_code_alone(query, () if world.is_small else likely, longest_code)
    having = [c for key in partial_keys(query.town) for c in world.countries.get(key, ())]
    return match_part(query, list(dict.fromkeys(having))) or unmatched(query)


def _among_namesakes(world: World, query: Query, named: list[Entry], longest_code: int) -> Match:
    match = choose(named, query.town, "town")
    town = ranked(named)[0]
    if query.region or query.code:
        alone = match_in(query, town.country, longest_code)
        return alone if alone.doubt or not match.alternatives else match
    if match.doubt and world.extent:
        middle, radius = world.extent
        likely = [each for each in match.alternatives if each.weight * BY_FAR > town.weight]
        near = next((each for each in likely if km_between(middle, each) <= radius), town)
        if near != town:
            doubt = f"A larger “{query.town}” is in {country_name(town.country)}, further off."
            others = [each for each in match.alternatives if each != near]
            return Match(near, "town of that name near the other places", doubt, [near, *others])
    if not match.doubt and town.population < WELL_KNOWN:
        return match.doubted(f"No country is given, and “{query.town}” is only a small place.")
    return match


def _by_code_alone(query: Query, likely: Sequence[str], longest_code: int) -> Match:
    found = code_readings(query, likely) if query.code.isdecimal() else []
    found = found or code_readings(query, postal.countries_with_codes())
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
