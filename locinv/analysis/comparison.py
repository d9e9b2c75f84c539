"""What differs between designs, and whether a difference in cost is real."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from locinv.analysis.changes import describe, describe_settings, name_of
from locinv.model import (
    OPTIMAL_GAP,
    Design,
    InputError,
    Instance,
    Pricing,
    Result,
    Scenario,
    ServiceTarget,
    price,
)
from locinv.model.today import todays_design

TODAY = "Today's network"


@dataclass(frozen=True, eq=False)
class Case:
    """One column of a comparison: a design under a scenario's conditions."""

    scenario: Scenario
    instance: Instance  # with the scenario applied
    design: Design
    result: Result | None = None  # None for a design that is given, such as today's network
    redesigned: "Case | None" = None  # of a given design: the same conditions, optimised

    @classmethod
    def solved(cls, scenario: Scenario, result: Result) -> "Case":
        if result.design is None:
            raise InputError(f"{scenario.name} has no design to compare. {result.summary()}")
        return cls(scenario, result.instance, result.design, result)

    @classmethod
    def today(
        cls, instance: Instance, scenario: Scenario, redesigned: "Case | None" = None
    ) -> "Case | None":
        """Today's network, if it can be priced on `instance`, which has `scenario` applied."""
        try:
            design = todays_design(instance)
        except InputError:
            return None
        if design is None:
            return None
        today = cls(replace(scenario, name=TODAY), instance, design, redesigned=redesigned)
        return None if any(broken.kind == "lane" for broken in today.pricing.violations) else today

    @property
    def name(self) -> str:
        return name_of(self.scenario)

    @cached_property
    def pricing(self) -> Pricing:
        return (self.result and self.result.pricing) or price(self.instance, self.design)

    @property
    def cost(self) -> float:
        return self.pricing.total_cost

    @property
    def floor(self) -> float:
        """The least that this case could cost if it were solved perfectly."""
        return self.cost if self.result is None else min(self.result.lower_bound or 0.0, self.cost)

    @property
    def settled(self) -> bool:
        """Whether no further solving could move its cost by more than 0.01%."""
        return self.cost - self.floor <= OPTIMAL_GAP * self.cost


class CostChange(NamedTuple):
    """From one case to another: as found, and its proven range between their best designs."""

    found: float
    least: float
    most: float

    @classmethod
    def between(cls, cost: float, floor: float, new_cost: float, new_floor: float) -> "CostChange":
        noise = 1e-9 * max(cost, new_cost)  # the same costs, added in another order
        changes = new_cost - cost, new_floor - cost, new_cost - floor
        return cls(*(float(change) if abs(change) > noise else 0.0 for change in changes))

    @property
    def real(self) -> bool:
        """Whether the direction is proven. If not, it may be no more than the solvers' error."""
        return self.least > 0 or self.most < 0


class Split(NamedTuple):
    """A difference from today's network, in two parts that add up to it."""

    redesign: CostChange  # from today's network to the best one for the same conditions
    effect: CostChange  # from there to the scenario's best


class Flow(NamedTuple):
    """The customers who move from one DC to another."""

    source: str
    target: str
    customers: tuple[str, ...]
    demand: float  # a year, after the move


class Difference(NamedTuple):
    opened: tuple[str, ...]
    closed: tuple[str, ...]
    resized: dict[str, tuple[str, str]]  # DC → its level before and after
    flows: tuple[Flow, ...]  # largest first
    resupplied: dict[str, tuple[str, str]]  # DC → its supplier before and after

    @property
    def network_changed(self) -> bool:
        return bool(self.opened or self.closed or self.resized or self.resupplied)

    @property
    def customers_moved(self) -> int:
        return sum(len(flow.customers) for flow in self.flows)

    @property
    def demand_moved(self) -> float:
        return sum(flow.demand for flow in self.flows)


def cost_change(baseline: Case, other: Case) -> CostChange:
    """From the first case, which may be any reference, to the second."""
    return CostChange.between(baseline.cost, baseline.floor, other.cost, other.floor)


