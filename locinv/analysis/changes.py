"""A scenario's changes, in a planner's words."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.parameters import PARAMETERS
from locinv.model import Scenario, Settings, service_level_of
from locinv.model.units import Units
from locinv.model.wording import MOST_NAMED, counted, listed

Value = TypeVar("Value")

BASELINE = Scenario().name  # the best design for the unchanged data
_PLAIN = Units()


class Change(NamedTuple):
    label: str
    text: str
    field: str  # of `Scenario`, or "dcs" for both limits on their number
    entries: tuple[Any, ...] = ()  # the keys or items of the field that it covers; none for all

    def __str__(self) -> str:
        return f"{self.label}: {self.text}"

    def taken_from(self, scenario: Scenario) -> Scenario:
        if self.field == "dcs":
            return replace(scenario, min_dcs=0, max_dcs=None)
        value, entries = getattr(scenario, self.field), set(self.entries)
        if not entries:
            value = getattr(Scenario(), self.field)
        elif isinstance(value, Mapping):
            value = {key: item for key, item in value.items() if key not in entries}
        else:
            value = [item for item in value if item not in entries]
        return replace(scenario, **{self.field: value})


def name_of(scenario: Scenario) -> str:
    """Its name. Only the unchanged data is called Baseline, which is also the default name.

    >>> name_of(Scenario()), name_of(Scenario(demand_scale=1.2))
    ('Baseline', 'Baseline with changes')
    """
    misnamed = scenario.name == BASELINE and scenario != Scenario()
    return f"{BASELINE} with changes" if misnamed else scenario.name


def named_by_changes(scenario: Scenario, units: Units) -> Scenario:
    """One that makes changes, and was given no name, is named after them."""
    if name_of(scenario) == scenario.name:
        return scenario
    changes = (f"{label}: {text}" for label, text in describe(scenario, units).items())
    return replace(scenario, name="; ".join(changes))


def changes_of(scenario: Scenario, units: Units = _PLAIN) -> list[Change]:
    """Each change that can be taken back by itself. Many of one kind count as one."""
    kinds: dict[tuple[str, str], list[Change]] = defaultdict(list)
    for change in (*_figures(scenario, units), *_sites(scenario, units), *_customers(scenario)):
        kinds[change.label, change.field].append(change)
    changes = []
    for (label, field), alike in kinds.items():
        if len(alike) > MOST_NAMED + 1:
            entries = tuple(entry for change in alike for entry in change.entries)
            alike = [Change(label, listed([change.text for change in alike]), field, entries)]
        changes += alike
    return changes


def describe(scenario: Scenario, units: Units = _PLAIN) -> dict[str, str]:
    """A label and a plain text for each kind of change made.

    >>> describe(Scenario(demand_scale=1.2, force_closed=("Memphis", "Reno")))
    {'Demand': '×1.2', 'Closed': 'Memphis and Reno'}
    """
    texts = defaultdict(list)
    for change in changes_of(scenario, units):
        texts[change.label].append(change.text)
    return {label: listed(parts) for label, parts in texts.items()}


def describe_settings(settings: Settings) -> dict[str, str]:
    """The settings in force, under the same labels that `describe` gives to a change of them."""
    units = settings.units
    penalty = f"{units.prefix}{settings.delay_penalty:g} per {units.singular} per day late"
    return {
        PARAMETERS["delay_penalty"].label: penalty,
        "Service level": _service_level(settings.z),
        PARAMETERS["capacity_rule"].label: settings.capacity_rule,
    }


def _figures(scenario: Scenario, units: Units) -> Iterator[Change]:
    made = scenario.to_dict()
    if scenario.min_dcs == scenario.max_dcs:
        del made["min_dcs"]
        made["dcs"] = made.pop("max_dcs")
    for name, value in made.items():
        if name == "z":
            yield Change("Service level", _service_level(value), name)
        elif name in PARAMETERS:
            yield Change(PARAMETERS[name].label, PARAMETERS[name].text(value), name)
    for target in scenario.service_targets:
        yield Change("Service target", target.in_words(units), "service_targets", (target,))
    for supplier in scenario.suppliers_off:
        yield Change("Supplier switched off", supplier, "suppliers_off", (supplier,))
    if scenario.may_change != "everything":
        what = "nothing" if scenario.may_change == "nothing" else "only customers"
        network = counted(len(scenario.kept_levels), "kept DC")
        where = f"at {network}" if scenario.kept_levels else "in today's network"
        yield Change("May change", f"{what} {where}", "may_change")


def _sites(scenario: Scenario, units: Units) -> Iterator[Change]:
    added = {site.dc for site in scenario.new_sites}
    for site in scenario.new_sites:
        label = "New DC" if site.dc in scenario.force_open else "New candidate"
        yield Change(label, f"{site.dc} (costs of {site.like})", "new_sites", (site,))
    for dc in scenario.force_open:
        if dc not in added:
            yield Change("Open", dc, "force_open", (dc,))
    for dc in scenario.force_closed:
        yield Change("Closed", dc, "force_closed", (dc,))
    for dc, level in scenario.held_levels.items():
        yield Change("Level set", f"{dc} at {level}", "held_levels", (dc,))
    for level in scenario.levels_off:
        yield Change("Level switched off", level, "levels_off", (level,))
    for edit in scenario.level_edits:
        size = NO_LIMIT if math.isinf(edit.capacity) else units.quantity(edit.capacity)
        text = f"{edit.dc} {edit.level} ({size} for {units.money(edit.fixed_cost)})"
        yield Change("Level edited", text, "level_edits", (edit,))
    for dc, factor in scenario.dc_fixed_cost_scales.items():
        yield Change("Rent", f"{dc} {_times(factor)}", "dc_fixed_cost_scales", (dc,))
    for dc, factor in scenario.dc_capacity_scales.items():
        yield Change("DC capacity", f"{dc} {_times(factor)}", "dc_capacity_scales", (dc,))


def _customers(scenario: Scenario) -> Iterator[Change]:
    for group, factor in scenario.group_demand_scales.items():
        yield Change("Group demand", f"{group} {_times(factor)}", "group_demand_scales", (group,))
    for factor, customers in _by_value(scenario.customer_demand_scales).items():
        text = f"{_some(customers)} {_times(factor)}"
        yield Change("Customer demand", text, "customer_demand_scales", tuple(customers))
    for dc, customers in _by_value(scenario.pins).items():
        yield Change("Assigned", f"{_some(customers)} to {dc}", "pins", tuple(customers))


def _by_value(pairs: Mapping[str, Value]) -> dict[Value, list[str]]:
    names = defaultdict(list)
    for name, value in pairs.items():
        names[value].append(name)
    return names


def _some(customers: Sequence[str]) -> str:
    return f"{customers[0]} and {len(customers) - 1:,} more" if customers[2:] else listed(customers)


def _times(factor: float) -> str:
    return f"×{factor:.4g}"


def _service_level(z: float) -> str:
    return f"{service_level_of(z):.2%} (z = {z:.2f})"
