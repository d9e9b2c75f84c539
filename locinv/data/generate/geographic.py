"""A network on real towns, with invented but plausible economics.

The product is a household appliance worth about 400, made at one plant. Trunk haulage to a DC is
cheap and slow; delivery from there is dear and is promised within one to three days.
"""

import math
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.random import Generator

from locinv.model import Customers, Dcs, Instance, Levels, Settings
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km

if TYPE_CHECKING:
    import pandas as pd

TOWNS_FILE = Path(__file__).with_name("us_towns.csv")
CREDIT = "Places and populations are from GeoNames (CC BY 4.0). Demand and costs are invented."

US_PLANT = np.array([-90.05, 35.15])  # Memphis
MEAN_DEMAND = 6000  # units a year
SIZES = {"small": 0.6, "medium": 1.0, "large": 1.6}  # capacity, as a multiple of a typical load
SETTINGS = Settings(cost_per_unit_km=0.015, km_per_day=650.0, handling_days=0.5, road_factor=1.2)


class Places(NamedTuple):
    names: tuple[str, ...]
    location: Floats  # a row each of (lon, lat)
    population: Floats


def geographic(customers: int, dcs: int, rng: Generator) -> Instance:
    """Customers and candidate sites among the towns of the contiguous United States."""
    import pandas as pd  # slow, and every command imports this module for its help

    towns = pd.read_csv(TOWNS_FILE, comment="#")
    return network(_pick(towns, customers, rng), _pick(towns, dcs, rng), US_PLANT, rng)


def network(markets: Places, sites: Places, plant: Floats, rng: Generator) -> Instance:
    """Invent demand for the markets and costs for the sites. The result is always feasible."""
    customers = _customers(markets, rng)
    local_prices = rng.uniform(0.85, 1.15, len(sites.names))
    return Instance(
        customers,
        _dcs(sites, distance_km(sites.location, plant, "geographic"), local_prices, rng),
        _levels(customers.demand, local_prices),
        settings=SETTINGS,
        coordinates="geographic",
        assumptions=(CREDIT,),
    )


def _pick(towns: "pd.DataFrame", count: int, rng: Generator) -> Places:
    """Draw towns, favouring the large. Once all are taken, they come round again as districts."""
    weight = np.sqrt(towns["population"].to_numpy(float))
    order = rng.choice(len(towns), min(count, len(towns)), replace=False, p=weight / weight.sum())
    drawn = towns.iloc[np.resize(order, count)]
    location = drawn[["lon", "lat"]].to_numpy(float, copy=True)
    location[len(towns) :] += rng.normal(0, 0.04, location[len(towns) :].shape)
    seen: Counter[str] = Counter()
    names = []
    for town in drawn["town"]:
        seen[town] += 1
        names.append(town if seen[town] == 1 else f"{town} {seen[town]}")
    return Places(tuple(names), location.round(3), drawn["population"].to_numpy(float))


def _customers(markets: Places, rng: Generator) -> Customers:
    count = len(markets.names)
    size = markets.population**0.7 * rng.lognormal(0, 0.15, count)
    demand = np.maximum(np.round(MEAN_DEMAND * size / size.mean(), -1), 10)
    deviation = np.round(demand * rng.uniform(0.15, 0.35, count))
    larger_than = demand.argsort(kind="stable").argsort() / count
    promised_days = np.select([larger_than >= 0.75, larger_than >= 0.25], [1.0, 2.0], 3.0)
    return Customers(markets.names, demand, deviation**2, promised_days, markets.location)


def _dcs(sites: Places, km_from_plant: Floats, local_prices: Floats, rng: Generator) -> Dcs:
    count = len(sites.names)
    return Dcs(
        ids=sites.names,
        holding_cost=np.round(90 * np.sqrt(local_prices)),
        order_cost=np.round(rng.uniform(150, 250, count), -1),
        shipment_cost=np.round(500 + 0.4 * km_from_plant, -1),
        inbound_cost=np.round(1.5 + 0.002 * km_from_plant, 2),
        lead_time_days=np.round(21 + km_from_plant / 400),
        status=tuple("candidate" for _ in sites.names),
        location=sites.location,
    )


def _levels(demand: Floats, local_prices: Floats) -> Levels:
    """Three sizes with economies of scale, such that about a third of the sites are needed."""
    count = len(local_prices)
    load = max(demand.sum() / math.ceil(count / 3), demand.max())
    step = 10 ** (math.floor(math.log10(load)) - 1)
    capacity = np.ceil(load * np.array([*SIZES.values()]) / step) * step
    fixed_cost = np.outer(local_prices, 450_000 * (capacity / 75_000) ** 0.7)
    return Levels(
        dc=np.repeat(np.arange(count), len(SIZES)),
        name=tuple(SIZES) * count,
        capacity=np.tile(capacity, count),
        fixed_cost=fixed_cost.round(-3).ravel(),
    )
