"""Locations as points in km, among which straight lines rank distances as the Earth does."""

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.model.routes import EARTH_RADIUS_KM, Coordinates

CELLS_AT_ONCE = 500_000  # of a distance matrix, so that it stays in the processor's cache


def to_points(locations: Floats, coordinates: Coordinates) -> Floats:
    """Longitude and latitude become three dimensions, which have no seam at 180°."""
    if coordinates == "plane":
        return locations
    lon, lat = np.radians(locations).T
    across = np.cos(lat)
    unit = np.column_stack([across * np.cos(lon), across * np.sin(lon), np.sin(lat)])
    return np.asarray(EARTH_RADIUS_KM * unit)


def to_locations(points: Floats, coordinates: Coordinates) -> Floats:
    if coordinates == "plane":
        return points
    x, y, z = points.T
    return np.asarray(
        np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
    )


def distances(a: Floats, b: Floats) -> Floats:
    """From each point of `a` (rows) to each of `b` (columns)."""
    a, b = a - b[0], b - b[0]  # large coordinates would lose precision when squared
    squared = a @ (-2 * b.T)
    squared += np.einsum("ij,ij->i", a, a)[:, None]
    squared += np.einsum("ij,ij->i", b, b)
    return np.asarray(np.sqrt(np.maximum(squared, 0, out=squared), out=squared))


def nearest(points: Floats, targets: Floats) -> Ints:
    """Each point's nearest target."""
    step = max(16, CELLS_AT_ONCE // len(targets))
    parts = (points[start : start + step] for start in range(0, len(points), step))
    return np.concatenate([distances(part, targets).argmin(axis=1) for part in parts])


def centres(points: Floats, weight: Floats, group: Ints) -> Floats:
    """Each group's weighted mean, or its plain mean where it has no weight."""
    weight = np.where(np.bincount(group, weight)[group] > 0, weight, 1.0)
    sums = np.column_stack([np.bincount(group, weight * axis) for axis in points.T])
    return np.asarray(sums / np.bincount(group, weight)[:, None], dtype=np.float64)
