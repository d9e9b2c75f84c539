"""One run of a DC's stock policy: tallied for the figures, or traced for a chart."""

import math
from typing import NamedTuple

import numpy as np

from locinv.analysis.stress.simulation_result import StockHistory
from locinv.analysis.stress.stock_path import Site, StockPath
from locinv.model.arrays import Floats
from locinv.model.inventory import DAYS_PER_YEAR

MOST_LOW_POINTS = 1000  # kept from a run, to size the safety stock by
HISTORY_CYCLES, HISTORY_LEAD_TIMES = 12, 15  # a history is at least as long as both
HISTORY_POINTS = 600


class Tally(NamedTuple):
    """Sums over one run."""

    years: float
    orders: float
    deliveries: float
    stock_outs: float  # deliveries that find backorders waiting
    backordered: float  # units that deliveries hand straight on
    stock_years: float
    backorder_years: float
    overtaking: float
    overflows: float


def tally(
    site: Site, cycles: int, capacity: float, rng: np.random.Generator
) -> tuple[Tally, Floats]:
    """Run so many order cycles. Also gives the stock that the first deliveries find."""
    path, quantity = StockPath(site, cycles, rng), site.order_quantity

    # A look at a random moment between two events gives an unbiased time average. Its mirror image
    # cancels the steady fall of the stock, which would otherwise be most of the noise.
    gaps = np.diff(path.events)
    offset = gaps * rng.uniform(0, 0.5, len(gaps))
    looks, lows = path.stock(np.append(path.events[:-1] + offset, path.events[1:] - offset))
    weights = np.tile(gaps / 2, 2)

    sums = Tally(
        years=path.end - path.start,
        orders=cycles,
        deliveries=len(lows),
        stock_outs=float(np.sum(lows < 0)),
        backordered=np.clip(-lows, 0, quantity).sum(),
        stock_years=(weights * np.maximum(looks, 0)).sum(),
        backorder_years=(weights * np.maximum(-looks, 0)).sum(),
        overtaking=path.overtaking * cycles,
        overflows=float(np.sum(lows + quantity > capacity * (1 + 1e-6))),
    )
    return sums, lows[:MOST_LOW_POINTS].copy()


def history(site: Site, rng: np.random.Generator) -> StockHistory:
    """A run of its own, looked at often enough to draw, and on both sides of every event."""
    cycle = site.order_quantity / site.demand
    span = max(HISTORY_CYCLES * cycle, HISTORY_LEAD_TIMES * site.lead_time)
    path = StockPath(site, max(round(span / cycle), fewest_cycles(site)), rng)
    end = min(path.end, path.start + span)
    regular = np.linspace(path.start, end, HISTORY_POINTS)
    times = np.unique(np.concatenate([regular, path.events, np.nextafter(path.events, np.inf)]))
    times = times[(times > path.start) & (times <= end)]

    stock, lows = path.stock(times)
    short = (lows < 0) & (path.deliveries <= end)
    return StockHistory(
        days=(times - path.start) * DAYS_PER_YEAR,
        stock=stock,
        position=stock + path.on_order(times) * site.order_quantity,
        stock_out_days=(path.deliveries[short] - path.start) * DAYS_PER_YEAR,
        stock_out_depths=lows[short],
    )


def fewest_cycles(site: Site) -> int:
    """The shortest run worth making. Erratic demand sends orders out in bursts, so needs more."""
    return math.ceil(20 * (1 + site.variance / (site.demand * site.order_quantity)))
