"""A what-if: named changes on top of an instance, which is never altered."""

import math
from collections.abc import Mapping
from dataclasses import InitVar, dataclass, field, fields
from typing import Any

from locinv.model import scenario_checks, scenario_effects
from locinv.model.errors import InputError, hold_builtins, require_amount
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

    Scales are factors on the data's figures, and multiply one another.

    Args:
        delay_penalty: s, for each unit and day late.
        z: Standard deviations of lead-time demand held as safety stock.
        service_level: α, from 0.5 to below 1. It is another way to give `z`.
        capacity_rule: "throughput" (4) or "storage" (7).
        capacity_scale: On b. A level with no limit keeps none, even at a scale of 0.
        levels_off: Names of levels that no DC may take.
        level_edits: Rows of DC, level, capacity and yearly fixed cost, before the scales.
        demand_scale: On each customer's mean μ and standard deviation σ alike.
        variability_scale: On σ.
        transport_cost_scale: On all freight, outbound and inbound.
        fixed_cost_scale: On f.
        holding_cost_scale: On h.
        lead_time_scale: On l.
        promised_days_shift: Days added to u. A promise never falls below zero days.
        force_open: DCs, whatever their status in the data.
        force_closed: Likewise.
        held_levels: DC → level. It forces the DC open.
        pins: Customer → the DC that must serve it.
        min_dcs: The fewest that may open.
        max_dcs: The most.
        max_transit_days: No lane with a longer t may be used.
        max_site_changes: DCs closed plus DCs opened, counted from those in `kept_levels`, or else
            from the existing ones.
        suppliers_off: Names of suppliers that no DC may buy from.
        service_targets: Such as `[{"share": 0.95, "within_days": 2}]`. `within_km` works too, and
            with neither it means on time. The share is of all demand.
        outbound_cost_scale: On c, with the rates and the minimum charge.
        inbound_cost_scale: On a and g.
        group_demand_scales: Group → factor on μ and σ.
        customer_demand_scales: Customer → factor on μ and σ.
        dc_fixed_cost_scales: DC → factor on f, at every level.
        dc_capacity_scales: DC → factor on b, at every level.
        new_sites: Candidates with the costs of another DC, such as `[{"dc": "Nashville",
            "lat": 36.2, "lon": -86.8, "like": "Memphis, TN"}]`. Other changes can name them.
        may_change: What the solver may alter in the kept network: "nothing", "customers" or
            "everything".
        kept_levels: Open DC → level, of the kept network. Empty for today's network.
        kept_assignment: Customer → DC, of the kept network.

    >>> import locinv
    >>> growth = locinv.Scenario("Growth", demand_scale=1.2, service_level=0.99)
    >>> instance = growth.apply(locinv.sample("tiny"))
    >>> float(instance.customers.demand.sum()), round(instance.settings.z, 2)
    (6240.0, 2.33)
    """

    name: str = field(default="Baseline", compare=False)

    delay_penalty: float | None = None
    z: float | None = None
    capacity_rule: CapacityRule | None = None

    capacity_scale: float = 1.0
    levels_off: tuple[str, ...] = ()
    level_edits: tuple[LevelEdit, ...] = ()

    demand_scale: float = 1.0
    variability_scale: float = 1.0
    transport_cost_scale: float = 1.0
    fixed_cost_scale: float = 1.0
    holding_cost_scale: float = 1.0
    lead_time_scale: float = 1.0
    promised_days_shift: float = 0.0

    force_open: tuple[str, ...] = ()
    force_closed: tuple[str, ...] = ()
    held_levels: Mapping[str, str] = field(default_factory=dict)
    pins: Mapping[str, str] = field(default_factory=dict)
    min_dcs: int = 0
    max_dcs: int | None = None
    max_transit_days: float | None = None
    max_site_changes: int | None = None
    suppliers_off: tuple[str, ...] = ()
    service_targets: tuple[ServiceTarget, ...] = ()

    outbound_cost_scale: float = 1.0
    inbound_cost_scale: float = 1.0
    group_demand_scales: Mapping[str, float] = field(default_factory=dict)
    customer_demand_scales: Mapping[str, float] = field(default_factory=dict)
    dc_fixed_cost_scales: Mapping[str, float] = field(default_factory=dict)
    dc_capacity_scales: Mapping[str, float] = field(default_factory=dict)
    new_sites: tuple[NewSite, ...] = ()

    may_change: MayChange = "everything"
    kept_levels: Mapping[str, str] = field(default_factory=dict)
    kept_assignment: Mapping[str, str] = field(default_factory=dict)

    service_level: InitVar[float | None] = None

    def __post_init__(self, service_level: float | None) -> None:
        if service_level is not None and not isinstance(service_level, _FromZ):
            if self.z is not None:
                raise InputError("z and service_level set the same thing. Give only one of them.")
            require_amount("service_level", service_level)
            object.__setattr__(self, "z", z_of(service_level))
        hold_builtins(self)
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
