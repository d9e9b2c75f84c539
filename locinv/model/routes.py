"""The cost and transit time of every usable lane, whichever way the lanes were given."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.settings import Settings
from locinv.model.tables import Lanes, Rates

Coordinates = Literal["geographic", "plane"]
EARTH_RADIUS_KM = 6371.0088
LIMIT_TOLERANCE = 1e-12  # relative; rounding does not put a lane beyond a limit in km or days


class Delivery(NamedTuple):
    """Some DC–customer pairs, in an array of any shape. One with no lane holds zeros."""

    has_lane: Bools
    unit_cost: Floats  # c, or the minimum charge for a unit where that is more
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
    distance_km: Floats | None = None  # where a lanes table gives it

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


def by_road(km: Floats, settings: Settings, rates: Rates | None = None) -> Delivery:
    """Lanes that are known only by their length."""
    days = km / settings.km_per_day + settings.handling_days
    if rates is None:
        return Delivery(np.ones(km.shape, dtype=np.bool_), km * settings.cost_per_unit_km, days)
    band = np.searchsorted(rates.up_to_km * (1 + LIMIT_TOLERANCE), km)
    has_lane = band < len(rates)
    if rates.transit_days is not None:
        days = np.append(rates.transit_days, 0.0)[band]
    return Delivery(has_lane, np.append(rates.unit_cost, 0.0)[band], days * has_lane)


def at_best(km: Floats, settings: Settings, rates: Rates | None) -> Delivery:
    """No lane of at least this length is cheaper or quicker. A farther band may cost less."""

    def least_onwards(figures: Floats) -> Floats:
        return np.minimum.accumulate(figures[::-1])[::-1]

    if rates is not None:
        days = None if rates.transit_days is None else least_onwards(rates.transit_days)
        rates = Rates(rates.up_to_km, least_onwards(rates.unit_cost), days)
    return by_road(km, settings, rates)


def complete(lanes: Lanes, settings: Settings, rates: Rates | None = None) -> Routes:
    """Price and time the lanes by their length where they lack a cost or a time of their own.

    Rate bands apply only to lanes without a cost, and leave out those beyond the last band.
    """
    key, km = _key(lanes.dc, lanes.customer), lanes.distance_km
    order = np.argsort(key, kind="stable")
    unit_cost = transit_days = np.zeros(len(lanes))
    if km is not None:
        rates = rates if lanes.unit_cost is None else None
        has_lane, unit_cost, transit_days = by_road(km, settings, rates)
        order = order if rates is None else order[has_lane[order]]
    if lanes.unit_cost is not None:
        unit_cost = lanes.unit_cost
    if lanes.transit_days is not None:
        transit_days = lanes.transit_days
    columns = lanes.dc[order], lanes.customer[order], unit_cost[order], transit_days[order]
    return Routes(*columns, key[order], None if km is None else km[order])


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
