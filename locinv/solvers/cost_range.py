"""Costs between which every design lies, found without any search."""

import math

import numpy as np

from locinv.solvers.dc_cost import unconstrained_costs
from locinv.solvers.problem import LocationProblem


def cost_floor(problem: LocationProblem) -> float:
    """No design costs less: each customer's cheapest lane, and the DCs that cannot be avoided."""
    fixed = problem.fixed_cost.min(axis=1)
    counted = problem.must_open | (fixed < 0)
    dcs = fixed[counted].sum() if counted.any() else fixed.min()
    return float(problem.constant + problem.lanes.cheapest().sum() + dcs)


def dearest_cost(problem: LocationProblem, least_room: float) -> float:
    """More than any design costs that leaves this share of each DC's storage for its orders."""
    if np.isfinite(problem.lanes.unlisted).any():
        return math.inf
    options, demand = problem.options, problem.demand.sum()
    dcs = unconstrained_costs(options, demand, problem.variance.sum())
    cramped = options["storage"] & (problem.capacity > 0)
    ordering = options["cost_per_order"][cramped] * demand
    dcs[cramped] += ordering / (least_room * problem.capacity[cramped])
    dearest = (
        costs.max(axis=1, where=np.isfinite(costs), initial=0.0).sum()
        for costs in (problem.lanes.cost, dcs)
    )
    return float(1.01 * (abs(problem.constant) + sum(dearest)) + 1)
