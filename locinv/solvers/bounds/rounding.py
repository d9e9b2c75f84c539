"""From the fractional design of an ascent to a draft of a whole one."""

import numpy as np

from locinv.solvers.bounds.ascent import Ascent
from locinv.solvers.bounds.region import LaneList
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft, Hints, solution_of

# The least share of a DC's customers that must be new. It falls while capacity is short.
NEW_SHARES = (0.6, 0.4, 0.2, 0.0)


def rounded(
    problem: LocationProblem, lanes: LaneList, ascent: Ascent, rng: np.random.Generator
) -> Draft:
    """Open the most used DCs, passing over those whose customers already have a DC."""
    share, lane_share = ascent.option_share.sum(axis=1), ascent.lane_share
    favourite = ascent.option_sum.argmax(axis=1)
    option = np.full(len(share), -1)
    dc_of, claim = np.full(len(problem.demand), -1), np.zeros(len(problem.demand))
    weight = ascent.rows["unit"][: len(dc_of)].copy()
    unserved, needed = weight.copy(), problem.throughput.sum()

    order = np.argsort(-share * rng.uniform(0.7, 1, len(share)))[: np.count_nonzero(share > 0.01)]
    for least_new in NEW_SHARES:
        for j in order[option[order] < 0].tolist():
            own = slice(lanes.first[j], lanes.first[j + 1])
            customers, use = lanes.customer[own], lane_share[own] / share[j]
            new, whole = use @ unserved[customers], use @ weight[customers]
            if share[j] > 0.9 or new > least_new * whole:
                option[j] = favourite[j]
                needed -= problem.capacity[j, option[j]]
                unserved[customers] *= 1 - np.minimum(use, 1)
                won = use * share[j] > claim[customers]
                dc_of[customers[won]], claim[customers[won]] = j, use[won] * share[j]
                if needed <= 0 and least_new < NEW_SHARES[0]:
                    break
        if needed <= 0:
            break
    return Draft(dc_of, option)


def suggest(
    run: Run, hints: Hints, lanes: LaneList, ascent: Ascent, rng: np.random.Generator
) -> None:
    """Pass a rounding of the fractional design to the search."""
    draft = rounded(run.problem, lanes, ascent, rng)
    if (draft.dc_of >= 0).all():
        run.offer(solution_of(run.problem, draft.dc_of))
    hints.drafts.append(draft)
