"""Capacities in words, where some may be unlimited."""

import math

import numpy as np

from locinv.model import Instance, Scenario

NO_LIMIT = "no limit"
_MEANINGS = {
    "throughput": "the units that a DC ships in a year",
    "storage": "the units that a DC holds at one time",
}


def has_limits(instance: Instance) -> bool:
    return bool(np.isfinite(instance.levels.capacity).any())


def capacity_phrase(capacity: float) -> str:
    """
    >>> capacity_phrase(12500), capacity_phrase(math.inf)
    ('a capacity of 12,500', 'no limit on capacity')
    """
    return f"{NO_LIMIT} on capacity" if math.isinf(capacity) else f"a capacity of {capacity:,.0f}"


def rule_warning(scenario: Scenario, applied: Instance) -> str:
    """What a scenario does to the capacities' meaning by replacing the data's rule, if it does."""
    if scenario.capacity_rule is None or not has_limits(applied):
        return ""
    (before,) = (meaning for rule, meaning in _MEANINGS.items() if rule != scenario.capacity_rule)
    return (
        f"Under the {scenario.capacity_rule} rule, each capacity is read as "
        f"{_MEANINGS[scenario.capacity_rule]}. The figures have not been converted: if they are "
        f"{before}, this result describes DCs of a very different size."
    )
