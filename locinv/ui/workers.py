"""The server's workers. This module does not import Streamlit, so they can start first."""

import os
import threading
from functools import cache

from locinv.jobs import Job, Pool
from locinv.solvers import warm_up

MOST_WORKERS = 8  # in each pool, unless there are more cores; a warm one takes about 150 MB

_lock = threading.Lock()


class SplitPool:
    """Interactive jobs have workers of their own, so they never wait for a proof or a sweep."""

    def __init__(self, interactive: Pool, background: Pool) -> None:
        self.interactive, self.background = interactive, background

    def submit(self, job: Job) -> Job:
        return self._for(job).submit(job)

    def ahead_of(self, job: Job) -> int:
        return self._for(job).ahead_of(job)

    def busy_visitors(self) -> int:
        return len(self.interactive.owners() | self.background.owners())

    def _for(self, job: Job) -> Pool:
        return self.interactive if job.interactive else self.background


def pool() -> SplitPool:
    with _lock:
        return _pool()


@cache
def _pool() -> SplitPool:
    cores = os.cpu_count() or 2
    size, most = min(max(2, cores // 2), 6), max(MOST_WORKERS, cores)
    interactive = Pool(size, warm_up, most=most)
    background = Pool(size, warm_up, most=most, background=True, after=interactive)
    return SplitPool(interactive, background)
