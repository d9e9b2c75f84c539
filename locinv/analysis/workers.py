"""Where the solves of a sweep or a decision run: here, in local processes, or on a Dask cluster."""

import multiprocessing.connection
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from locinv.model import InputError

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60
GRACE_SECONDS = 1.5  # for an idle worker to leave in good order
MOST_ON_WINDOWS = 61  # `ProcessPoolExecutor` refuses more there
POLL_SECONDS = 0.1

Key = TypeVar("Key")
Answer = TypeVar("Answer")
Task = tuple[Key, Callable[..., Answer]]  # the function takes `should_stop` and `threads`


class Workers(NamedTuple):
    executor: Executor
    slots: Callable[[], int]  # how many tasks can run at once; a cluster may grow or shrink


class WorkersLostError(RuntimeError):
    """The workers went away before their work was finished."""


class _ProcessPool(ProcessPoolExecutor):
    """Its processes start with Ctrl-C blocked, as they take a second to get to ignoring it."""

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        if sys.platform == "win32":
            return super().submit(function, *args, **kwargs)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return super().submit(function, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def completed(
    next_task: Callable[[], Task[Key, Answer] | None],
    workers: Workers | None,
    should_stop: Callable[[], bool],
) -> Iterator[tuple[Key, Answer]]:
    """Run tasks, here or on `workers`, and yield each one's key and answer as it ends.

    A task is asked for only when it can start, so it can build on all the answers so far. The
    work ends when there is no task and none is running. One that a stop cuts short is left out.
    """
    if workers is None:
        while not should_stop() and (task := next_task()) is not None:
            answer = task[1](should_stop=should_stop)
            if not should_stop():
                yield task[0], answer
        return
    running: dict[Future[Answer], Key] = {}
    while not should_stop():
        while len(running) < workers.slots() and (task := next_task()) is not None:
            running[workers.executor.submit(partial(task[1], threads=1))] = task[0]
        if not running:
            return
        for done in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
            yield running.pop(done), done.result()


@contextmanager
def local_workers(count: int | None = None) -> Iterator[Workers]:
    """Spawned processes, by default one for each core that this process may use."""
    if count is None:
        count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    size = min(count or 1, MOST_ON_WINDOWS) if sys.platform == "win32" else count or 1
    # Forking can deadlock Pyomo and HiGHS.
    context = multiprocessing.get_context("spawn")
    leave, hold = context.Pipe(duplex=False)
    with _ProcessPool(size, context, _leave_with_parent, (leave,)) as executor:
        try:
            yield Workers(executor, lambda: size)
        except BrokenExecutor as error:
            raise WorkersLostError("A worker process died, perhaps short of memory.") from error
        finally:
            hold.close()


@contextmanager
def dask_workers(address: str) -> Iterator[Workers]:
    """The workers of a running Dask scheduler, which reruns the tasks of any that dies."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('A cluster needs Dask. Install it: pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"The scheduler has no workers. Run: dask worker {address}") from None
        try:
            # One task at least, to wait in the scheduler while a lost worker is replaced.
            yield Workers(client.get_executor(pure=False), lambda: max(1, len(client.nthreads())))
        except KilledWorker as error:
            raise WorkersLostError("One point killed every worker that tried it.") from error
        except (CancelledError, OSError) as error:
            raise WorkersLostError(f"The scheduler at {address} was lost.") from error


def _leave_with_parent(leave: "multiprocessing.connection.Connection") -> None:
    """End this worker, even in mid-solve, once its parent closes the pipe or dies."""

    def watch() -> None:
        multiprocessing.connection.wait([leave])
        time.sleep(GRACE_SECONDS)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    threading.Thread(target=watch, daemon=True).start()
