"""The cost and transit time of every usable lane, whichever way the lanes were given."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.model.settings import Settings
from locinv.model.tables import Lanes

Coordinates = Literal["geographic", "plane"]
EARTH_RADIUS_KM = 6371.0088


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
            return np.full(len(dc), -1)
        wanted = _key(dc, customer)
        row = np.minimum(np.searchsorted(self.key, wanted), len(self.key) - 1)
        return np.where(self.key[row] == wanted, row, -1)


def complete(lanes: Lanes, settings: Settings) -> Routes:
    """Price and time the lanes by their length where they lack a cost or a time of their own."""
    unit_cost = transit_days = np.zeros(len(lanes))
    if lanes.distance_km is not None:
        unit_cost = lanes.distance_km * settings.cost_per_unit_km
        transit_days = lanes.distance_km / settings.km_per_day + settings.handling_days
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
    across, up = a[..., 0] - b[..., 0], a[..., 1] - b[..., 1]
    if kind == "plane":
        return np.asarray(np.hypot(across, up))
    narrowing = np.cos(np.radians(a[..., 1])) * np.cos(np.radians(b[..., 1]))
    haversine = np.sin(np.radians(up) / 2) ** 2 + narrowing * np.sin(np.radians(across) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def _key(dc: Ints, customer: Ints) -> Ints:
    return (customer << 32) + dc
