"""Running two lines of work side by side.

A track is a generator that yields after each slice of work, some milliseconds long.
"""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager

from locinv.solvers.run import Run

Track = Iterator[None]
PATIENCE = 0.2  # seconds


def follow(run: Run, track: Track) -> None:
    """Work on this thread, reporting progress, until the track or the run ends."""
    for _ in itertools.islice(track, run.limits.iterations):
        run.report()
        if run.over:
            return


def follow_both(run: Run, first: Track, second: Track) -> None:
    """Give each track a core. Under an iteration budget they take turns, so that runs repeat."""
    if not run.limits.side_by_side:
        follow(run, in_turns(first, second))
        return
    with beside(run, lambda: _follow_quietly(run, second)):
        follow(run, first)


@contextmanager
def beside(run: Run, work: Callable[[], None]) -> Iterator["Future[None]"]:
    """Do `work` on another thread during the block, and end the run after it.

    Work that is slow to notice the end is left to wind down, so that the result is on time.
    """
    pool = ThreadPoolExecutor(1)
    future = pool.submit(work)
    try:
        yield future
    finally:
        run.halt()
        wait([future], PATIENCE)
        pool.shutdown(wait=False)
    if future.done():
        future.result()


def in_turns(first: Track, second: Track) -> Track:
    for _ in itertools.zip_longest(first, second):
        yield


def _follow_quietly(run: Run, track: Track) -> None:
    try:
        for _ in track:
            if run.over:
                return
    except BaseException:
        run.halt()
        raise
