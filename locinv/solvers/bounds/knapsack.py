"""One DC at one level picks the customers that pay it best.

Each customer offers a gain, and the DC minimises its stock cost less the gains that it takes: a
knapsack with a nonlinear cost. It is solved on the real-valued data, with no rounding.

Under the throughput rule the hard part is the safety stock, which is concave in the variance. As
in the method of Falk and Soland, the range of the variance is split into spans, and in each a
secant stands in for it. Most spans are then ruled out at a glance, and the rest are searched.
"""

import math

from locinv.compiled import inline_kernel, lean_kernel
from locinv.solvers.bounds.packing import Aim, Dc, Sack, Slopes, added_cost, room_in, search
from locinv.solvers.problem import Problem

MOST_SPLITS = 30
LEAST_SAG = 0.05  # of the offers' mean gain; branching on customers closes a smaller one sooner


@lean_kernel
def pack(problem: Problem, sack: Sack, dc: Dc, aim: Aim) -> tuple[float, float]:
    """Minimise stock cost less gains.

    Returns a proven floor under the minimum, and the value of the set marked in `sack.best`.
    """
    least = added_cost(problem, dc, 0.0, 0.0)
    if least == math.inf:
        return least, least
    for i in range(aim.offers):
        sack.best[i] = False
    listed, slopes = _shortlist(problem, sack, aim.offers, dc)
    least_sag, sack.spans[0, 0], sack.spans[0, 1] = aim.tolerance, 0.0, 0.0
    for i in range(listed):
        least_sag += LEAST_SAG * sack.listed.gain[i] / listed
        sack.spans[0, 1] += sack.listed.bulk[i]

    floor, waiting, splits = math.inf, 1, 0
    while waiting:
        waiting -= 1
        if not problem.storage:
            low, high = sack.spans[waiting, 0], sack.spans[waiting, 1]
            slopes = _secant(problem, dc, slopes.size, low, high)
            goal = min(least - aim.tolerance, aim.cutoff)
            bound, variance = _glance(problem, sack, listed, dc, slopes, goal)
            if bound >= goal:
                floor = min(floor, goal)
                continue
            if splits == 0 and variance >= high:
                variance = high / 2
            sag = added_cost(problem, dc, 0.0, variance) - slopes.intercept - slopes.bulk * variance
            if splits < MOST_SPLITS and low < variance < high and sag > least_sag:
                sack.spans[waiting, 1] = sack.spans[waiting + 1, 0] = variance
                sack.spans[waiting + 1, 1] = high
                waiting, splits = waiting + 2, splits + 1
                continue
        span_floor, least = search(problem, sack, listed, dc, slopes, least, aim)
        floor = min(floor, span_floor)
    return floor, least


@inline_kernel
def _secant(problem: Problem, dc: Dc, per_demand: float, low: float, high: float) -> Slopes:
    at_low = added_cost(problem, dc, 0.0, low)
    slope = (added_cost(problem, dc, 0.0, high) - at_low) / (high - low) if high > low else 0.0
    return Slopes(per_demand, slope, at_low - slope * low, _flattest(problem, dc, 0.0, high).bulk)


@inline_kernel
def _glance(
    problem: Problem, sack: Sack, listed: int, dc: Dc, slopes: Slopes, goal: float
) -> tuple[float, float]:
    """A bound from pricing the capacity, which needs no sorting, and the variance that it takes.

    Any price gives a bound. Each next price is the mean gain per unit of the customers in doubt.
    """
    offers, room = sack.listed, room_in(problem, dc)
    working = 2 * problem.cost_per_order[dc.j] * problem.holding_cost[dc.j]
    when_full = math.sqrt(working * (dc.demand + room)) - math.sqrt(working * dc.demand)
    price, bound = 0.0, -math.inf
    over = under = (0.0, 0.0, 0.0)  # gain, demand and variance at prices too low and too high
    for _ in range(8):
        gain = demand = variance = 0.0
        for i in range(listed):
            net = offers.gain[i] - slopes.size * offers.size[i] - slopes.bulk * offers.bulk[i]
            taken = 1.0 * (net > price * offers.size[i])
            gain += taken * net
            demand += taken * offers.size[i]
            variance += taken * offers.bulk[i]
        # The cost of the demand is concave, so it is least when the DC is empty or full.
        own = min(when_full - (slopes.size + price) * room, 0.0)
        bound = max(bound, slopes.intercept + own - gain + price * demand)
        if demand > room:
            over = gain, demand, variance
        else:
            under = gain, demand, variance
        if bound >= goal or over[1] == 0:
            return bound, under[2]
        price = (over[0] - under[0]) / (over[1] - under[1])
    return bound, under[2] + (over[2] - under[2]) * (room - under[1]) / (over[1] - under[1])


@inline_kernel
def _shortlist(problem: Problem, sack: Sack, offers: int, dc: Dc) -> tuple[int, Slopes]:
    """List the offers that fit and cover the least that they could add to the stock cost.

    Returns how many they are, and the stock cost's least slopes.
    """
    size = problem.variance if problem.storage else problem.demand
    bulk = problem.demand if problem.storage else problem.variance
    listed, room, slopes, count = (
        sack.listed,
        room_in(problem, dc),
        Slopes(0.0, 0.0, 0.0, 0.0),
        offers,
    )
    for i in range(offers):
        k = sack.offer_customer[i]
        listed.offer[i], listed.gain[i] = i, sack.offer_gain[i]
        listed.size[i], listed.bulk[i] = size[k], bulk[k]
    for attempt in range(3):
        kept, all_size, all_bulk = 0, 0.0, 0.0
        for i in range(count):
            gain, its_size, its_bulk = listed.gain[i], listed.size[i], listed.bulk[i]
            if its_size <= room and gain > slopes.size * its_size + slopes.bulk * its_bulk:
                listed.offer[kept], listed.gain[kept] = listed.offer[i], gain
                listed.size[kept], listed.bulk[kept] = its_size, its_bulk
                all_size += its_size
                all_bulk += its_bulk
                kept += 1
        settled, count = attempt > 0 and kept == count, kept
        if settled:
            break
        slopes = _flattest(problem, dc, min(all_size, room), all_bulk)
    return count, slopes


@inline_kernel
def _flattest(problem: Problem, dc: Dc, size: float, bulk: float) -> Slopes:
    """The stock cost rises at least this steeply, up to the largest load that is possible."""
    j, h = dc.j, problem.holding_cost[dc.j]
    demand = dc.demand + (bulk if problem.storage else size)
    variance = dc.variance + (size if problem.storage else bulk)
    per_demand = math.sqrt(problem.cost_per_order[j] * h / (2 * demand)) if demand > 0 else 0.0
    per_variance = h * problem.safety_factor[j] / (2 * math.sqrt(variance)) if variance > 0 else 0.0
    if not problem.storage:
        return Slopes(per_demand, per_variance, 0.0, per_variance)
    if dc.capacity > 0:
        per_demand = max(per_demand, problem.cost_per_order[j] / dc.capacity)
    return Slopes(per_variance, per_demand, 0.0, per_demand)
