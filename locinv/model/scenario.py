"""A what-if: named changes on top of an instance, which is never altered."""

import math
from collections.abc import Mapping
from dataclasses import InitVar, dataclass, field, fields
from typing import Any

from locinv.model import scenario_checks, scenario_effects
from locinv.model.errors import InputError, require_amount
from locinv.model.instance import Instance
from locinv.model.kept_network import MayChange
from locinv.model.new_sites import NewSite
from locinv.model.scenario_checks import LevelEdit
from locinv.model.settings import CapacityRule, service_level_of, z_of
from locinv.model.targets import ServiceTarget

__all__ = ["LevelEdit", "NewSite", "Scenario"]


@dataclass(frozen=True)
class Scenario:
    """Each field is one kind of change, and its default leaves the instance as it is.

    Scales multiply one another. `service_level` (α) is another way to give `z`:

    >>> round(Scenario("Fewer stock-outs", service_level=0.99).z, 2)
    2.33
    """

    name: str = field(default="Baseline", compare=False)

    delay_penalty: float | None = None
    z: float | None = None
    capacity_rule: CapacityRule | None = None

    capacity_scale: float = 1.0  # a level with no limit keeps none, even at a scale of 0
    levels_off: tuple[str, ...] = ()  # level names, at every DC
    level_edits: tuple[LevelEdit, ...] = ()

    demand_scale: float = 1.0  # each customer's mean and standard deviation alike
    variability_scale: float = 1.0  # standard deviations
    transport_cost_scale: float = 1.0  # outbound, inbound and per shipment
    fixed_cost_scale: float = 1.0
    holding_cost_scale: float = 1.0
    lead_time_scale: float = 1.0
    promised_days_shift: float = 0.0  # a promise never falls below zero days

    force_open: tuple[str, ...] = ()  # these two override the status in the data
    force_closed: tuple[str, ...] = ()
    held_levels: Mapping[str, str] = field(default_factory=dict)  # DC → level; forces it open
    pins: Mapping[str, str] = field(default_factory=dict)  # customer → DC
    min_dcs: int = 0
    max_dcs: int | None = None
    max_transit_days: float | None = None
    # DCs closed plus DCs opened, from those in `kept_levels`, or else from the existing ones.
    max_site_changes: int | None = None
    suppliers_off: tuple[str, ...] = ()
    service_targets: tuple[ServiceTarget, ...] = ()  # or dicts: {"share": 0.95, "within_days": 2}

    outbound_cost_scale: float = 1.0
    inbound_cost_scale: float = 1.0  # per unit and per shipment
    # Name → factor: on the mean and standard deviation, or on every level of the DC.
    group_demand_scales: Mapping[str, float] = field(default_factory=dict)
    customer_demand_scales: Mapping[str, float] = field(default_factory=dict)
    dc_fixed_cost_scales: Mapping[str, float] = field(default_factory=dict)
    dc_capacity_scales: Mapping[str, float] = field(default_factory=dict)
    new_sites: tuple[NewSite, ...] = ()  # candidates; the other changes can name them

    # What the solver may alter in the kept network, which is today's unless one is given here.
    may_change: MayChange = "everything"
    kept_levels: Mapping[str, str] = field(default_factory=dict)  # open DC → level
    kept_assignment: Mapping[str, str] = field(default_factory=dict)  # customer → DC

    service_level: InitVar[float | None] = None

    def __post_init__(self, service_level: float | None) -> None:
        if service_level is not None and not isinstance(service_level, _FromZ):
            if self.z is not None:
                raise InputError("z and service_level set the same thing. Give only one of them.")
            require_amount("service_level", service_level)
            object.__setattr__(self, "z", z_of(service_level))
        for name, normalise in scenario_checks.COLLECTIONS.items():
            object.__setattr__(self, name, normalise(name, getattr(self, name)))
        scenario_checks.check_values(self)

    def apply(self, instance: Instance) -> Instance:
        """The instance as this scenario has it."""
        return scenario_effects.apply(self, instance)

    def to_dict(self) -> dict[str, Any]:
        """The name and the changes made, ready for JSON."""
        changes = {
            name: dict(value) if isinstance(value, Mapping) else value
            for name, unchanged in _UNCHANGED.items()
            if (value := getattr(self, name)) != unchanged
        }
        if self.level_edits:  # strict JSON has no infinity
            changes["level_edits"] = tuple(
                (dc, level, None if capacity == math.inf else capacity, fixed_cost)
                for dc, level, capacity, fixed_cost in self.level_edits
            )
        if self.new_sites:
            changes["new_sites"] = tuple(site.to_dict() for site in self.new_sites)
        if self.service_targets:
            changes["service_targets"] = tuple(t.to_dict() for t in self.service_targets)
        return {"name": self.name, **changes}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Scenario":
        known = [*_UNCHANGED, "service_level"]
        for key in values.keys() - known:
            raise InputError(f"A scenario has no change {key!r}. It has: {', '.join(known)}.")
        return cls(**values)

    def __repr__(self) -> str:
        changes = (f"{name}={value!r}" for name, value in self.to_dict().items())
        return f"Scenario({', '.join(changes)})"


class _FromZ(float):
    """A service level that was read off a scenario, as `dataclasses.replace` does, not given."""


def _service_level(scenario: Scenario) -> float | None:
    return None if scenario.z is None else _FromZ(service_level_of(scenario.z))


Scenario.service_level = property(_service_level)  # type: ignore[attr-defined]
_UNCHANGED = {change.name: getattr(Scenario(), change.name) for change in fields(Scenario)}
