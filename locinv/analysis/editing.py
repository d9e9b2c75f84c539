"""Changing what a scenario says about particular DCs, levels and customers."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from locinv.model import Instance, LevelEdit, Scenario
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
    levels = instance.levels
    edits = {edit[:2]: edit for edit in (*scenario.level_edits, *rows)}

    def differs(edit: LevelEdit) -> bool:
        row = levels.row[instance.dcs.row[edit.dc], edit.level]
        return edit[2:] != (levels.capacity[row], levels.fixed_cost[row])

    return replace(scenario, level_edits=tuple(filter(differs, edits.values())))


def simplified(scenario: Scenario, instance: Instance) -> Scenario:
    """Without the settings that merely repeat the data's, which are no change."""
    given = vars(instance.settings)
    same = [name for name, value in vars(scenario).items() if value == given.get(name, ...)]
    repeated: dict[str, Any] = dict.fromkeys(same)
    return replace(scenario, **repeated) if repeated else scenario


def fitted(scenario: Scenario, instance: Instance) -> Scenario:
    """Without the changes that name a DC, level or customer that the data lacks."""
    dcs, levels = instance.dcs.row, instance.levels

    def exists(dc: str, level: str) -> bool:
        return dc in dcs and (dcs[dc], level) in levels.row

    return replace(
        scenario,
        levels_off=tuple(level for level in scenario.levels_off if level in levels.name),
        level_edits=tuple(edit for edit in scenario.level_edits if exists(edit.dc, edit.level)),
        force_open=tuple(dc for dc in scenario.force_open if dc in dcs),
        force_closed=tuple(dc for dc in scenario.force_closed if dc in dcs),
        held_levels={dc: level for dc, level in scenario.held_levels.items() if exists(dc, level)},
        pins={
            k: dc for k, dc in scenario.pins.items() if k in instance.customers.row and dc in dcs
        },
    )
