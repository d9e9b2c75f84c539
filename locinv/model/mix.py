"""Many products as one, on the assumption that every customer buys the same mix of them.

A DC orders its products together, but holds safety stock for each: risks pool across customers,
and not across products. Three factors then say all that the model needs of any number of products.
"""

from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.model.tables import Products


class Shares(NamedTuple):
    """For each product."""

    demand: Floats  # w, which add up to 1
    deviation: Floats  # √v, as a share of the standard deviation of all demand
    holding_factor: Floats  # r


class Mix(NamedTuple):
    """Each is 1 for a single product."""

    cycle_holding: float = 1.0  # Σ w·r: a unit of cycle stock costs h times this to hold
    safety_stock: float = 1.0  # Σ √v: times the units of safety stock that one product would need
    safety_holding: float = 1.0  # Σ r·√v / Σ √v: a unit of safety stock costs h times this


def shares_of(products: Products) -> Shares:
    demand = products.demand_share
    variance = demand if products.variance_share is None else products.variance_share
    factor = np.ones(len(products)) if products.holding_factor is None else products.holding_factor
    return Shares(demand / demand.sum(), np.sqrt(variance / variance.sum()), factor)


def mix_of(products: Products | None) -> Mix:
    """Four products that sell alike need twice the safety stock of one:

    >>> mix_of(Products(("a", "b", "c", "d"), demand_share=np.ones(4)))
    Mix(cycle_holding=1.0, safety_stock=2.0, safety_holding=1.0)
    """
    if products is None:
        return Mix()
    demand, deviation, factor = shares_of(products)
    units = float(deviation.sum())
    return Mix(float(demand @ factor), units, float(deviation @ factor) / units)
