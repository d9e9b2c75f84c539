"""What a scenario does to each part of an instance. A column that it does not name is kept."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from locinv.model.arrays import Floats
from locinv.model.instance import Constraints, Instance, require_instance
from locinv.model.kept_network import keeping, network_to_keep
from locinv.model.new_sites import with_sites
from locinv.model.scenario_checks import check_names
from locinv.model.settings import Settings
from locinv.model.tables import Customers, Dcs, Inbound, Lanes, Levels, Named, Rates, Status

if TYPE_CHECKING:
    from locinv.model.scenario import Scenario

Priced = TypeVar("Priced", Lanes, Rates)


def apply(scenario: "Scenario", data: Instance) -> Instance:
    require_instance(data)
    instance = with_sites(data, scenario.new_sites)
    check_names(scenario, instance)
    made = scenario.to_dict()
    changed = instance.changed(
        customers=_customers(scenario, instance.customers),
        dcs=_dcs(scenario, instance.dcs),
        levels=_levels(scenario, instance.levels, instance.dcs),
        settings=_settings(scenario, instance.settings, made),
        constraints=_constraints(scenario, instance.constraints, made),
        lanes=_with_outbound_scale(scenario, instance.lanes),
        rates=_with_outbound_scale(scenario, instance.rates),
        inbound=_inbound(scenario, instance),
    )
    changed.check()
    if scenario.may_change == "everything":
        return changed
    return keeping(changed, network_to_keep(scenario, data), scenario)


def _customers(scenario: "Scenario", customers: Customers) -> Customers:
    scale = scenario.demand_scale * _factors(customers, scenario.customer_demand_scales)
    if (by_group := scenario.group_demand_scales) and customers.group:
        scale *= [by_group.get(group, 1.0) for group in customers.group]
    return replace(
        customers,
        demand=customers.demand * scale,
        variance=customers.variance * (scale * scenario.variability_scale) ** 2,
        promised_days=np.maximum(customers.promised_days + scenario.promised_days_shift, 0.0),
    )


def _dcs(scenario: "Scenario", dcs: Dcs) -> Dcs:
    status: dict[str, Status] = dict(zip(dcs.ids, dcs.status, strict=True))
    for dc in (*scenario.force_open, *scenario.held_levels):
        status[dc] = "open"
    for dc in scenario.force_closed:
        status[dc] = "closed"
    return replace(
        dcs,
        holding_cost=dcs.holding_cost * scenario.holding_cost_scale,
        shipment_cost=dcs.shipment_cost * _inbound_scale(scenario),
        inbound_cost=dcs.inbound_cost * _inbound_scale(scenario),
        lead_time_days=dcs.lead_time_days * scenario.lead_time_scale,
        status=tuple(status.values()),
    )


def _levels(scenario: "Scenario", levels: Levels, dcs: Dcs) -> Levels:
    capacity, fixed_cost = levels.capacity.astype(float), levels.fixed_cost.astype(float)
    for edit in scenario.level_edits:
        row = levels.row[dcs.row[edit.dc], edit.level]
        capacity[row], fixed_cost[row] = edit.capacity, edit.fixed_cost
    limited = np.isfinite(capacity)
    scale = scenario.capacity_scale * _factors(dcs, scenario.dc_capacity_scales)
    capacity[limited] *= scale[levels.dc[limited]]
    scale = scenario.fixed_cost_scale * _factors(dcs, scenario.dc_fixed_cost_scales)
    fixed_cost *= scale[levels.dc]
    kept = np.flatnonzero([name not in scenario.levels_off for name in levels.name])
    return levels.take(kept, capacity=capacity[kept], fixed_cost=fixed_cost[kept])


def _with_outbound_scale(scenario: "Scenario", table: Priced | None) -> Priced | None:
    if table is None or table.unit_cost is None or _outbound_scale(scenario) == 1:
        return table
    return replace(table, unit_cost=table.unit_cost * _outbound_scale(scenario))


def _inbound(scenario: "Scenario", instance: Instance) -> Inbound | None:
    """Lanes from distance become a table, so that a change to the outbound rate leaves them be."""
    scale = _inbound_scale(scenario)
    unchanged = scale == scenario.lead_time_scale == _outbound_scale(scenario) == 1
    if instance.suppliers is None or unchanged:
        return instance.inbound
    inbound = instance.supply.as_table()
    return replace(
        inbound,
        inbound_cost=inbound.inbound_cost * scale,
        shipment_cost=inbound.shipment_cost * scale,
        lead_time_days=inbound.lead_time_days * scenario.lead_time_scale,
    )


def _settings(scenario: "Scenario", settings: Settings, made: dict[str, Any]) -> Settings:
    scale = _outbound_scale(scenario)
    rate, charge = settings.cost_per_unit_km * scale, settings.min_charge * scale
    return replace(settings, cost_per_unit_km=rate, min_charge=charge, **_shared(made, Settings))


def _constraints(scenario: "Scenario", rules: Constraints, made: dict[str, Any]) -> Constraints:
    if scenario.max_site_changes is not None:
        rules = replace(rules, changes_from=tuple(scenario.kept_levels))
    return replace(rules, **_shared(made, Constraints))


def _shared(made: dict[str, Any], record: type[Any]) -> dict[str, Any]:
    """The changes that set the record's field of the same name."""
    return {field.name: made[field.name] for field in fields(record) if field.name in made}


def _factors(table: Named, by_name: Mapping[str, float]) -> Floats:
    factors = np.ones(len(table))
    factors[[table.row[name] for name in by_name]] = list(by_name.values())
    return factors


def _outbound_scale(scenario: "Scenario") -> float:
    return scenario.transport_cost_scale * scenario.outbound_cost_scale


def _inbound_scale(scenario: "Scenario") -> float:
    return scenario.transport_cost_scale * scenario.inbound_cost_scale
