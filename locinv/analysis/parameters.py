"""The figures of a scenario that can be swept, and how to set, read and word each."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from locinv.analysis.capacity import has_limits
from locinv.analysis.service import has_promises
from locinv.model import Design, InputError, Instance, Scenario, ServiceTarget, price, z_of
from locinv.model.errors import builtin, require_amount
from locinv.model.targets import MOST_TARGETS
from locinv.model.units import Units
from locinv.model.wording import counted

Value = float | str  # text only for the capacity rule
Values = Mapping[str, Value]  # parameter name → its value at one point


@dataclass(frozen=True)
class Parameter:
    label: str
    unit: str
    pattern: str = "{:g}"
    shown_times: float = 1  # 100 for a share that reads as a percentage

    def text(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        return self.pattern.format(value * self.shown_times).replace("-", "−")


def _scale(label: str) -> Parameter:
    return Parameter(label, "1 is as in the data", "×{:g}")


# One for each of a scenario's `service_targets`, in their order.
TARGET_SHARES = ("target_share", *(f"target_share_{n}" for n in range(2, MOST_TARGETS + 1)))

PARAMETERS = {
    "delay_penalty": Parameter("Late-delivery penalty", "per unit per day late"),
    "service_level": Parameter("Service level", "chance of not running out", "{:g}%", 100),
    "z": Parameter("Safety factor (z)", "standard deviations"),
    "capacity_scale": _scale("Capacity"),
    "demand_scale": _scale("Demand"),
    "dcs": Parameter("Number of DCs", "exactly this many open"),
    "variability_scale": _scale("Demand variability"),
    "transport_cost_scale": _scale("All freight"),
    "outbound_cost_scale": _scale("Outbound freight"),
    "inbound_cost_scale": _scale("Inbound freight"),
    "fixed_cost_scale": _scale("Fixed costs"),
    "holding_cost_scale": _scale("Holding costs"),
    "lead_time_scale": _scale("Lead times"),
    "promised_days_shift": Parameter("Promised days", "days added", "{:+g}"),
    "max_transit_days": Parameter("Longest transit", "days", "{:g} d"),
    "min_dcs": Parameter("Fewest DCs", "open"),
    "max_dcs": Parameter("Most DCs", "open"),
    "max_site_changes": Parameter("Most site changes", "DCs opened or closed"),
    "target_share": Parameter("Service target", "share of demand", "{:g}%", 100),
    "capacity_rule": Parameter("Capacity rule", "throughput or storage"),
}
NAMES = ", ".join(PARAMETERS).replace("target_share", "target_share (or target_share_2 and so on)")
PARAMETERS |= {
    name: replace(PARAMETERS["target_share"], label=f"Service target {n}")
    for n, name in enumerate(TARGET_SHARES[1:], start=2)
}

# As one of these rises, no design gets cheaper and none becomes feasible. Or the other way round.
_HARDER = {"delay_penalty", "service_level", "z", "min_dcs", *TARGET_SHARES} | {
    name for name in PARAMETERS if name.endswith("_scale") and name != "capacity_scale"
}
_EASIER = {
    "capacity_scale",
    "promised_days_shift",
    "max_transit_days",
    "max_dcs",
    "max_site_changes",
}

MOST_POINTS = 10_000
_COUNTS = {"dcs", "min_dcs", "max_dcs", "max_site_changes"}
_RIVALS = (("z", "service_level"), ("dcs", "min_dcs"), ("dcs", "max_dcs"))


def grid(**values: Iterable[Value]) -> list[Values]:
    """Every combination of the values given. The last parameter changes fastest.

    >>> grid(delay_penalty=[0, 2], z=[1.28])
    [{'delay_penalty': 0, 'z': 1.28}, {'delay_penalty': 2, 'z': 1.28}]
    """
    axes = [[*map(builtin, axis)] for axis in values.values()]
    count = np.prod([len(axis) for axis in axes], dtype=float)
    if count > MOST_POINTS:
        raise InputError(f"That makes {count:,.0f} points. A sweep takes at most {MOST_POINTS:,}.")
    return [dict(zip(values, point, strict=True)) for point in product(*axes)]


def spaced(name: str, low: float, high: float, count: int) -> list[float]:
    """Up to `count` distinct values from `low` to `high`, as round as even spacing allows.

    >>> spaced("service_level", 0.9, 0.999, 6), spaced("dcs", 3, 5, 20)
    ([0.9, 0.92, 0.94, 0.96, 0.98, 0.999], [3, 4, 5])
    """
    low, high = sorted((low, high))
    exact, step = np.linspace(low, high, count, retstep=True)
    if name in _COUNTS:
        return sorted({round(value) for value in exact})
    inner = exact[1:-1]
    digits = next((d for d in range(12) if np.all(abs(inner.round(d) - inner) <= step / 10)), 12)
    return sorted({low, *inner.round(digits).tolist(), high})


def scenario_at(base: Scenario, values: Values) -> Scenario:
    """The base scenario with these values in place of its own, named after them."""
    for name in values.keys() - PARAMETERS.keys():
        raise InputError(f"{name!r} cannot be varied. Choose from: {NAMES}.")
    for one, other in _RIVALS:
        if one in values and other in values:
            raise InputError(f"{one} and {other} set the same thing. Vary only one of them.")
    changes: dict[str, Any] = dict(values)
    if "service_level" in changes:
        require_amount("service_level", changes["service_level"])
        changes["z"] = z_of(changes.pop("service_level"))
    for name in _COUNTS & changes.keys():
        if isinstance(changes[name], float) and changes[name].is_integer():
            changes[name] = int(changes[name])
    if swept := {
        position: replace(swept_target(base, name), share=changes.pop(name))
        for position, name in enumerate(TARGET_SHARES)
        if name in values
    }:
        changes["service_targets"] = [*(dict(enumerate(base.service_targets)) | swept).values()]
    if "dcs" in changes:
        changes["min_dcs"] = changes["max_dcs"] = changes.pop("dcs")
    return replace(replace(base, **changes), name=wording(values) or base.name)


def no_easier(values: Values, than: Values) -> bool:
    """Whether the best design is sure to cost at least as much, so that a bound carries over.

    >>> no_easier({"z": 2, "dcs": 3}, {"z": 1, "dcs": 3}), no_easier({"dcs": 4}, {"dcs": 3})
    (True, False)
    """
    if values.keys() != than.keys():
        return False
    for name, value in values.items():
        if value == than[name]:
            continue
        if isinstance(value, str) or name not in (
            _HARDER if value > float(than[name]) else _EASIER
        ):
            return False
    return True


def swept_target(scenario: Scenario, name: str = "target_share") -> ServiceTarget:
    """The target whose share one of `TARGET_SHARES` sets. With no targets, delivery on time."""
    targets, position = scenario.service_targets or (ServiceTarget(1.0),), TARGET_SHARES.index(name)
    if position >= len(targets):
        has = counted(len(scenario.service_targets), "service target")
        raise InputError(f"{name} cannot be varied: the scenario has {has}.")
    return targets[position]


def label_of(name: str, scenario: Scenario, units: Units) -> str:
    """A parameter's label. Where there are several targets, it says which is meant."""
    if name in TARGET_SHARES and len(scenario.service_targets) > 1:
        return f"Service target, {swept_target(scenario, name).limit_in_words(units)}"
    return PARAMETERS[name].label


