"""The one function that prices a design and checks it: objective (1) and its constraints."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.design import Design
from locinv.model.errors import InputError
from locinv.model.instance import Instance
from locinv.model.inventory import Policy, policy, stock_costs


class Costs(NamedTuple):
    """Yearly cost by category."""

    fixed: float
    outbound: float
    inbound: float
    ordering: float
    cycle_stock: float
    safety_stock: float
    delay: float


class Violation(NamedTuple):
    kind: Literal["capacity", "lane", "closed", "status", "pin", "level", "count", "transit"]
    dc: str | None
    message: str


@dataclass(frozen=True, eq=False)
class DcFigures:
    """A row for every DC of the instance; closed ones hold zeros."""

    level: Ints  # row in `Levels`, or -1 when closed
    capacity: Floats
    demand: Floats  # D
    variance: Floats  # V
    policy: Policy
    costs: Floats  # a column for each field of `Costs`

    @property
    def open(self) -> Ints:
        return np.flatnonzero(self.level >= 0)

    @property
    def utilisation(self) -> Floats:
        used = self.policy.capacity_used
        return np.divide(used, self.capacity, out=np.zeros_like(used), where=self.capacity > 0)


@dataclass(frozen=True, eq=False)
class CustomerFigures:
    """A row for every customer."""

    dc: Ints  # row in `Dcs`
    transit_days: Floats
    days_late: Floats
    outbound_cost: Floats
    delay_cost: Floats
    cost_to_serve: Floats  # its own lane and delay, and its DC's other costs by share of demand


@dataclass(frozen=True, eq=False)
class Pricing:
    costs: Costs
    dcs: DcFigures
    customers: CustomerFigures
    on_time_share: float  # of demand
    violations: tuple[Violation, ...]

    @property
    def total_cost(self) -> float:
        return sum(self.costs)

    @property
    def safety_stock(self) -> float:
        """Units, over all DCs."""
        return float(self.dcs.policy.safety_stock.sum())

    @property
    def feasible(self) -> bool:
        return not self.violations


def price(instance: Instance, design: Design) -> Pricing:
    """Work out a design's yearly costs and stocks, and list every rule that it breaks.

    A design that breaks rules is still priced, so that an overloaded network can be compared;
    a lane that does not exist counts as free. One that does not speak of this instance's
    customers, DCs and levels raises `InputError`.
    """
    customers, dcs = instance.customers, instance.dcs
    served_by, level = _rows(instance, design)

    def by_dc(values: Floats) -> Floats:
        return np.bincount(served_by, values, len(dcs)).astype(np.float64)

    delivery = instance.delivery(served_by, np.arange(len(customers)))
    transit_days, days_late = delivery.transit_days, delivery.days_late(customers.promised_days)
    outbound = delivery.unit_cost * customers.demand
    delay = instance.settings.delay_penalty * customers.demand * days_late

    demand, variance = by_dc(customers.demand), by_dc(customers.variance)
    capacity = _take(instance.levels.capacity, level)
    stock = policy(instance, np.arange(len(dcs)), demand, variance, capacity)
    columns = {
        "fixed": _take(instance.levels.fixed_cost, level),
        "outbound": by_dc(outbound),
        **stock_costs(instance, np.arange(len(dcs)), demand, stock),
        "delay": by_dc(delay),
    }
    costs = np.column_stack([columns[category] for category in Costs._fields])

    overhead = costs.sum(axis=1) - columns["outbound"] - columns["delay"]
    weight = np.where(demand[served_by] > 0, customers.demand, 1.0)
    cost_to_serve = outbound + delay + overhead[served_by] * weight / by_dc(weight)[served_by]

    dc_figures = DcFigures(level, capacity, demand, variance, stock, costs)
    served = CustomerFigures(served_by, transit_days, days_late, outbound, delay, cost_to_serve)
    late_demand = float(customers.demand[days_late > 0].sum())
    return Pricing(
        costs=Costs(*costs.sum(axis=0).tolist()),
        dcs=dc_figures,
        customers=served,
        on_time_share=1 - late_demand / float(demand.sum()) if late_demand else 1.0,
        violations=(
            *_dc_violations(instance, design, dc_figures),
            *_customer_violations(instance, design, served, delivery.has_lane),
        ),
    )


def _rows(instance: Instance, design: Design) -> tuple[Ints, Ints]:
    """The DC row of each customer, and the level row of each DC."""
    dcs = instance.dcs
    for dc in {*design.assignment.values(), *design.levels} - dcs.row.keys():
        raise InputError(f"The design uses DC {dc}, which is not in the data.")
    for customer in design.assignment.keys() - instance.customers.row.keys():
        raise InputError(f"The design serves customer {customer}, which is not in the data.")
    for customer in instance.customers.row.keys() - design.assignment.keys():
        raise InputError(f"The design gives customer {customer} no DC.")
    level = np.full(len(dcs), -1)
    for dc, name in design.levels.items():
        if (dcs.row[dc], name) not in instance.levels.row:
            raise InputError(f"The design opens {dc} at level {name}, which it does not have.")
        level[dcs.row[dc]] = instance.levels.row[dcs.row[dc], name]
    served_by = [dcs.row[design.assignment[customer]] for customer in instance.customers.ids]
    return np.array(served_by, dtype=np.int64), level


def _take(values: Floats, rows: Ints) -> Floats:
    """`values[rows]`, with zero where the row is -1."""
    taken = np.zeros(len(rows))
    taken[rows >= 0] = values[rows[rows >= 0]]
    return taken


def _dc_violations(instance: Instance, design: Design, dcs: DcFigures) -> Iterator[Violation]:
    storage = instance.settings.capacity_rule == "storage"
    for j in np.flatnonzero((dcs.level >= 0) & ~dcs.policy.fits):
        dc = instance.dcs.ids[j]
        load = (
            f"holds {dcs.policy.safety_stock[j]:,.0f} units of safety stock"
            if storage
            else f"ships {dcs.demand[j]:,.0f} units a year"
        )
        yield Violation("capacity", dc, f"{dc} {load} with a capacity of {dcs.capacity[j]:,.0f}.")
    for dc in sorted(set(design.assignment.values()) - design.levels.keys()):
        yield Violation("closed", dc, f"{dc} serves customers but is not open.")
    for dc, status in zip(instance.dcs.ids, instance.dcs.status, strict=True):
        if status == ("closed" if dc in design.levels else "open"):
            yield Violation("status", dc, f"{dc} must be {status}.")

    rules, count = instance.constraints, len(design.levels)
    for dc, level in rules.held_levels.items():
        if design.levels.get(dc) != level:
            yield Violation("level", dc, f"{dc} must be open at level {level}.")
    if count < rules.min_dcs:
        yield Violation("count", None, f"At least {rules.min_dcs} DCs must open, not {count}.")
    if rules.max_dcs is not None and count > rules.max_dcs:
        yield Violation("count", None, f"At most {rules.max_dcs} DCs may open, not {count}.")


def _customer_violations(
    instance: Instance, design: Design, served: CustomerFigures, has_lane: Bools
) -> Iterator[Violation]:
    ids, rules = instance.customers.ids, instance.constraints
    for k in np.flatnonzero(~has_lane):
        dc = design.assignment[ids[k]]
        yield Violation("lane", dc, f"There is no lane from {dc} to {ids[k]}.")
    for customer, dc in rules.pins.items():
        if design.assignment[customer] != dc:
            yield Violation("pin", dc, f"{customer} must be served by {dc}.")
    if rules.max_transit_days is not None:
        for k in np.flatnonzero(served.transit_days > rules.max_transit_days):
            dc = design.assignment[ids[k]]
            yield Violation(
                "transit",
                dc,
                f"{dc} to {ids[k]} takes {served.transit_days[k]:.3g} days, "
                f"above the limit of {rules.max_transit_days:g}.",
            )
