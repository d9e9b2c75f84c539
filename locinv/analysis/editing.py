"""Changing what a scenario says about particular DCs, levels and customers."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from typing import Any

from locinv.model import Instance, LevelEdit, Scenario
from locinv.model.new_sites import why_not, with_sites
from locinv.model.tables import Status


def with_status(scenario: Scenario, dc: str, status: Status) -> Scenario:
    """Force a DC open or closed, or leave it as the data has it, in place of earlier wishes."""
    chosen = {dc}
    opened, closed = set(scenario.force_open) - chosen, set(scenario.force_closed) - chosen
    released = set() if status == "open" else chosen
    return replace(
        scenario,
        force_open=tuple(opened | chosen if status == "open" else opened),
        force_closed=tuple(closed | chosen if status == "closed" else closed),
        held_levels={at: n for at, n in scenario.held_levels.items() if at not in released},
    )


def with_levels(scenario: Scenario, instance: Instance, rows: Iterable[LevelEdit]) -> Scenario:
    """Give levels new figures. A row that restores the data's own is no longer an edit."""
    instance = with_sites(instance, scenario.new_sites)
    levels = instance.levels
    edits = {edit[:2]: edit for edit in (*scenario.level_edits, *rows)}

    def differs(edit: LevelEdit) -> bool:
        row = levels.row[instance.dcs.row[edit.dc], edit.level]
        return edit[2:] != (levels.capacity[row], levels.fixed_cost[row])

    return replace(scenario, level_edits=tuple(filter(differs, edits.values())))


def simplified(scenario: Scenario, instance: Instance) -> Scenario:
    """Without the settings that merely repeat the data's, or a kept network that is not used."""
    given = vars(instance.settings)
    same = [name for name, value in vars(scenario).items() if value == given.get(name, ...)]
    repeated: dict[str, Any] = dict.fromkeys(same)
    if scenario.may_change != "nothing" and scenario.kept_assignment:
        repeated["kept_assignment"] = {}
    if scenario.may_change == "everything" and scenario.kept_levels:
        repeated["kept_levels"] = {}
    return replace(scenario, **repeated) if repeated else scenario


def fitted(scenario: Scenario, instance: Instance) -> Scenario:
    """Without the changes that name a DC, level, group or customer that the data lacks."""
    sites = tuple(site for site in scenario.new_sites if not why_not(instance, site))
    instance = with_sites(instance, sites)
    dcs, levels, customers = instance.dcs.row, instance.levels, instance.customers

    def exists(dc: str, level: str) -> bool:
        return dc in dcs and (dcs[dc], level) in levels.row

    kept = {dc: level for dc, level in scenario.kept_levels.items() if exists(dc, level)}
    nothing_to_keep = not kept and (scenario.kept_levels or not _has_todays_network(instance))
    return replace(
        scenario,
        new_sites=sites,
        levels_off=tuple(level for level in scenario.levels_off if level in levels.name),
        level_edits=tuple(edit for edit in scenario.level_edits if exists(edit.dc, edit.level)),
        force_open=tuple(dc for dc in scenario.force_open if dc in dcs),
        force_closed=tuple(dc for dc in scenario.force_closed if dc in dcs),
        held_levels={dc: level for dc, level in scenario.held_levels.items() if exists(dc, level)},
        pins=_served(scenario.pins, customers.row, dcs),
        dc_fixed_cost_scales=_only(scenario.dc_fixed_cost_scales, dcs),
        dc_capacity_scales=_only(scenario.dc_capacity_scales, dcs),
        group_demand_scales=_only(scenario.group_demand_scales, customers.group or ()),
        customer_demand_scales=_only(scenario.customer_demand_scales, customers.row),
        may_change="everything" if nothing_to_keep else scenario.may_change,
        kept_levels=kept,
        kept_assignment=_served(scenario.kept_assignment, customers.row, kept),
    )


def _has_todays_network(instance: Instance) -> bool:
    today = instance.customers.current_dc
    return today is not None and set(today) <= {instance.dcs.ids[j] for j in instance.levels.dc}


def _only(factors: Mapping[str, float], names: Container[str]) -> dict[str, float]:
    return {name: factor for name, factor in factors.items() if name in names}


def _served(
    assignment: Mapping[str, str], customers: Container[str], dcs: Container[str]
) -> dict[str, str]:
    return {k: dc for k, dc in assignment.items() if k in customers and dc in dcs}
