"""What a simulation finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from locinv.analysis.stress.estimates import Estimate, combine
from locinv.model import Result
from locinv.model.arrays import Floats


class Measures(NamedTuple):
    service_level: Estimate  # the share of order cycles that end without a stock-out
    fill_rate: Estimate  # the share of demand met straight from stock
    average_stock: Estimate  # units on hand
    stock_cost: Estimate  # a year: ordering, shipping in and holding


class Conditions(NamedTuple):
    """What is added to the model's world. The defaults add nothing."""

    lead_time_cv: float = 0.0
    correlation: float = 0.0
    lumpy: bool = False


class StockHistory(NamedTuple):
    """A stretch of one DC's life, to draw."""

    days: Floats
    stock: Floats  # on hand, or negative for backorders
    position: Floats  # with what is on order; an order goes out when this falls to R
    stock_out_days: Floats  # of the deliveries that find backorders waiting
    stock_out_depths: Floats


@dataclass(frozen=True, eq=False)
class SimulatedDc:
    measures: Measures
    demand: float
    order_quantity: float  # the model's, unless that is next to nothing or infinite
    reorder_point: float
    safety_stock: float
    years: float
    history: StockHistory

    # Why it can differ from the prediction.
    model_order_quantity: float
    spread: float  # the standard deviation of demand during a lead time
    model_spread: float
    backorders: float  # units, on average
    returned_stock: float  # units, on average, that negative normal demand adds: V/2D
    undershoot: float  # units, on average, that a lumpy sale takes stock below R: also V/2D
    overtaking: float  # the share of orders that arrive before an earlier one
    overflowing: float  # the share of deliveries that lift stock above the DC's capacity
    safety_stock_needed: float  # to reach the promised service level


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    result: Result
    dcs: Mapping[str, SimulatedDc]  # the open DCs that hold stock
    conditions: Conditions
    years: float  # asked for
    seed: int
    runs: int
    stopped: bool  # early, so the intervals are wider than asked for

    @property
    def network(self) -> Measures:
        """All DCs together: shares weighted by demand, stock and cost added up."""
        dcs = self.dcs.values()
        total = sum(dc.demand for dc in dcs)
        shares, ones = [dc.demand / total for dc in dcs], [1.0] * len(dcs)
        return Measures(
            combine([dc.measures.service_level for dc in dcs], shares),
            combine([dc.measures.fill_rate for dc in dcs], shares),
            combine([dc.measures.average_stock for dc in dcs], ones),
            combine([dc.measures.stock_cost for dc in dcs], ones),
        )

    def __repr__(self) -> str:
        service = self.network.service_level
        return (
            f"<Simulation: service level {service.simulated:.2%} ± {service.margin:.2%}, "
            f"predicted {service.predicted:.2%}>"
        )
