"""The server's handle on one worker process."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

from locinv.jobs.channel import receive, send
from locinv.jobs.job import Job

DIED = (
    "The process that was doing the work ended unexpectedly, perhaps for lack of memory. "
    "A new one takes its place."
)
# The server and the browser come first, so that pages stay lively, and background work last.
NICENESS = {False: 5, True: 13}
_POLL_SECONDS = 0.02


class WorkerProcess:
    """A fresh interpreter, as Pyomo and HiGHS deadlock under threads and `fork`.

    `multiprocessing` would import the main module again, which under Streamlit is the page.
    """

    def __init__(self, *, background: bool) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "locinv.jobs.worker", str(NICENESS[background])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
                "OPENBLAS_NUM_THREADS": "1",  # its idle threads spin, on cores that are spoken for
            },
            **process_options(background),
        )
        self._replies: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job) -> None:
        """See a job through. Afterwards the worker is either idle or dead."""
        order = job.order
        if not job.begin():
            return
        self._tell(order)
        told_to_stop = False
        while job.deadline is None or time.monotonic() < job.deadline:
            if job.deadline is not None and not told_to_stop:
                self._tell("stop")
                told_to_stop = True
            try:
                kind, content = self._replies.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            if kind == "update":
                job.report(content)
                continue
            if kind == "value":
                job.end("stopped" if told_to_stop else "done", value=content)
            elif kind == "error":
                job.end("failed", error=content)
            else:
                self.kill()
                job.end("failed", error=DIED)
            return
        job.end("stopped")
        self.kill()

    def kill(self) -> None:
        if self.alive and sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            cast(IO[bytes], self._process.stdin).close()

    def _tell(self, message: object) -> None:
        with contextlib.suppress(OSError, ValueError):  # `_listen` reports a worker that has gone
            send(cast(IO[bytes], self._process.stdin), message)

    def _listen(self) -> None:
        try:
            with cast(IO[bytes], self._process.stdout) as pipe:
                while (reply := receive(pipe)) is not None:
                    self._replies.put(reply)
        finally:
            self._replies.put(("gone", None))


def process_options(background: bool) -> dict[str, Any]:
    """A group of its own, as Ctrl-C is for the server. On Windows, a priority for `NICENESS`."""
    if sys.platform == "win32":
        low, lowest = subprocess.BELOW_NORMAL_PRIORITY_CLASS, subprocess.IDLE_PRIORITY_CLASS
        priority = lowest if background else low
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | priority}
    return {"process_group": 0}
