"""Whether any design exists, for when the search finds none.

With all costs at zero, any positive bound proves that there is none. With the real costs the bound
must pass the dearest design, which is far off under the storage rule or with prohibitive costs.
"""

import math

import numpy as np

from locinv.solvers.bounds.tree import Tree
from locinv.solvers.options import COSTS
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, solution_of
from locinv.solvers.tracks import Track


def settle_feasibility(run: Run, seed: int) -> Track:
    problem = run.problem
    if np.isfinite(problem.lanes.unlisted).any():
        return
    options = problem.options.copy()
    for cost in COSTS:
        options[cost][problem.has_option] = 0.0
    lanes = problem.lanes._replace(cost=np.where(np.isfinite(problem.lanes.cost), 0.0, np.inf))
    free = problem._replace(lanes=lanes, options=options, constant=0.0)
    apart = Run(free, run.limits, run.started)
    for _ in Tree(apart, Hints(), seed).track():
        if apart.best is not None or apart.bound == math.inf:
            break
        yield
    if apart.best is not None:
        run.offer(solution_of(problem, apart.best.dc_of, apart.best.option >= 0))
    elif apart.bound == math.inf:
        run.prove(math.inf)
