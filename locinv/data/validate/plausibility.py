"""Warnings about data that is valid, and probably not what was meant."""

from collections.abc import Iterator

import numpy as np

from locinv.data.detect.coordinates import CLEARLY_MORE, km_apart_if_one_is_swapped, share_on_land
from locinv.data.problems import Problem, Remedy, quote
from locinv.model import Customers, Dcs, Instance

_WILD_VARIABILITY = 5.0  # σ/μ; the mark of a variance in the column for σ
_CUSTOMERS_AT_ONCE = 200
_TINY_VARIABILITY = 0.002  # the mark of a share of demand there


def implausible_figures(instance: Instance) -> Iterator[Problem]:
    customers, promised = instance.customers, instance.customers.promised_days
    if np.isfinite(promised).all() and (quickest := _quickest_if_all_are_late(instance)):
        yield Problem(
            f"Every lane is late: the quickest takes {quickest:.3g} days, and the longest promise "
            f"is {promised.max():.3g}.",
            "Check that both are in days, and the speed if lanes come from distance.",
        )
    lanes = instance.lanes
    timeless = lanes is not None and lanes.transit_days is None and lanes.distance_km is None
    if timeless and np.isfinite(promised).any():
        yield Problem(
            "Days are promised, but the lanes have no transit time, so nothing can be late.",
            "Add transit_days or a distance to the lanes.",
        )
    costs = None if lanes is None else lanes.unit_cost
    if costs is not None and costs.any() and (free := int((costs == 0).sum())) > len(instance.dcs):
        yield Problem(
            f"{free:,} lanes cost nothing, and are used at that price.",
            "If 0 means that there is no lane, leave those out.",
        )
    closing = instance.dcs.closing_cost
    if closing is not None and closing.any() and not instance.existing.any():
        yield Problem(
            "DCs have closing costs, but none is marked as existing, so none is ever paid.",
            "Add a column existing, with yes for today's DCs.",
        )
    if not customers.demand.any():
        yield Problem("Every customer's demand is zero.", "Check which column holds the demand.")
    elif np.median(customers.variance - (_WILD_VARIABILITY * customers.demand) ** 2) > 0:
        yield Problem(
            f"Most standard deviations of demand are over {_WILD_VARIABILITY:g} times the mean.",
            "Check that the column is not a variance, or a percentage without its sign.",
        )
    elif (
        0 < customers.variance.max() <= min(1.0, (_TINY_VARIABILITY * customers.demand.mean()) ** 2)
    ):
        yield Problem(
            "No standard deviation of demand is above 1 unit, which is next to nothing.",
            "If they are shares of demand, name the column demand_cv.",
        )


def _quickest_if_all_are_late(instance: Instance) -> float | None:
    """A few customers at a time, as the lanes may be too many to hold."""
    quickest, dcs = np.inf, np.arange(len(instance.dcs))
    for start in range(0, len(instance.customers), _CUSTOMERS_AT_ONCE):
        some = np.arange(start, min(start + _CUSTOMERS_AT_ONCE, len(instance.customers)))[:, None]
        exists, _, days = instance.delivery(dcs, some)
        if np.any(exists & (days <= instance.customers.promised_days[some])):
            return None
        quickest = days.min(where=exists, initial=quickest)
    return float(quickest) if np.isfinite(quickest) else None


def implausible_places(customers: Customers, dcs: Dcs) -> Iterator[Problem]:
    """For latitudes and longitudes, once they are all numbers."""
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

    if apart := km_apart_if_one_is_swapped(customers.location, dcs.location):
        yield Problem(
            f"The DCs lie {apart:,.0f} km from the customers, and would lie among them with "
            "latitude and longitude swapped.",
            "Check those columns in both tables.",
            remedies=(Remedy("swap_coordinates", True),),
        )
        return
    others = {
        "swap_coordinates": (points[:, ::-1], "Latitude and longitude may be swapped"),
        "flip_longitude": (points * [-1, 1], "Longitudes may be degrees west with no minus sign"),
    }
    share = share_on_land(points)
    shares = {answer: share_on_land(moved) for answer, (moved, _) in others.items()}
    answer = max(shares, key=shares.__getitem__)
    if len(points) > 2 and shares[answer] >= max(share + CLEARLY_MORE, 2 * CLEARLY_MORE):
        yield Problem(
            f"{others[answer][1]}: {share:.0%} of the points are near a town as written, and "
            f"{shares[answer]:.0%} the other way.",
            "Look at the map, and say so if they are.",
            remedies=(Remedy(answer, True),),
        )
