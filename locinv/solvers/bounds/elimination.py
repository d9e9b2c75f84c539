"""Ruling out levels and lanes that no design cheaper than a cutoff can use."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.bounds.ascent import ascent_from, climb
from locinv.solvers.bounds.knapsack import pack
from locinv.solvers.bounds.packing import Aim, Dc
from locinv.solvers.bounds.region import Region
from locinv.solvers.bounds.relaxation import CANCELLATION, Relaxation, collect_offers
from locinv.solvers.bounds.selection import Selection, select


class Forecast(NamedTuple):
    """What the bound becomes, at the same prices, when one choice is imposed."""

    if_closed: Floats  # [j]
    if_level: Floats  # [j, n]
    floor: Floats  # [j, n] the DC's own part of `if_level`


def forecast(relaxed: Relaxation, prices: Floats, margin: float) -> Forecast:
    climb(relaxed._replace(margin=margin), ascent_from(relaxed, prices, step=0.0), 1, 0.0, 0.0)
    earned = prices.sum() - CANCELLATION * np.abs(prices).sum()
    if_closed, others_if_open = np.full((2, len(relaxed.level)), earned)
    _impose_each(relaxed.choice, relaxed.tolerance, if_closed, others_if_open)
    return Forecast(if_closed, others_if_open[:, None] + relaxed.floor, relaxed.floor.copy())


def narrow_levels(region: Region, ahead: Forecast, cutoff: float) -> Region:
    return region._replace(may_close=ahead.if_closed < cutoff, levels=ahead.if_level < cutoff)


@lean_kernel
def _impose_each(
    choice: Selection, tolerance: float, if_closed: Floats, others_if_open: Floats
) -> None:
    for j in range(len(choice.value)):
        value, may_close = choice.value[j], choice.may_close[j]
        choice.value[j] = math.inf
        if_closed[j] += select(choice, tolerance) if may_close else math.inf
        choice.value[j], choice.may_close[j] = 0.0, False
        others_if_open[j] += select(choice, tolerance) if value < math.inf else math.inf
        choice.value[j], choice.may_close[j] = value, may_close


@lean_kernel
def rule_out_lanes(
    relaxed: Relaxation, prices: Floats, ahead: Forecast, cutoff: float, lanes: Ints
) -> None:
    """Take from the region each of `lanes` that lifts the bound to the cutoff at every level."""
    problem, region = relaxed.problem, relaxed.region
    for lane in lanes:
        j, k = relaxed.lanes.dc[lane], relaxed.lanes.customer[lane]
        if relaxed.captive[k]:
            continue
        net, useful, offers = relaxed.lanes.cost[lane] - prices[k], False, -1
        captive_cost = demand = variance = 0.0
        for n in range(region.levels.shape[1]):
            room = cutoff - ahead.if_level[j, n]
            if useful or not region.levels[j, n] or not net < room:
                continue
            if offers < 0:
                offers, captive_cost, demand, variance = collect_offers(relaxed, prices, j, lane)
            limit = ahead.floor[j, n] + room - problem.fixed_cost[j, n] - captive_cost - net
            load = demand + problem.demand[k], variance + problem.variance[k]
            dc = Dc(j, problem.capacity[j, n], load[0], load[1])
            useful = pack(problem, relaxed.sack, dc, Aim(offers, limit, 0.0))[0] < limit
        region.lanes[lane] = useful
