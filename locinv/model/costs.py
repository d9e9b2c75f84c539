"""Every term of the objective. Pricing lists them by category, and the solvers add them up.

A term that the data has no column for is left out, and so is its category.
"""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from locinv.model.arrays import Floats
from locinv.model.instance import Instance
from locinv.model.inventory import Policy, stock_rates
from locinv.model.options import Options
from locinv.model.routes import Delivery

PAPER_CATEGORIES = (
    "fixed", "outbound", "inbound", "ordering", "cycle_stock", "safety_stock", "delay",
)  # fmt: skip
CATEGORIES = (*PAPER_CATEGORIES, "handling", "opening", "closing")

Terms = dict[str, Floats]  # category → cost


def per_unit_delivered(instance: Instance, promised_days: Floats, delivery: Delivery) -> Terms:
    """On a lane. No term may fall as the lane gets dearer or slower, or the promise shorter."""
    return {
        "outbound": delivery.unit_cost,
        "delay": instance.settings.delay_penalty * delivery.days_late(promised_days),
    }


def per_unit_handled(instance: Instance, options: Options) -> Terms:
    """For each unit that passes through a DC."""
    terms = {"inbound": options.inbound_cost}
    if instance.dcs.handling_cost is not None or instance.levels.handling_cost is not None:
        terms["handling"] = options.handling_cost
    return terms


def yearly_if_open(instance: Instance, options: Options) -> Terms:
    terms = {"fixed": options.fixed_cost}
    if (once := instance.dcs.opening_cost) is not None:
        terms["opening"] = (once * ~instance.existing)[options.dc] / instance.settings.payback_years
    return terms


def yearly_if_closed(instance: Instance) -> Terms:
    """For every DC."""
    terms = {}
    if (once := instance.dcs.closing_cost) is not None:
        terms["closing"] = once * instance.existing / instance.settings.payback_years
    return terms


def yearly_for_stock(instance: Instance, options: Options, stock: Policy) -> Terms:
    """Ordering and holding under a policy. The solvers build the same from `stock_rates`."""
    rates, orders = stock_rates(instance, options), stock.orders_per_year
    return {
        "inbound": options.shipment_cost * orders,
        "ordering": instance.dcs.order_cost[options.dc] * orders,
        "cycle_stock": rates.cycle_holding * np.nan_to_num(stock.order_quantity, posinf=0.0) / 2,
        "safety_stock": rates.safety_holding * stock.safety_stock,
    }


def yearly_for_load(instance: Instance, options: Options, demand: Floats, stock: Policy) -> Terms:
    """All that a DC's demand costs before it leaves on a lane."""
    handled = {name: cost * demand for name, cost in per_unit_handled(instance, options).items()}
    return joined(handled, yearly_for_stock(instance, options, stock))


def joined(*parts: Terms) -> Terms:
    """Added up by category, in the order of `CATEGORIES`."""
    names = sorted({name for part in parts for name in part}, key=CATEGORIES.index)
    return {name: np.asarray(sum(part.get(name, 0.0) for part in parts)) for name in names}


def total(terms: Terms) -> Floats:
    return np.asarray(sum(terms.values(), 0.0))


class Costs(tuple[float, ...]):
    """Yearly cost by category, read as a named tuple is.

    It holds the paper's seven categories, and then those that the data has columns for. `_fields`
    names them. Any other of the `CATEGORIES` reads as zero:

    >>> costs = Costs(7, 5, 5, 1, 1, 1, 0, closing=2)
    >>> costs._fields[-2:], sum(costs), costs.closing, costs.handling
    (('delay', 'closing'), 22, 2, 0.0)
    """

    _fields: tuple[str, ...] = PAPER_CATEGORIES

    def __new__(cls, *in_order: float, **by_name: float) -> Self:
        given = dict(zip(CATEGORIES, in_order, strict=False)) | by_name
        names = sorted(given, key=CATEGORIES.index)
        costs = super().__new__(cls, (given[name] for name in names))
        costs._fields = tuple(names)
        return costs

    def _asdict(self) -> dict[str, float]:
        return dict(zip(self._fields, self, strict=True))

    def _replace(self, **by_name: float) -> "Costs":
        return Costs(**self._asdict() | by_name)

    def __getattr__(self, name: str) -> float:
        if name not in CATEGORIES:
            raise AttributeError(f"There is no cost category {name!r}.")
        return self._asdict().get(name, 0.0)

    def __getnewargs_ex__(self) -> tuple[tuple[()], Mapping[str, Any]]:
        return (), self._asdict()

    def __repr__(self) -> str:
        return f"Costs({', '.join(f'{name}={cost}' for name, cost in self._asdict().items())})"
