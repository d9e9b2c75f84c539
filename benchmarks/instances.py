"""The instances that `benchmarks.solvers` measures: from a folder, or drawn afresh."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from locinv import Instance, read
from locinv.data.generate import generate
from locinv.model import Customers, Dcs, Lanes, Levels

GENERATED = ("paper", "storage", "pooling")
# For the recipe of Cornuéjols, Sridharan and Thizy: all capacity as a multiple of all demand.
CAPACITY_RATIO = {"tbed1": 5.0, "yang": 3.0, "holmberg": 3.0, "delmaire": 1.4}


class Case(NamedTuple):
    name: str
    family: str
    instance: Instance
    best_known: float | None


class Folder:
    """It holds FAMILY-... folders or zips, and best_known.csv. With a seed, only sizes count."""

    def __init__(self, path: Path, fresh: int | None) -> None:
        self.path, self.fresh = path, fresh
        self.table = pd.read_csv(path / "best_known.csv").to_dict("records")

    def cases(self, *families: str) -> list[Case]:
        rows = (row for row in self.table if row["instance"].split("-")[0] in families)
        return [
            self._case(row["instance"], row["customers"], row["dcs"], row["best_known"])
            for row in rows
        ]

    def plane(self, customers: int, dcs: int) -> Case:
        return self._case(f"plane-{customers}x{dcs}", customers, dcs, None)

    def _case(self, name: str, customers: int, dcs: int, best_known: float | None) -> Case:
        family = name.split("-")[0]
        if self.fresh is None:
            return Case(name, family, _read(self.path / name), best_known)
        return Case(f"like {name}", family, _drawn(name, customers, dcs, self.fresh), None)


@cache
def _read(path: Path) -> Instance:
    return read(path if path.exists() else path.with_name(f"{path.name}.zip"))


@cache
def _drawn(name: str, customers: int, dcs: int, seed: int) -> Instance:
    family = name.split("-")[0]
    if family in (*GENERATED, "plane"):
        return generate(customers, dcs, seed, "geographic" if family == "plane" else family)
    rng = np.random.default_rng([seed, *name.encode()])
    return facility_location(customers, dcs, CAPACITY_RATIO.get(family, 3.0), rng)


def facility_location(customers: int, dcs: int, ratio: float, rng: np.random.Generator) -> Instance:
    """One level at each DC and no stock, by the recipe of Cornuéjols, Sridharan and Thizy."""
    demand, size = rng.integers(5, 36, customers).astype(float), rng.uniform(10, 160, dcs)
    fixed_cost = rng.uniform(0, 90, dcs) + rng.uniform(100, 110, dcs) * np.sqrt(size)
    capacity = np.round(size * ratio * demand.sum() / size.sum())
    distance = np.linalg.norm(rng.random((customers, 1, 2)) - rng.random((dcs, 2)), axis=2)
    customer, dc = np.divmod(np.arange(distance.size), dcs)
    none, free = np.zeros(customers), np.zeros(dcs)
    ids = tuple(f"D{j}" for j in range(dcs))
    return Instance(
        Customers(tuple(f"C{k}" for k in range(customers)), demand, none, none + 1),
        Dcs(ids, free, free, free, free, free, status=tuple("candidate" for _ in ids)),
        Levels(np.arange(dcs), ("1",) * dcs, capacity, fixed_cost),
        Lanes(dc, customer, unit_cost=10 * distance.ravel()),
    )


def vast_fixed_costs(seed: int) -> Instance:
    """Fixed costs dwarf all else, so the bound depends on which capacities can cover the demand."""
    instance = facility_location(24, 8, 2.0, np.random.default_rng(seed))
    levels = instance.levels
    return instance.changed(
        levels=Levels(levels.dc, levels.name, levels.capacity, 1e5 * levels.fixed_cost)
    )
