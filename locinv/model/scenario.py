"""A what-if: named changes on top of an instance, which is never altered."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np

from locinv.model.errors import InputError, require_amount, require_count
from locinv.model.instance import Constraints, Instance
from locinv.model.settings import CapacityRule, Settings, require_capacity_rule
from locinv.model.tables import Customers, Dcs, Lanes, Levels, Status


class LevelEdit(NamedTuple):
    """New figures for one level of one DC. The scenario's scales apply on top of them."""

    dc: str
    level: str
    capacity: float  # infinite for no limit, which None and "none" also stand for
    fixed_cost: float


@dataclass(frozen=True)
class Scenario:
    """Each field is one kind of change, and its default leaves the instance as it is."""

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

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"A scenario's name must be text, not {self.name!r}.")
        for name in ("levels_off", "force_open", "force_closed"):
            object.__setattr__(self, name, _names(name, getattr(self, name)))
        for name in ("held_levels", "pins"):
            object.__setattr__(self, name, _pairs(name, getattr(self, name)))
        object.__setattr__(self, "level_edits", _level_edits(self.level_edits))
        self._check_figures()
        for dc in set(self.force_open) & set(self.force_closed):
            raise InputError(f"{dc} is forced both open and closed. Choose one.")

    def apply(self, instance: Instance) -> Instance:
        """The instance as this scenario has it."""
        self._check_names(instance)
        changed = instance.changed(
            customers=self._customers(instance.customers),
            dcs=self._dcs(instance.dcs),
            levels=self._levels(instance),
            settings=self._settings(instance.settings),
            constraints=self._constraints(instance.constraints),
        )
        if self.transport_cost_scale == 1:
            return changed
        return replace(changed, lanes=self._lanes(instance.lanes))

    def to_dict(self) -> dict[str, Any]:
        """The name and the changes made, ready for JSON."""
        unchanged = asdict(Scenario())
        changes = {key: value for key, value in asdict(self).items() if value != unchanged[key]}
        if self.level_edits:  # strict JSON has no infinity
            changes["level_edits"] = tuple(
                (dc, level, None if capacity == math.inf else capacity, fixed_cost)
                for dc, level, capacity, fixed_cost in self.level_edits
            )
        return {"name": self.name, **changes}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Scenario":
        known = [change.name for change in fields(cls)]
        for key in values.keys() - known:
            raise InputError(f"A scenario has no change {key!r}. It has: {', '.join(known)}.")
        return cls(**values)

    def _check_figures(self) -> None:
        for change in fields(self):
            if change.name.endswith("_scale"):
                require_amount(change.name, getattr(self, change.name))
        for name in ("delay_penalty", "z", "max_transit_days"):
            if getattr(self, name) is not None:
                require_amount(name, getattr(self, name))
        shift = self.promised_days_shift
        require_amount(
            "promised_days_shift", abs(shift) if isinstance(shift, int | float) else shift
        )
        require_count("min_dcs", self.min_dcs, least=0)
        if self.max_dcs is not None:
            require_count("max_dcs", self.max_dcs, least=1)
        if self.capacity_rule is not None:
            require_capacity_rule(self.capacity_rule)

    def _check_names(self, instance: Instance) -> None:
        levels = [*self.held_levels.items(), *((edit.dc, edit.level) for edit in self.level_edits)]
        dcs = {*self.force_open, *self.force_closed, *self.pins.values(), *dict(levels)}
        missing = [
            *(f"DC {dc}" for dc in sorted(dcs - instance.dcs.row.keys())),
            *(f"customer {k}" for k in sorted(self.pins.keys() - instance.customers.row.keys())),
            *(f"level {n}" for n in self.levels_off if n not in instance.levels.name),
            *(
                f"level {level} of {dc}"
                for dc, level in levels
                if dc in instance.dcs.row
                and (instance.dcs.row[dc], level) not in instance.levels.row
            ),
        ]
        if missing:
            raise InputError(f"The scenario names what the data lacks: {', '.join(missing)}.")

    def _customers(self, customers: Customers) -> Customers:
        return replace(
            customers,
            demand=customers.demand * self.demand_scale,
            variance=customers.variance * (self.demand_scale * self.variability_scale) ** 2,
            promised_days=np.maximum(customers.promised_days + self.promised_days_shift, 0.0),
        )

    def _dcs(self, dcs: Dcs) -> Dcs:
        status: dict[str, Status] = dict(zip(dcs.ids, dcs.status, strict=True))
        for dc in (*self.force_open, *self.held_levels):
            status[dc] = "open"
        for dc in self.force_closed:
            status[dc] = "closed"
        return replace(
            dcs,
            holding_cost=dcs.holding_cost * self.holding_cost_scale,
            shipment_cost=dcs.shipment_cost * self.transport_cost_scale,
            inbound_cost=dcs.inbound_cost * self.transport_cost_scale,
            lead_time_days=dcs.lead_time_days * self.lead_time_scale,
            status=tuple(status.values()),
        )

    def _levels(self, instance: Instance) -> Levels:
        levels = instance.levels
        capacity, fixed_cost = levels.capacity.astype(float), levels.fixed_cost.copy()
        for edit in self.level_edits:
            row = levels.row[instance.dcs.row[edit.dc], edit.level]
            capacity[row], fixed_cost[row] = edit.capacity, edit.fixed_cost
        capacity[np.isfinite(capacity)] *= self.capacity_scale
        kept = [row for row, name in enumerate(levels.name) if name not in self.levels_off]
        return Levels(
            dc=levels.dc[kept],
            name=tuple(levels.name[row] for row in kept),
            capacity=capacity[kept],
            fixed_cost=fixed_cost[kept] * self.fixed_cost_scale,
        )

    def _lanes(self, lanes: Lanes | None) -> Lanes | None:
        if lanes is None or lanes.unit_cost is None:
            return lanes
        return replace(lanes, unit_cost=lanes.unit_cost * self.transport_cost_scale)

    def _settings(self, settings: Settings) -> Settings:
        rate = settings.cost_per_unit_km * self.transport_cost_scale
        changes = self._made("delay_penalty", "z", "capacity_rule")
        return replace(settings, cost_per_unit_km=rate, **changes)

    def _constraints(self, constraints: Constraints) -> Constraints:
        return replace(constraints, **self._made(*(rule.name for rule in fields(Constraints))))

    def _made(self, *names: str) -> dict[str, Any]:
        return {name: value for name, value in self.to_dict().items() if name in names}


