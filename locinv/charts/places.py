"""Where on a map each DC and customer is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from locinv.charts.projection import Projection
from locinv.model import Instance, Pricing
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.routes import Coordinates

MOST_NAMED_SITES = 24  # of a schematic's unused ones, whose positions do not identify them
MOST_DRAWN = 3000  # customers; more would be slow to draw, and too dense to read
_SUPPLIERS_REACH = 0.3  # how far the map grows to hold a supplier, in widths of the network
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_CELL = 2.5  # the room for one DC of a schematic, whose customers lie within 1 of it


@dataclass(frozen=True, eq=False)
class Places:
    """Drawing coordinates, a row of (x, y) each; in kilometres unless the map is schematic."""

    dcs: Floats
    customers: Floats
    kind: Coordinates | Literal["schematic"]
    projection: Projection | None = None
    suppliers: Floats | None = None
    others: Floats | None = None  # further points that the map must hold

    @cached_property
    def extent(self) -> tuple[Floats, Floats]:
        """The lower left and upper right corners of a frame that holds every point."""
        points = np.concatenate(
            [p for p in (self.dcs, self.customers, self.others) if p is not None]
        )
        low, high = points.min(axis=0), points.max(axis=0)
        if self.suppliers is not None:  # one overseas would shrink the network to a speck
            reach = _SUPPLIERS_REACH * (high - low).max()
            near = ((self.suppliers >= low - reach) & (self.suppliers <= high + reach)).all(axis=1)
            points = np.concatenate([points, self.suppliers[near]])
            low, high = points.min(axis=0), points.max(axis=0)
        width, height = high - low
        margin = 0.05 * max(width, height) or 200.0
        # There is more room below, for the legend, and above, for names.
        below, above = (np.maximum(margin, [0, share * height]) for share in (0.14, 0.09))
        return low - below, high + above

    def drawn(self, demand: Floats, most: int = MOST_DRAWN) -> Ints:
        """The customers to draw: all, or if too many the largest in each square of a grid."""
        if len(demand) <= most:
            return np.arange(len(demand))
        largest_first = np.argsort(-demand, kind="stable")
        points = self.customers[largest_first] - self.extent[0]
        for across in (256, 180, 128, 90, 64, 45, 32, 16):
            column, row = (points * across / (points.max() or 1.0)).astype(np.int64).T
            first = np.unique(column * (across + 1) + row, return_index=True)[1]
            if len(first) <= most:
                break
        return np.sort(largest_first[np.sort(first)[:most]])

    def within(self, outline: Floats) -> Bools:
        """The customers inside a closed line: a ray from one has an odd number of crossings."""
        x, y = self.customers.T
        inside = np.zeros(len(x), dtype=np.bool_)
        for (x0, y0), (x1, y1) in zip(outline, np.roll(outline, 1, axis=0), strict=True):
            if y0 != y1:
                inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        return inside

    def locations(self, points: Floats) -> Floats:
        """Points on the map in the data's coordinates."""
        return points if self.projection is None else self.projection.locations(points)

    def points(self, locations: Floats) -> Floats:
        return locations if self.projection is None else self.projection(locations)


def places_of(instance: Instance, pricing: Pricing | None = None) -> Places:
    """True positions where the data has them, or else a schematic laid out round `pricing`."""
    dcs, customers = instance.dcs.location, instance.customers.location
    if instance.coordinates is not None and dcs is not None and customers is not None:
        places = project(dcs, customers, instance.coordinates)
        if instance.suppliers is None or instance.suppliers.location is None:
            return places
        return replace(places, suppliers=places.points(instance.suppliers.location))
    if pricing is not None:
        hubs = np.union1d(pricing.dcs.open, pricing.customers.dc)
        return _schematic(len(instance.dcs), hubs, pricing.customers.dc)
    return _schematic(len(instance.dcs), np.arange(len(instance.dcs)), _cheapest_dc(instance))


def places_alike(networks: Sequence[tuple[Instance, Pricing]]) -> list[Places]:
    """Places on one and the same map, for scenarios that may each add sites of their own."""
    first = places_of(*networks[0])
    if first.kind == "schematic":
        return [first] * len(networks)
    sites = [first.points(np.asarray(instance.dcs.location)) for instance, _ in networks]
    return [replace(first, dcs=own, others=np.concatenate(sites)) for own in sites]


def project(dcs: Floats, customers: Floats, kind: Coordinates) -> Places:
    """Places for rows of (lon, lat) or (x, y)."""
    if kind == "plane":
        return Places(dcs, customers, kind)
    projection = Projection.fitted_to(np.concatenate([dcs, customers]))
    return Places(projection(dcs), projection(customers), kind, projection)


def _cheapest_dc(instance: Instance) -> Ints:
    routes = instance.routes  # from a table, as there are no coordinates
    dearest_first = np.argsort(-routes.unit_cost)
    dc = np.zeros(len(instance.customers), dtype=np.int64)
    dc[routes.customer[dearest_first]] = routes.dc[dearest_first]
    return dc


def _schematic(dc_count: int, hubs: Ints, served_by: Ints) -> Places:
    """Hubs on a grid, each amid its customers, and the other sites in rows below."""
    columns = min(len(hubs), math.ceil(math.sqrt(2.4 * len(hubs))))
    dcs = np.zeros((dc_count, 2))
    row, column = np.divmod(np.arange(len(hubs)), columns)
    dcs[hubs] = _CELL * np.column_stack([column, -row])

    unused = np.setdiff1d(np.arange(dc_count), hubs)
    density = 3 if len(unused) <= MOST_NAMED_SITES else 6  # sites to a hub's width
    per_row = min(len(unused), density * columns) or 1
    tier, slot = np.divmod(np.arange(len(unused)), per_row)
    across = (columns - 1) / 2 + (slot - (per_row - 1) / 2) / density
    dcs[unused] = _CELL * np.column_stack([across, -row[-1] - 0.72 - tier / density])

    customers = dcs[served_by]
    for j in hubs:
        own = np.flatnonzero(served_by == j)
        turn = np.arange(len(own))
        ring = len(own) <= 16  # it reads best, until it gets crowded; then a sunflower's spiral
        angle = 2 * np.pi * (turn + 0.25) / len(own) if ring else turn * _GOLDEN_ANGLE
        radius = np.full(len(own), 0.9) if ring else np.sqrt(0.25 + 0.75 * turn / len(own))
        customers[own] += radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    return Places(dcs, customers, "schematic")
