"""Customers with no demand. No cost tells where they belong, yet each must have a DC."""

from collections.abc import Iterator

import numpy as np

from locinv.model import Instance, Pricing
from locinv.model.allowed import allowed_in
from locinv.model.arrays import Bools, Ints
from locinv.model.costs import total, yearly_if_closed
from locinv.model.side_constraints import starting_sites
from locinv.model.wording import listed
from locinv.solvers.problem import LocationProblem
from locinv.solvers.solution import Solution, solution_of


def with_idle_customers_placed(
    instance: Instance, problem: LocationProblem, solution: Solution
) -> Solution:
    """Give each the open DC that would deliver to it most cheaply. That never adds to the cost."""
    idle = np.flatnonzero(problem.demand == 0)
    if len(idle) == 0:
        return solution
    # A variance still needs safety stock, and the search has found the best place for that.
    placed = _placed(instance, problem, solution, idle)
    if placed.cost > solution.cost:
        placed = _placed(instance, problem, solution, idle[problem.variance[idle] == 0])
    return placed if placed.cost <= solution.cost else solution


def idle_dc_notes(instance: Instance, pricing: Pricing) -> Iterator[str]:
    """Say why a DC is open, where it ships nothing."""
    dcs, rules, served_by = pricing.dcs, instance.constraints, pricing.customers.dc
    empty = [j for j in dcs.open if dcs.demand[j] == 0 and instance.dcs.status[j] != "open"]
    if_closed = total(yearly_if_closed(instance)) + np.zeros(len(instance.dcs))
    for j in [j for j in empty if 0 < if_closed[j] >= dcs.costs[j].sum()]:
        empty.remove(j)
        yield f"{instance.dcs.ids[j]} ships nothing. It stays open because closing it costs more."
    if not empty or not dcs.demand.any() or len(dcs.open) <= rules.min_dcs:
        return
    money = instance.settings.units.money
    allowed, busy = allowed_in(instance), np.flatnonzero(dcs.demand > 0)[:, None]
    for j in empty:
        own = np.flatnonzero(served_by == j)
        stranded = own[~allowed.lanes(busy, own, instance.delivery(busy, own)).any(axis=0)]
        names = [instance.customers.ids[k] for k in (stranded if len(stranded) else own)]
        if instance.dcs.ids[j] in rules.held_levels:
            continue
        if rules.max_site_changes is not None and starting_sites(instance)[j] and not len(stranded):
            yield f"{instance.dcs.ids[j]} ships nothing, but closing it would be a site change."
            continue
        if not names:
            continue
        has, them = ("has", "it") if len(names) == 1 else ("have", "them")
        why = f"The demand given for {them} still varies, and this DC holds the safety stock."
        if len(stranded):
            why = (
                "Every customer needs a DC, and the lanes and rules let no DC that ships anything "
                f"serve {them}. Remove {them} from the data, or allow a lane from another DC."
            )
        yield (
            f"{instance.dcs.ids[j]} is open, at {money(round(dcs.costs[j].sum()))} a year, only "
            f"for {listed(names)}, which {has} no demand. {why}"
        )


def _placed(
    instance: Instance, problem: LocationProblem, solution: Solution, idle: Ints
) -> Solution:
    """First among the DCs that others need, which may let one close; then among all still open."""
    others = np.delete(solution.dc_of, idle)
    among: Bools = problem.must_open | (np.bincount(others, minlength=len(solution.option)) > 0)
    for _ in range(2):
        dc_of = solution.dc_of.copy()
        dc_of[idle] = _nearest(instance, problem, idle, np.flatnonzero(among), dc_of[idle])
        solution = solution_of(problem, dc_of)
        among = solution.option >= 0
    return solution


def _nearest(
    instance: Instance, problem: LocationProblem, idle: Ints, dcs: Ints, present: Ints
) -> Ints:
    """By the cost of delivering a unit, and then by transit time."""
    if len(dcs) == 0 or len(idle) == 0:
        return present
    usable = np.isfinite(problem.lanes.at(idle[:, None], dcs))
    delivery = instance.delivery(dcs, idle[:, None])
    late = delivery.days_late(instance.customers.promised_days[idle, None])
    cost = np.where(usable, delivery.unit_cost + instance.settings.delay_penalty * late, np.inf)
    cheapest = cost == cost.min(axis=1, keepdims=True)
    best = np.where(cheapest, delivery.transit_days, np.inf).argmin(axis=1)
    return np.where(usable.any(axis=1), dcs[best], present)
