"""One function on its way through the pool."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, Literal

from locinv.jobs.channel import encode

State = Literal["queued", "running", "done", "stopped", "cancelled", "failed"]

STOP_GRACE = 0.8  # seconds that a function gets to return before its worker is killed
CANCEL_GRACE = 3.0  # longer, as nobody waits for the answer and a warm worker is worth keeping


class Job:
    """Any thread may read a job, and stop it. Only the pool moves it on."""

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        owner: object = None,
        tag: object = None,
        interactive: bool = False,
        last_update_only: bool = False,
        on_end: Callable[["Job"], None] | None = None,
    ) -> None:
        self.order = encode(function)
        self.owner = owner  # the pool shares its workers fairly between owners
        self.tag = tag  # the caller's note of what the job is for
        self.interactive = interactive  # someone has moved a control, and waits for this
        self.state: State = "queued"
        self.updates: list[Any] = []  # what the function has passed to `on_progress`
        self.value: Any = None
        self.error = ""
        self.deadline: float | None = None  # once told to stop: when its worker is killed
        self._on_end, self._last_update_only = on_end, last_update_only
        self._created = time.monotonic()
        self._started: float | None = None
        self._finished: float | None = None
        self._lock = threading.RLock()
        self._ended = threading.Event()

    @property
    def active(self) -> bool:
        return not self._ended.is_set()

    @property
    def age(self) -> float:
        """Seconds since it was made."""
        return time.monotonic() - self._created

    @property
    def seconds(self) -> float:
        """How long it has run, not counting the wait for a worker."""
        if self._started is None:
            return 0.0
        return (self._finished or time.monotonic()) - self._started

    def wait(self, timeout: float | None) -> bool:
        """Whether it has ended, after waiting up to `timeout` seconds for that."""
        return self._ended.wait(timeout)

    def stop(self) -> None:
        """End it within a second, keeping what it has found."""
        with self._lock:
            self.deadline = self.deadline or time.monotonic() + STOP_GRACE
            if self.state == "queued":
                self.end("stopped")

    def cancel(self) -> None:
        """End it now, as its answer is no longer wanted."""
        with self._lock:
            self.deadline = self.deadline or time.monotonic() + CANCEL_GRACE
            self.end("cancelled")

    def begin(self) -> bool:
        """Mark it as running, unless it has ended in the queue."""
        with self._lock:
            if self.state == "queued":
                self.state, self._started = "running", time.monotonic()
            return self.state == "running"

    def report(self, update: object) -> None:
        if self._last_update_only:
            self.updates = [update]
        else:
            self.updates.append(update)

    def end(self, state: State, value: object = None, error: str = "") -> None:
        """Settle the outcome. Only the first call counts."""
        with self._lock:
            if self._finished is not None:
                return
            self.value, self.error, self.order = value, error, b""
            self.state, self._finished = state, time.monotonic()
            try:
                if self._on_end is not None:
                    self._on_end(self)
            except Exception:
                logging.getLogger("locinv").exception("A job's outcome could not be handled")
            self._ended.set()
