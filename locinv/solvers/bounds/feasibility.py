"""Whether any design exists, for when the search finds none.

With all costs at zero, any positive bound proves that there is none. With the real costs the bound
must pass the dearest design, which is far off under the storage rule or with prohibitive costs.
"""

import math

import numpy as np

from locinv.solvers.bounds.tree import Tree
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, solution_of
from locinv.solvers.tracks import Track


def settle_feasibility(run: Run, seed: int) -> Track:
    problem = run.problem
    free = problem._replace(
        lane_cost=np.where(np.isfinite(problem.lane_cost), 0.0, np.inf),
        fixed_cost=np.where(np.isfinite(problem.fixed_cost), 0.0, np.inf),
        cost_per_order=np.zeros_like(problem.cost_per_order),
        holding_cost=np.zeros_like(problem.holding_cost),
    )
    apart = Run(free, run.limits, run.started)
    for _ in Tree(apart, Hints(), seed).track():
        if apart.best is not None or apart.bound == math.inf:
            break
        yield
    if apart.best is not None:
        run.offer(solution_of(problem, apart.best.dc_of))
    elif apart.bound == math.inf:
        run.prove(math.inf)
