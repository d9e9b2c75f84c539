"""The geographic network as a real study has it: with every extension of the paper's model."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from locinv.data.generate.geographic import geographic
from locinv.model import Instance, Products, Rates, Suppliers
from locinv.model.arrays import Ints

# The plant is quick to dispatch. The ports lie nearer to the coasts, but their goods come by sea.
SUPPLIERS = Suppliers(
    ids=("Louisville plant", "Port of San Diego", "Port of Norfolk"),
    lead_time_days=np.array([10.0, 24.0, 15.0]),
    location=np.array([[-85.76, 38.25], [-117.17, 32.71], [-76.33, 36.92]]),
)
RATES = Rates(
    up_to_km=np.array([100.0, 300.0, 600.0, 1000.0, 1500.0, 2200.0, 3200.0, np.inf]),
    unit_cost=np.array([2.5, 4.5, 7.5, 11.0, 15.0, 20.0, 27.0, 38.0]),
    transit_days=np.array([1.0, 1.0, 2.0, 2.0, 3.0, 4.0, 5.0, 7.0]),
)
PRODUCTS = Products(
    ids=("Washers", "Fridges", "Dryers", "Dishwashers", "Microwaves", "Ovens", "Freezers", "Hobs"),
    demand_share=np.array([0.2, 0.18, 0.12, 0.12, 0.12, 0.1, 0.08, 0.08]),
    variance_share=np.array([0.18, 0.2, 0.12, 0.1, 0.1, 0.1, 0.12, 0.08]),
    holding_factor=np.array([1.0, 1.6, 0.9, 0.9, 0.3, 1.4, 1.2, 0.7]),
)


def study(customers: int, dcs: int, rng: Generator) -> Instance:
    """About a third of the sites exist."""
    base = geographic(customers, dcs, rng)
    return with_extensions(base, rng.choice(dcs, dcs // 3 + 1, replace=False), rng)


def with_extensions(base: Instance, existing: Ints, rng: Generator) -> Instance:
    """For a network in the United States. Today, each customer has the nearest existing DC."""
    customers, dcs, levels = base.customers, base.dcs, base.levels
    is_existing, unused = np.isin(np.arange(len(dcs)), existing), np.zeros(len(dcs))
    nearest = base.road_km(existing, np.arange(len(customers))[:, None]).argmin(axis=1)
    rent = np.bincount(levels.dc, levels.fixed_cost) / np.bincount(levels.dc)
    one_off = rent * rng.uniform(0.8, 1.2, len(dcs))
    handling_cost = rng.uniform(2.0, 3.5, len(dcs)).round(1)
    automated = np.array(levels.name) == "large"
    return replace(
        base,
        customers=replace(
            customers,
            current_dc=tuple(dcs.ids[j] for j in existing[nearest]),
            delivery_size=rng.integers(6, 41, len(customers)).astype(np.float64),
        ),
        dcs=replace(
            dcs,
            inbound_cost=unused,
            lead_time_days=unused,
            handling_cost=handling_cost,
            existing=is_existing,
            opening_cost=(1.5 * one_off).round(-3),  # an existing DC's serves a new site like it
            closing_cost=(0.8 * one_off * is_existing).round(-3),
        ),
        levels=replace(
            levels,
            handling_cost=np.where(automated, (0.8 * handling_cost[levels.dc]).round(1), np.nan),
        ),
        settings=replace(
            base.settings, min_charge=60.0, payback_years=6.0, inbound_cost_per_unit_km=0.004
        ),
        suppliers=SUPPLIERS,
        rates=RATES,
        products=PRODUCTS,
    )
