"""The tiny sample, which docs/model.md works through by hand, and ways to vary it."""

from dataclasses import replace

import numpy as np

from locinv import Design, Scenario, read
from locinv.model import Lanes
from locinv.resources import SAMPLE_DATA

TINY = read(SAMPLE_DATA / "tiny")
SPLIT = Design(
    {"Ash": "North", "Birch": "North", "Cedar": "South", "Dale": "South"},
    {"North": "small", "South": "small"},
)
ALL_NORTH = Design(dict.fromkeys(TINY.customers.ids, "North"), {"North": "large"})


def tiny(instance=TINY, **changes):
    """The sample under a scenario's changes."""
    return Scenario(**changes).apply(instance)


def with_columns(instance=TINY, **columns):
    """Other figures in columns of the customers, DCs or levels: one for all rows, or one each."""
    for name, values in columns.items():
        (part,) = (p for p in ("customers", "dcs", "levels") if hasattr(getattr(instance, p), name))
        table = getattr(instance, part)
        column = np.broadcast_to(np.array(values, dtype=float), len(table)).copy()
        instance = replace(instance, **{part: replace(table, **{name: column})})
    return instance


def without_lanes(*pairs, instance=TINY):
    lanes, dcs, customers = instance.lanes, instance.dcs.ids, instance.customers.ids
    named = zip(lanes.dc, lanes.customer, strict=True)
    kept = np.array([(dcs[j], customers[k]) not in pairs for j, k in named])
    columns = (lanes.dc, lanes.customer, lanes.unit_cost, lanes.transit_days)
    return replace(instance, lanes=Lanes(*(column[kept] for column in columns)))
