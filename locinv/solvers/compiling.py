"""Having Numba compile the kernels, or load them from its cache, by solving a toy."""

import contextlib
import math
import os
import subprocess
import sys

import numpy as np

from locinv.compiled import cache_folder
from locinv.model import Customers, Dcs, Instance, Lanes, Levels
from locinv.solvers.bounds.cuts import cut_table
from locinv.solvers.bounds.elimination import probe, rule_out_lanes
from locinv.solvers.bounds.region import lanes_of, whole_region
from locinv.solvers.bounds.relaxation import relax
from locinv.solvers.bounds.tree import Tree
from locinv.solvers.heuristic.area import area_of
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.heuristic.reassignment import Reassigner
from locinv.solvers.limits import Annealing, Limits
from locinv.solvers.methods import run_method
from locinv.solvers.problem import problem_of
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft, Hints
from locinv.solvers.tracks import follow

_GOOD = Draft(np.array([0, 0, 1]), np.array([0, 0, -1]))


def compile_method(method: str) -> None:
    """Call every kernel that the method uses."""
    for name, start in dict.fromkeys([("heuristic", False), (method, False), (method, True)]):
        run_method(name, _toy_run(), _GOOD if start else None, 0, Annealing())
    _compile_search()
    _compile_bound(elimination=method in ("exact", "outer"))


def compile_on_two_cores() -> None:
    """Numba compiles on one thread, so another process puts the bound's kernels in the cache.

    Whatever that fails to do, `compile_method` then does here.
    """
    code = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as m; m._compile_bound()"
    with contextlib.suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        if (os.cpu_count() or 1) > 1 and os.access(cache_folder(), os.W_OK) and sys.executable:
            quiet = subprocess.DEVNULL
            with subprocess.Popen([sys.executable, "-Pc", code], stdout=quiet, stderr=quiet):
                _compile_search()


def _compile_search() -> None:
    run = _toy_run()
    follow(run, Heuristic(run, None, 0).designs)
    area = area_of(_GOOD, np.arange(2), np.zeros(3))
    Reassigner(run, np.random.default_rng(0)).repack(area, math.inf)


def _compile_bound(*, elimination: bool = False) -> None:
    run = _toy_run()
    follow(run, Tree(run, Hints(), 0).track())
    problem, lanes, multipliers = run.problem, lanes_of(run.problem), np.zeros(3)
    cuts = cut_table(problem, lanes, ())
    relaxed = relax(problem, lanes, whole_region(problem, lanes), cuts, cover=False)
    probing = probe(relaxed, multipliers, 0.0)
    if elimination:
        rule_out_lanes(relaxed, multipliers, probing, 0.0, np.arange(1))


def _toy_run() -> Run:
    limits = Limits(math.inf, gap=0.015, iterations=2, threads=1, should_stop=lambda: False)
    return Run(problem_of(_toy()), limits, started=0.0)


def _toy() -> Instance:
    """Three DCs in a ring, each next to two of three customers: half of each DC would do."""
    ids, ones, row = ("a", "b", "c"), np.ones(3), np.arange(3)
    return Instance(
        Customers(ids, demand=ones, variance=ones, promised_days=ones),
        Dcs(ids, ones, ones, ones, ones, ones, status=("candidate",) * 3),
        Levels(row, ids, capacity=3 * ones, fixed_cost=10 * ones),
        Lanes(np.repeat(row, 2), np.array([0, 1, 1, 2, 2, 0]), unit_cost=np.ones(6)),
    )
