"""One random history of a DC under its (Q, R) policy, with unmet demand backordered."""

import math
from typing import NamedTuple

import numpy as np

from locinv.analysis.stress.lumpy_demand import LumpyDemand
from locinv.analysis.stress.normal_demand import NormalDemand
from locinv.model.arrays import Floats, Ints


class Site(NamedTuple):
    """A DC's policy, and the world it runs in. Times are in years."""

    demand: float  # D
    variance: float  # V, with any correlation between customers
    lumpy: bool
    lead_time: float  # the mean
    lead_time_cv: float
    order_quantity: float  # Q
    reorder_point: float  # R


class StockPath:
    """So many order cycles, from `start` to `end`.

    Enough earlier cycles are drawn for the orders on their way at the start to be as in the long
    run. Each order has its own lead time, so one can overtake another.
    """

    def __init__(self, site: Site, cycles: int, rng: np.random.Generator) -> None:
        self.site, earlier, cv = site, _most_on_order(site), site.lead_time_cv
        self.demand = (LumpyDemand if site.lumpy else NormalDemand)(
            site.demand, site.variance, site.order_quantity, earlier + cycles + 1, rng
        )
        self.orders = self.demand.order_times
        self.start, self.end = float(self.orders[earlier]), float(self.orders[-1])

        stretch = rng.gamma(cv**-2, cv**2, len(self.orders)) if cv > 1e-9 else 1.0
        arrivals = self.orders + site.lead_time * stretch
        self.overtaking = float(np.mean(arrivals < np.maximum.accumulate(arrivals)))
        self.arrivals = np.sort(arrivals)

        self.deliveries = self.arrivals[(self.arrivals > self.start) & (self.arrivals <= self.end)]
        self.events = np.union1d(self.orders[earlier:], self.deliveries)

    def on_order(self, times: Floats) -> Ints:
        """Orders on their way just before each of `times`."""
        return np.searchsorted(self.orders, times) - np.searchsorted(self.arrivals, times)

    def stock(self, times: Floats) -> tuple[Floats, Floats]:
        """Stock on hand less backorders, just before each of `times` and each delivery.

        Both come from one draw of demand, so ask only once.
        """
        site, moments = self.site, np.append(times, self.deliveries)
        position = site.reorder_point + self.demand.height(moments)
        stock = position - self.on_order(moments) * site.order_quantity
        # Deliveries at the same moment are unloaded one after the other.
        ahead = np.arange(len(self.deliveries)) - np.searchsorted(self.deliveries, self.deliveries)
        found = stock[len(times) :] + ahead * site.order_quantity
        # Certain demand runs stock down to exactly zero; rounding must not make that a stock-out.
        found[np.abs(found) < 1e-7 * (site.reorder_point + site.order_quantity)] = 0.0
        return stock[: len(times)], found


def _most_on_order(site: Site) -> int:
    """A number of orders on their way at once that is passed with negligible chance."""
    longest_lead = site.lead_time * (1 + 6 * site.lead_time_cv + 20 * site.lead_time_cv**2)
    surge = 8 * math.sqrt(site.variance * longest_lead) + 10 * site.variance / site.demand
    return math.ceil((site.demand * longest_lead + surge) / site.order_quantity)
