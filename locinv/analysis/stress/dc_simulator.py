"""Independent runs of one DC, and the estimates that they give."""

import math

import numpy as np

from locinv.analysis.stress.estimates import expected_shortage, ratio
from locinv.analysis.stress.simulation_result import Conditions, Measures, SimulatedDc
from locinv.analysis.stress.stock_path import Site
from locinv.analysis.stress.stock_runs import Tally, fewest_cycles, history, tally
from locinv.model import Instance, Pricing
from locinv.model.arrays import Floats
from locinv.model.inventory import DAYS_PER_YEAR, stock_rates

MOST_CYCLES, MOST_SALES = 10_000, 50_000  # in one run
FINEST_LUMPS = 2000  # sales in a cycle or a lead time; with more, lumpy demand is as good as normal
MOST_ON_ORDER = 200  # orders in a lead time, which bounds the work when Q is next to nothing
STOCK_COSTS = ("inbound", "ordering", "cycle_stock", "safety_stock")


class DcSimulator:
    def __init__(
        self,
        instance: Instance,
        pricing: Pricing,
        dc: int,
        conditions: Conditions,
        seed: int,
    ) -> None:
        self.instance, self.figures, self.dc = instance, pricing.dcs, dc
        self.categories = pricing.costs._fields
        demand, independent = float(pricing.dcs.demand[dc]), float(pricing.dcs.variance[dc])
        in_step = np.sqrt(instance.customers.variance[pricing.customers.dc == dc]).sum() ** 2
        # Products do not cover for one another, so their deviations add up, as safety stocks do.
        independent, in_step = (v * instance.mix.safety_stock**2 for v in (independent, in_step))
        variance = float(independent + conditions.correlation * (in_step - independent))
        lead_time = float(pricing.dcs.option.lead_time_days[dc]) / DAYS_PER_YEAR

        self.model_spread = math.sqrt(lead_time * independent)
        self.model_quantity = float(pricing.dcs.policy.order_quantity[dc])
        quantity = _workable(self.model_quantity, demand, variance, lead_time)
        reorder_point = float(pricing.dcs.policy.reorder_point[dc])
        self.lump = variance / (2 * demand)
        lumpy = conditions.lumpy and self.lump * FINEST_LUMPS > max(quantity, demand * lead_time)
        self.site = Site(
            demand, variance, lumpy, lead_time, conditions.lead_time_cv, quantity, reorder_point
        )

        # Streams of its own, so that a DC's figures do not depend on which others are open.
        self.rng, self.history_rng = np.random.default_rng([seed, dc]).spawn(2)
        self.tallies: list[Tally] = []
        self.low_points: list[Floats] = []

    def run(self, years: float) -> None:
        site = self.site
        units = min(years * site.demand, MOST_SALES * self.lump if site.lumpy else math.inf)
        cycles = max(min(math.ceil(units / site.order_quantity), MOST_CYCLES), fewest_cycles(site))
        storage = self.instance.settings.capacity_rule == "storage"
        room = float(self.figures.capacity[self.dc]) if storage else math.inf
        sums, lows = tally(site, cycles, room, self.rng)
        self.tallies.append(sums)
        self.low_points.append(lows)

    def outcome(self) -> SimulatedDc:
        site, total = self.site, Tally(*np.sum(self.tallies, axis=0).tolist())
        safety_stock = float(self.figures.policy.safety_stock[self.dc])
        spread = math.hypot(
            math.sqrt(site.lead_time * site.variance),
            site.demand * site.lead_time * site.lead_time_cv,
        )
        # More safety stock lifts the whole path by as much, so a quantile tells how much is needed.
        risk = 1 - self.instance.settings.service_level
        to_spare = float(np.quantile(np.concatenate(self.low_points), risk))
        return SimulatedDc(
            measures=self._measures(safety_stock),
            demand=site.demand,
            order_quantity=site.order_quantity,
            reorder_point=site.reorder_point,
            safety_stock=safety_stock,
            years=total.years,
            history=history(site, self.history_rng),
            model_order_quantity=self.model_quantity,
            spread=spread,
            model_spread=self.model_spread,
            backorders=total.backorder_years / total.years,
            returned_stock=0.0 if site.lumpy else self.lump,
            undershoot=self.lump if site.lumpy else 0.0,
            overtaking=total.overtaking / total.orders,
            overflowing=total.overflows / total.deliveries,
            safety_stock_needed=max(safety_stock - to_spare, 0.0),
        )

    def _measures(self, safety_stock: float) -> Measures:
        j, option, quantity = self.dc, self.figures.option, self.site.order_quantity
        rates = stock_rates(self.instance, option)
        runs = dict(zip(Tally._fields, np.array(self.tallies).T, strict=True))
        deliveries, years = runs["deliveries"], runs["years"]
        per_order = rates.cost_per_order[j] + option.inbound_cost[j] * quantity
        spent = per_order * runs["orders"] + rates.cycle_holding[j] * runs["stock_years"]
        # Safety stock has another mix of products than cycle stock, and so another holding cost.
        spent += (rates.safety_holding[j] - rates.cycle_holding[j]) * safety_stock * years

        service_level = self.instance.settings.service_level if self.model_spread else 1.0
        short_before, short_after = (
            expected_shortage(safety_stock + delivered, self.model_spread)
            for delivered in (0, quantity)
        )
        fill_rate = 1 - (short_before - short_after) / quantity
        cycle_stock = (quantity if math.isinf(self.model_quantity) else self.model_quantity) / 2
        cost = sum(self.figures.costs[j, self.categories.index(name)] for name in STOCK_COSTS)

        # Seeing no stock-out in n cycles shows only that their chance is below 3/n.
        unseen = 3 / deliveries.sum() if self.model_spread else 0.0
        filled = deliveries - runs["backordered"] / quantity
        return Measures(
            ratio(service_level, deliveries - runs["stock_outs"], deliveries, unseen),
            ratio(fill_rate, filled, deliveries, unseen * min(self.model_spread / quantity, 1)),
            ratio(cycle_stock + safety_stock, runs["stock_years"], years),
            ratio(float(cost), spent, years),
        )


def _workable(quantity: float, demand: float, variance: float, lead_time: float) -> float:
    """The order size to simulate. Free orders make the model's zero, and free holding infinite."""
    if math.isinf(quantity):
        quantity = demand
    wait = max(lead_time, 1 / DAYS_PER_YEAR)
    surge = math.sqrt(variance * wait) + variance / (2 * demand)
    return max(quantity, (demand * wait + surge) / MOST_ON_ORDER)
