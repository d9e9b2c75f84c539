"""Where on a map each DC and customer is drawn."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from locinv.charts.projection import Projection
from locinv.model import Instance, Pricing
from locinv.model.arrays import Floats, Ints
from locinv.model.routes import Coordinates

MOST_NAMED_SITES = 24  # of a schematic's unused ones, whose positions do not identify them
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_CELL = 2.5  # the room for one DC of a schematic, whose customers lie within 1 of it


@dataclass(frozen=True, eq=False)
class Places:
    """Drawing coordinates, a row of (x, y) each; in kilometres unless the map is schematic."""

    dcs: Floats
    customers: Floats
    kind: Coordinates | Literal["schematic"]
    projection: Projection | None = None

    @property
    def extent(self) -> tuple[Floats, Floats]:
        """The lower left and upper right corners of a frame that holds every point."""
        points = np.concatenate([self.dcs, self.customers])
        low, high = points.min(axis=0), points.max(axis=0)
        width, height = high - low
        margin = 0.05 * max(width, height) or 200.0
        # There is more room below, for the legend, and above, for names.
        below, above = (np.maximum(margin, [0, share * height]) for share in (0.14, 0.09))
        return low - below, high + above


def places_of(instance: Instance, pricing: Pricing | None = None) -> Places:
    """True positions where the data has them, or else a schematic laid out round `pricing`."""
    dcs, customers = instance.dcs.location, instance.customers.location
    if instance.coordinates is not None and dcs is not None and customers is not None:
        return project(dcs, customers, instance.coordinates)
    if pricing is not None:
        hubs = np.union1d(pricing.dcs.open, pricing.customers.dc)
        return _schematic(len(instance.dcs), hubs, pricing.customers.dc)
    return _schematic(len(instance.dcs), np.arange(len(instance.dcs)), _cheapest_dc(instance))


def project(dcs: Floats, customers: Floats, kind: Coordinates) -> Places:
    """Places for rows of (lon, lat) or (x, y)."""
    if kind == "plane":
        return Places(dcs, customers, kind)
    projection = Projection.fitted_to(np.concatenate([dcs, customers]))
    return Places(projection(dcs), projection(customers), kind, projection)


def _cheapest_dc(instance: Instance) -> Ints:
    routes = instance.routes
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
