"""Many places merged into fewer customers."""

from collections.abc import Sequence

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.model.routes import Coordinates, distance_km
from locinv.places import postal
from locinv.places.areas import find_country, short_name
from locinv.places.clustering import checked, cluster
from locinv.places.gazetteer import Entry
from locinv.places.geometry import centres, to_locations, to_points
from locinv.places.nearby import nearest_towns, numbered, town_names
from locinv.places.results import Grouping

LEAST_NAMING_KM = 3


def group_by_nearness(
    locations: Floats, demand: Floats, count: int, coordinates: Coordinates
) -> Grouping:
    """At most `count` groups, smaller where demand is denser, and named after a town near each."""
    locations, demand = checked(locations, demand)
    if count < 1:
        raise ValueError("There must be at least one group.")
    group = cluster(to_points(locations, coordinates), demand, count)
    centre = _centres(locations, demand, group, coordinates)
    if coordinates == "geographic":
        names = town_names(_towns_of(centre, locations, group))
    else:
        names = [f"Group {number + 1}" for number in range(len(centre))]
    return _grouping(group, names, centre, locations, demand, coordinates)


def group_by_postal_prefix(
    postal_codes: Sequence[str],
    countries: Sequence[str] | None,
    digits: int,
    locations: Floats,
    demand: Floats,
    coordinates: Coordinates,
) -> Grouping:
    """A group for each country and first `digits` characters of a code, as "606 Chicago, IL".

    Lost leading zeros are restored where the country is known, so pass `Located.country`. Rows
    without a code are merged only with others at the very same location.
    """
    locations, demand = checked(locations, demand)
    if digits < 1:
        raise ValueError("A prefix has at least one digit.")
    rows = list(
        zip(postal_codes, [""] * len(demand) if countries is None else countries, strict=True)
    )
    longest = max(len(postal.tidy(code)) for code in set(postal_codes))
    prefixes = {row: _prefix(*row, digits, longest) for row in set(rows)}
    keys = [prefixes[row] or ("", str(locations[n].tolist())) for n, row in enumerate(rows)]
    numbers = {key: number for number, key in enumerate(sorted(set(keys)))}
    group = np.array([numbers[key] for key in keys], dtype=np.int64)
    centre = _centres(locations, demand, group, coordinates)
    names = [prefix for prefix, _ in numbers]
    if coordinates == "geographic":
        towns = _towns_of(centre, locations, group)
        names = [
            f"{name} {short_name(town)}".strip() for name, town in zip(names, towns, strict=True)
        ]
    names = numbered([name or "No postal code" for name in names])
    return _grouping(group, names, centre, locations, demand, coordinates)


def _prefix(written: str, country: str, digits: int, longest: int) -> tuple[str, str] | None:
    code, known = postal.tidy(written), find_country(country)
    if known and (standard := postal.standard(code, known)):
        # Among three-digit prefixes 21 is 021, and among whole ZIP codes 2134 is 02134.
        is_prefix = postal.is_prefix(standard, known, longest)
        code = standard.zfill(longest if is_prefix else postal.digits_of(known) or 0)
        if known in postal.BRITISH and digits <= 2:
            code = code[:2] if code[:2].isalpha() else code[0]  # the area: M, not M1
    prefix = code.replace(" ", "").replace("-", "")[:digits]
    return (prefix, known or country) if prefix else None


def _towns_of(centre: Floats, locations: Floats, group: Ints) -> list[Entry]:
    """A town near each centre. The wider the groups, the more its size counts against nearness."""
    width = float(distance_km(locations, centre[group], "geographic").mean())
    return nearest_towns(centre, 1, max(LEAST_NAMING_KM, width / 4))


def _centres(locations: Floats, demand: Floats, group: Ints, coordinates: Coordinates) -> Floats:
    return to_locations(centres(to_points(locations, coordinates), demand, group), coordinates)


def _grouping(
    group: Ints,
    names: list[str],
    centre: Floats,
    locations: Floats,
    demand: Floats,
    coordinates: Coordinates,
) -> Grouping:
    moved = distance_km(locations, centre[group], coordinates)
    mean = float(np.average(moved, weights=demand))
    return Grouping(group, tuple(names), centre, mean, float(moved.max()))
