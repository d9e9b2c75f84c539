"""The server's one pool of workers. It does not import Streamlit, so it can start first."""

import os
import threading
from functools import cache

from locinv.jobs import Pool
from locinv.solvers import warm_up

_lock = threading.Lock()


def pool() -> Pool:
    with _lock:
        return _pool()


@cache
def _pool() -> Pool:
    # A solve uses two cores. With two workers at least, a long proof never holds up a slider.
    return Pool(size=min(max(2, (os.cpu_count() or 2) // 2), 6), warm_up=warm_up)
