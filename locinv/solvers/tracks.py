"""Running lines of work side by side.

A track is a generator that yields after each slice of work, some milliseconds long.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

from locinv.solvers.run import Run

Track = Iterator[None]
PATIENCE = 0.15  # seconds


def follow(run: Run, track: Track) -> None:
    """Work on this thread, reporting progress, until the track or the run ends."""
    for _ in itertools.islice(track, run.limits.iterations):
        run.report()
        if run.over:
            return


def follow_all(run: Run, tracks: Sequence[Track]) -> None:
    """Give each track a core, until the first one ends. On one core they take turns."""
    if run.limits.cores == 1:
        follow(run, in_turns(*tracks))
        return
    with beside(run, [quietly(run, track) for track in tracks[1:]]):
        follow(run, tracks[0])


@contextmanager
def beside(run: Run, works: Sequence[Callable[[], None]]) -> Iterator[list["Future[None]"]]:
    """Do each work on a thread of its own during the block, and end the run after it.

    Work that is slow to notice the end finishes its slice alone, so that the result is on time.
    """
    pool = ThreadPoolExecutor(len(works))
    futures = [pool.submit(work) for work in works]
    try:
        yield futures
    finally:
        run.halt()
        wait(futures, PATIENCE)
        pool.shutdown(wait=False)
    for future in futures:
        if future.done():
            future.result()


def in_turns(*tracks: Track) -> Track:
    for _ in itertools.zip_longest(*tracks):
        yield


def quietly(run: Run, track: Track) -> Callable[[], None]:
    """A track as work for another thread, which must not report."""
    return partial(_follow_quietly, run, track)


def _follow_quietly(run: Run, track: Track) -> None:
    try:
        for _ in track:
            if run.over:
                return
    except BaseException:
        run.halt()
        raise
