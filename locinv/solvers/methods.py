"""Which code each method's name stands for."""

from dataclasses import replace

from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.limits import Annealing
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
