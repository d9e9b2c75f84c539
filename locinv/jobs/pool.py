"""A queue of jobs in front of a few workers."""

import threading
from collections import Counter
from collections.abc import Callable

from locinv.jobs.job import Job
from locinv.jobs.process import WorkerProcess

SPARES_AFTER = 8.0  # seconds that the other workers leave to the first, unless a job is waiting


class Pool:
    """Runs up to `size` jobs at once, each in a process that has first run `warm_up`.

    A job's function, which must be importable, is given `on_progress` and `should_stop` if it has
    parameters of those names.
    """

    def __init__(self, size: int, warm_up: Callable[[], object]) -> None:
        self._warm_up = warm_up
        self._queue: list[Job] = []
        self._running: list[Job] = []
        self._workers: dict[int, WorkerProcess] = {}
        self._closed = False
        self._changed = threading.Condition()
        self._warm = threading.Event()
        self._spares_wanted = False
        for seat in range(size):
            threading.Thread(target=self._serve, args=(seat,), daemon=True).start()

    @property
    def warm(self) -> bool:
        """Whether the first worker has finished warming up."""
        return self._warm.is_set()

    def submit(self, job: Job) -> Job:
        with self._changed:
            self._queue.append(job)
            self._spares_wanted |= bool(self._running)
            self._changed.notify_all()
        return job

    def ahead_of(self, job: Job) -> int:
        """How many jobs are running, or have waited longer."""
        with self._changed:
            if job not in self._queue:
                return 0
            earlier = self._queue[: self._queue.index(job)]
            return sum(other.active for other in self._running + earlier)

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
            jobs, workers = self._queue + self._running, list(self._workers.values())
        for job in jobs:
            job.cancel()
        for worker in workers:
            worker.kill()

    def _serve(self, seat: int) -> None:
        # One worker starts alone, so that it compiles once for all and the first page shows soon.
        if seat > 0:
            self._warm.wait()
            with self._changed:
                self._changed.wait_for(lambda: self._spares_wanted or self._closed, SPARES_AFTER)
        while (worker := self._hire(seat)) is not None:
            worker.run(Job(self._warm_up))
            self._warm.set()
            # A worker that dies warming up still takes a job, whose owner then hears of it.
            job = self._next(worker if worker.alive else None)
            while job is not None:
                worker.run(job)
                self._release(job)
                job = self._next(worker)
            worker.kill()

    def _hire(self, seat: int) -> WorkerProcess | None:
        with self._changed:
            if self._closed:
                return None
            self._workers[seat] = WorkerProcess()
            return self._workers[seat]

    def _next(self, worker: WorkerProcess | None) -> Job | None:
        """The oldest job of the owners with the fewest running; None if `worker` dies first."""
        with self._changed:
            while not self._closed and (worker is None or worker.alive):
                self._queue = [job for job in self._queue if job.active]
                if self._queue:
                    busy = Counter(job.owner for job in self._running)
                    job = min(self._queue, key=lambda job: busy[job.owner])
                    self._queue.remove(job)
                    self._running.append(job)
                    self._spares_wanted |= bool(self._queue)
                    self._changed.notify_all()
                    return job
                self._changed.wait(timeout=1.0)
        return None

    def _release(self, job: Job) -> None:
        with self._changed:
            self._running.remove(job)
            self._changed.notify_all()
