"""Weighted k-means, started by bisection so that it needs no random numbers."""

import heapq

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.places.geometry import centres, distances

ROUNDS = 3  # of Lloyd's algorithm; later ones gain little after bisection
NEIGHBOURS = 12  # the centres to which a point may move in one round
EVEN_SHARE = 0.1  # of the mean demand is added to each weight, so that small places count too


def checked(locations: Floats, demand: Floats) -> tuple[Floats, Floats]:
    """The two as arrays, with no demand at all taken as equal demands."""
    locations, demand = np.asarray(locations, dtype=float), np.asarray(demand, dtype=float)
    if len(demand) == 0 or locations.shape != (len(demand), 2):
        raise ValueError("Give at least one location, and a demand for each.")
    if not (np.isfinite(locations).all() and np.isfinite(demand).all() and demand.min() >= 0):
        raise ValueError("Every place needs coordinates, and a demand of zero or more.")
    return locations, demand if demand.any() else np.ones(len(demand))


def cluster(points: Floats, demand: Floats, count: int) -> Ints:
    """Each point's cluster, numbered without gaps. Points that coincide are never parted."""
    weight = demand + EVEN_SHARE * demand.mean()
    group = _bisect(points, weight, count)
    for _ in range(ROUNDS):
        group = _reassign(points, group, centres(points, weight, group))
    return group


def members(group: Ints) -> list[Ints]:
    """The rows of each group."""
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])


def _bisect(points: Floats, weight: Floats, count: int) -> Ints:
    """Keep cutting the cluster with the most squared error, across its widest axis."""
    group = np.zeros(len(points), dtype=np.int64)
    heap: list[tuple[float, int, Ints, Ints]] = []

    def offer(number: int, rows: Ints) -> None:
        part, mass = points.take(rows, axis=0), weight[rows]
        part -= mass @ part / mass.sum()
        error = mass @ (part * part)
        beyond = part[:, error.argmax()] > 0
        if beyond.any() and not beyond.all():
            heapq.heappush(heap, (-error.sum(), number, rows[~beyond], rows[beyond]))

    offer(0, np.arange(len(points)))
    for new in range(1, count):
        if not heap:
            break
        _, old, staying, leaving = heapq.heappop(heap)
        group[leaving] = new
        offer(old, staying)
        offer(new, leaving)
    return group


def _reassign(points: Floats, group: Ints, centre: Floats) -> Ints:
    moved = np.empty_like(group)
    last = min(NEIGHBOURS, len(centre)) - 1
    for number, rows in enumerate(members(group)):
        offsets = centre - centre[number]
        near = np.einsum("ij,ij->i", offsets, offsets).argpartition(last)[: last + 1]
        moved[rows] = near[distances(points.take(rows, axis=0), centre[near]).argmin(axis=1)]
    return np.asarray(np.cumsum(np.bincount(moved) > 0)[moved] - 1)
