"""One DC at one option picks the customers that pay it best.

Each customer offers a gain, and the DC minimises its stock and handling cost less the gains that it
takes: a knapsack with a nonlinear cost. It is solved on the real-valued data, with no rounding.

Under the throughput rule the hard part is the safety stock, which is concave in the variance. As
in the method of Falk and Soland, the range of the variance is split into spans, and in each a
secant stands in for it. A quick bound then rules out most spans, and the rest are searched.
"""

import math

from locinv.compiled import inline_kernel, lean_kernel, pasted_kernel
from locinv.solvers.bounds.knapsack_search import (
    Aim,
    Core,
    Dc,
    Slopes,
    Workspace,
    added_cost,
    room_in,
    search,
    secant_error,
)
from locinv.solvers.dc_cost import least_slopes, unconstrained_stock_cost
from locinv.solvers.options import Options

MOST_SPLITS = 30
FIRST_REACH = 0.2  # above the quick bound, as a share of what an offer of mean size pays for room
# Of the offers' mean gain. Branching on customers closes a smaller error sooner than splitting.
LEAST_SECANT_ERROR = 0.05
SECANT_SHARE = 0.3  # of the tolerance; the search needs the rest


@lean_kernel
def pack(space: Workspace, dc: Dc, aim: Aim) -> tuple[float, float, float]:
    """Minimise the stock cost, and the option's unit cost on what is added, less the gains.

    Returns a proven floor under the minimum, and the value of the offers marked as `best`.
    The third figure is what a unit of room is worth, for `priced_floor`.
    """
    least = added_cost(dc, 0.0, 0.0)
    if least == math.inf:
        return least, least, 0.0
    listed, slopes = _shortlist(space, aim.offers, dc)
    spans, least_error = space.spans, SECANT_SHARE * aim.tolerance
    all_variance = mean_size = 0.0
    for i in range(listed):
        least_error += space.listed[i].gain * (LEAST_SECANT_ERROR / listed)
        mean_size += space.listed[i].size * (1 / listed)
        all_variance += space.listed[i].second
    spans[0, 0], spans[0, 1] = 0.0, all_variance

    floor, waiting, splits, room_price = math.inf, 1, 0, 0.0
    bound, multiplier, first_cutoff = -math.inf, 0.0, math.inf
    while waiting:
        waiting -= 1
        if not dc.option.storage:
            low, high = spans[waiting, 0], spans[waiting, 1]
            slopes = _secant(dc, slopes.size, low, high)
            goal = min(least - aim.tolerance, aim.cutoff)
            bound, multiplier, variance = _quick_bound(space, listed, dc, slopes, goal)
            room_price = room_price if splits else slopes.size + multiplier
            if bound >= goal:
                floor = min(floor, bound)
                continue
            if splits == 0 and variance >= high:
                variance = high / 2
            error = secant_error(dc, slopes, variance)
            if splits < MOST_SPLITS and low < variance < high and error > least_error:
                spans[waiting, 1] = spans[waiting + 1, 0] = variance
                spans[waiting + 1, 1] = high
                waiting, splits = waiting + 2, splits + 1
                continue
            first_cutoff = bound + (FIRST_REACH * multiplier * mean_size or math.inf)
        # The best set is mostly close to the quick bound, and few offers can be in such a set.
        span_floor = -math.inf
        for cutoff in (first_cutoff, math.inf):
            goal = min(least - aim.tolerance, aim.cutoff)
            if span_floor < goal:
                near = Aim(aim.offers, min(aim.cutoff, cutoff), aim.tolerance)
                core = Core(multiplier, min(goal, near.cutoff) - bound)
                span_floor, least = search(space, listed, dc, slopes, least, near, core)
        floor = min(floor, max(span_floor, bound))
    return min(floor, least), least, room_price


@inline_kernel
def priced_floor(offers: Options, count: int, dc: Dc, price: float, variance: float) -> float:
    """A floor under `pack` from one look at the offers, whose variances add up to `variance`.

    Any price for a unit of room gives one. It holds under the throughput rule alone.
    """
    room, option = room_in(dc), dc.option
    empty = unconstrained_stock_cost(option, dc.demand, dc.variance)
    full = unconstrained_stock_cost(option, dc.demand + room, dc.variance)
    slope = unconstrained_stock_cost(option, dc.demand, dc.variance + variance) - empty
    slope, floor = slope / (variance + 1e-300), min(empty, full - price * room)
    for i in range(count):
        offer = offers[i]
        floor -= max(
            offer.gain - (price + option.unit_cost) * offer.demand - slope * offer.variance, 0.0
        )
    return floor


