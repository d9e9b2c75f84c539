"""Demand that comes in customer orders of random size, so that it is never negative.

Sales arrive as a Poisson process and their sizes are exponential. A mean size of V/2D gives the
same mean and variance as the model's normal demand. A sale can take stock well below R before an
order goes out, and can set off several orders at once.
"""

import numpy as np

from locinv.model.arrays import Floats


class LumpyDemand:
    def __init__(
        self, demand: float, variance: float, quantity: float, orders: int, rng: np.random.Generator
    ) -> None:
        self.quantity, size, total = quantity, variance / (2 * demand), orders * quantity
        # With exponential sizes, the running total of sales is itself a Poisson process.
        steps = np.cumsum(rng.exponential(size=rng.poisson(total / size) + 1))
        self.sold = np.concatenate([[0.0], steps[:-1] / steps[-1] * total, [np.inf]])
        self.sale_times = np.cumsum(rng.exponential(size / demand, len(steps)))
        triggers = np.searchsorted(self.sold[1:], np.arange(1, orders + 1) * quantity)
        self.order_times: Floats = self.sale_times[triggers]

    def height(self, times: Floats) -> Floats:
        """The stock position above R just before each of `times`."""
        sold: Floats = self.sold[np.searchsorted(self.sale_times, times)]
        return (np.searchsorted(self.order_times, times) + 1) * self.quantity - sold
