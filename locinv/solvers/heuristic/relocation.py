"""Moving DCs, with all their customers, to better sites."""

import numpy as np

from locinv.model.arrays import Bools
from locinv.solvers.dc_cost import pooled_stock_costs
from locinv.solvers.heuristic.balance import Area
from locinv.solvers.problem import Problem


def relocate(problem: Problem, area: Area, sites: Bools) -> bool:
    """Move each DC of the area to the free site that serves its customers most cheaply.

    It keeps its level, and may not lose capacity that it uses. Returns whether any DC moved.
    """
    customers = area.customers[np.argsort(area.dc_of[area.customers], kind="stable")]
    dcs, first = np.unique(area.dc_of[customers], return_index=True)
    demand, variance, lanes = (
        np.add.reduceat(column[customers], first)
        for column in (problem.demand[:, None], problem.variance[:, None], problem.lane_cost)
    )
    level, own = area.level[dcs], (np.arange(len(dcs)), dcs)
    cost = lanes + problem.fixed_cost[:, level].T + pooled_stock_costs(problem, demand, variance)
    capacity = problem.capacity[:, level].T
    used = capacity[own] if problem.storage else np.minimum(capacity[own], demand[:, 0])
    saving = np.where(sites & (capacity >= used[:, None]), cost[own][:, None] - cost, -np.inf)

    movers = np.flatnonzero((saving.max(axis=1) > 0) & ~problem.must_open[dcs])
    for i in movers:
        old, new = dcs[i], np.argmax(np.where(sites, saving[i], -np.inf))
        if saving[i, new] > 0 and sites[new]:
            area.dcs[area.dcs == old], area.dc_of[area.dc_of == old] = new, new
            area.level[new], area.level[old], area.price[new] = level[i], -1, area.price[old]
            sites[new] = False
    return len(movers) > 0
