"""The Lagrangian relaxation at given multipliers.

Drop "each customer has exactly one DC", and pay a DC the multiplier λ_k for each customer k that it
takes. Drop the side constraints and cuts too, and charge π_c ≥ 0 for what is used of each. The
DCs then decide alone, and for any multipliers

    constant + Σ λ_k − Σ π_c·limit_c + Σ over the DCs that open of (costs + charges − earnings)

is a lower bound on the cost of every design. The π follow the λ in one array.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, pasted_kernel
from locinv.model.arrays import Floats, Ints
from locinv.solvers.bounds.cuts import CutTable
from locinv.solvers.bounds.dc_choice import DcChoice, choose, dc_choice_for, needs_more
from locinv.solvers.bounds.knapsack import pack, priced_floor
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
    threshold: Floats  # [lane] a multiplier must pass it: the cost, ∞ if barred, −∞ if captive
    limits: Floats  # [c] of the side constraints, then of the cuts
    side_if_open: Floats  # [c, j]
    cuts: CutTable
    constant: float
    tolerance: float  # the most that a knapsack may give away for speed
    margin: float  # floors within this of a DC's best choice are made exact

    choice: DcChoice  # it holds the floors under the DCs' values
    taken: Ints  # the lanes of DC j if it opens, from `lanes.first[j]` on
    taken_count: Ints  # [j]
    cut_charges: Floats  # [lane] for a unit, when its DC was last valued
    last_gain: Floats  # [lane] likewise
    knapsack_floor: Floats  # [j, n] and what was then known of that knapsack
    room_price: Floats  # [j, n] and what a unit of its room was worth
    space: Workspace


class Offers(NamedTuple):
    number: int
    gain: float  # of them all
    rise: float  # the sum of the gains' rises since the last look
    offered_variance: float
    captives: int
    cost: float  # what opening adds with the captives' lanes, whatever the option
    demand: float  # the captives'
    variance: float


def relax(
    problem: LocationProblem, lanes: LaneList, region: Region, cuts: CutTable, cover: bool
) -> Relaxation:
    customers = np.zeros(len(problem.demand), CUSTOMER)
    customers["demand"], customers["variance"] = problem.demand, problem.variance
    customers["captive"] = choices_in(region, lanes) == 1
    threshold = np.where(customers["captive"][lanes.customer], -np.inf, lanes.cost)
    return Relaxation(
        customers,
        problem.options,
        lanes,
        np.where(region.lanes, threshold, np.inf),
        np.append(problem.sides.limit, cuts.limit),
        problem.sides.if_open,
        cuts,
        problem.constant,
        tolerance=0.0,
        margin=0.0,
        choice=dc_choice_for(problem, region, cover),
        taken=np.empty(len(lanes.dc), dtype=np.int64),
        taken_count=np.zeros(len(region.may_close), dtype=np.int64),
        cut_charges=np.zeros(len(lanes.dc)),
        last_gain=np.zeros(len(lanes.dc)),
        knapsack_floor=np.full(region.options.shape, -np.inf),
        room_price=np.zeros(region.options.shape),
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
            if not choice.allowed[j, choice.option[j]]:
                choice.value[j] = math.inf
            elif look == 0 or (choice.chosen[j] < 0 if look == 1 else changed):
                only_if_gainful = look == 0 and choice.may_close[j]
                _value_dc(relaxed, multipliers, j, 0.0 if only_if_gainful else math.inf, only)
    return bound + fixed_part(relaxed.constant, relaxed.limits, multipliers)


@inline_kernel
def fixed_part(constant: float, limits: Floats, multipliers: Floats) -> float:
    """The terms of the bound that no DC's choice changes."""
    total, customers = constant, len(multipliers) - len(limits)
    for i in range(len(multipliers)):
        term = multipliers[i] if i < customers else -multipliers[i] * limits[i - customers]
        total += term - CANCELLATION * abs(term)
    return total


