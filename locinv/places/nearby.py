"""The towns at which sites are put, and after which groups are named."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.places.areas import full_name, short_name
from locinv.places.clustering import cluster, members
from locinv.places.gazetteer import Entry, country_facts, towns
from locinv.places.geometry import distances, to_points
from locinv.places.matching import SAME_PLACE_KM, km_between
from locinv.places.spelling import partial_keys

MARGIN_DEGREES = 2


def countries_around(locations: Floats) -> list[str]:
    """The countries whose towns surround one of the locations, or nearly so."""
    boxes = np.array([facts["box"] for facts in country_facts().values()])
    squares = np.unique(locations.round(), axis=0)[:, None]
    beyond = np.maximum(boxes[:, :2] - squares, squares - boxes[:, 2:]).max(axis=2).clip(min=0)
    wanted = (beyond <= beyond.min(axis=1, keepdims=True) + MARGIN_DEGREES).any(axis=0)
    return [country for country, yes in zip(country_facts(), wanted, strict=True) if yes]


def nearest_towns(locations: Floats, least_population: int, km_per_size: float) -> list[Entry]:
    """A town for each location. One e times as large may be `km_per_size` further away.

    It is in the location's own country, which is taken to be that of the very nearest town.
    """
    points = to_points(locations, "geographic")
    tables = [towns(country) for country in countries_around(locations)]
    targets = [to_points(table.locations, "geographic") for table in tables]
    owner = np.repeat(np.arange(len(tables)), [len(each) for each in targets])
    home = owner[_best(points, np.vstack(targets), np.zeros(len(owner)))]
    found: dict[int, Entry] = {}
    for number in np.unique(home).tolist():
        rows, population = np.flatnonzero(home == number), np.array(tables[number].population)
        large = np.flatnonzero(population >= min(least_population, population.max()))
        bonus = km_per_size * np.log1p(population[large])
        chosen = large[_best(points[rows], targets[number][large], bonus)]
        found.update(zip(rows.tolist(), map(tables[number].entry, chosen.tolist()), strict=True))
    return [_main_town(found[row]) for row in range(len(points))]


def _main_town(town: Entry) -> Entry:
    """Las Vegas for North Las Vegas, since GeoNames lists districts and suburbs as towns."""
    for key in partial_keys(town.name):
        for other in towns(town.country).named(key):
            if 2 * other.weight > town.population and km_between(town, other) < SAME_PLACE_KM:
                return other._replace(weight=other.population)
    return town


def _best(points: Floats, targets: Floats, bonus: Floats) -> Ints:
    """Each point's target of least distance − bonus, found for a cluster of points at a time."""
    best = np.empty(len(points), dtype=np.int64)
    for rows in members(cluster(points, np.ones(len(points)), math.isqrt(len(points)))):
        middle = points[rows].mean(axis=0, keepdims=True)
        score = distances(targets, middle)[:, 0] - bonus
        # By the triangle inequality, no other target can win anywhere in the cluster.
        near = np.flatnonzero(score <= score.min() + 2 * distances(points[rows], middle).max())
        best[rows] = near[(distances(points[rows], targets[near]) - bonus[near]).argmin(axis=1)]
    return best


def town_names(entries: Sequence[Entry]) -> list[str]:
    """Short names, or full ones where two different towns would share a short one."""
    uses = Counter(map(short_name, set(entries)))
    return numbered([short_name(e) if uses[short_name(e)] == 1 else full_name(e) for e in entries])


def numbered(names: Sequence[str]) -> list[str]:
    """Make names unique.

    >>> numbered(["Lyon", "Metz", "Lyon"])
    ['Lyon', 'Metz', 'Lyon (2)']
    """
    uses: Counter[str] = Counter()
    unique = []
    for name in names:
        uses[name] += 1
        unique.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
    return unique
