"""Service targets, such as "95% of demand within 2 days"."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from locinv.model.errors import InputError, require_amount
from locinv.model.units import Units

MOST_TARGETS = 12
_EXAMPLE = '[{"share": 0.95, "within_days": 2}]'


@dataclass(frozen=True)
class ServiceTarget:
    """At least a share of all demand is delivered within a limit, or on time if none is given.

    >>> print(ServiceTarget(0.95, within_days=2), ServiceTarget(0.9), sep="; ")
    95% of demand within 2 days; 90% of demand on time
    """

    share: float  # from 0 to 1
    within_days: float | None = None  # of transit, inclusive
    within_km: float | None = None  # by road, inclusive

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if value is not None or name == "share":
                require_amount(f"The {name} of a service target", value)
                object.__setattr__(self, name, float(value))  # so that 2 and 2.0 are one target
        if self.share > 1:
            raise InputError(
                f"The share of a service target is from 0 to 1, such as 0.95, not {self.share:g}."
            )
        if self.within_days is not None and self.within_km is not None:
            raise InputError("A service target has within_days or within_km. For both, give two.")

    def limit_in_words(self, units: Units) -> str:
        if self.within_days is not None:
            return f"within {self.within_days:,g} day{'s' * (self.within_days != 1)}"
        if self.within_km is not None:
            return f"within {self.within_km / units.km_per_length:,.5g} {units.length}"
        return "on time"

    def in_words(self, units: Units) -> str:
        return f"{100 * self.share:g}% of demand {self.limit_in_words(units)}"

    def to_dict(self) -> dict[str, float]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    def __str__(self) -> str:
        return self.in_words(Units())


def targets_from(given: Any) -> tuple[ServiceTarget, ...]:
    """From targets or their dicts. Sorted, so that their order makes no other scenario."""
    known = [field.name for field in fields(ServiceTarget)]
    if not isinstance(given, list | tuple):
        raise InputError(f"service_targets must be a list such as {_EXAMPLE}, not {given!r}.")
    targets = set()
    for item in given:
        if isinstance(item, Mapping) and "share" in item:
            for key in item.keys() - known:
                raise InputError(f"A service target has no {key!r}. It has: {', '.join(known)}.")
            targets.add(ServiceTarget(**item))
        elif isinstance(item, ServiceTarget):
            targets.add(item)
        else:
            raise InputError(f"Each service target needs a share, as in {_EXAMPLE}, not {item!r}.")
    if len(targets) > MOST_TARGETS:
        raise InputError(f"There can be {MOST_TARGETS} service targets, not {len(targets):,}.")
    return tuple(sorted(targets, key=_order))


def share_in_words(share: float, *, up: bool = False) -> str:
    """To a tenth of a percent. What was reached is rounded down, and a bound on it `up`.

    >>> share_in_words(0.94996), share_in_words(0.94901, up=True), share_in_words(0.95)
    ('94.9%', '95%', '95%')
    """
    tenths = round(1000 * share, 6)
    return f"{(math.ceil(tenths) if up else math.floor(tenths)) / 10:g}%"


def _order(target: ServiceTarget) -> tuple[float, ...]:
    limits = target.within_days, target.within_km
    return (*(math.inf if limit is None else limit for limit in limits), target.share)