@inline_kernel
def net_cost(
    lanes: LaneList, customers: Options, multipliers: Floats, lane: int, for_cuts: float
) -> float:
    """What a lane costs its DC, less what it earns. The cuts charge so much for each unit."""
    k = lanes.customer[lane]
    charge = for_cuts + surcharge(lanes.bits[lane], multipliers, len(customers))
    return float(lanes.cost[lane] + customers[k].demand * charge - multipliers[k])


@inline_kernel
def _cut_charges(cuts: CutTable, multipliers: Floats, j: int, first: int, charges: Floats) -> None:
    """For a unit on each of DC j's lanes, from its `first` on."""
    for i in range(len(charges)):
        charges[i] = 0.0
    for entry in range(cuts.first_entry[j], cuts.first_entry[j + 1]):
        multiplier = multipliers[len(multipliers) - len(cuts.limit) + cuts.cut[entry]]
        in_s = cuts.in_s[cuts.flags_from[entry] + first :]
        for i in range(len(charges) if multiplier else 0):
            charges[i] += multiplier * in_s[i]


@inline_kernel
def credit_of(cuts: CutTable, multipliers: Floats, j: int, n: int) -> float:
    """What the cuts pay DC j for opening at option n."""
    credit, first_cut = 0.0, len(multipliers) - len(cuts.limit)
    for entry in range(cuts.first_entry[j], cuts.first_entry[j + 1]):
        credit += multipliers[first_cut + cuts.cut[entry]] * cuts.credit[entry, n]
    return credit


@pasted_kernel
def collect_offers(relaxed: Relaxation, multipliers: Floats, j: int, left_out: int) -> Offers:
    """List DC j's gainful lanes in the workspace, and its captives as taken."""
    lanes, customers, offers = relaxed.lanes, relaxed.customers, relaxed.space.offers
    likely, last_gain = relaxed.space.path, relaxed.last_gain
    listed = count = captives = 0
    cost = demand = variance = gain = rise = offered = 0.0
    for c in range(len(relaxed.side_if_open)):
        cost += multipliers[len(customers) + c] * relaxed.side_if_open[c, j]
    first, end = lanes.first[j], lanes.first[j + 1]
    charges, own_gain = relaxed.cut_charges[first:end], last_gain[first:end]
    threshold, customer_of = relaxed.threshold[first:end], lanes.customer[first:end]
    _cut_charges(relaxed.cuts, multipliers, j, first, charges)
    for i in range(end - first):  # no branch, as most lanes end here
        k = np.uint64(customer_of[i])  # unsigned, to spare the test for a negative index
        may_gain = threshold[i] + charges[i] * customers[k].demand < multipliers[k]
        likely[np.uint64(listed)] = i
        listed += may_gain
        own_gain[i] *= may_gain
    for i in range(listed):
        lane = first + likely[i]
        if lane == left_out:
            continue
        customer = customers[lanes.customer[lane]]
        net = net_cost(lanes, customers, multipliers, lane, charges[likely[i]])
        if customer.captive:
            relaxed.taken[lanes.first[j] + captives] = lane
            captives += 1
            cost += net
            demand += customer.demand
            variance += customer.variance
            continue
        offer, own = offers[count], max(-net, 0.0)
        offer.lane, offer.gain = lane, own
        offer.demand, offer.variance = customer.demand, customer.variance
        count += own > 0
        gain += own
        offered += customer.variance
        rise += max(own - last_gain[lane], 0.0)
        last_gain[lane] = own
    return Offers(count, gain, rise, offered, captives, cost, demand, variance)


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
        base -= credit_of(relaxed.cuts, multipliers, j, n)
        limit, value = min(cutoff, found) + margin, math.inf
        dc, price = Dc(option, listed.demand, listed.variance), relaxed.room_price
        if known[j, n] < limit - base < math.inf and not option.storage:
            floor = priced_floor(offers, listed.number, dc, price[j, n], listed.offered_variance)
            known[j, n] = max(known[j, n], floor)
        if known[j, n] < limit - base:
            aim = Aim(listed.number, limit - base, relaxed.tolerance)
            known[j, n], value, price[j, n] = pack(relaxed.space, dc, aim)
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
