"""Which code each method's name stands for."""

import math
from dataclasses import replace

import numpy as np

from locinv.model import Customers, Dcs, Instance, Lanes, Levels
from locinv.solvers.bounds.cuts import cut_table
from locinv.solvers.bounds.elimination import probe, rule_out_lanes
from locinv.solvers.bounds.region import lanes_of, whole_region
from locinv.solvers.bounds.relaxation import relax
from locinv.solvers.heuristic.area import area_of
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.heuristic.reassignment import Reassigner
from locinv.solvers.limits import Annealing, Limits
from locinv.solvers.problem import problem_of
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft
from locinv.solvers.tracks import Track, follow, follow_all, in_turns


def run_method(method: str, run: Run, draft: Draft | None, seed: int, annealing: Annealing) -> None:
    if method == "heuristic":
        Heuristic(run, draft, seed).carry_on()
    elif method in ("exact", "outer"):
        from locinv.solvers.exact.method import solve_exactly

        solve_exactly(run, draft, seed, branching=method == "exact")
    else:
        from locinv.solvers.paper.method import paper_track

        track = paper_track(run, method, draft, seed, annealing)
        if run.limits.cores > 1:
            follow_all(run, [track, _bound_alone(run, seed)])
        else:
            follow(run, track)


def _bound_alone(run: Run, seed: int) -> Track:
    """The default heuristic's bound, from a run of its own whose designs are kept apart."""
    apart = Run(run.problem, replace(run.limits, threads=1), run.started)
    heuristic = Heuristic(apart, None, seed)
    for _ in in_turns(heuristic.designs, heuristic.bounds):
        run.prove(apart.bound)
        if apart.over:
            return
        yield


def rehearse(method: str) -> None:
    """Call every kernel of the method, on a toy."""
    limits = Limits(math.inf, gap=0.015, iterations=2, threads=1, should_stop=lambda: False)
    good = Draft(np.array([0, 0, 1]), np.array([0, 0, -1]))
    for name, start in dict.fromkeys([("heuristic", False), (method, False), (method, True)]):
        run = Run(problem_of(_toy()), limits, started=0.0)
        run_method(name, run, good if start else None, 0, Annealing())
    # A solve of the toy ends before it needs these.
    area = area_of(good, np.arange(2), np.zeros(3))
    Reassigner(run, np.random.default_rng(0)).repack(area, math.inf)
    problem, lanes, multipliers = run.problem, lanes_of(run.problem), np.zeros(3)
    cuts = cut_table(problem, lanes, ())
    relaxed = relax(problem, lanes, whole_region(problem, lanes), cuts, cover=False)
    probing = probe(relaxed, multipliers, 0.0)
    if method in ("exact", "outer"):
        rule_out_lanes(relaxed, multipliers, probing, 0.0, np.arange(1))


def _toy() -> Instance:
    """Three DCs in a ring, each next to two of three customers: half of each DC would do."""
    ids, ones, row = ("a", "b", "c"), np.ones(3), np.arange(3)
    return Instance(
        Customers(ids, demand=ones, variance=ones, promised_days=ones),
        Dcs(ids, ones, ones, ones, ones, ones, status=("candidate",) * 3),
        Levels(row, ids, capacity=3 * ones, fixed_cost=10 * ones),
        Lanes(np.repeat(row, 2), np.array([0, 1, 1, 2, 2, 0]), unit_cost=np.ones(6)),
    )
