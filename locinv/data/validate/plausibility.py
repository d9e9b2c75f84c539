"""Warnings about data that is valid, and probably not what was meant."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import numpy as np

from locinv.data.problems import Problem, Remedy, quote
from locinv.model import Customers, Dcs, Instance
from locinv.model.arrays import Bools, Floats
from locinv.model.routes import distance_km

_WILD_VARIABILITY = 5.0  # σ/μ; the mark of a variance in the column for σ
_CLEARLY_MORE = 0.35  # of the points near a town


def suspicions(instance: Instance) -> Iterator[Problem]:
    customers, routes = instance.customers, instance.routes
    promised = customers.promised_days[routes.customer]
    if len(promised) and (routes.transit_days > promised).all():
        yield Problem(
            f"Every lane is late: the quickest takes {routes.transit_days.min():.3g} days, and the "
            f"longest promise is {promised.max():.3g}.",
            "Check that both are in days, and the speed if lanes come from distance.",
        )
    lanes = instance.lanes
    timeless = lanes is not None and lanes.transit_days is None and lanes.distance_km is None
    if timeless and np.isfinite(promised).any():
        yield Problem(
            "Days are promised, but the lanes have no transit time, so nothing can be late.",
            "Add transit_days or a distance to the lanes.",
        )
    if not customers.demand.any():
        yield Problem("Every customer's demand is zero.", "Check which column holds the demand.")
    elif np.median(customers.variance - (_WILD_VARIABILITY * customers.demand) ** 2) > 0:
        yield Problem(
            f"Most standard deviations of demand are over {_WILD_VARIABILITY:g} times the mean.",
            "Check that the column is not a variance, or a percentage without its sign.",
        )


def misplaced(customers: Customers, dcs: Dcs) -> Iterator[Problem]:
    """Doubts about latitudes and longitudes, once they are all numbers."""
    if customers.location is None or dcs.location is None:
        return
    points = np.vstack([customers.location, dcs.location])
    if np.isnan(points).any():
        return
    for i in np.flatnonzero(~points.any(axis=1))[:1]:
        yield Problem(
            f"{quote((*customers.ids, *dcs.ids)[i])} is at latitude 0, longitude 0, in the sea.",
            "Address look-ups write that when they fail: give its real position.",
        )

    middle, dc_middle = np.median(customers.location, axis=0), np.median(dcs.location, axis=0)
    apart, if_swapped = distance_km(middle, np.array([dc_middle, dc_middle[::-1]]), "geographic")
    if apart > max(1000, 4 * if_swapped):
        yield Problem(
            f"The DCs lie {apart:,.0f} km from the customers, and would lie among them with "
            "latitude and longitude swapped.",
            "Check those columns in both tables.",
        )
        return
    others = {
        "swap_coordinates": (points[:, ::-1], "Latitude and longitude may be swapped"),
        "flip_longitude": (points * [-1, 1], "Longitudes may be degrees west with no minus sign"),
    }
    share = _near_a_town(points).mean()
    shares = {answer: _near_a_town(moved).mean() for answer, (moved, _) in others.items()}
    answer = max(shares, key=shares.__getitem__)
    if len(points) > 2 and shares[answer] >= max(share + _CLEARLY_MORE, 2 * _CLEARLY_MORE):
        yield Problem(
            f"{others[answer][1]}: {share:.0%} of the points are near a town as written, and "
            f"{shares[answer]:.0%} the other way.",
            "Look at the map, and say so if they are.",
            remedies=(Remedy(answer, True),),
        )


def _near_a_town(points: Floats) -> Bools:
    lon, lat = np.floor(points).astype(np.int64).T
    return np.where(np.abs(lat) < 90, _towns()[(lat + 90) % 180, (lon + 180) % 360], False)


@cache
def _towns() -> Bools:
    """Which one-degree squares hold a town in GeoNames (CC BY 4.0). See tools/towns.py."""
    bits = np.frombuffer((files("locinv.data") / "towns.bin").read_bytes(), np.uint8)
    return np.unpackbits(bits).reshape(180, 360).astype(bool)
