"""Moving DCs, with all their customers, to better sites."""

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import unconstrained_costs
from locinv.solvers.heuristic.area import Area
from locinv.solvers.heuristic.reach import Reach
from locinv.solvers.options import Sizes
from locinv.solvers.problem import LocationProblem

# With more pairs of a customer and a site, a sample of each DC's customers picks a few sites.
MOST_PAIRS = 100_000
SAMPLE, FEW_SITES = 8, 10


def relocate(
    problem: LocationProblem, sizes: Sizes, reach: Reach, area: Area, sites: Bools
) -> bool:
    """Move each DC of the area to the free site that serves its customers most cheaply.

    It keeps its size, and may not lose capacity that it uses, or put a target out of reach.
    Returns whether any DC moved.
    """
    customers = area.customers[np.argsort(area.dc_of[area.customers], kind="stable")]
    dcs, first = np.unique(area.dc_of[customers], return_index=True)
    demand, variance = (
        np.add.reduceat(column[customers], first)[:, None]
        for column in (problem.demand, problem.variance)
    )
    rows = np.arange(len(dcs))
    option = sizes.option[:, sizes.size_of[dcs, area.option[dcs]]].T  # [i, j] DC i's, at site j
    option[rows, dcs] = area.option[dcs]
    options = problem.options[np.arange(len(sites)), option]
    cost = unconstrained_costs(options, demand, variance)
    capacity = options["capacity"][rows, dcs]
    used = capacity if problem.storage else np.minimum(capacity, demand[:, 0])
    possible = sites & (options["capacity"] >= used[:, None])
    for weight in problem.sides.if_open:
        possible &= weight <= weight[dcs, None]
    possible[rows, dcs] = True
    cost = _with_lanes(problem, customers, first, np.where(possible, cost, np.inf), dcs)
    saving = np.where(sites, np.minimum(cost[rows, dcs], 1e300)[:, None] - cost, -np.inf)

    movers = np.flatnonzero((saving.max(axis=1) > 0) & ~problem.must_open[dcs])
    for i in movers:
        old, new = dcs[i], np.argmax(np.where(sites, saving[i], -np.inf))
        is_open = area.option >= 0
        is_open[old], is_open[new] = False, True
        if saving[i, new] > 0 and sites[new] and reach.suffices(is_open):
            area.dcs[area.dcs == old], area.dc_of[area.dc_of == old] = new, new
            area.option[new], area.option[old], area.price[new] = (
                option[i, new],
                -1,
                area.price[old],
            )
            sites[new] = False
    return len(movers) > 0


def _with_lanes(
    problem: LocationProblem, customers: Ints, first: Ints, cost: Floats, dcs: Ints
) -> Floats:
    """Add to [i, j] the lanes from site j to the customers from `first[i]` to the next first."""
    lanes, every_site = problem.lanes, np.arange(cost.shape[1])
    if len(customers) * len(every_site) <= MOST_PAIRS or len(every_site) <= 2 * FEW_SITES:
        return np.asarray(cost + np.add.reduceat(lanes.rows(customers), first))
    size = np.diff(first, append=len(customers))
    sample = customers[first[:, None] + size[:, None] * np.arange(SAMPLE) // SAMPLE]
    scale = np.add.reduceat(problem.demand[customers], first) + 1e-9
    scale /= problem.demand[sample].sum(axis=1) + 1e-9
    guess = cost + scale[:, None] * lanes.rows(sample.ravel()).reshape(*sample.shape, -1).sum(
        axis=1
    )
    few = np.column_stack([dcs, np.argpartition(guess, FEW_SITES, axis=1)[:, :FEW_SITES]])
    total = np.add.reduceat(lanes.at(customers[:, None], np.repeat(few, size, axis=0)), first)
    exact = np.full(cost.shape, np.inf)
    np.put_along_axis(exact, few, np.take_along_axis(cost, few, axis=1) + total, axis=1)
    return exact