def _names(what: str, value: object) -> tuple[str, ...]:
    """Sorted, so that the same changes made in another order are the same scenario."""
    if not isinstance(value, list | tuple | set) or not all(isinstance(v, str) for v in value):
        raise InputError(f"{what} must be a list of identifiers, as text, not {value!r}.")
    return tuple(sorted(set(value)))


def _pairs(what: str, value: object) -> dict[str, str]:
    if not isinstance(value, Mapping) or not all(
        isinstance(name, str) for pair in value.items() for name in pair
    ):
        raise InputError(f"{what} must map identifiers to identifiers, as text, not {value!r}.")
    return dict(sorted(value.items()))


def _level_edits(rows: Iterable[Iterable[Any]]) -> tuple[LevelEdit, ...]:
    try:
        edits = [LevelEdit(*row) for row in rows]
    except TypeError:
        raise InputError("level_edits must be rows of dc, level, capacity, fixed_cost.") from None
    for i, edit in enumerate(edits):
        _names("The DC and level of a level edit", edit[:2])
        if edit.capacity in (None, "none", math.inf):
            edits[i] = edit._replace(capacity=math.inf)
        else:
            require_amount(f"The capacity of {edit.dc} at level {edit.level}", edit.capacity)
        require_amount(f"The fixed cost of {edit.dc} at level {edit.level}", edit.fixed_cost)
    return tuple(sorted({edit[:2]: edit for edit in edits}.values()))
