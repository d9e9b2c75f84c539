"""The exact method: HiGHS has one core for its rounds, and the heuristic goes on with the other."""

import time
from collections.abc import Callable

from locinv.solvers.exact.bridge import start_process
from locinv.solvers.exact.rounds import play_rounds
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.run import Run
from locinv.solvers.solution import Layout
from locinv.solvers.tracks import Track, beside, follow, in_turns

HEAD_START = 2.0  # seconds in which the rounds alone raise the bound


def solve_exactly(run: Run, start: Layout | None, seed: int) -> None:
    start_process()
    heuristic = Heuristic(run, start, seed)
    tree, designs = heuristic.tree, heuristic.designs
    both = in_turns(designs, heuristic.bounds)
    follow(run, _until(lambda: tree.root is not None, both))
    if run.over:
        return

    branching_from = run.seconds + min(HEAD_START, run.seconds_left / 10)
    with beside(run, lambda: play_rounds(run, tree, heuristic.hints)) as rounds:
        while not (run.over or rounds.done()):
            if run.limits.side_by_side:
                next(designs if run.seconds < branching_from else both)
            else:
                time.sleep(0.005)
            run.report()
        if rounds.done():
            rounds.result()
            heuristic.carry_on()


def _until(done: Callable[[], bool], track: Track) -> Track:
    for _ in track:
        if done():
            return
        yield
