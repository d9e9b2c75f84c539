"""What a DC costs to run. It depends on its customers only through their demand D and variance V.

These are the compiled twins of `locinv.model.inventory`. They steer the search, and never
supply a cost that a user sees.
"""

import math

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats
from locinv.model.inventory import CAPACITY_TOLERANCE
from locinv.solvers.problem import Problem

# Half the model's tolerance, so that sums taken in another order still pass its check.
SLACK = 1 + CAPACITY_TOLERANCE / 2
LEAST_ROOM = 1e-3  # of capacity, for an order in an overloaded DC


def pooled_stock_costs(
    problem: Problem, demand: Floats | float, variance: Floats | float
) -> Floats:
    """`unconstrained_stock_cost` for every DC at once."""
    h = problem.holding_cost
    working = np.sqrt(2 * problem.cost_per_order * h * demand)
    return np.asarray(working + h * problem.safety_factor * np.sqrt(variance))


def dearest_cost(problem: Problem, least_room: float) -> float:
    """More than any design costs that leaves this share of each DC's storage for its orders."""
    demand, variance = problem.demand.sum(), problem.variance.sum()
    stock = pooled_stock_costs(problem, demand, variance)
    if problem.storage:
        smallest = problem.capacity.min(axis=1, where=problem.capacity > 0, initial=np.inf)
        stock += problem.cost_per_order * demand / (least_room * smallest)
    lanes, fixed = (
        costs.max(axis=1, where=np.isfinite(costs), initial=0.0).sum()
        for costs in (problem.lane_cost, problem.fixed_cost)
    )
    return float(1.01 * (stock.sum() + lanes + fixed) + 1)


def cost_floor(problem: Problem) -> float:
    """No design costs less: each customer's cheapest lane, and the DCs that cannot be avoided."""
    fixed = problem.fixed_cost[:, 0]
    unavoidable = max(fixed[problem.must_open].sum(), fixed.min())
    return float(problem.lane_cost.min(axis=1).sum() + unavoidable)


@inline_kernel
def unconstrained_stock_cost(problem: Problem, j: int, demand: float, variance: float) -> float:
    """Yearly ordering and holding cost at the order size of (8): √(2KhD) + h·z·√(lV)."""
    h = problem.holding_cost[j]
    working = math.sqrt(2 * problem.cost_per_order[j] * h * demand)
    return float(working + h * problem.safety_factor[j] * math.sqrt(variance))


@inline_kernel
def stock_cost(problem: Problem, j: int, capacity: float, demand: float, variance: float) -> float:
    """Yearly ordering and holding cost within a capacity; infinite if the load does not fit."""
    if problem.storage:
        h, ordering = problem.holding_cost[j], problem.cost_per_order[j] * demand
        safety_stock = problem.safety_factor[j] * math.sqrt(variance)
        room = capacity - safety_stock
        if room < 0 or (room == 0 and demand > 0):
            return math.inf
        if 2 * ordering > h * room * room:  # the order size of (8) has no room
            return float(ordering / room + h * (room / 2 + safety_stock))
    elif demand > capacity * SLACK:
        return math.inf
    return unconstrained_stock_cost(problem, j, demand, variance)


@inline_kernel
def soft_stock_cost(
    problem: Problem, j: int, capacity: float, demand: float, variance: float
) -> float:
    """As `stock_cost`, but finite for a load that does not fit."""
    if not problem.storage:
        return unconstrained_stock_cost(problem, j, demand, variance)
    safety_stock = problem.safety_factor[j] * math.sqrt(variance)
    capacity = max(capacity, safety_stock + LEAST_ROOM * capacity + 1e-9)
    return stock_cost(problem, j, capacity, demand, variance)


@inline_kernel
def best_level(problem: Problem, j: int, demand: float, variance: float) -> tuple[int, float]:
    """The cheapest level for a load, with its fixed and stock cost; (-1, ∞) if none fits."""
    best, least = -1, math.inf
    for n in range(problem.level_count[j]):
        if problem.fixed_cost[j, n] >= least:
            break
        stock = stock_cost(problem, j, problem.capacity[j, n], demand, variance)
        if problem.fixed_cost[j, n] + stock < least:
            best, least = n, problem.fixed_cost[j, n] + stock
    return best, least
