"""How promptly a design delivers, in terms that the data can support."""

from typing import NamedTuple

import numpy as np

from locinv.model import Instance, Pricing


class Service(NamedTuple):
    on_time_share: float | None  # of the demand that has a promise; None if none has
    transit_days: float | None  # the average over all units; None if no lane takes any time
    partly_promised: bool

    @property
    def demand_counted(self) -> str:
        """What `on_time_share` is a share of."""
        return "promised demand" if self.partly_promised else "demand"


def has_promises(instance: Instance) -> bool:
    customers = instance.customers
    return bool(customers.demand[np.isfinite(customers.promised_days)].any())


def service_of(instance: Instance, pricing: Pricing) -> Service:
    """Unlike `Pricing.on_time_share`, it does not count demand with no promise as on time."""
    demand, served = instance.customers.demand, pricing.customers
    promise = np.isfinite(instance.customers.promised_days)
    promised, late = float(demand[promise].sum()), float(demand[served.days_late > 0].sum())
    timed = demand.any() and (instance.lanes is None or instance.routes.transit_days.any())
    return Service(
        on_time_share=1 - late / promised if promised else None,
        transit_days=float(np.average(served.transit_days, weights=demand)) if timed else None,
        partly_promised=bool(promised and demand[~promise].any()),
    )


def shown_share(on_time_share: float) -> float:
    """To a tenth of a percent, but never rounded up to all of it.

    >>> shown_share(0.9876), shown_share(0.99996), shown_share(1.0)
    (0.988, 0.999, 1.0)
    """
    return on_time_share if on_time_share == 1 else min(round(on_time_share, 3), 0.999)


def service_phrase(service: Service) -> str:
    """
    >>> service_phrase(Service(0.9751, 1.2, False)), service_phrase(Service(None, 1.2, False))
    ('97.5% of demand is on time', 'transit averages 1.20 days')
    """
    if service.on_time_share is not None:
        return f"{shown_share(service.on_time_share):.1%} of {service.demand_counted} is on time"
    if service.transit_days is not None:
        return f"transit averages {service.transit_days:,.2f} days"
    return "no delivery time is promised"
