"""Which code each method's name stands for."""

import math

import numpy as np

from locinv.model import Customers, Dcs, Design, InputError, Instance, Lanes, Levels
from locinv.solvers.heuristic.method import solve_heuristically
from locinv.solvers.limits import Annealing, Limits
from locinv.solvers.run import Run
from locinv.solvers.solution import layout_of


def run_method(
    method: str, run: Run, start: Design | None, seed: int, annealing: Annealing
) -> None:
    layout = start and layout_of(run.instance, start)
    if method != "heuristic":
        raise InputError(f"The method {method} is not available yet.")
    solve_heuristically(run, layout, seed)


def rehearse(method: str) -> None:
    """Solve a toy whose bound needs branching, which calls every kernel of the method once."""
    limits = Limits(math.inf, gap=0.0, iterations=40, threads=1, should_stop=lambda: False)
    run_method(method, Run(_toy(), limits, lambda progress: None, 0.0), None, 0, Annealing())


def _toy() -> Instance:
    """Three DCs in a ring, each next to two of three customers: half of each DC would do."""
    ids, ones, row = ("a", "b", "c"), np.ones(3), np.arange(3)
    return Instance(
        Customers(ids, demand=ones, variance=ones, promised_days=ones),
        Dcs(ids, ones, ones, ones, ones, ones, status=("candidate",) * 3),
        Levels(row, ids, capacity=2 * ones, fixed_cost=10 * ones),
        Lanes(np.repeat(row, 2), np.array([0, 1, 1, 2, 2, 0]), unit_cost=np.ones(6)),
    )
