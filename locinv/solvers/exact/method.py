"""The exact methods: HiGHS has one core for its rounds, and the heuristic goes on with the rest."""

import time
from collections.abc import Callable

from locinv.solvers.exact.bridge import start_process
from locinv.solvers.exact.rounds import play_rounds
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft
from locinv.solvers.tracks import Track, beside, follow, in_turns, quietly

HEAD_START = 0.5  # seconds in which the rounds alone raise the bound
LEAST_SEARCH_SHARE = 0.15


def solve_exactly(run: Run, start: Draft | None, seed: int, *, branching: bool) -> None:
    """With `branching`, the Lagrangian tree races the outer approximation."""
    start_process()
    run.awaits_outer = not branching
    heuristic = Heuristic(run, start, seed)
    tree, designs = heuristic.tree, heuristic.designs
    follow(run, _until(lambda: tree.root is not None, in_turns(designs, heuristic.bounds)))
    run.awaits_outer &= run.cost > 0  # no model can be scaled by a cost of zero
    if run.over:
        return

    cores, head_start = run.limits.cores, run.seconds + min(HEAD_START, run.seconds_left / 10)
    own_core = branching and cores > 2
    others = [heuristic.bounds] * own_core + heuristic.more_searches(cores - 2 - own_core)
    shared = _mostly_bounds(run, heuristic) if branching and not own_core else designs
    works = [lambda: play_rounds(run, tree.root, heuristic.hints)]
    with beside(run, [*works, *(quietly(run, track) for track in others)]) as (rounds, *_):
        while not (run.over or rounds.done()):
            if cores > 1:
                next(designs if run.seconds < head_start else shared)
            else:
                time.sleep(0.005)
            run.report()
        if rounds.done():
            rounds.result()
        run.awaits_outer = False
        if run.over:
            return
        if branching and not own_core:  # HiGHS cannot help, so the tree has its core
            heuristic.carry_on()
        else:
            follow(run, designs)


def _mostly_bounds(run: Run, heuristic: Heuristic) -> Track:
    """One core for both. The search's share of it falls while it finds nothing better."""
    best, found_at, ahead = run.best, run.seconds, 0.0
    while True:
        now = run.seconds
        if run.best is not best:
            best, found_at = run.best, now
        share = max(0.6 * found_at / now, LEAST_SEARCH_SHARE)
        searched = ahead <= 0 or next(heuristic.bounds, True)
        if searched:
            next(heuristic.designs)
        ahead += (run.seconds - now) * (bool(searched) - share)
        yield


def _until(done: Callable[[], bool], track: Track) -> Track:
    for _ in track:
        if done():
            return
        yield
