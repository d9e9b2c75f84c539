"""The Lagrangian relaxation at given multipliers.

Drop "each customer has exactly one DC", and pay a DC the multiplier λ_k for each customer k that it
takes. Drop the side constraints too, and charge π_c ≥ 0 for what is used of each. The DCs then
decide alone, and for any multipliers

    constant + Σ λ_k − Σ π_c·limit_c + Σ over the DCs that open of (costs + charges − earnings)

is a lower bound on the cost of every design. The π follow the λ in one array.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.bounds.dc_choice import DcChoice, choose, dc_choice_for, needs_more
from locinv.solvers.bounds.knapsack import pack
from locinv.solvers.bounds.knapsack_search import Aim, Dc, Workspace, workspace_for
from locinv.solvers.bounds.region import LaneList, Region, choices_in
from locinv.solvers.dc_cost import linear_cost
from locinv.solvers.options import Options
from locinv.solvers.problem import LocationProblem
from locinv.solvers.side_constraints import surcharge

# The multipliers are added to the bound and taken off the DCs' values. Where they dwarf the bound,
# rounding could lift it, so it gives up this share of them.
CANCELLATION = 1e-13

CUSTOMER = np.dtype(
    [
        ("demand", float),
        ("variance", float),
        ("captive", np.bool_),  # it has one lane left, so that its DC has no choice
    ],
    align=True,
)


class Relaxation(NamedTuple):
    """A region's relaxation, with room for its answer."""

    customers: Options  # [k] of `CUSTOMER`
    options: Options  # [j, n]
    lanes: LaneList
    usable: Bools  # [lane]
    side_limit: Floats  # [c]
    side_if_open: Floats  # [c, j]
    constant: float
    tolerance: float  # the most that a knapsack may give away for speed
    margin: float  # floors within this of a DC's best choice are made exact

    choice: DcChoice  # it holds the floors under the DCs' values
    taken: Ints  # the lanes of DC j if it opens, from `lanes.first[j]` on
    taken_count: Ints  # [j]
    last_gain: Floats  # [lane] when its DC was last valued
    knapsack_floor: Floats  # [j, n] and what was then known of that knapsack
    space: Workspace


class Offers(NamedTuple):
    number: int
    gain: float  # of them all
    rise: float  # the sum of the gains' rises since the last look
    captives: int
    cost: float  # what opening adds with the captives' lanes, whatever the option
    demand: float  # the captives'
    variance: float


def relax(
    problem: LocationProblem, lanes: LaneList, region: Region, tolerance: float, cover: bool
) -> Relaxation:
    customers = np.zeros(len(problem.demand), CUSTOMER)
    customers["demand"], customers["variance"] = problem.demand, problem.variance
    customers["captive"] = choices_in(region, lanes) == 1
    return Relaxation(
        customers,
        problem.options,
        lanes,
        region.lanes,
        problem.sides.limit,
        problem.sides.if_open,
        problem.constant,
        tolerance,
        margin=0.0,
        choice=dc_choice_for(problem, region, cover),
        taken=np.empty(len(lanes.dc), dtype=np.int64),
        taken_count=np.zeros(len(region.may_close), dtype=np.int64),
        last_gain=np.zeros(len(lanes.dc)),
        knapsack_floor=np.full(region.options.shape, -np.inf),
        space=workspace_for(len(customers)),
    )


@pasted_kernel
def evaluate(relaxed: Relaxation, multipliers: Floats) -> float:
    """The bound at these multipliers.

    The first look values only the DCs that gain by opening. A second values the others, if some of
    them must open. A third finds the customers of those that must open at another option.
    """
    choice, bound = relaxed.choice, 0.0
    for look in range(3):
        if look == 1 and (choice.upgrades or not needs_more(choice)):
            continue
        if look == 2:
            bound = choose(choice, relaxed.tolerance)
        for j in range(len(choice.value)):
            only = choice.chosen[j] if look == 2 else -1
            changed = only not in (-1, choice.option[j])
            if look == 0 or (choice.chosen[j] < 0 if look == 1 else changed):
                only_if_gainful = look == 0 and choice.may_close[j]
                _value_dc(relaxed, multipliers, j, 0.0 if only_if_gainful else math.inf, only)
    return bound + fixed_part(relaxed.constant, relaxed.side_limit, multipliers)


