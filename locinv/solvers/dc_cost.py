"""What a DC costs to run. It depends on its customers only through their demand D and variance V.

This is the solvers' one copy of the formulas in `locinv.model.inventory`, and of what the two
capacity rules allow. It steers them, and never supplies a cost that a user sees.
"""

import math

import numpy as np

from locinv.compiled import inline_kernel
from locinv.model.arrays import Floats
from locinv.model.inventory import CAPACITY_TOLERANCE
from locinv.solvers.options import Option, Options

# Half the model's tolerance, so that sums taken in another order still pass its check.
SLACK = 1 + CAPACITY_TOLERANCE / 2
LEAST_ROOM = 1e-3  # of capacity, for an order in an overloaded DC


@inline_kernel
def linear_cost(option: Option, demand: float) -> float:
    return float(option.fixed_cost + option.unit_cost * demand)


@inline_kernel
def unconstrained_stock_cost(option: Option, demand: float, variance: float) -> float:
    """Yearly ordering and holding cost at the order size of (8): √(2KhD) + h·z·√(lV)."""
    return float(option.working_rate * math.sqrt(demand) + option.safety_rate * math.sqrt(variance))


@inline_kernel
def stock_cost(option: Option, demand: float, variance: float) -> float:
    """Yearly ordering and holding cost within the capacity; infinite if the load does not fit."""
    if not option.storage:
        fits = demand <= option.capacity * SLACK
        return unconstrained_stock_cost(option, demand, variance) if fits else math.inf
    room = option.capacity - option.safety_factor * math.sqrt(variance)
    if room < 0 or (room == 0 and demand > 0):
        return math.inf
    return _stock_cost_in(option, room, demand, variance)


@inline_kernel
def soft_stock_cost(option: Option, demand: float, variance: float) -> float:
    """As `stock_cost`, but finite for a load that does not fit."""
    if not option.storage:
        return unconstrained_stock_cost(option, demand, variance)
    room = option.capacity - option.safety_factor * math.sqrt(variance)
    return _stock_cost_in(option, max(room, LEAST_ROOM * option.capacity + 1e-9), demand, variance)


@inline_kernel
def _stock_cost_in(option: Option, room: float, demand: float, variance: float) -> float:
    """With orders of at most `room` units, as in (10)."""
    h, ordering = option.holding_cost, option.cost_per_order * demand
    if 2 * ordering > h * room * room:
        return float(ordering / room + h * room / 2 + option.safety_rate * math.sqrt(variance))
    return unconstrained_stock_cost(option, demand, variance)


@inline_kernel
def least_slopes(option: Option, demand: float, variance: float) -> tuple[float, float]:
    """At all loads up to this one, the stock cost rises at least so steeply with D and with V."""
    per_demand = option.working_rate / (2 * math.sqrt(demand)) if demand > 0 else 0.0
    per_variance = option.safety_rate / (2 * math.sqrt(variance)) if variance > 0 else 0.0
    if option.storage and option.capacity > 0:
        per_demand = max(per_demand, option.cost_per_order / option.capacity)
    return per_demand, per_variance


@inline_kernel
def most_size(option: Option) -> float:
    """No larger `LocationProblem.size` fits: D under rule (4), or V under rule (7)."""
    if not option.storage:
        return float(option.capacity * SLACK)
    factor = option.safety_factor
    return float((option.capacity * SLACK / factor) ** 2) if factor else math.inf


@inline_kernel
def best_option(options: Options, j: int, demand: float, variance: float) -> tuple[int, float]:
    """The cheapest option for a load, and its cost; (-1, ∞) if none fits."""
    best, least = -1, math.inf
    for n in range(options.shape[1]):
        cost = linear_cost(options[j, n], demand)
        if cost < least:
            cost += stock_cost(options[j, n], demand, variance)
            if cost < least:
                best, least = n, cost
    return best, least


@inline_kernel
def least_soft_cost(
    options: Options, j: int, among: tuple[int, int], load: tuple[float, float], price: float
) -> tuple[float, float]:
    """The least cost among a range of options, with overload at a price, and that overload."""
    (demand, variance), least, overload = load, math.inf, 0.0
    for n in range(among[0], among[1]):
        option = options[j, n]
        if option.storage:
            excess = max(option.safety_factor * math.sqrt(variance) * SLACK - option.capacity, 0.0)
        else:
            excess = max(demand * (1 / SLACK) - option.capacity, 0.0)
        cost = linear_cost(option, demand) + soft_stock_cost(option, demand, variance)
        cost += price * excess
        overload = excess if cost < least else overload
        least = min(cost, least)
    return least, overload


def unconstrained_costs(
    options: Options, demand: Floats | float, variance: Floats | float
) -> Floats:
    """`linear_cost` and `unconstrained_stock_cost` together, for arrays."""
    stock = options["working_rate"] * np.sqrt(demand) + options["safety_rate"] * np.sqrt(variance)
    return np.asarray(options["fixed_cost"] + options["unit_cost"] * demand + stock)


def most_sizes(options: Options) -> Floats:
    """`most_size` for arrays, with twice the slack."""
    capacity, factor = options["capacity"] * SLACK**2, options["safety_factor"]
    held = np.divide(capacity, factor, out=np.full(capacity.shape, np.inf), where=factor > 0)
    return np.asarray(np.where(options["storage"], held**2, capacity))


def root_weights(option: Option, storage_price: float) -> tuple[float, float]:
    """The factors of √D and √V in the stock cost, when a unit of storage has the price λ.

    Under rule (7), the stock cost is the largest over λ ≥ 0 of

        √(2K(h + 2λ))·√D + (h + λ)·z√l·√V − λ·b
    """
    working = 2 * option["cost_per_order"] * (option["holding_cost"] + 2 * storage_price)
    safety = option["safety_rate"] + storage_price * option["safety_factor"]
    return math.sqrt(working), float(safety)


def storage_price(option: Option, demand: float, variance: float) -> float:
    """The λ at which that formula is exact for a load. It is zero under rule (4)."""
    if not option["storage"] or (capacity := option["capacity"]) == 0:
        return 0.0
    room = max(capacity - option["safety_factor"] * math.sqrt(variance), LEAST_ROOM * capacity)
    return max(float(option["cost_per_order"] * demand / room**2 - option["holding_cost"] / 2), 0.0)
