"""A queue of jobs in front of worker processes, whose number follows the demand."""

import threading
import time
from collections import Counter
from collections.abc import Callable

from locinv.jobs.job import Job
from locinv.jobs.process import WorkerProcess

START_DELAY = 8.0  # seconds that a pool leaves the cores to the one before it, unless it has a job
PATIENCE = 0.2  # seconds that a job waits for a worker to come free before another is started
IDLE_SECONDS = 900.0  # how long a spare worker stays, and an owner is expected


class Pool:
    """Runs jobs in processes that have first run `warm_up`.

    A job's function, which must be importable, is given `on_progress` and `should_stop` if it has
    parameters of those names.

    Args:
        size: How many jobs run at once.
        most: Up to this many workers, an owner with nothing running starts even so.
        background: Have the operating system give the cores to other pools' workers first.
        after: A pool that warms up first, so that only one process compiles.
    """

    def __init__(
        self,
        size: int,
        warm_up: Callable[[], object],
        *,
        most: int = 0,
        background: bool = False,
        after: "Pool | None" = None,
    ) -> None:
        self._size, self._most = size, max(size, most)
        self._warm_up, self._background = warm_up, background
        self._queue: list[Job] = []
        self._running: list[Job] = []
        self._workers: set[WorkerProcess] = set()
        self._expected: dict[int, float] = {}  # by an owner's id, until when
        self._warming_up = self._closed = False
        self._changed = threading.Condition()
        self._warm = threading.Event()
        threading.Thread(target=self._start_workers, args=(after,), daemon=True).start()

    @property
    def warm(self) -> bool:
        """Whether the first worker has finished warming up."""
        return self._warm.is_set()

    def expect(self, owner: object) -> None:
        """Keep a worker warm for one more owner, who may soon submit a job."""
        with self._changed:
            now = time.monotonic()
            self._expected = {key: end for key, end in self._expected.items() if end > now}
            self._expected[id(owner)] = now + IDLE_SECONDS
            self._changed.notify_all()

    def submit(self, job: Job) -> Job:
        with self._changed:
            self._queue.append(job)
            self._changed.notify_all()
        return job

    def ahead_of(self, job: Job) -> int:
        """How many jobs are running or have waited longer, unless it needs only a warm worker."""
        with self._changed:
            if job not in self._queue or (job is self._due() and len(self._running) < self._most):
                return 0
            earlier = self._queue[: self._queue.index(job)]
            return sum(other.active for other in self._running + earlier)

    def owners(self) -> set[object]:
        """Those with a job running or queued."""
        with self._changed:
            return {job.owner for job in self._running + self._queue if job.active}

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
            jobs, workers = self._queue + self._running, list(self._workers)
        for job in jobs:
            job.cancel()
        for worker in workers:
            worker.kill()

    def _start_workers(self, after: "Pool | None") -> None:
        """One at a time, so that the first compiles for all and pages stay lively meanwhile."""
        if after is not None:
            after._warm.wait()
        with self._changed:
            self._changed.wait_for(lambda: self._queue or self._closed or not after, START_DELAY)
            while not self._closed:
                if not self._warming_up and self._short_of_workers():
                    self._start_worker()
                self._changed.wait(PATIENCE / 2 if self._queue else None)

    def _start_worker(self) -> None:
        try:
            worker = WorkerProcess(background=self._background)
        except OSError as error:
            for job in () if self._workers else self._queue:
                job.end("failed", error=f"No process could start for the work: {error.strerror}.")
            return
        self._warming_up = True
        self._workers.add(worker)
        threading.Thread(target=self._serve, args=(worker,), daemon=True).start()

    def _short_of_workers(self) -> bool:
        job, count = self._due(), len(self._workers)
        held_up = job is not None and job.age > PATIENCE and len(self._running) == count
        return count < self._most and (held_up or count < self._to_keep_warm())

    def _to_keep_warm(self) -> int:
        return max(1, sum(end > time.monotonic() for end in self._expected.values()))

    def _due(self) -> Job | None:
        """The oldest job of the owners with the fewest running, if it may start."""
        self._queue = [job for job in self._queue if job.active]
        busy = Counter(job.owner for job in self._running if job.active)
        job = min(self._queue, key=lambda job: busy[job.owner], default=None)
        return job if job and (busy.total() < self._size or not busy[job.owner]) else None

    def _serve(self, worker: WorkerProcess) -> None:
        worker.run(Job(self._warm_up))
        self._warm.set()
        with self._changed:
            self._warming_up = False
            self._changed.notify_all()
        # A worker that dies warming up still takes a job, whose owner then hears of it.
        job = self._next(worker, even_if_dead=not worker.alive)
        while job is not None:
            worker.run(job)
            with self._changed:
                self._running.remove(job)
                self._changed.notify_all()
            job = self._next(worker)
        worker.kill()

    def _next(self, worker: WorkerProcess, even_if_dead: bool = False) -> Job | None:
        """Wait for a job. None if the worker has died, or is no longer needed."""
        spare_at = time.monotonic() + IDLE_SECONDS
        with self._changed:
            while not self._closed and (even_if_dead or worker.alive):
                if (job := self._due()) is not None:
                    self._queue.remove(job)
                    self._running.append(job)
                    return job
                if time.monotonic() > spare_at and len(self._workers) > self._to_keep_warm():
                    break
                self._changed.wait(timeout=1.0)
            self._workers.remove(worker)
            self._changed.notify_all()
        return None
