"""The best of what is known about one scenario."""

from collections.abc import Iterable
from dataclasses import replace

from locinv.model import Design, InputError, Instance, Pricing, Result, price

_ROUNDING = 1e-9  # relative


def best_of(earlier: Result | None, later: Result) -> Result:
    """The later run, with the earlier one's design or bound wherever that was better.

    An earlier result for any other instance has no say.
    """
    if earlier is None or earlier.instance != later.instance:
        return later
    costs = [(run.total_cost, run.design) for run in (later, earlier) if run.total_cost is not None]
    if not costs:
        return earlier if earlier.infeasible_because else later
    cost, design = min(costs, key=lambda pair: pair[0])
    bound = best_bound(cost, later.lower_bound, earlier.lower_bound)
    if design is later.design and bound == later.lower_bound:
        return later
    source = (later if bound == later.lower_bound else earlier).bound_source
    return replace(
        later, design=design, lower_bound=bound, bound_source=source, infeasible_because=()
    )


def best_bound(cost: float, *bounds: float | None) -> float | None:
    """The highest. One above the cost of a feasible design was wrong, and proves nothing."""
    held = [bound for bound in bounds if bound is not None and bound <= cost * (1 + _ROUNDING)]
    return min(max(held), cost) if held else None


def improved(result: Result, designs: Iterable[Design | None]) -> Result:
    """The result, or a copy with whichever of these designs is feasible for it and cheaper."""
    for design in designs:
        if design is None or design == result.design:
            continue
        pricing = feasible_pricing(result.instance, design)
        if pricing and (result.total_cost is None or pricing.total_cost < result.total_cost):
            bound = best_bound(pricing.total_cost, result.lower_bound)
            result = replace(result, design=design, lower_bound=bound, infeasible_because=())
    return result


def feasible_pricing(instance: Instance, design: Design) -> Pricing | None:
    """None if the design breaks a rule, or uses a DC or level that the instance lacks."""
    try:
        pricing = price(instance, design)
    except InputError:
        return None
    return pricing if pricing.feasible else None
