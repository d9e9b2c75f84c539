"""Changing what a scenario says about particular DCs, levels and customers."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal, cast

from locinv.analysis.selection import Area
from locinv.model import Design, Instance, LevelEdit, Scenario
from locinv.model.new_sites import NewSite, why_not, with_sites
from locinv.model.tables import Status

Freedom = Literal["nothing", "customers", "sites", "everything"]  # what the solver may change
USUAL_SITE_CHANGES = 2


def freedom_of(scenario: Scenario) -> Freedom:
    limited = scenario.may_change == "everything" and scenario.max_site_changes is not None
    return "sites" if limited else scenario.may_change


def with_freedom(scenario: Scenario, freedom: Freedom, kept: Design | None) -> Scenario:
    """Let this much change in the `kept` network, or with None in today's."""
    count = scenario.max_site_changes
    if count is None:
        count = max(USUAL_SITE_CHANGES, len(scenario.force_open) + len(scenario.force_closed))
    return replace(
        scenario,
        may_change="everything" if freedom == "sites" else freedom,
        max_site_changes=count if freedom == "sites" else None,
        kept_levels=kept.levels if kept and freedom != "everything" else {},
        kept_assignment=kept.assignment if kept and freedom == "nothing" else {},
    )


def can_keep_today(instance: Instance, freedom: Freedom) -> bool:
    """Counting site changes needs only the existing sites. The rest needs who serves whom."""
    if freedom == "sites":
        return bool(instance.existing.any())
    today = instance.customers.current_dc
    return today is not None and set(today) <= {instance.dcs.ids[j] for j in instance.levels.dc}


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


def with_held_level(scenario: Scenario, dc: str, level: str | None) -> Scenario:
    """Open a DC at one level, or with None leave its level to the solver."""
    held = {at: n for at, n in scenario.held_levels.items() if at != dc}
    if level is None:
        return replace(scenario, held_levels=held)
    closed = set(scenario.force_closed) - {dc}
    return replace(scenario, held_levels=held | {dc: level}, force_closed=tuple(closed))


def with_level_figure(
    scenario: Scenario, instance: Instance, dc: str, level: str, figure: str, value: float
) -> Scenario:
    """Make one level's "fixed_cost" or "capacity" this value, and the DC's others in proportion.

    A figure of zero, or no limit, has no proportion, so then that level alone is edited.
    """
    field = f"dc_{figure}_scales"
    scales = {at: factor for at, factor in getattr(scenario, field).items() if at != dc}
    scenario = replace(scenario, **cast(Any, {field: scales}))
    edited = Scenario(new_sites=scenario.new_sites, level_edits=scenario.level_edits).apply(
        instance
    )
    levels, row = edited.levels, edited.levels.row[edited.dcs.row[dc], level]
    given = LevelEdit(dc, level, float(levels.capacity[row]), float(levels.fixed_cost[row]))
    value /= getattr(scenario, f"{figure}_scale") or 1.0
    if 0 < (before := getattr(given, figure)) < math.inf:
        factor = round(value / before, 12)
        return replace(scenario, **cast(Any, {field: scales | {dc: factor}}))
    return with_levels(scenario, instance, [given._replace(**cast(Any, {figure: value}))])


def with_new_site(scenario: Scenario, site: NewSite, *, opened: bool) -> Scenario:
    added = replace(scenario, new_sites=(*scenario.new_sites, site))
    return with_status(added, site.dc, "open" if opened else "candidate")


def with_pins(scenario: Scenario, customers: Iterable[str], dc: str | None) -> Scenario:
    """Give customers to a DC, or with None leave them to the solver."""
    pins = {**scenario.pins, **dict.fromkeys(customers, dc)}
    return replace(scenario, pins={k: to for k, to in pins.items() if to is not None})


def with_demand_scale(scenario: Scenario, area: Area, factor: float) -> Scenario:
    if area.group is not None:
        scales = {**scenario.group_demand_scales, area.group: factor}
        return replace(scenario, group_demand_scales=scales)
    scales = {**scenario.customer_demand_scales, **dict.fromkeys(area.customers, factor)}
    return replace(scenario, customer_demand_scales=scales)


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
    if freedom_of(scenario) == "everything" and scenario.kept_levels:
        repeated["kept_levels"] = {}
    return replace(scenario, **repeated) if repeated else scenario


def fitted(scenario: Scenario, instance: Instance) -> Scenario:
    """Without the changes that name what the data lacks, such as a DC or a customer."""
    sites = tuple(site for site in scenario.new_sites if not why_not(instance, site))
    instance = with_sites(instance, sites)
    dcs, levels, customers = instance.dcs.row, instance.levels, instance.customers
    suppliers = () if instance.suppliers is None else instance.suppliers.ids

    def exists(dc: str, level: str) -> bool:
        return dc in dcs and (dcs[dc], level) in levels.row

    kept = {dc: level for dc, level in scenario.kept_levels.items() if exists(dc, level)}
    nothing_to_keep = not kept and (scenario.kept_levels or not can_keep_today(instance, "nothing"))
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
        suppliers_off=tuple(name for name in scenario.suppliers_off if name in suppliers),
        service_targets=tuple(
            target
            for target in scenario.service_targets
            if target.within_km is None or instance.has_distances
        ),
        kept_levels=kept,
        kept_assignment=_served(scenario.kept_assignment, customers.row, kept),
    )


def _only(factors: Mapping[str, float], names: Container[str]) -> dict[str, float]:
    return {name: factor for name, factor in factors.items() if name in names}


def _served(
    assignment: Mapping[str, str], customers: Container[str], dcs: Container[str]
) -> dict[str, str]:
    return {k: dc for k, dc in assignment.items() if k in customers and dc in dcs}