def wording(values: Values) -> str:
    """
    >>> wording({"demand_scale": 1.2, "service_level": 0.99})
    'Demand: ×1.2, Service level: 99%'
    """
    return ", ".join(
        f"{PARAMETERS[name].label}: {PARAMETERS[name].text(value)}"
        for name, value in values.items()
    )


def has_effect(name: str, instance: Instance) -> bool:
    """False for a parameter that acts on promises, limits or sites which the data does not have."""
    if name in ("delay_penalty", "promised_days_shift"):
        return has_promises(instance)
    if name in TARGET_SHARES:
        targets = len(instance.constraints.service_targets) or int(has_promises(instance))
        return name in TARGET_SHARES[:targets]
    if name == "max_site_changes":
        return bool(instance.existing.any() or instance.constraints.changes_from)
    return has_limits(instance) if name in ("capacity_scale", "capacity_rule") else True


def current_value(name: str, instance: Instance, scenario: Scenario) -> float | None:
    """Where a numeric parameter stands in a scenario, or None if it leaves it free."""
    if name in ("delay_penalty", "z", "service_level"):
        return float(getattr(scenario.apply(instance).settings, name))
    if name == "dcs":
        return scenario.max_dcs if scenario.min_dcs == scenario.max_dcs else None
    if name in TARGET_SHARES:
        return swept_target(scenario, name).share if scenario.service_targets else None
    value: float | None = getattr(scenario, name)
    return value


def usual_range(
    name: str, instance: Instance, scenario: Scenario, design: Design | None
) -> tuple[float, float]:
    """A range worth looking at first, round the scenario and its design if it has one."""
    now = current_value(name, instance, scenario) or 0.0
    if name.endswith("_scale"):
        return 0.5 * (now or 1.0), 1.5 * (now or 1.0)
    if name in TARGET_SHARES:
        if not now and design is not None:  # below what is reached anyway, a target does nothing
            reached = price(scenario.apply(instance), design).on_time_share
            return max(math.floor(20 * reached - 1) / 20, 0.0), 1.0
        return min(0.8, max(round(now - 0.1, 2), 0.0)) if now else 0.8, 1.0
    count = len(design.levels) if design else len(instance.dcs) // 2
    return {
        "delay_penalty": (0.0, max(20.0, 2 * now)),
        "service_level": (0.8, 0.999),
        "max_site_changes": (0, max(now, min(8, len(instance.dcs)))),
        "promised_days_shift": (now - 2, now + 2),
        "dcs": (max(1, count - 5), min(len(instance.dcs), count + 7)),
    }[name]
