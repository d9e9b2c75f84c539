"""The country of a table that names none."""

from collections import Counter
from collections.abc import Collection

from locinv.model.wording import listed
from locinv.places import postal
from locinv.places.areas import country_name, find_areas
from locinv.places.matching import (
    BY_FAR,
    ranked,
)
from locinv.places.queries import Query
from locinv.places.results import InferredCountry
from locinv.places.world import World, code_readings, confirming

CLEAR_SHARE = 0.8  # of the rows that fit any country
LEAST_SHARE = 0.4  # of all rows, so that a few firms named like towns settle nothing
CLEAR_LEAD = 3  # rows, and at least `CLEAR_LEAD_SHARE` of them, over the next country
CLEAR_LEAD_SHARE = 0.05
MOST_CANDIDATES = 8


def infer_country(world: World, given: Collection[str]) -> InferredCountry:
    """The one country that the rows fit, if it is clear. `given` are those of other rows."""
    sample = world.sample
    fits = [fit for query in sample if (fit := _fits(world, query))]
    counts = Counter(country for fit in fits for country in fit).most_common()
    if not counts:
        return InferredCountry(None, "No country is given, and the places suggest none.", ())
    best, most = counts[0]
    lead = max(CLEAR_LEAD, CLEAR_LEAD_SHARE * len(fits))
    close = [country for country, count in counts if most - count < lead]
    if most < max(CLEAR_SHARE * len(fits), LEAST_SHARE * len(sample)):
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
        evidence = f"{country_name(shared[0])} was taken: the other rows give it, and these fit."
        return InferredCountry(shared[0], evidence, tuple(close[:MOST_CANDIDATES]))
    names = listed([country_name(country) for country in close])
    evidence = f"No country is given, and the places fit {names}."
    if len(close) == 1:
        evidence = f"No country is given. The places fit {names}, but are too few to be sure."
    return InferredCountry(None, evidence, tuple(close[:MOST_CANDIDATES]))


def _fits(world: World, query: Query) -> list[str]:
    """The countries that agree with all of the row that is known anywhere."""
    named = world.named(query)
    if query.code and (confirmed := confirming(query, named)):
        return confirmed
    if named:
        # Nearly every European city has a small American namesake, which is no evidence.
        largest = max(town.weight for town in named)
        likely = (town.country for town in ranked(named) if town.weight * BY_FAR > largest)
        return list(dict.fromkeys(likely))
    if query.code and not query.code_from_town:
        return [r.place.country for r in code_readings(query, postal.countries_with_codes())]
    return [] if query.key else list(find_areas(query.region))


def _has_two_cells(query: Query) -> bool:
    return bool(query.key) + bool(find_areas(query.region)) + bool(query.code) >= 2
