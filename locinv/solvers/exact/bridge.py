"""Solving a MIP in the process of `highs_process.py`, with live bounds and a prompt Stop."""

import atexit
import contextlib
import math
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO, Any, NamedTuple, cast

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.exact.matrix import Matrix

PROGRAM = Path(__file__).with_name("highs_process.py")
GRACE_SECONDS = 0.1  # for HiGHS to heed a stop, before it is killed

# Its time goes further on plain nodes than on restarts and strong branching.
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_abs_gap": 0.0,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
}
# Its own heuristics seldom beat a start from ours.
WITH_A_START = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False
    for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}


class Listener(NamedTuple):
    on_bound: Callable[[float], None]
    on_solution: Callable[[Floats], None]  # the value of each column
    should_stop: Callable[[], bool]


class MipError(RuntimeError):
    """HiGHS ended without an answer that can be used."""


def solve_mip(
    matrix: Matrix,
    start: Iterable[tuple[Any, float]] | None,
    listener: Listener,
    *,
    seconds: float,
    gap: float,
) -> bool:
    """Returns whether HiGHS finished. An infeasible model is reported as an infinite bound.

    `start` has the values of the integer variables. HiGHS works out the others.
    """
    options = OPTIONS | {"time_limit": max(seconds, 0.0), "mip_rel_gap": gap}
    task: dict[str, Any] = {"model": matrix.arrays, "options": options, "start": None}
    if start is not None:
        variables, values = zip(*start, strict=True)
        task["start"] = matrix.columns(variables).astype(np.int32), np.array(values, np.float64)
        task["options"] = options | WITH_A_START

    status = run_highs(task, listener)
    if status == "kInfeasible":  # presolve has been known to say so wrongly
        status = run_highs(task | {"options": task["options"] | {"presolve": "off"}}, listener)
    if status == "kInfeasible":
        listener.on_bound(math.inf)
    elif status not in ("kOptimal", "kTimeLimit", "kInterrupt"):
        raise MipError(f"it ended with the status {status.removeprefix('k')}")
    return status in ("kOptimal", "kInfeasible")


def run_highs(task: dict[str, Any], listener: Listener) -> str:
    """Returns the name of HiGHS's model status."""
    process, deadline = _take_process(), math.inf
    try:
        process.send(task)
        while time.monotonic() < deadline:
            if deadline == math.inf and listener.should_stop():
                deadline = time.monotonic() + GRACE_SECONDS
                process.send(None)
            kind, content = process.receive()
            if kind == "bound":
                listener.on_bound(content)
            elif kind == "solution":
                listener.on_solution(np.asarray(content))
            elif kind == "end":
                _idle.append(process)
                return str(content)
            elif kind == "lost":
                raise MipError("its process ended unexpectedly")
    except BaseException:
        process.kill()
        raise
    process.kill()
    return "kInterrupt"


def start_process() -> None:
    """Have a process ready, so that it loads HiGHS while other work goes on."""
    with contextlib.suppress(MipError):  # the first round will say so
        _idle.append(_take_process())


class _Process:
    def __init__(self) -> None:
        try:
            self.child = subprocess.Popen(
                [sys.executable, "-P", PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except OSError as error:
            raise MipError(f"its process could not start ({error.strerror})") from error
        self._requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        # A pipe blocks while the other end is busy, so each has a thread.
        for work in (self._write, self._read):
            threading.Thread(target=work, daemon=True).start()

    def send(self, task: dict[str, Any] | None) -> None:
        """None asks HiGHS to stop."""
        self._requests.put(pickle.dumps(task))

    def receive(self) -> tuple[str, Any]:
        try:
            return self._replies.get(timeout=0.01)
        except queue.Empty:
            return "nothing", None

    def kill(self) -> None:
        self.child.kill()
        self.child.wait()
        self._requests.put(b"")

    def _write(self) -> None:
        with contextlib.suppress(OSError), cast(IO[bytes], self.child.stdin) as pipe:
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _read(self) -> None:
        with cast(IO[bytes], self.child.stdout) as pipe:
            with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._replies.put(pickle.load(pipe))
            self._replies.put(("lost", None))


_idle: list[_Process] = []


def _take_process() -> _Process:
    with contextlib.suppress(IndexError):
        while (process := _idle.pop()).child.poll() is not None:
            process.kill()
        return process
    return _Process()


@atexit.register
def _end_idle_processes() -> None:
    while _idle:
        _idle.pop().kill()
