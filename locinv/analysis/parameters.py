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
from locinv.model.errors import require_amount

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

# As one of these rises, no design gets cheaper and none becomes feasible. Or the other way round.
_HARDER = {"delay_penalty", "service_level", "z", "target_share", "min_dcs"} | {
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
_RIVALS = (("z", "service_level"), ("dcs", "min_dcs"), ("dcs", "max_dcs"))


def grid(**values: Iterable[Value]) -> list[Values]:
    """Every combination of the values given. The last parameter changes fastest.

    >>> grid(delay_penalty=[0, 2], z=[1.28])
    [{'delay_penalty': 0, 'z': 1.28}, {'delay_penalty': 2, 'z': 1.28}]
    """
    axes = [[v.item() if isinstance(v, np.generic) else v for v in a] for a in values.values()]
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
    if name.endswith(("dcs", "changes")):
        return sorted({round(value) for value in exact})
    inner = exact[1:-1]
    digits = next((d for d in range(12) if np.all(abs(inner.round(d) - inner) <= step / 10)), 12)
    return sorted({low, *inner.round(digits).tolist(), high})


def scenario_at(base: Scenario, values: Values) -> Scenario:
    """The base scenario with these values in place of its own, named after them."""
    for name in values.keys() - PARAMETERS.keys():
        raise InputError(f"{name!r} cannot be varied. Choose from: {', '.join(PARAMETERS)}.")
    for one, other in _RIVALS:
        if one in values and other in values:
            raise InputError(f"{one} and {other} set the same thing. Vary only one of them.")
    changes: dict[str, Any] = dict(values)
    if "service_level" in changes:
        require_amount("service_level", changes["service_level"])
        changes["z"] = z_of(changes.pop("service_level"))
    if "target_share" in changes:
        swept = replace(swept_target(base), share=changes.pop("target_share"))
        changes["service_targets"] = (swept, *base.service_targets[1:])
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


def swept_target(scenario: Scenario) -> ServiceTarget:
    """The one that `target_share` sets: the scenario's first, or with none, delivery on time."""
    return next(iter(scenario.service_targets), ServiceTarget(1.0))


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
    if name == "target_share":
        return bool(instance.constraints.service_targets) or has_promises(instance)
    if name == "max_site_changes":
        return bool(instance.existing.any() or instance.constraints.changes_from)
    return has_limits(instance) if name in ("capacity_scale", "capacity_rule") else True


def current_value(name: str, instance: Instance, scenario: Scenario) -> float | None:
    """Where a numeric parameter stands in a scenario, or None if it leaves it free."""
    if name in ("delay_penalty", "z", "service_level"):
        return float(getattr(scenario.apply(instance).settings, name))
    if name == "dcs":
        return scenario.max_dcs if scenario.min_dcs == scenario.max_dcs else None
    if name == "target_share":
        return scenario.service_targets[0].share if scenario.service_targets else None
    value: float | None = getattr(scenario, name)
    return value


def usual_range(
    name: str, instance: Instance, scenario: Scenario, design: Design | None
) -> tuple[float, float]:
    """A range worth looking at first, round the scenario and its design if it has one."""
    now = current_value(name, instance, scenario) or 0.0
    if name.endswith("_scale"):
        return 0.5 * (now or 1.0), 1.5 * (now or 1.0)
    if name == "target_share":
        if not now and design is not None:  # below what is reached anyway, a target does nothing
            return math.floor(
                20 * price(scenario.apply(instance), design).on_time_share - 1
            ) / 20, 1.0
        return min(0.8, max(round(now - 0.1, 2), 0.0)) if now else 0.8, 1.0
    count = len(design.levels) if design else len(instance.dcs) // 2
    return {
        "delay_penalty": (0.0, max(20.0, 2 * now)),
        "service_level": (0.8, 0.999),
        "max_site_changes": (0, max(now, min(8, len(instance.dcs)))),
        "promised_days_shift": (now - 2, now + 2),
        "dcs": (max(1, count - 5), min(len(instance.dcs), count + 7)),
    }[name]
