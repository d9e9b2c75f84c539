"""Where the outer approximation of the stock cost is exact, and how it is refined.

√D and √V are concave, so the secants between breakpoints lie below them. A DC's stock cost is

    the largest over λ ≥ 0 of   √(2K(h + 2λ))·√D + (h + λ)·z√l·√V − λ·b

where λ prices a unit of storage, and is zero under the throughput rule. Any breakpoints and any
prices therefore under-estimate it, and adding a design's own makes the estimate exact there.
"""

import itertools
import math

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.problem import Problem
from locinv.solvers.solution import loads

MOST_FIRST_SEGMENTS = 5


class Approximation:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        dcs = range(len(problem.must_open))
        self.demands: list[set[float]] = [set() for _ in dcs]
        self.variances: list[set[float]] = [set() for _ in dcs]
        self.storage_prices = [self._first_prices(j) for j in dcs]
        self.excluded: list[Ints] = []  # assignments, each already priced in full

    def refine(self, dc_of: Ints, level: Ints, least_error: float) -> bool:
        """Become exact at a design, give or take an error per term. False if it already was."""
        refined, problem = False, self.problem
        demand, variance = loads(problem, dc_of)
        for j in np.unique(dc_of).tolist():
            capacity = problem.capacity[j, level[j]]
            price = self._storage_price(j, capacity, demand[j], variance[j])
            roots = np.sqrt([demand[j], variance[j]])
            known, own = (
                max(np.dot(self.weights(j, λ), roots) - λ * capacity for λ in prices)
                for prices in (self.storage_prices[j], [price])
            )
            if own - known > least_error:
                self.storage_prices[j].append(price)
                refined = True
            points, load = (self.demands[j], self.variances[j]), (demand[j], variance[j])
            for exact_at, value, weight in zip(points, load, self.weights(j, price), strict=True):
                if weight * _most_error(exact_at, value) > least_error:
                    exact_at.add(float(value))
                    refined = True
        return refined

    def weights(self, j: int, storage_price: float) -> tuple[float, float]:
        """The factors of √D and √V."""
        problem, h = self.problem, self.problem.holding_cost[j]
        working = math.sqrt(2 * problem.cost_per_order[j] * (h + 2 * storage_price))
        return working, float((h + storage_price) * problem.safety_factor[j])

    def _storage_price(self, j: int, capacity: float, demand: float, variance: float) -> float:
        """The λ at which the formula is exact for this load."""
        problem = self.problem
        if not problem.storage or capacity == 0:
            return 0.0
        room = max(capacity - problem.safety_factor[j] * math.sqrt(variance), 1e-3 * capacity)
        price = problem.cost_per_order[j] * demand / room**2 - problem.holding_cost[j] / 2
        return max(float(price), 0.0)

    def _first_prices(self, j: int) -> list[float]:
        """Prices for a spread of loads at each level, so that early rounds are not far out."""
        problem = self.problem
        demand, variance = problem.demand.sum(), problem.variance.sum()
        prices = {
            float(f"{self._storage_price(j, capacity, share * demand, share * variance):.1g}")
            for capacity in problem.capacity[j, : problem.level_count[j]]
            for share in 2.0 ** -np.arange(8 * problem.storage)
            if problem.safety_factor[j] * math.sqrt(share * variance) < 0.95 * capacity
        }
        return sorted({0.0, *prices})


def breakpoints(exact_at: set[float], top: float, weight: float, error: float) -> Floats:
    """From 0 to `top` through the given points, with a few more where the error is largest."""
    points = sorted({0.0, top, *(point for point in exact_at if point < top)})
    for _ in range(MOST_FIRST_SEGMENTS - 1):
        sags = [_most_sag(low, high) for low, high in itertools.pairwise(points)]
        if weight * max(sags, default=0.0) <= error:
            break
        i = int(np.argmax(sags))
        points.insert(i + 1, ((math.sqrt(points[i]) + math.sqrt(points[i + 1])) / 2) ** 2)
    return np.array(points if top > 0 else [0.0, 0.0])


def _most_sag(low: float, high: float) -> float:
    a, b = math.sqrt(low), math.sqrt(high)
    return (b - a) ** 2 / (4 * (a + b))


def _most_error(exact_at: set[float], value: float) -> float:
    """How far below √value a secant through these points can lie."""
    low = max((point for point in exact_at if point <= value), default=0.0)
    high = min((point for point in exact_at if point >= value), default=math.inf)
    if low == value:
        return 0.0
    return math.sqrt(value) - math.sqrt(low) - (value - low) / (math.sqrt(low) + math.sqrt(high))