def mixes_causes(reference: Case, other: Case) -> bool:
    """Whether the two differ both in their conditions and in being optimised."""
    return (
        reference.result is None
        and other.result is not None
        and other.instance != reference.instance
    )


def split(reference: Case, other: Case) -> Split | None:
    """None where there is only one cause, or the redesigned network is not known."""
    redesigned = reference.redesigned
    if redesigned is None or not mixes_causes(reference, other):
        return None
    return Split(cost_change(reference, redesigned), cost_change(redesigned, other))


def with_redesign(reference: Case, cases: Sequence[Case]) -> Case:
    """A given network, with the case that optimises its conditions if that is among these."""
    if reference.result is None and reference.redesigned is None:
        for case in cases:
            if case.result is not None and case.instance == reference.instance:
                return replace(reference, redesigned=case)
    return reference


def difference(before: Design, after: Design, instance: Instance) -> Difference:
    """What it takes to turn one design into another, which is a design for `instance`."""
    moves: dict[tuple[str, str], list[str]] = defaultdict(list)
    for customer, dc in after.assignment.items():
        if before.assignment.get(customer, dc) != dc:
            moves[before.assignment[customer], dc].append(customer)
    demand, row = instance.customers.demand, instance.customers.row
    flows = [
        Flow(source, target, tuple(moved), float(demand[[row[k] for k in moved]].sum()))
        for (source, target), moved in moves.items()
    ]
    largest_first = tuple(sorted(flows, key=lambda flow: -flow.demand))
    switched = {
        dc: (before.suppliers[dc], supplier)
        for dc, supplier in sorted(after.suppliers.items())
        if before.suppliers.get(dc, supplier) != supplier
    }
    sites = site_difference(before.levels, after.levels)
    return sites._replace(flows=largest_first, resupplied=switched)


def site_difference(before: Mapping[str, str], after: Mapping[str, str]) -> Difference:
    """Between two sets of open DCs with their levels, leaving the customers aside."""
    return Difference(
        opened=tuple(sorted(after.keys() - before.keys())),
        closed=tuple(sorted(before.keys() - after.keys())),
        resized={
            dc: (before[dc], level)
            for dc, level in sorted(after.items())
            if before.get(dc, level) != level
        },
        flows=(),
        resupplied={},
    )


def kept_network(reference: Case, other: Case) -> Pricing | None:
    """The reference's design, unchanged, under the other's conditions. It may break their rules.

    None if it cannot even be priced there: a customer, DC, level or lane of it is gone.
    """
    try:
        kept = price(other.instance, reference.design)
    except InputError:
        return None
    return None if any(broken.kind == "lane" for broken in kept.violations) else kept


def differing_inputs(cases: Sequence[Case]) -> pd.DataFrame:
    """A column for each case, and a row for each input on which they do not all agree."""
    inputs = [
        describe(case.scenario, case.instance.settings.units)
        | describe_settings(case.instance.settings)
        for case in cases
    ]
    table = pd.DataFrame(inputs, index=[case.name for case in cases]).fillna("–").T
    return table[table.nunique(axis=1) > 1]


def targets_of(cases: Sequence[Case]) -> list[ServiceTarget]:
    """One for each limit in days or kilometres that any of them has a service target for."""
    targets = (target for case in cases for target in case.instance.constraints.service_targets)
    limits = {(target.within_days, target.within_km): target for target in targets}
    return [target for limit, target in limits.items() if limit != (None, None)]


def always_open(cases: Sequence[Case]) -> list[str]:
    """The DCs that every solve has chosen. A given network, such as today's, has no say."""
    chosen = [set(case.design.levels) for case in cases if case.result is not None]
    return sorted(set.intersection(*chosen)) if chosen else []


def site_choices(designs: Sequence[Design]) -> pd.DataFrame:
    """The level of each DC (rows) in each design (columns), missing where it is closed.

    DCs that never open are left out, and those chosen most often come first.
    """
    levels = pd.DataFrame([dict(design.levels) for design in designs]).T
    chosen = levels.notna()
    order = sorted(levels.index, key=lambda dc: (-chosen.loc[dc].sum(), [*~chosen.loc[dc]], dc))
    return levels.loc[order]
