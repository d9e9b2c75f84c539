"""Service targets: how much demand a design delivers within a limit, and what a target costs."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from locinv.analysis.comparison import Case, CostChange, cost_change
from locinv.model import Instance, Pricing, Scenario, ServiceTarget
from locinv.model.arrays import Floats
from locinv.model.side_constraints import SHARE_TOLERANCE, misses
from locinv.model.units import Units
from locinv.model.wording import three_figures

Measure = Literal["days", "km"]


class Coverage(NamedTuple):
    """The share of all demand that is delivered within each limit. Both rise."""

    limit: Floats  # days of transit or km by road: each that some customer with demand has
    share: Floats


def coverage(instance: Instance, pricing: Pricing, measure: Measure) -> Coverage | None:
    """None if the data has no such measure, or no demand."""
    demand, served = instance.customers.demand, pricing.customers
    if measure == "days":
        own = served.transit_days
    elif instance.has_distances:
        own = instance.lane_km(served.dc, np.arange(len(demand)))
    else:
        return None
    if not own[demand > 0].any():
        return None
    limit, position = np.unique(own[demand > 0], return_inverse=True)
    so_far = np.cumsum(np.bincount(position, demand[demand > 0]))
    return Coverage(limit, so_far / so_far[-1])


def share_reached(instance: Instance, pricing: Pricing, target: ServiceTarget) -> float:
    """Of all demand, within the target's limit. Demand with no promise is on time."""
    demand = instance.customers.demand
    missed = float(demand @ misses(instance, target, np.arange(len(demand)), pricing.customers.dc))
    return 1 - missed / float(demand.sum()) if missed else 1.0


def without_targets(scenario: Scenario) -> Scenario:
    return replace(scenario, name="Without the targets", service_targets=())


def target_cost(case: Case, free: Case) -> CostChange:
    """What the case's targets add a year, given the same scenario solved `without_targets`."""
    change = cost_change(free, case)
    if all(
        share_reached(case.instance, free.pricing, target) >= target.share - SHARE_TOLERANCE
        for target in case.instance.constraints.service_targets
    ):
        # That design is then open to the case too, whether or not its own search came upon it.
        return CostChange(0.0, 0.0, min(change.most, free.cost - free.floor))
    return CostChange(max(change.found, 0.0), max(change.least, 0.0), change.most)


def target_cost_sentence(case: Case, free: Case) -> str:
    units, change = case.instance.settings.units, target_cost(case, free)
    one = len(case.instance.constraints.service_targets) == 1
    subject, them = ("The target costs", "it") if one else ("The targets cost", "them")
    found = f"{units.short_money(change.found)} a year" if change.found else "nothing"
    share = f", or {change.found / free.cost:.1%}," if change.found and free.cost else ""
    return (
        f"{subject} {found}{share} against the best design found without {them}. The true cost is "
        f"proven {proven_range(change, units)}."
    )


def proven_range(change: CostChange, units: Units) -> str:
    """Rounded outwards, or it would claim too much.

    >>> proven_range(CostChange(500_000, 391_900, 529_100), Units("USD"))
    'to be from $391k to $530k'
    """
    most = units.short_money(three_figures(change.most, math.ceil))
    if not change.least:
        return f"to be at most {most}"
    return f"to be from {units.short_money(three_figures(change.least, math.floor))} to {most}"
