"""The towns that a small map names."""

from functools import lru_cache

import numpy as np

from locinv.model.routes import distance_km
from locinv.places.gazetteer import Entry, towns
from locinv.places.nearby import countries_around


@lru_cache(maxsize=8)
def largest_towns(lon: float, lat: float, km: float, count: int) -> tuple[Entry, ...]:
    """Up to `count` towns within `km` of a location, the largest first."""
    centre, found = np.array([lon, lat]), list[Entry]()
    for table in map(towns, countries_around(centre[None])):
        near = np.flatnonzero(distance_km(table.locations, centre, "geographic") <= km)
        found += map(table.entry, near.tolist())
    return tuple(sorted(found, key=lambda town: -town.population)[:count])
