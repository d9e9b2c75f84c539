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

MARGIN_DEGREES = 2


def countries_around(locations: Floats) -> list[str]:
    """The countries whose towns surround one of the locations, or nearly so."""
    boxes = np.array([facts["box"] for facts in country_facts().values()])
    squares = np.unique(locations.round(), axis=0)[:, None]
    beyond = np.maximum(boxes[:, :2] - squares, squares - boxes[:, 2:]).max(axis=2).clip(min=0)
    wanted = (beyond <= beyond.min(axis=1, keepdims=True) + MARGIN_DEGREES).any(axis=0)
    return [country for country, yes in zip(country_facts(), wanted, strict=True) if yes]


def nearest_towns(locations: Floats, least_population: int, km_per_size: float) -> list[Entry]:
    """A town for each location. One e times as large may be `km_per_size` further away."""
    tables = [towns(country) for country in countries_around(locations)]
    population = np.concatenate([table.population for table in tables])
    owner = np.repeat(np.arange(len(tables)), [len(table.names) for table in tables])
    row = np.concatenate([np.arange(len(table.names)) for table in tables])
    large = np.flatnonzero(population >= min(least_population, population.max()))
    targets = to_points(np.concatenate([table.locations for table in tables])[large], "geographic")
    bonus = km_per_size * np.log1p(population[large])
    chosen = large[_best(to_points(locations, "geographic"), targets, bonus)]
    return [tables[owner[town]].entry(row[town]) for town in chosen]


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
