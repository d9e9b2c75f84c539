"""Candidate DCs for a user who has none: a greedy p-median over the towns near the demand."""

import math

import numpy as np

from locinv.model.arrays import Floats
from locinv.model.routes import Coordinates, distance_km
from locinv.places.clustering import checked, cluster, members
from locinv.places.gazetteer import Entry
from locinv.places.geometry import centres, distances, nearest, to_locations, to_points
from locinv.places.nearby import nearest_towns, town_names
from locinv.places.results import Place

DEMAND_POINTS = 800  # customers are first merged into this many, or three for each site
LEAST_POPULATION = 10_000
REMOTE_SHARE = 0.25  # of the sites are chosen for the customers that the others leave far away
RECENTRING_ROUNDS = 3
SIZE_APPEAL = 0.04  # a town ten times as large may be a tenth further from its customers
# Both lengths shrink with the customers' spread, so that a study of one city gets sites too.
APART_KM = 25
KM_PER_SIZE = 12  # how much further from the demand a town may be for being e times as large


def default_site_count(customers: int) -> int:
    """Enough candidates to give a real choice, and few enough to solve in seconds.

    >>> [default_site_count(customers) for customers in (3, 20, 100, 600, 20_000)]
    [3, 10, 15, 37, 60]
    """
    return min(customers, max(10, round(1.5 * math.sqrt(customers))), 60)


def propose_sites(
    locations: Floats,
    demand: Floats,
    count: int,
    coordinates: Coordinates,
    existing: Floats | None = None,
) -> list[Place]:
    """Up to `count` sites, apart from each other and from `existing` ones.

    On the globe they are towns. On a plane they are customers' positions, named "Site 1" and so
    on, with the row in `Place.customer`. `existing` holds locations; those with NaN are ignored.
    """
    if count < 1 or len(demand) == 0:
        return []
    locations, demand = checked(locations, demand)
    taken = np.asarray([] if existing is None else existing, dtype=float).reshape(-1, 2)
    taken = taken[np.isfinite(taken).all(axis=1)]
    points = to_points(locations, coordinates)
    group = cluster(points, demand, max(DEMAND_POINTS, 3 * count))
    merged, weight = centres(points, demand, group), np.bincount(group, demand).astype(float)
    spread = float(np.linalg.norm(merged.std(axis=0)))
    # The best place for one of a few DCs may lie between the customers.
    between = [centres(merged, weight, cluster(merged, weight, few)) for few in (1, 2, 3, 5, 8)]
    apart = min(APART_KM, spread / 25)

    if coordinates == "plane":
        rows = [r[nearest(merged[[n]], points[r])[0]] for n, r in enumerate(members(group))]
        rows = np.unique([*rows, *nearest(np.vstack(between), points)]).tolist()
        chosen = _choose(merged, weight, points[rows], taken, count, apart)
        hosts, xy = [rows[site] for site in chosen], locations.tolist()
        return [
            Place(f"Site {n}", xy[row][0], xy[row][1], 0, row) for n, row in enumerate(hosts, 1)
        ]

    bonus = min(KM_PER_SIZE, spread / 40)
    wanted = to_locations(np.vstack([merged, *between]), coordinates)
    towns = nearest_towns(wanted, LEAST_POPULATION, bonus)
    served, occupied = {town.country for town in towns[: len(merged)]}, _towns_of(taken)
    candidates = [t for t in dict.fromkeys(towns) if t.country in served and t not in occupied]
    if not candidates:
        return []
    candidates, at = _without_suburbs(candidates, apart)
    appeal = np.array([town.population + 1 for town in candidates]) ** SIZE_APPEAL
    chosen = _choose(merged, weight, at, to_points(taken, coordinates), count, apart, appeal)
    sites = [candidates[site] for site in chosen]
    return [
        Place(name, town.lon, town.lat, town.population)
        for name, town in zip(town_names(sites), sites, strict=True)
    ]


def _without_suburbs(towns: list[Entry], apart: float) -> tuple[list[Entry], Floats]:
    """Of towns that are close together only the largest, and their points."""
    towns = sorted(towns, key=lambda town: -town.population)
    at = to_points(np.array([(town.lon, town.lat) for town in towns]), "geographic")
    kept: list[int] = []
    for town, km in enumerate(distances(at, at)):
        if (km[kept] > apart).all():
            kept.append(town)
    return [towns[town] for town in kept], at[kept]


def _towns_of(sites: Floats) -> set[Entry]:
    """A site on the edge of a town is in that town, however small the study."""
    if not len(sites):
        return set()
    towns = nearest_towns(sites, LEAST_POPULATION, 0)
    km = distance_km(np.array([(town.lon, town.lat) for town in towns]), sites, "geographic")
    return {town for town, away in zip(towns, km, strict=True) if away < APART_KM}


def _choose(
    points: Floats,
    weight: Floats,
    candidates: Floats,
    taken: Floats,
    count: int,
    apart: float,
    appeal: Floats | float = 1.0,
) -> list[int]:
    """Add, one at a time, the candidate that saves most.

    At first that is demand × distance. For the last sites it is √demand × distance², which favours
    a remote region over one more site in a busy one. Then each site moves to the candidate that
    serves its own customers best (Maranzana's method), after dividing the cost by `appeal`.
    """
    km = distances(points, candidates)
    apart = max(apart, 1e-6 * km.max(), 1e-9)
    allowed = np.ones(len(candidates), dtype=bool)
    to_taken = np.full(len(points), km.max() + 1)
    if len(taken):
        allowed = distances(candidates, taken).min(axis=1) > apart
        to_taken = distances(points, taken).min(axis=1)
    clash = distances(candidates, candidates) <= apart
    np.fill_diagonal(clash, True)
    chosen: list[int] = []
    for stop, power in ((count - round(REMOTE_SHARE * count), 1), (count, 2)):
        mass, cost = weight ** (1 / power), km**power
        paid = np.column_stack([to_taken**power, cost[:, chosen]]).min(axis=1)
        free = allowed & ~clash[chosen].any(axis=0)
        saving = mass @ np.maximum(paid[:, None] - cost, 0)
        while len(chosen) < stop and free.any():
            site = int(np.where(free, saving, -np.inf).argmax())
            chosen.append(site)
            free &= ~clash[site]
            # Only the points that the new site serves change what the others would save.
            won = cost[:, site] < paid
            before, after = paid[won, None], cost[won, site, None]
            saving -= mass[won] @ (before - np.clip(cost[won], after, before))
            paid[won] = after[:, 0]
    for _ in range(RECENTRING_ROUNDS):
        # The first sites were compromises between regions that now have sites of their own.
        owner = np.column_stack([km[:, chosen], to_taken]).argmin(axis=1)
        clashes = clash[chosen].sum(axis=0)
        for number in np.unique(owner[(owner < len(chosen)) & (weight > 0)]).tolist():
            clashes -= clash[chosen[number]]
            total = weight[owner == number] @ km[owner == number] / appeal
            chosen[number] = int(np.where(allowed & (clashes == 0), total, np.inf).argmin())
            clashes += clash[chosen[number]]
    return chosen
