"""Coastlines, lakes and borders from Natural Earth, cut to a map's surroundings."""

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from locinv.charts.projection import Projection
from locinv.model.arrays import Floats

SURROUNDINGS = 1.6  # how far the outlines reach from the map's centre, in widths of the map
DETAIL = 700  # steps across the map; finer detail would not show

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
    """The TopoJSON file's layers, in longitude and latitude."""
    topology = json.loads(
        gzip.decompress(Path(__file__).with_name("world_50m.json.gz").read_bytes())
    )
    scale, origin = (np.array(topology["transform"][key]) for key in ("scale", "translate"))
    arcs = [
        np.fromiter(chain.from_iterable(arc), float).reshape(-1, 2).cumsum(axis=0) * scale + origin
        for arc in topology["arcs"]
    ]

    def shores(layer: str) -> Iterator[Floats]:
        for ring in _rings(topology["objects"][layer]):
            shore = _unwrapped(
                np.concatenate([arcs[a] if a >= 0 else arcs[~a][::-1] for a in ring])
            )
            if abs(shore[0, 0] - shore[-1, 0]) < 180:  # Antarctica's does not close
                yield shore

    def borders(layer: str) -> Iterator[Floats]:
        uses = Counter(max(a, ~a) for ring in _rings(topology["objects"][layer]) for a in ring)
        return map(_unwrapped, _chained([arcs[a] for a, sides in uses.items() if sides == 2]))

    layers = shores("land"), shores("lakes"), borders("countries"), borders("subunits")
    return Outlines(*map(_joined, layers))


def _rings(layer: dict[str, Any]) -> Iterator[list[int]]:
    for shape in layer["geometries"]:
        for polygon in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
            yield from polygon


def _chained(arcs: list[Floats]) -> Iterator[Floats]:
    """Arcs put end to end where they meet, as a browser draws a few long lines faster."""
    starting: defaultdict[bytes, list[tuple[int, Floats]]] = defaultdict(list)
    for number, arc in enumerate(arcs):
        for way in (arc, arc[::-1]):
            starting[way[0].tobytes()].append((number, way))
    used: set[int] = set()
    for start in sorted(starting, key=lambda point: len(starting[point])):  # loose ends first
        line, at = [], start
        while onward := [(number, way) for number, way in starting[at] if number not in used]:
            number, way = onward[0]
            used.add(number)
            line.append(way)
            at = way[-1].tobytes()
            if all(other in used for other, _ in starting[at]):
                yield np.concatenate(line)
                line, at = [], start


def _unwrapped(line: Floats) -> Floats:
    """Without the jump in longitude at the date line, and with its bulk where it was."""
    if np.ptp(line[:, 0]) < 180:
        return line
    longitude = np.unwrap(line[:, 0], period=360)
    return np.column_stack([longitude - 360 * round(longitude.mean() / 360), line[:, 1]])


def _joined(lines: Iterator[Floats]) -> Floats:
    gap = np.full((1, 2), np.nan)
    return np.concatenate([part for line in lines for part in (line, gap)])
