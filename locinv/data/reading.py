"""Files to an instance."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from locinv.model import Customers, Dcs, Instance, Lanes, Levels, Settings, z_of


def read(path: str | os.PathLike[str]) -> Instance:
    """Read a folder of clean CSV files."""
    t = {
        file.stem: pd.read_csv(file, dtype=str, keep_default_na=False)
        for file in Path(path).glob("*.csv")
    }

    def col(table: str, name: str) -> Any:
        return np.array([float(v) for v in t[table][name]]) if name in t[table] else None

    def where(table: str) -> Any:
        pair = ("lon", "lat") if "lat" in t[table] else ("x", "y")
        return np.column_stack([col(table, c) for c in pair]) if pair[0] in t[table] else None

    def rows(table: str, name: str) -> Any:
        return pd.Index(t[f"{name}s"][name]).get_indexer(t[table][name]).astype(np.int64)

    k, j = t["customers"], t["dcs"]
    customers = Customers(
        tuple(k["customer"]),
        col("customers", "demand"),
        col("customers", "demand_std") ** 2
        if "demand_std" in k
        else col("customers", "demand_variance"),
        col("customers", "promised_days") if "promised_days" in k else np.full(len(k), np.inf),
        where("customers"),
        tuple(k["current_dc"]) if "current_dc" in k else None,
    )
    costs = ("holding_cost", "order_cost", "shipment_cost", "inbound_cost", "lead_time_days")
    status = tuple(j["status"]) if "status" in j else ("candidate",) * len(j)
    dcs = Dcs(tuple(j["dc"]), *(col("dcs", c) for c in costs), status, where("dcs"))
    levels = Levels(
        rows("levels", "dc"),
        tuple(t["levels"]["level"]),
        col("levels", "capacity"),
        col("levels", "fixed_cost"),
    )
    lanes = None
    if "lanes" in t:
        figures = (col("lanes", c) for c in ("unit_cost", "transit_days", "distance_km"))
        lanes = Lanes(rows("lanes", "dc"), rows("lanes", "customer"), *figures)
    given = dict(t["settings"].to_numpy()) if "settings" in t else {}
    given = {key: v if key == "capacity_rule" else float(v) for key, v in given.items()}
    if "service_level" in given:
        given["z"] = z_of(given.pop("service_level"))
    kind = "geographic" if "lat" in k else "plane" if "x" in k else None
    notes = tuple(t["assumptions"]["assumption"]) if "assumptions" in t else ()
    return Instance(
        customers,
        dcs,
        levels,
        lanes,
        Settings(**given),
        kind,
        name=Path(path).name,
        assumptions=notes,
    )
