"""What a scenario's values must be, and the one form in which each is held.

Collections are sorted, so that the same changes made in another order are the same scenario.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

from locinv.model.errors import InputError, builtin, require_amount, require_count
from locinv.model.instance import Instance
from locinv.model.kept_network import MayChange
from locinv.model.new_sites import as_new_sites
from locinv.model.settings import require_capacity_rule
from locinv.model.targets import targets_from

if TYPE_CHECKING:
    from locinv.model.scenario import Scenario

MOST_MISSING_NAMED = 20


class LevelEdit(NamedTuple):
    """New figures for one level of one DC. The scenario's scales apply on top of them."""

    dc: str
    level: str
    capacity: float  # infinite for no limit, which None and "none" also stand for
    fixed_cost: float


def check_values(scenario: "Scenario") -> None:
    """Refuse what is wrong whatever the data."""
    if not isinstance(scenario.name, str):
        raise InputError(f"A scenario's name must be text, not {scenario.name!r}.")
    for change in fields(scenario):
        if change.name.endswith("_scale"):
            require_amount(change.name, getattr(scenario, change.name))
    for name in ("delay_penalty", "z", "max_transit_days"):
        if getattr(scenario, name) is not None:
            require_amount(name, getattr(scenario, name))
    shift = scenario.promised_days_shift
    require_amount("promised_days_shift", abs(shift) if isinstance(shift, int | float) else shift)
    require_count("min_dcs", scenario.min_dcs, least=0)
    if scenario.max_dcs is not None:
        require_count("max_dcs", scenario.max_dcs, least=1)
    if scenario.max_site_changes is not None:
        require_count("max_site_changes", scenario.max_site_changes, least=0)
    if scenario.capacity_rule is not None:
        require_capacity_rule(scenario.capacity_rule)
    if scenario.may_change not in get_args(MayChange):
        choices = ", ".join(map(repr, get_args(MayChange)))
        raise InputError(f"may_change must be one of {choices}, not {scenario.may_change!r}.")
    for dc in set(scenario.force_open) & set(scenario.force_closed):
        raise InputError(f"{dc} is forced both open and closed. Choose one.")
    for dc in set(scenario.kept_assignment.values()) - scenario.kept_levels.keys():
        raise InputError(f"kept_assignment uses {dc}, which has no level in kept_levels.")


def check_names(scenario: "Scenario", instance: Instance) -> None:
    """Refuse names that the instance, with the scenario's new sites in it, does not have."""
    known_dcs, groups = instance.dcs.row, set(instance.customers.group or ()) - {""}
    levels = [
        *scenario.held_levels.items(),
        *scenario.kept_levels.items(),
        *((edit.dc, edit.level) for edit in scenario.level_edits),
    ]
    dcs = {*scenario.force_open, *scenario.force_closed, *scenario.pins.values(), *dict(levels)}
    dcs |= {*scenario.dc_fixed_cost_scales, *scenario.dc_capacity_scales}
    customers = {*scenario.pins, *scenario.customer_demand_scales, *scenario.kept_assignment}
    suppliers = instance.suppliers.row if instance.suppliers else {}
    missing = [
        *(f"DC {dc}" for dc in sorted(dcs - known_dcs.keys())),
        *(f"group {group}" for group in scenario.group_demand_scales if group not in groups),
        *(f"customer {k}" for k in sorted(customers - instance.customers.row.keys())),
        *(f"supplier {name}" for name in scenario.suppliers_off if name not in suppliers),
        *(f"level {n}" for n in scenario.levels_off if n not in instance.levels.name),
        *(
            f"level {level} of {dc}"
            for dc, level in levels
            if dc in known_dcs and (known_dcs[dc], level) not in instance.levels.row
        ),
    ]
    if len(missing) > MOST_MISSING_NAMED:
        missing[MOST_MISSING_NAMED:] = [f"and {len(missing) - MOST_MISSING_NAMED:,} more"]
    if missing:
        raise InputError(f"The scenario names what the data lacks: {', '.join(missing)}.")


def _names(what: str, value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple | set) or not all(isinstance(v, str) for v in value):
        raise InputError(f"{what} must be a list of identifiers, as text, not {value!r}.")
    return tuple(sorted(set(value)))


def _pairs(what: str, value: object) -> dict[str, str]:
    if not isinstance(value, Mapping) or not all(
        isinstance(name, str) for pair in value.items() for name in pair
    ):
        raise InputError(f"{what} must map identifiers to identifiers, as text, not {value!r}.")
    return dict(sorted(value.items()))


def _factors(what: str, value: object) -> dict[str, float]:
    if not isinstance(value, Mapping) or not all(isinstance(name, str) for name in value):
        raise InputError(f"{what} must map identifiers, as text, to factors, not {value!r}.")
    for name, factor in value.items():
        require_amount(f"The factor for {name} in {what}", factor)
    return {name: float(factor) for name, factor in sorted(value.items()) if factor != 1}


def _level_edits(what: str, rows: Iterable[Iterable[Any]]) -> tuple[LevelEdit, ...]:
    try:
        edits = [LevelEdit(*map(builtin, row)) for row in rows]
    except TypeError:
        raise InputError(f"{what} must be rows of dc, level, capacity, fixed_cost.") from None
    for i, edit in enumerate(edits):
        _names("The DC and level of a level edit", edit[:2])
        if edit.capacity in (None, "none", math.inf):
            edits[i] = edit._replace(capacity=math.inf)
        else:
            require_amount(f"The capacity of {edit.dc} at level {edit.level}", edit.capacity)
        require_amount(f"The fixed cost of {edit.dc} at level {edit.level}", edit.fixed_cost)
    return tuple(sorted({edit[:2]: edit for edit in edits}.values()))


# Field → the function that checks what was given for it, and returns the form that is held.
COLLECTIONS: dict[str, Callable[[str, Any], object]] = {
    "levels_off": _names,
    "force_open": _names,
    "force_closed": _names,
    "suppliers_off": _names,
    "service_targets": lambda _, targets: targets_from(targets),
    "held_levels": _pairs,
    "pins": _pairs,
    "kept_levels": _pairs,
    "kept_assignment": _pairs,
    "group_demand_scales": _factors,
    "customer_demand_scales": _factors,
    "dc_fixed_cost_scales": _factors,
    "dc_capacity_scales": _factors,
    "level_edits": _level_edits,
    "new_sites": as_new_sites,
}
