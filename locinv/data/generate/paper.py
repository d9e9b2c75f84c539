"""The recipe of the paper's section 4, and two variants in which inventory matters."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from locinv.model import Customers, Dcs, Instance, Lanes, Levels, Settings
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km

CAPACITY_FACTORS = (1.0, 1.5, 2.0, 2.5)
FIXED_COST_FACTORS = (0.65, 0.9, 1.1, 1.35)


def paper(customers: int, dcs: int, rng: Generator) -> Instance:
    """Section 4 as printed. Times are in days, and its [x] is read as the integer part."""
    demand = _draw(rng, 250, 1250, customers)
    capacity = np.ceil(rng.uniform(0.8, 1.2, dcs) * demand.sum() / dcs)
    set_up_cost = rng.uniform(4500, 5500, dcs)
    lane_dc, lane_customer = np.divmod(np.arange(dcs * customers), customers)
    return Instance(
        Customers(
            ids=_numbered("C", customers),
            demand=demand,
            variance=_draw(rng, 20, 200, customers),
            promised_days=_draw(rng, 1, 6, customers),
        ),
        Dcs(
            ids=_numbered("D", dcs),
            holding_cost=_draw(rng, 2, 4, dcs),
            order_cost=_draw(rng, 15, 20, dcs),
            shipment_cost=_draw(rng, 15, 20, dcs),
            inbound_cost=_draw(rng, 2, 5, dcs),
            lead_time_days=_draw(rng, 6, 10, dcs),
            status=tuple("candidate" for _ in range(dcs)),
        ),
        Levels(
            dc=np.repeat(np.arange(dcs), len(CAPACITY_FACTORS)),
            name=_numbered("", len(CAPACITY_FACTORS)) * dcs,
            capacity=np.outer(capacity, CAPACITY_FACTORS).ravel(),
            fixed_cost=np.floor(np.outer(set_up_cost, FIXED_COST_FACTORS)).ravel(),
        ),
        Lanes(
            dc=lane_dc,
            customer=lane_customer,
            unit_cost=_draw(rng, 2, 5, dcs * customers),
            transit_days=_draw(rng, 1, 15, dcs * customers),
        ),
        Settings(delay_penalty=2.0, z=1.96),
    )


def storage(customers: int, dcs: int, rng: Generator) -> Instance:
    """Volatile demand and a twentieth of the capacity, so that the storage rule (7) binds."""
    base = paper(customers, dcs, rng)
    return replace(
        base,
        customers=_volatile(base.customers, rng),
        levels=_resized(base.levels, 0.05),
        settings=replace(base.settings, capacity_rule="storage"),
    )


def pooling(customers: int, dcs: int, rng: Generator) -> Instance:
    """Volatile demand, dear stock and roomy DCs, with lanes priced by length in a unit square."""
    base = paper(customers, dcs, rng)
    length = distance_km(rng.random((dcs, 1, 2)), rng.random((1, customers, 2)), "plane").ravel()
    return replace(
        base,
        customers=_volatile(base.customers, rng),
        dcs=replace(
            base.dcs,
            holding_cost=(6 * base.dcs.holding_cost).round(2),
            order_cost=(6 * base.dcs.order_cost).round(2),
        ),
        levels=_resized(base.levels, 2.5),
        lanes=Lanes(
            *np.divmod(np.arange(dcs * customers), customers),
            unit_cost=(1 + 8 * length).round(2),
            transit_days=(0.5 + 9 * length).round(2),
        ),
    )


def _volatile(customers: Customers, rng: Generator) -> Customers:
    deviation = customers.demand * _draw(rng, 0.1, 0.4, len(customers))
    return replace(customers, variance=deviation.round(2) ** 2)


def _resized(levels: Levels, scale: float) -> Levels:
    smallest = np.ceil(levels.capacity[:: len(CAPACITY_FACTORS)] * scale)
    return replace(levels, capacity=np.outer(smallest, CAPACITY_FACTORS).ravel())


def _draw(rng: Generator, low: float, high: float, count: int) -> Floats:
    """Uniform, to two decimals so that the tables read well."""
    return rng.uniform(low, high, count).round(2)


def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))
