"""From the fractional design of an ascent to a draft of a whole one."""

import numpy as np

from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.relaxation import Relaxation
from locinv.solvers.solution import Layout

# The least share of a DC's customers that must be new. It falls while capacity is short.
NEW_SHARES = (0.6, 0.4, 0.2, 0.0)


def rounded(relaxed: Relaxation, ascent: Ascent, rng: np.random.Generator) -> Layout:
    """Open the most used DCs, passing over those whose customers are already spoken for."""
    problem, lanes = relaxed.problem, relaxed.lanes
    share, lane_share = ascent.level_share.sum(axis=1), ascent.lane_share
    favourite = ascent.level_sum.argmax(axis=1)
    level = np.full(len(share), -1)
    dc_of, claim = np.full(len(problem.demand), -1), np.zeros(len(problem.demand))
    unserved = ascent.unit.copy()
    needed = 0.0 if problem.storage else problem.demand.sum()

    order = np.argsort(-share * rng.uniform(0.7, 1, len(share)))[: np.count_nonzero(share > 0.01)]
    for least_new in NEW_SHARES:
        for j in order[level[order] < 0].tolist():
            own = slice(lanes.first[j], lanes.first[j + 1])
            customers, use = lanes.customer[own], lane_share[own] / share[j]
            new, whole = use @ unserved[customers], use @ ascent.unit[customers]
            if share[j] > 0.9 or new > least_new * whole:
                level[j] = favourite[j]
                needed -= problem.capacity[j, level[j]]
                unserved[customers] *= 1 - np.minimum(use, 1)
                won = use * share[j] > claim[customers]
                dc_of[customers[won]], claim[customers[won]] = j, use[won] * share[j]
                if needed <= 0 and least_new < NEW_SHARES[0]:
                    break
        if needed <= 0:
            break
    return Layout(dc_of, level)
