"""The one function that prices a design and checks it: objective (1) and its constraints."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from locinv.model import costs as terms
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.costs import Costs
from locinv.model.design import Design
from locinv.model.errors import InputError
from locinv.model.instance import Instance, require_instance
from locinv.model.inventory import Policy, policy
from locinv.model.options import Options, options_at, usable_suppliers
from locinv.model.side_constraints import side_constraints


class Violation(NamedTuple):
    kind: Literal[
        "capacity", "lane", "closed", "status", "pin", "level", "count", "transit", "supplier",
        "service_targets", "max_site_changes",
    ]  # fmt: skip
    dc: str | None
    message: str


@dataclass(frozen=True, eq=False)
class DcFigures:
    """A row for every DC of the instance; a closed one has no load, and pays only to close."""

    level: Ints  # row in `Levels`, or -1 when closed
    capacity: Floats
    demand: Floats  # D
    variance: Floats  # V
    policy: Policy
    costs: Floats  # a column for each of `Pricing.costs._fields`
    option: Options  # with its supplier, and the inbound figures and handling cost that apply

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

    Returns:
        `total_cost` and `costs` by category, for a year; `violations`; `dcs`, with each one's
        `demand` (D) and `policy` (Q, R and the safety stock, in units); and `customers`, with each
        one's `transit_days` (t) and yearly `cost_to_serve`.

    >>> import locinv
    >>> tiny = locinv.sample("tiny")
    >>> north = locinv.Design(dict.fromkeys(tiny.customers.ids, "North"), {"North": "small"})
    >>> pricing = locinv.price(tiny, north)
    >>> round(pricing.total_cost), pricing.violations[0].message
    (21875, 'North ships 5,200 units a year with a capacity of 4,000.')
    """
    require_instance(instance)
    customers, dcs = instance.customers, instance.dcs
    served_by, level, supplier = _rows(instance, design)

    def by_dc(values: Floats) -> Floats:
        return np.bincount(served_by, values, len(dcs)).astype(np.float64)

    delivery = instance.delivery(served_by, np.arange(len(customers)))
    transit_days, days_late = delivery.transit_days, delivery.days_late(customers.promised_days)
    per_unit = terms.per_unit_delivered(instance, customers.promised_days, delivery)
    on_lanes = {name: cost * customers.demand for name, cost in per_unit.items()}

    demand, variance = by_dc(customers.demand), by_dc(customers.variance)
    option = _with_suppliers(instance, level, supplier, demand, variance)
    stock, is_open = policy(instance, option, demand, variance), level >= 0
    at_dcs = terms.joined(
        terms.yearly_for_load(instance, option, demand, stock),
        {name: cost * is_open for name, cost in terms.yearly_if_open(instance, option).items()},
        {name: cost * ~is_open for name, cost in terms.yearly_if_closed(instance).items()},
    )
    columns = terms.joined(at_dcs, {name: by_dc(cost) for name, cost in on_lanes.items()})
    costs = np.column_stack(list(columns.values()))

    weight = np.where(demand[served_by] > 0, customers.demand, 1.0)
    overhead = terms.total(at_dcs)[served_by] * weight / by_dc(weight)[served_by]
    own = on_lanes["outbound"], on_lanes["delay"], terms.total(on_lanes) + overhead

    dc_figures = DcFigures(level, option.capacity, demand, variance, stock, costs, option)
    served = CustomerFigures(served_by, transit_days, days_late, *own)
    late_demand = float(customers.demand[days_late > 0].sum())
    return Pricing(
        costs=Costs(**dict(zip(columns, costs.sum(axis=0).tolist(), strict=True))),
        dcs=dc_figures,
        customers=served,
        on_time_share=1 - late_demand / float(demand.sum()) if late_demand else 1.0,
        violations=(
            *_dc_violations(instance, design, dc_figures),
            *_supplier_violations(instance, dc_figures),
            *_customer_violations(instance, design, served, delivery.has_lane),
            *_side_violations(instance, served_by, is_open),
        ),
    )


def _rows(instance: Instance, design: Design) -> tuple[Ints, Ints, Ints]:
    """The DC row of each customer, and the level and supplier rows of each DC, or -1."""
    dcs = instance.dcs
    for dc in {*design.assignment.values(), *design.levels, *design.suppliers} - dcs.row.keys():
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
    supplier = np.full(len(dcs), -1)
    for dc, name in design.suppliers.items():
        if instance.suppliers is None or name not in instance.suppliers.row:
            raise InputError(f"The design supplies {dc} from {name}, which is not in the data.")
        supplier[dcs.row[dc]] = instance.suppliers.row[name]
    served_by = [dcs.row[design.assignment[customer]] for customer in instance.customers.ids]
    return np.array(served_by, dtype=np.int64), level, supplier


def _with_suppliers(
    instance: Instance, level: Ints, supplier: Ints, demand: Floats, variance: Floats
) -> Options:
    """Each DC's option. One with no supplier takes the cheapest that is allowed and fits."""
    every_dc = np.arange(len(level))
    if instance.suppliers is not None and (supplier < 0).any():
        usable = usable_suppliers(instance)
        dc, each = np.broadcast_arrays(every_dc[:, None], np.arange(usable.shape[1]))
        options = options_at(instance, dc, level[dc], each)
        stock = policy(instance, options, demand[dc], variance[dc])
        cost = terms.total(terms.yearly_for_load(instance, options, demand[dc], stock))
        cost += terms.total(terms.yearly_if_open(instance, options))
        order = options.inbound_cost, cost, ~stock.fits, ~usable, ~instance.supply.has_lane
        supplier = np.where(supplier < 0, np.lexsort(order)[:, 0], supplier)
    return options_at(instance, every_dc, level, np.maximum(supplier, 0))


def _dc_violations(instance: Instance, design: Design, dcs: DcFigures) -> Iterator[Violation]:
    storage, units = instance.settings.capacity_rule == "storage", instance.settings.unit_name
    for j in np.flatnonzero((dcs.level >= 0) & ~dcs.policy.fits):
        dc = instance.dcs.ids[j]
        load = (
            f"holds {dcs.policy.safety_stock[j]:,.0f} {units} of safety stock"
            if storage
            else f"ships {dcs.demand[j]:,.0f} {units} a year"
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


def _supplier_violations(instance: Instance, dcs: DcFigures) -> Iterator[Violation]:
    if instance.suppliers is None:
        return
    usable, supplier = usable_suppliers(instance), dcs.option.supplier
    for j in dcs.open[~usable[dcs.open, supplier[dcs.open]]]:
        dc, name = instance.dcs.ids[j], instance.suppliers.ids[supplier[j]]
        if instance.supply.has_lane[j, supplier[j]]:
            yield Violation("supplier", dc, f"{dc} buys from {name}, which is switched off.")
        else:
            source = name if instance.supply.has_lane[j].any() else "any supplier"
            yield Violation("lane", dc, f"There is no inbound lane from {source} to {dc}.")


def _side_violations(instance: Instance, served_by: Ints, is_open: Bools) -> Iterator[Violation]:
    for field, constraint, broken in side_constraints(instance):
        used = constraint.used(instance.customers.demand, served_by, is_open)
        if used > constraint.limit + constraint.tolerance:
            yield Violation(field, None, broken(used))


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
