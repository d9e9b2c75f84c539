"""A design's stock product by product, and what adding the products into one would hide."""

from typing import NamedTuple

import numpy as np

from locinv.model import InputError, Instance, Pricing
from locinv.model.arrays import Floats, Ints
from locinv.model.mix import shares_of

ASSUMPTION = (
    "Every customer is taken to buy the same mix of products, with independent demands, and each "
    "DC to order all its products together."
)


class ProductStock(NamedTuple):
    """A row for each open DC and a column for each product."""

    dcs: Ints  # rows in `Dcs`
    products: tuple[str, ...]
    demand: Floats  # a year
    cycle_stock: Floats  # on average; infinite where holding is free and nothing limits an order
    safety_stock: Floats
    holding_cost: Floats  # of both, a year

    def at(self, dc: int) -> "ProductStock":
        """One open DC's part, by its row in `Dcs`."""
        own = self.dcs == dc
        figures = self.demand, self.cycle_stock, self.safety_stock, self.holding_cost
        return ProductStock(self.dcs[own], self.products, *(values[own] for values in figures))


class Understatement(NamedTuple):
    """The design's safety stock, and what it would seem to be with all products as one."""

    units: float
    units_as_one: float
    cost: float  # a year
    cost_as_one: float  # at the mix's average holding cost

    @property
    def share(self) -> float:
        """Of the units needed, how many one product would leave out."""
        return 1 - self.units_as_one / self.units if self.units else 0.0


def stock_by_product(instance: Instance, pricing: Pricing) -> ProductStock:
    if instance.products is None:
        raise InputError("The data has no products table, so all its stock is of one product.")
    share, deviation, factor = shares_of(instance.products)
    rows, stock = pricing.dcs.open, pricing.dcs.policy
    cycle = np.zeros((len(rows), len(share)))
    np.multiply(stock.order_quantity[rows, None] / 2, share, out=cycle, where=share > 0)
    safety = np.outer(stock.safety_stock[rows], deviation / deviation.sum())
    held = np.nan_to_num(cycle, posinf=0.0) + safety
    cost = np.outer(instance.dcs.holding_cost[rows], factor) * held
    demand = np.outer(pricing.dcs.demand[rows], share)
    return ProductStock(rows, instance.products.ids, demand, cycle, safety, cost)


def understatement(instance: Instance, pricing: Pricing) -> Understatement:
    mix = instance.mix
    as_one = pricing.dcs.policy.safety_stock / mix.safety_stock
    cost_as_one = float(instance.dcs.holding_cost @ as_one) * mix.cycle_holding
    units, cost = pricing.safety_stock, pricing.costs.safety_stock
    return Understatement(units, float(as_one.sum()), cost, cost_as_one)


def understatement_sentence(instance: Instance, found: Understatement) -> str:
    units = instance.settings.units
    if not found.units:
        return "The design holds no safety stock."
    return (
        f"Each product needs its own safety stock: {units.quantity(found.units)} in all, at "
        f"{units.money(round(found.cost))} a year. Treating them as one would show "
        f"{units.quantity(found.units_as_one)} at {units.money(round(found.cost_as_one))}, and "
        f"understate the stock by {found.share:.0%}."
    )
