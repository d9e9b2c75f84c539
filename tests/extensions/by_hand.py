"""Small studies with every extension, as plain Python, costed and enumerated without locinv.

Only `Study.instance` touches the product, and only to hand it the same figures.
"""

import itertools
import math
import random
from functools import cache

import numpy as np

from locinv import model


class Study:
    def __init__(self, seed, rule, customers=6, dcs=3):
        rng = self.rng = random.Random(seed)
        self.rule, self.z, self.penalty = rule, rng.choice([1.3, 2.3]), self.some(0, 1.5)
        self.payback, self.min_charge = rng.choice([2, 5]), rng.choice([0, 20, 45])
        self.road_factor, self.km_per_day, self.handling_days = 1.2, 60, rng.choice([0, 0.5])
        self.km_rate, self.inbound_km_rate = 0.04, rng.choice([None, 0.015])
        self.customers = {f"k{k}": self._customer() for k in range(customers)}
        size = sum(k["mean"] for k in self.customers.values()) / dcs + 1
        self.dcs = {f"j{j}": self._dc(size * (0.8 if rule == "storage" else 1)) for j in range(dcs)}
        self.products = [(rng.uniform(1, 9), rng.uniform(1, 9), rng.uniform(0.3, 3)) for _ in "abc"]
        self.suppliers = {s: {"at": self._place(), "days": self.some(1, 50)} for s in "RST"}
        self.inbound = self.lane_km = self.bands = None
        if seed % 2:
            pairs = [pair for pair in itertools.product("RST", self.dcs) if rng.random() < 0.75]
            self.inbound = {p: (self.some(0, 2), self.some(5, 40), self.some(2, 60)) for p in pairs}
        if seed % 3 == 0:
            pairs = [p for p in itertools.product(self.dcs, self.customers) if rng.random() < 0.9]
            self.lane_km = {pair: rng.randrange(10, 150, 10) for pair in pairs}
        if seed % 5:  # a farther band may well be cheaper
            ends = (30, 60, 90, rng.choice([130, math.inf]))
            self.bands = [
                (km, rng.uniform(1, 3) + i, rng.randint(1, 3)) for i, km in enumerate(ends)
            ]
        self.band_days = rng.random() < 0.5
        self.changes = self._changes()

    def some(self, low, high):
        return self.rng.uniform(low, high) * (self.rng.random() > 0.1)

    def _place(self):
        return self.rng.uniform(0, 100), self.rng.uniform(0, 100)

    def _customer(self):
        return {
            "at": self._place(),
            "mean": self.some(10, 100),
            "variance": self.some(5, 40) ** 2,
            "promise": self.rng.choice([1, 1, 2, math.inf]),
            "delivery": self.rng.uniform(4, 30),
        }

    def _dc(self, size):
        rng = self.rng
        return {
            "at": self._place(),
            "holding": self.some(1, 12),
            "order": self.some(5, 40),
            "shipment": self.some(5, 40),
            "handling": self.some(0, 2),
            "existing": rng.random() < 0.5,
            "opening": self.some(100, 1500),
            "closing": self.some(100, 2500),
            "levels": {
                name: (size * rng.uniform(0.9, 2.6), self.some(50, 600), rng.choice([None, 0, 3]))
                for name in ("a", "b")
            },
        }

    def _changes(self):
        rng = self.rng
        targets = [
            {"share": rng.choice([0.5, 0.7, 0.9]), "within_km": 60},
            {"share": rng.choice([0.4, 0.8, 1.0]), "within_days": 2},
            {"share": rng.choice([0.6, 0.8, 1.0])},
        ]
        possible = {
            "service_targets": rng.sample(targets, rng.randint(1, 2)),
            "max_site_changes": rng.randint(0, 2),
            "suppliers_off": [rng.choice("RST")],
            "outbound_cost_scale": 1.5,
            "inbound_cost_scale": 0.6,
            "lead_time_scale": 1.4,
            "max_dcs": 2,
        }
        odds = {"service_targets": 0.7, "max_site_changes": 0.5, "max_dcs": 0.15}
        return {name: v for name, v in possible.items() if rng.random() < odds.get(name, 0.3)}

    def km(self, a, b):
        return math.dist(a["at"], b["at"]) * self.road_factor

    def lane(self, dc, customer):
        """Its length, cost for a unit and days, or None."""
        km = self.km(self.dcs[dc], self.customers[customer])
        if self.lane_km is not None and (km := self.lane_km.get((dc, customer))) is None:
            return None
        cost, days = km * self.km_rate, km / self.km_per_day + self.handling_days
        if self.bands:
            if not (band := [band for band in self.bands if km <= band[0]]):
                return None
            cost, days = band[0][1], band[0][2] if self.band_days else days
        cost = max(cost, self.min_charge / self.customers[customer]["delivery"])
        return km, cost * self.changes.get("outbound_cost_scale", 1), days

    def supply(self, supplier, dc):
        """Its cost for a unit and for a shipment, and its days, or None."""
        km = self.km(self.suppliers[supplier], self.dcs[dc])
        days = self.suppliers[supplier]["days"] + km / self.km_per_day
        terms = km * (self.inbound_km_rate or self.km_rate), self.dcs[dc]["shipment"], days
        if self.inbound is not None:
            terms = self.inbound.get((supplier, dc))
        if terms is None or supplier in self.changes.get("suppliers_off", ()):
            return None
        scale = self.changes.get("inbound_cost_scale", 1)
        return terms[0] * scale, terms[1] * scale, terms[2] * self.changes.get("lead_time_scale", 1)

    def dc_costs(self, dc, level, supplier, served):
        """By category, or None if that cannot be. Stock is worked out product by product."""
        site, own = self.dcs[dc], [self.customers[k] for k in served]
        terms, lanes = self.supply(supplier, dc), [self.lane(dc, k) for k in served]
        if terms is None or None in lanes:
            return None
        (per_unit, per_shipment, days), (capacity, rent, handling) = terms, site["levels"][level]
        demand, variance = sum(k["mean"] for k in own), sum(k["variance"] for k in own)
        all_w, all_v = sum(p[0] for p in self.products), sum(p[1] for p in self.products)
        safety = [self.z * math.sqrt(days / 365 * variance * p[1] / all_v) for p in self.products]
        holding = sum(site["holding"] * r * w / all_w for w, _, r in self.products)
        ordering = (site["order"] + per_shipment) * demand
        quantity = math.sqrt(2 * ordering / holding) if holding else math.inf
        if self.rule == "storage":
            quantity = min(quantity, capacity - sum(safety))
        if sum(safety) >= capacity if self.rule == "storage" else demand > capacity:
            return None
        orders, pairs = demand / quantity if ordering else 0, list(zip(own, lanes, strict=True))
        factors = [p[2] for p in self.products]
        return {
            "fixed": rent,
            "outbound": sum(k["mean"] * lane[1] for k, lane in pairs),
            "inbound": per_unit * demand + per_shipment * orders,
            "ordering": site["order"] * orders,
            "cycle_stock": holding * quantity / 2 if holding else 0,
            "safety_stock": site["holding"] * math.fsum(map(math.prod, zip(safety, factors))),  # noqa: B905
            "delay": self.penalty
            * sum(k["mean"] * max(ln[2] - k["promise"], 0) for k, ln in pairs),
            "handling": demand * (site["handling"] if handling is None else handling),
            "opening": 0 if site["existing"] else site["opening"] / self.payback,
        }

    def closing(self, opened):
        shut = [site for dc, site in self.dcs.items() if site["existing"] and dc not in opened]
        return sum(site["closing"] for site in shut) / self.payback

    def share_within(self, target, assignment):
        within = total = 0
        for name, customer in self.customers.items():
            km, _, days = self.lane(assignment[name], name)
            meets = days <= target.get("within_days", customer["promise"])
            meets = km <= target["within_km"] if "within_km" in target else meets
            within, total = within + customer["mean"] * meets, total + customer["mean"]
        return within / total

    def keeps_rules(self, assignment, opened):
        changed = sum(site["existing"] != (dc in opened) for dc, site in self.dcs.items())
        return (
            changed <= self.changes.get("max_site_changes", math.inf)
            and len(opened) <= self.changes.get("max_dcs", math.inf)
            and all(
                self.share_within(target, assignment) >= target["share"] - 1e-9
                for target in self.changes.get("service_targets", ())
            )
        )

    def costs(self, assignment, levels, suppliers):
        """Of a design by category, or None if it breaks a rule."""
        each = [
            self.dc_costs(dc, level, suppliers[dc], [k for k in assignment if assignment[k] == dc])
            for dc, level in levels.items()
        ]
        if None in each or not self.keeps_rules(assignment, levels):
            return None
        return {n: sum(dc[n] for dc in each) for n in each[0]} | {"closing": self.closing(levels)}

    def designs(self):
        """The cost and the assignment of each feasible one, with its DCs at their best options."""

        @cache
        def least(dc, served):
            options = itertools.product(self.dcs[dc]["levels"], self.suppliers)
            each = (self.dc_costs(dc, *option, served) for option in options)
            return min((sum(costs.values()) for costs in each if costs), default=math.inf)

        for count in range(1, len(self.dcs) + 1):
            for opened in itertools.combinations(self.dcs, count):
                for chosen in itertools.product(opened, repeat=len(self.customers)):
                    assignment = dict(zip(self.customers, chosen, strict=True))
                    cost = self.closing(opened) + sum(
                        least(dc, tuple(k for k in assignment if assignment[k] == dc))
                        for dc in opened
                    )
                    if cost < math.inf and self.keeps_rules(assignment, opened):
                        yield cost, assignment

    def optimum(self):
        return min((cost for cost, _ in self.designs()), default=math.inf)

    def instance(self):
        def column(rows, key):
            return np.array([row[key] for row in rows.values()])

        def columns(rows, count):
            return np.array(list(rows), dtype=float).reshape(-1, count).T

        def rows_of(pairs, *tables):
            return [np.array([[*t].index(p[i]) for p in pairs], int) for i, t in enumerate(tables)]

        customers, dcs, suppliers = self.customers, self.dcs, self.suppliers
        levels = {(dc, n): figures for dc in dcs for n, figures in dcs[dc]["levels"].items()}
        unused, parts = np.full(len(dcs), 99.0), {}
        if self.inbound is not None:
            pairs = rows_of(self.inbound, suppliers, dcs)
            parts["inbound"] = model.Inbound(*pairs, *columns(self.inbound.values(), 3))
        if self.lane_km is not None:
            (km,) = columns(self.lane_km.values(), 1)
            parts["lanes"] = model.Lanes(*rows_of(self.lane_km, dcs, customers), distance_km=km)
        if self.bands:
            parts["rates"] = model.Rates(*columns(self.bands, 3)[: 2 + self.band_days])
        data = model.Instance(
            model.Customers(
                tuple(customers),
                *(column(customers, key) for key in ("mean", "variance", "promise", "at")),
                delivery_size=column(customers, "delivery"),
            ),
            model.Dcs(
                tuple(dcs),
                *(column(dcs, key) for key in ("holding", "order", "shipment")),
                *(unused, unused, ("candidate",) * len(dcs)),
                *(column(dcs, key) for key in ("at", "handling", "existing", "opening", "closing")),
            ),
            model.Levels(
                *rows_of(levels, dcs), tuple(n for _, n in levels), *columns(levels.values(), 3)
            ),
            settings=model.Settings(
                *(self.penalty, self.z, self.rule, self.km_rate, self.km_per_day),
                *(self.handling_days, self.road_factor),
                min_charge=self.min_charge,
                payback_years=self.payback,
                inbound_cost_per_unit_km=self.inbound_km_rate,
            ),
            coordinates="plane",
            suppliers=model.Suppliers(
                ("R", "S", "T"), *(column(suppliers, k) for k in ("days", "at"))
            ),
            products=model.Products(("a", "b", "c"), *columns(self.products, 3)),
            **parts,
        )
        return model.Scenario(**self.changes).apply(data)
