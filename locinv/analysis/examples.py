"""Scenarios for a first look at any network."""

from locinv.analysis.service import has_promises
from locinv.model import Instance, Result, Scenario, explain_infeasibility


def example_scenarios(instance: Instance, result: Result | None) -> list[Scenario]:
    """What if we promise a day less, close a DC that `result` relies on, or grow by a fifth?"""
    promise = Scenario("Promise a day less", promised_days_shift=-1.0)
    service = Scenario("Service level 99.9%", z=3.09)
    return [
        promise if has_promises(instance) else service,
        *_closure(instance, result),
        Scenario("Grow 20%", demand_scale=1.2),
    ]


def _closure(instance: Instance, result: Result | None) -> list[Scenario]:
    """Close the open DC that is cheapest to supply, of those the network may do without."""
    if result is None or result.pricing is None:
        return []
    dcs = result.pricing.dcs
    in_the_data = dcs.open[dcs.open < len(instance.dcs)]  # a scenario's new sites come after them
    for j in sorted(in_the_data, key=lambda j: dcs.option.inbound_cost[j]):
        dc = instance.dcs.ids[j]
        closure = Scenario(f"Close {dc}", force_closed=(dc,))
        if not explain_infeasibility(closure.apply(instance)):
            return [closure]
    return []
