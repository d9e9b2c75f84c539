"""The cost and transit time of every usable lane, whichever way the lanes were given."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.settings import Settings
from locinv.model.tables import Lanes

Coordinates = Literal["geographic", "plane"]
EARTH_RADIUS_KM = 6371.0088


class Delivery(NamedTuple):
    """Some DC–customer pairs, in an array of any shape. One with no lane holds zeros."""

    has_lane: Bools
    unit_cost: Floats  # c
    transit_days: Floats  # t

    def days_late(self, promised_days: Floats) -> Floats:
        over = self.transit_days - promised_days
        return np.where(over > 1e-12, over, 0.0)  # rounding in a shifted promise is not lateness


@dataclass(frozen=True, eq=False)
class Routes:
    """Complete lanes, sorted by customer and then DC."""

    dc: Ints
    customer: Ints
    unit_cost: Floats
    transit_days: Floats
    key: Ints  # the sort key, which `find` searches

    def find(self, dc: Ints, customer: Ints) -> Ints:
        """The row of each DC–customer pair, or -1 where there is no lane."""
        if len(self.key) == 0:
            return np.full(np.broadcast(dc, customer).shape, -1)
        wanted = _key(dc, customer)
        row = np.minimum(np.searchsorted(self.key, wanted), len(self.key) - 1)
        return np.where(self.key[row] == wanted, row, -1)

    def delivery(self, dc: Ints, customer: Ints) -> Delivery:
        row = self.find(dc, customer)
        unit_cost, transit_days = np.zeros((2, *row.shape))
        found = row >= 0
        unit_cost[found] = self.unit_cost[row[found]]
        transit_days[found] = self.transit_days[row[found]]
        return Delivery(found, unit_cost, transit_days)


def by_road(km: Floats, settings: Settings) -> Delivery:
    """Lanes that are known only by their length. Neither figure falls as the length grows."""
    days = km / settings.km_per_day + settings.handling_days
    return Delivery(np.ones(km.shape, dtype=np.bool_), km * settings.cost_per_unit_km, days)


def complete(lanes: Lanes, settings: Settings) -> Routes:
    """Price and time the lanes by their length where they lack a cost or a time of their own."""
    unit_cost = transit_days = np.zeros(len(lanes))
    if lanes.distance_km is not None:
        _, unit_cost, transit_days = by_road(lanes.distance_km, settings)
    if lanes.unit_cost is not None:
        unit_cost = lanes.unit_cost
    if lanes.transit_days is not None:
        transit_days = lanes.transit_days
    key = _key(lanes.dc, lanes.customer)
    order = np.argsort(key, kind="stable")
    return Routes(
        lanes.dc[order], lanes.customer[order], unit_cost[order], transit_days[order], key[order]
    )


def lanes_between(dcs: Floats, customers: Floats, kind: Coordinates, road_factor: float) -> Lanes:
    """A lane for every pair of locations."""
    km = distance_km(customers[:, None], dcs[None, :], kind) * road_factor
    customer, dc = np.divmod(np.arange(km.size), len(dcs))
    return Lanes(dc, customer, distance_km=km.ravel())


def distance_km(a: Floats, b: Floats, kind: Coordinates) -> Floats:
    """Great-circle distance between (lon, lat) points, or straight distance between (x, y) points.

    >>> paris, rome = np.array([2.35, 48.86]), np.array([12.50, 41.90])
    >>> round(float(distance_km(paris, rome, "geographic")))
    1106
    """
    if kind == "plane":
        return np.asarray(np.sqrt((a[..., 0] - b[..., 0]) ** 2 + (a[..., 1] - b[..., 1]) ** 2))
    # By the chord through the globe, which needs no sine for each pair of points.
    chord = np.sqrt(sum((p - q) ** 2 for p, q in zip(_on_globe(a), _on_globe(b), strict=True)))
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))


def _on_globe(points: Floats) -> tuple[Floats, Floats, Floats]:
    lon, lat = np.radians(points[..., 0]), np.radians(points[..., 1])
    return np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)


def _key(dc: Ints, customer: Ints) -> Ints:
    return (customer << 32) + dc
