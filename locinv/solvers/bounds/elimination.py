"""Ruling out options and lanes that no design cheaper than a cutoff can use."""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.bounds.ascent import Pace, ascent_from, climb
from locinv.solvers.bounds.dc_choice import DcChoice, choose
from locinv.solvers.bounds.knapsack import pack
from locinv.solvers.bounds.knapsack_search import Aim, Dc
from locinv.solvers.bounds.region import Region
from locinv.solvers.bounds.relaxation import (
    CANCELLATION,
    Relaxation,
    collect_offers,
    credit_of,
    net_cost,
)
from locinv.solvers.dc_cost import linear_cost


class Probing(NamedTuple):
    """What the bound becomes, at the same multipliers, when one choice is imposed."""

    if_closed: Floats  # [j]
    if_option: Floats  # [j, n]
    floor: Floats  # [j, n] the DC's own part of `if_option`


def probe(relaxed: Relaxation, multipliers: Floats, margin: float) -> Probing:
    ascent = ascent_from(relaxed, multipliers, Pace(0.0, 1.0))
    climb(relaxed._replace(margin=margin), ascent, 1, 0.0, 0.0)
    choice = relaxed.choice
    terms = ascent.trial * np.append(np.ones(len(relaxed.customers)), -relaxed.limits)
    fixed_part = relaxed.constant + terms.sum() - CANCELLATION * np.abs(terms).sum()
    if_closed, others_if_open = np.full((2, len(choice.value)), fixed_part)
    largest = np.where(choice.allowed, choice.capacity, -1.0).argmax(axis=1)
    _impose_each(choice, largest, relaxed.tolerance, if_closed, others_if_open)
    return Probing(if_closed, others_if_open[:, None] + choice.floor, choice.floor.copy())


def narrow_options(region: Region, probing: Probing, cutoff: float) -> Region:
    return region._replace(may_close=probing.if_closed < cutoff, options=probing.if_option < cutoff)


@lean_kernel
def _impose_each(
    choice: DcChoice, largest: Ints, tolerance: float, if_closed: Floats, others_if_open: Floats
) -> None:
    for j in range(len(choice.value)):
        value, may_close, option = choice.value[j], choice.may_close[j], choice.option[j]
        choice.value[j] = math.inf
        if_closed[j] += choose(choice, tolerance) if may_close else math.inf
        choice.value[j], choice.may_close[j], choice.option[j] = 0.0, False, largest[j]
        others_if_open[j] += choose(choice, tolerance) if value < math.inf else math.inf
        choice.value[j], choice.may_close[j], choice.option[j] = value, may_close, option


@lean_kernel
def rule_out_lanes(
    relaxed: Relaxation, multipliers: Floats, probing: Probing, cutoff: float, lanes: Ints
) -> None:
    """Bar each of `lanes` that lifts the bound to the cutoff at every option."""
    for lane in lanes:
        j, customer = relaxed.lanes.dc[lane], relaxed.customers[relaxed.lanes.customer[lane]]
        if customer.captive:
            continue
        listed, useful = collect_offers(relaxed, multipliers, j, lane), False
        for_cuts = relaxed.cut_charges[lane]
        net = net_cost(relaxed.lanes, relaxed.customers, multipliers, lane, for_cuts)
        demand, variance = listed.demand + customer.demand, listed.variance + customer.variance
        for n in range(relaxed.options.shape[1]):
            room, option = cutoff - probing.if_option[j, n], relaxed.options[j, n]
            if not useful and relaxed.choice.allowed[j, n] and net < room:
                limit = probing.floor[j, n] + room - linear_cost(option, demand) - listed.cost - net
                limit += credit_of(relaxed.cuts, multipliers, j, n)
                aim = Aim(listed.number, limit, 0.0)
                useful = pack(relaxed.space, Dc(option, demand, variance), aim)[0] < limit
        relaxed.threshold[lane] = relaxed.threshold[lane] if useful else math.inf
