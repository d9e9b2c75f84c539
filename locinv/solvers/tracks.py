"""Running two lines of work side by side.

A track is a generator that yields after each slice of work, some milliseconds long.
"""

import itertools
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from locinv.solvers.run import Run

Track = Iterator[None]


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
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(_follow_quietly, run, second)
        try:
            follow(run, first)
        finally:
            run.halt()
        other.result()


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