@pasted_kernel
def _secant(dc: Dc, per_demand: float, low: float, high: float) -> Slopes:
    at_low = added_cost(dc, 0.0, low)
    slope = (added_cost(dc, 0.0, high) - at_low) / (high - low) if high > low else 0.0
    return Slopes(per_demand, slope, at_low - slope * low, _flattest(dc, 0.0, high).second)


@pasted_kernel
def _quick_bound(
    space: Workspace, listed: int, dc: Dc, slopes: Slopes, goal: float
) -> tuple[float, float, float]:
    """A bound that needs no sorting, its multiplier on the capacity, and the variance taken.

    Any multiplier gives a bound. Each next one is the mean gain per unit of the customers in doubt.
    """
    room = room_in(dc)
    when_full = unconstrained_stock_cost(dc.option, dc.demand + room, 0.0)
    when_full -= unconstrained_stock_cost(dc.option, dc.demand, 0.0)
    multiplier, best, bound = 0.0, 0.0, -math.inf
    over = under = (0.0, 0.0, 0.0)  # gain, demand and variance at multipliers too low and too high
    for _ in range(8):
        gain = demand = variance = 0.0
        for i in range(listed):
            offer = space.listed[i]
            net = offer.gain - slopes.size * offer.size - slopes.second * offer.second
            taken = 1.0 * (net > multiplier * offer.size)
            gain += taken * net
            demand += taken * offer.size
            variance += taken * offer.second
        # The cost of the demand is concave, so it is least when the DC is empty or full.
        own = min(when_full - (slopes.size + multiplier) * room, 0.0)
        value = slopes.intercept + own - gain + multiplier * demand
        if value > bound:
            bound, best = value, multiplier
        if demand > room:
            over = gain, demand, variance
        else:
            under = gain, demand, variance
        if bound >= goal or over[1] == 0:
            return bound, best, under[2]
        last, multiplier = multiplier, (over[0] - under[0]) / (over[1] - under[1])
        if multiplier == last:
            break
    return bound, best, under[2] + (over[2] - under[2]) * (room - under[1]) / (over[1] - under[1])


@pasted_kernel
def _shortlist(space: Workspace, offers: int, dc: Dc) -> tuple[int, Slopes]:
    """List the offers that fit and cover the least that they could add to the stock cost.

    Returns how many they are, and the stock cost's least slopes.
    """
    listed, room, count = space.listed, room_in(dc), offers
    for i in range(offers):
        offer, item = space.offers[i], listed[i]
        offer.best, item.offer, item.gain = (
            False,
            i,
            offer.gain - dc.option.unit_cost * offer.demand,
        )
        item.size = offer.variance if dc.option.storage else offer.demand
        item.second = offer.demand if dc.option.storage else offer.variance
    slopes = Slopes(0.0, 0.0, 0.0, 0.0)
    for attempt in range(3):
        kept, all_size, all_second = 0, 0.0, 0.0
        for i in range(count):
            size, second = listed[i].size, listed[i].second
            if size <= room and listed[i].gain > slopes.size * size + slopes.second * second:
                item = listed[kept]
                item.offer, item.gain, item.size, item.second = (
                    listed[i].offer,
                    listed[i].gain,
                    size,
                    second,
                )
                all_size += size
                all_second += second
                kept += 1
        settled, count = attempt > 0 and kept == count, kept
        if settled:
            break
        slopes = _flattest(dc, min(all_size, room), all_second)
    return count, slopes


@inline_kernel
def _flattest(dc: Dc, size: float, second: float) -> Slopes:
    """The stock cost rises at least this steeply, up to the largest load that is possible."""
    if dc.option.storage:
        per_second, per_size = least_slopes(dc.option, dc.demand + second, dc.variance + size)
    else:
        per_size, per_second = least_slopes(dc.option, dc.demand + size, dc.variance + second)
    return Slopes(per_size, per_second, 0.0, per_second)
