"""Where the outer approximation of the stock cost is exact, and how it is refined.

√D and √V are concave, so the secants between breakpoints lie below them. A DC's stock cost is the
largest of its `root_weights` formulas over all storage prices. Any breakpoints and any prices
therefore under-estimate it, and adding a design's own makes the estimate exact there.
"""

import itertools
import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import root_weights, storage_price
from locinv.solvers.problem import LocationProblem
from locinv.solvers.solution import Draft, loads

FIRST_SEGMENTS, MOST_DESIGNS = 5, 4
PRICE_RATIO, MOST_FIRST_PRICES = 1.3, 40  # that ratio errs by about 0.2% of a DC's cost of orders


class Approximation:
    def __init__(self, problem: LocationProblem, segments: int = FIRST_SEGMENTS) -> None:
        """Each square root has up to so many `segments`, besides those that designs add."""
        self.problem, self.segments = problem, segments
        dcs = range(problem.shape[1])
        self.demands: list[set[float]] = [set() for _ in dcs]
        self.variances: list[set[float]] = [set() for _ in dcs]
        self.storage_prices = [self._first_prices(j) for j in dcs]
        self.latest_price = [0.0 for _ in dcs]  # at which each DC was last refined
        self.designs: deque[Ints] = deque(maxlen=MOST_DESIGNS)  # the latest assignments refined at
        self.excluded: list[Draft] = []  # assignments and open DCs, each already priced in full

    def refine(self, design: Draft, least_error: float) -> bool:
        """Become exact at a design, give or take an error per term. False if it already was."""
        refined, problem = False, self.problem
        if not any(np.array_equal(design.dc_of, other) for other in self.designs):
            self.designs.append(design.dc_of)
        demand, variance = loads(problem, design.dc_of)
        for j in np.unique(design.dc_of).tolist():
            option, load = problem.options[j, design.option[j]], (demand[j], variance[j])
            price, roots = storage_price(option, *load), np.sqrt(load)
            self.latest_price[j] = price
            known, own = (
                max(np.dot(root_weights(option, λ), roots) - λ * option["capacity"] for λ in prices)
                for prices in (self.storage_prices[j], [price])
            )
            if own - known > least_error:
                self.storage_prices[j].append(price)
                refined = True
            points, weights = (self.demands[j], self.variances[j]), root_weights(option, price)
            for exact_at, value, weight in zip(points, load, weights, strict=True):
                if weight * _error_at(exact_at, value) > least_error:
                    exact_at.add(float(value))
                    refined = True
        return refined

    def rankings(self, j: int, customers: Ints) -> Iterator[Floats]:
        """Likely orders in which customers join a DC: by a unit's cost beside another DC's."""
        lanes, demand = self.problem.lanes, self.problem.demand[customers] + 1e-9
        own = lanes.at(customers, np.array([j]))
        yield own / demand
        for dc_of in self.designs:
            others = np.unique(dc_of[dc_of != j])
            rival = lanes.at(customers[:, None], others).min(axis=1, initial=1e300)
            regret = ((own - rival) / np.maximum(demand, 1.0)).argsort().argsort()
            yield regret + len(customers) * (dc_of[customers] != j)

    def _first_prices(self, j: int) -> list[float]:
        """Evenly spread in log(h + 2λ), over the prices of likely loads at each option."""
        problem = self.problem
        demand, variance = problem.demand.sum(), problem.variance.sum()
        prices = [
            storage_price(option, share * demand, share * variance)
            for option in problem.options[j, : problem.option_count[j]]
            for share in 2.0 ** -np.arange(0, 8 * option["storage"], 0.5)
            if option["safety_factor"] * math.sqrt(share * variance) < 0.95 * option["capacity"]
        ]
        if not any(prices):
            return [0.0]
        half = problem.options[j, 0]["holding_cost"] / 2
        low, high = min(price for price in prices if price > 0) + half, max(prices) + half
        low = half if half and not all(prices) else low
        count = min(math.ceil(math.log(high / low, PRICE_RATIO)) + 1, MOST_FIRST_PRICES)
        return sorted({0.0, *np.maximum(np.geomspace(low, high, count) - half, 0.0).tolist()})


def breakpoints(
    exact_at: set[float], top: float, weight: float, error: float, segments: int
) -> Floats:
    """From 0 to `top` through the given points, with a few more where the error is largest."""
    points = sorted({0.0, top, *(point for point in exact_at if point < top)})
    for _ in range(segments - 1):
        errors = [_secant_error(low, high) for low, high in itertools.pairwise(points)]
        if weight * max(errors, default=0.0) <= error:
            break
        i = int(np.argmax(errors))
        points.insert(i + 1, ((math.sqrt(points[i]) + math.sqrt(points[i + 1])) / 2) ** 2)
    return np.array(points if top > 0 else [0.0, 0.0])


def _secant_error(low: float, high: float) -> float:
    """The most by which the secant between two points lies below the square root."""
    a, b = math.sqrt(low), math.sqrt(high)
    return (b - a) ** 2 / (4 * (a + b))


def _error_at(exact_at: set[float], value: float) -> float:
    """How far below √value a secant through these points can lie."""
    low = max((point for point in exact_at if point <= value), default=0.0)
    high = min((point for point in exact_at if point >= value), default=math.inf)
    if low == value:
        return 0.0
    return math.sqrt(value) - math.sqrt(low) - (value - low) / (math.sqrt(low) + math.sqrt(high))