@inline_kernel
def fixed_part(constant: float, side_limit: Floats, multipliers: Floats) -> float:
    """The terms of the bound that no DC's choice changes."""
    total, customers = constant, len(multipliers) - len(side_limit)
    for i in range(len(multipliers)):
        term = multipliers[i] if i < customers else -multipliers[i] * side_limit[i - customers]
        total += term - CANCELLATION * abs(term)
    return total


@inline_kernel
def net_cost(lanes: LaneList, customers: Options, multipliers: Floats, lane: int) -> float:
    """What a lane costs its DC, less what it earns."""
    k = lanes.customer[lane]
    charge = customers[k].demand * surcharge(lanes.bits[lane], multipliers, len(customers))
    return float(lanes.cost[lane] + charge - multipliers[k])


@pasted_kernel
def collect_offers(relaxed: Relaxation, multipliers: Floats, j: int, left_out: int) -> Offers:
    """List DC j's gainful lanes in the workspace, and its captives as taken."""
    lanes, customers, offers = relaxed.lanes, relaxed.customers, relaxed.space.offers
    count = captives = 0
    cost = demand = variance = gain = rise = 0.0
    for c in range(len(relaxed.side_limit)):
        cost += multipliers[len(customers) + c] * relaxed.side_if_open[c, j]
    for lane in range(lanes.first[j], lanes.first[j + 1]):
        if not relaxed.usable[lane] or lane == left_out:
            continue
        customer = customers[lanes.customer[lane]]
        net = net_cost(lanes, customers, multipliers, lane)
        if customer.captive:
            relaxed.taken[lanes.first[j] + captives] = lane
            captives += 1
            cost += net
            demand += customer.demand
            variance += customer.variance
            continue
        offer, own = offers[count], max(-net, 0.0)  # written in any case, to spare a branch
        offer.lane, offer.gain = lane, own
        offer.demand, offer.variance = customer.demand, customer.variance
        count += own > 0
        gain += own
        rise += max(own - relaxed.last_gain[lane], 0.0)
        relaxed.last_gain[lane] = own
    return Offers(count, gain, rise, captives, cost, demand, variance)


@pasted_kernel
def _value_dc(relaxed: Relaxation, multipliers: Floats, j: int, cutoff: float, only: int) -> None:
    """Find DC j's floors and its customers; or, for `only` one option, just the customers."""
    choice, offers, known = relaxed.choice, relaxed.space.offers, relaxed.knapsack_floor
    listed, first = collect_offers(relaxed, multipliers, j, -1), relaxed.lanes.first[j]
    margin = math.inf if choice.upgrades else relaxed.margin
    favourite, options, found, least = choice.option[j], known.shape[1], math.inf, math.inf
    relaxed.taken_count[j] = listed.captives
    for turn in range(options):
        n = (favourite + turn) % options  # last time's best sets a good cutoff
        # A knapsack's value cannot have fallen by more than its gains have risen.
        known[j, n] = max(known[j, n] - listed.rise, -listed.gain)
        if not choice.allowed[j, n] or only not in (-1, n):
            continue
        option = relaxed.options[j, n]
        base = linear_cost(option, listed.demand) + listed.cost
        limit, value = min(cutoff, found) + margin, math.inf
        if known[j, n] < limit - base:
            aim = Aim(listed.number, limit - base, relaxed.tolerance)
            known[j, n], value = pack(
                relaxed.space, Dc(option, listed.demand, listed.variance), aim
            )
        if only < 0:
            # Rounding must not make a DC that was cut off at zero look gainful.
            floor = base + known[j, n]
            choice.floor[j, n] = max(floor, limit) if known[j, n] >= limit - base else floor
            least = min(least, choice.floor[j, n])
        if base + value < found:
            found, count = base + value, listed.captives
            for i in range(listed.number):
                relaxed.taken[first + count] = offers[i].lane
                count += offers[i].best
            relaxed.taken_count[j], choice.option[j] = count, n if only < 0 else favourite
    if only < 0:
        choice.value[j] = least
