"""Coastlines, lakes and borders from Natural Earth, cut to a map's surroundings."""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from locinv.charts.projection import Projection
from locinv.model.arrays import Floats

SURROUNDINGS = 1.6  # how far the outlines reach from the map's centre, in widths of the map
DETAIL = 700  # steps across the map; finer detail would not show

# Made by tools/outlines.py. Each row is the step from the last point, which compresses well.
WORLD_FILE = Path(__file__).with_name("world.npz")
STEPS_A_DEGREE = 100
BREAK = -32768  # stands for a point between one line and the next

Point = tuple[float, float]


class Outlines(NamedTuple):
    """Each holds rows of (x, y), with a row of NaN between one line and the next."""

    land: Floats
    lakes: Floats
    countries: Floats
    states: Floats


@lru_cache(maxsize=8)
def outlines(projection: Projection, low: Point, high: Point) -> Outlines:
    """For the map with these corners."""
    centre, size = np.add(low, high) / 2, np.subtract(high, low)
    return Outlines(*(_cut(layer, projection, centre, size) for layer in world()))


def _cut(lines: Floats, projection: Projection, centre: Floats, size: Floats) -> Floats:
    width = size.max()
    in_view = np.maximum(0.6 * size, [1.1 * size[1], 0.42 * size[0]])  # in any usual window
    # A shape that crosses the map's seam shows on both sides, so the world is laid out twice.
    east = lines[:, 0] - projection.meridian
    east = np.concatenate([east, east + np.copysign(360, projection.meridian)])
    latitude = np.tile(lines[:, 1], 2)
    points = projection.flatten(np.clip(east, -180, 180), latitude) - centre
    reach = SURROUNDINGS * width
    away = np.maximum(*np.abs(points).T)
    gap, inside = np.isnan(away), (away < reach) & (np.abs(east) < 180)

    # Points beyond reach slide onto the frame, which keeps every ring closed.
    points = np.clip(points, -reach, reach)
    seen = np.logical_and(*(np.abs(points) < in_view).T)
    step = np.where(seen, 1, np.where(inside, 10, 60)) * width / DETAIL
    cell = np.floor(points / step[:, None])
    moved = np.logical_or(*(cell != np.roll(cell, 1, axis=0)).T) | np.roll(gap, -1)
    line = np.cumsum(gap) - gap
    worth_drawing = np.bincount(line, inside & moved) > np.where(np.bincount(line) > 8, 6, 1)
    return np.asarray(points[moved & worth_drawing[line]] + centre)


@cache
def world() -> Outlines:
    """All outlines, in longitude and latitude."""
    with np.load(WORLD_FILE) as steps:
        layers = [steps[name].cumsum(axis=0, dtype=np.int16) for name in Outlines._fields]
    return Outlines(*(np.where(at == BREAK, np.nan, at / STEPS_A_DEGREE) for at in layers))
