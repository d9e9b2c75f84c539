"""The figures that apply to a whole network."""

from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Literal, get_args

from locinv.model.errors import InputError, hold_builtins, require_amount
from locinv.model.fingerprints import NOT_IN_FINGERPRINT
from locinv.model.units import DistanceUnit, Units

CapacityRule = Literal["throughput", "storage"]


@dataclass(frozen=True)
class Settings:
    delay_penalty: float = 2.0  # s, per unit per day late
    z: float = 1.96  # standard deviations of lead-time demand held as safety stock
    capacity_rule: CapacityRule = "throughput"  # the paper's (4), or "storage" for (7)

    # These price the lanes that are known only by their length.
    cost_per_unit_km: float = 0.01
    km_per_day: float = 600.0
    handling_days: float = 0.0
    road_factor: float = 1.0  # road length over the direct distance between coordinates

    min_charge: float = 0.0  # per delivery
    payback_years: float = 5.0  # over which one-off costs are spread
    inbound_cost_per_unit_km: float | None = None  # None: `cost_per_unit_km`

    # These only word the results, so settings that differ in nothing else are equal.
    currency: str = field(default="", compare=False, metadata=NOT_IN_FINGERPRINT)
    unit_name: str = field(default="units", compare=False, metadata=NOT_IN_FINGERPRINT)
    display_distance: DistanceUnit = field(default="km", compare=False, metadata=NOT_IN_FINGERPRINT)

    def __post_init__(self) -> None:
        hold_builtins(self)
        for name in ("delay_penalty", "z", "cost_per_unit_km", "handling_days", "min_charge"):
            require_amount(name, getattr(self, name))
        for name in ("km_per_day", "road_factor", "payback_years"):
            require_amount(name, getattr(self, name), positive=True)
        if self.inbound_cost_per_unit_km is not None:
            require_amount("inbound_cost_per_unit_km", self.inbound_cost_per_unit_km)
        require_capacity_rule(self.capacity_rule)
        Units(self.currency, self.unit_name, self.display_distance)  # it checks them

    @property
    def units(self) -> Units:
        return Units(self.currency, self.unit_name, self.display_distance)

    @property
    def service_level(self) -> float:
        return service_level_of(self.z)


def require_capacity_rule(rule: object) -> None:
    if rule not in get_args(CapacityRule):
        raise InputError(f"capacity_rule must be 'throughput' or 'storage', not {rule!r}.")


def service_level_of(z: float) -> float:
    """α, the chance that an order cycle passes without a stock-out.

    >>> round(service_level_of(1.96), 3)
    0.975
    """
    return NormalDist().cdf(z)


def z_of(service_level: float) -> float:
    """The safety factor that gives a cycle service level α.

    >>> round(z_of(0.99), 3)
    2.326
    """
    if not 0.5 <= service_level < 1:
        raise InputError(
            f"service_level must be at least 0.5 and below 1, such as 0.975, not {service_level:g}."
        )
    return NormalDist().inv_cdf(service_level)
