"""Demand that is normal over every stretch of time, drawn exactly: there is no time step.

Such demand is Brownian motion with drift. It has no jumps, so each order goes out exactly at R, and
the time until the next is inverse Gaussian. Given that time, the stock position's height above R is
distributed as the length of a three-dimensional Brownian bridge from Q to zero (a Bessel bridge),
which can be drawn at whatever moments one cares to look.
"""

import math

import numpy as np

from locinv.compiled import kernel
from locinv.model.arrays import Floats


class NormalDemand:
    def __init__(
        self, demand: float, variance: float, quantity: float, orders: int, rng: np.random.Generator
    ) -> None:
        self.variance, self.quantity, self.rng = variance, quantity, rng
        cycles = np.full(orders, quantity / demand)
        if variance > 0:
            cycles = rng.wald(cycles, quantity**2 / variance)
        self.order_times = np.cumsum(cycles)

    def height(self, times: Floats) -> Floats:
        """The stock position above R just before each of `times`. Ask once: it is drawn afresh."""
        order, height = np.argsort(times, kind="stable"), np.empty(len(times))
        noise = self.rng.standard_normal((len(times), 3))
        height[order] = _bridges(
            self.order_times, times[order], self.quantity, self.variance, noise
        )
        return height


@kernel
def _bridges(
    order_times: Floats, times: Floats, quantity: float, variance: float, noise: Floats
) -> Floats:
    heights = np.empty(len(times))
    following, now, height = 0, 0.0, quantity
    for i in range(len(times)):
        while order_times[following] < times[i]:
            now, height = order_times[following], quantity
            following += 1
        if times[i] > now:
            left = (order_times[following] - times[i]) / (order_times[following] - now)
            spread = math.sqrt(variance * (times[i] - now) * left)
            along = height * left + spread * noise[i, 0]
            height = math.sqrt(along**2 + spread**2 * (noise[i, 1] ** 2 + noise[i, 2] ** 2))
            now = times[i]
        heights[i] = height
    return heights
