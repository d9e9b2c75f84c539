"""The constraints that span DCs. Pricing checks them, and the solvers keep them, from here.

Each is linear:   Σ μ over the customers whose lane counts  +  Σ if_open over the open DCs  ≤  limit
"""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.instance import Instance
from locinv.model.routes import LIMIT_TOLERANCE
from locinv.model.targets import ServiceTarget, share_in_words
from locinv.model.wording import counted

SHARE_TOLERANCE = 1e-9  # of all demand; forgives the rounding in a sum of demands


class SideConstraint(NamedTuple):
    limit: float
    counts: Callable[[Ints, Ints], Bools] | None = None  # for rows of customers and of DCs
    if_open: Floats | None = None  # for each DC, of either sign
    tolerance: float = 0.0

    def used(self, demand: Floats, served_by: Ints, is_open: Bools) -> float:
        """The left-hand side, for a design."""
        on_lanes = demand @ self.counts(np.arange(len(demand)), served_by) if self.counts else 0.0
        return float(on_lanes + (0.0 if self.if_open is None else self.if_open @ is_open))


class NamedConstraint(NamedTuple):
    field: Literal["service_targets", "max_site_changes"]  # of `Constraints`
    constraint: SideConstraint
    broken: Callable[[float], str]  # what to say of a design that uses so much


def side_constraints(instance: Instance) -> list[NamedConstraint]:
    """The service targets come first, in their order."""
    rules = instance.constraints
    found = [_service_target(instance, target) for target in rules.service_targets]
    if rules.max_site_changes is not None:
        found.append(_site_changes(instance, rules.max_site_changes))
    return found


def starting_sites(instance: Instance) -> Bools:
    """For each DC, whether it is open before the site changes that a scenario limits."""
    given = set(instance.constraints.changes_from)
    return np.array([dc in given for dc in instance.dcs.ids]) if given else instance.existing


def misses(instance: Instance, target: ServiceTarget, customer: Ints, dc: Ints) -> Bools:
    """Whether each lane is beyond the target's limit. Rows of customers and of DCs broadcast."""
    if target.within_km is not None:
        return instance.lane_km(dc, customer) > target.within_km * (1 + LIMIT_TOLERANCE)
    delivery = instance.delivery(dc, customer)
    if target.within_days is not None:
        return delivery.transit_days > target.within_days * (1 + LIMIT_TOLERANCE)
    return delivery.days_late(instance.customers.promised_days[customer]) > 0


def _service_target(instance: Instance, target: ServiceTarget) -> NamedConstraint:
    demand = float(instance.customers.demand.sum())

    def broken(missed: float) -> str:
        wanted = target.in_words(instance.settings.units)
        return f"The target is {wanted}, and only {share_in_words(1 - missed / demand)} is."

    limit, counts = (1 - target.share) * demand, partial(misses, instance, target)
    constraint = SideConstraint(limit, counts, tolerance=SHARE_TOLERANCE * demand)
    return NamedConstraint("service_targets", constraint, broken)


def _site_changes(instance: Instance, most: int) -> NamedConstraint:
    """With nothing open, every existing DC is a change. Opening one takes its change back."""
    is_existing = starting_sites(instance)
    existing = int(is_existing.sum())

    def broken(used: float) -> str:
        return f"At most {counted(most, 'site')} may open or close, not {round(used) + existing}."

    constraint = SideConstraint(most - existing, if_open=np.where(is_existing, -1.0, 1.0))
    return NamedConstraint("max_site_changes", constraint, broken)
