"""Scenarios for a first look at any network."""

import numpy as np

from locinv.model import Instance, Result, Scenario, explain_infeasibility


def example_scenarios(instance: Instance, baseline: Result | None) -> list[Scenario]:
    """What if we promise a day less, close a DC that `baseline` relies on, or grow by a fifth?"""
    promise = Scenario("Promise a day less", promised_days_shift=-1.0)
    service = Scenario("Service level 99.9%", z=3.09)
    return [
        promise if np.isfinite(instance.customers.promised_days).any() else service,
        *_closure(instance, baseline),
        Scenario("Grow 20%", demand_scale=1.2),
    ]


def _closure(instance: Instance, baseline: Result | None) -> list[Scenario]:
    """Close the open DC that is cheapest to supply, of those the network may do without."""
    if baseline is None or baseline.pricing is None:
        return []
    for j in sorted(baseline.pricing.dcs.open, key=lambda j: instance.dcs.inbound_cost[j]):
        dc = instance.dcs.ids[j]
        closure = Scenario(f"Close {dc}", force_closed=(dc,))
        if not explain_infeasibility(closure.apply(instance)):
            return [closure]
    return []
