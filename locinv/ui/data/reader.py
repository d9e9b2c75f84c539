"""Reading uploads in a worker process, so that no file can stall or abort the server."""

import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from locinv.data.answers import Answers
from locinv.data.findings import Unused
from locinv.data.problems import Problem, problems_of
from locinv.jobs import Job, Pool
from locinv.model import InputError, explain_infeasibility

if TYPE_CHECKING:
    from locinv.data.formats.sources import Source
    from locinv.data.reading import Reading

MOST_SECONDS = 180
MOST_MEMORY = 8_000_000_000  # bytes; only Linux enforces it
_KEEP_SECONDS = 120  # for which a worker keeps the files parsed, in case another answer follows

_lock = threading.Lock()
_opened: dict[object, "Source"] = {}


class Request(NamedTuple):
    files: Mapping[str, Path]
    others: tuple[Unused, ...]  # what lay beside them
    answers: Answers


class Outcome(NamedTuple):
    reading: "Reading | None"
    refusal: tuple[Problem, ...] = ()  # why there is none
    infeasible_because: tuple[str, ...] = ()


def readers() -> Pool:
    """Apart from the solvers' pool, so that neither waits for the other."""
    with _lock:
        return _readers()


def start(request: Request) -> Job:
    job = readers().submit(Job(partial(_read, request)))
    watchdog = threading.Timer(MOST_SECONDS, job.stop)
    watchdog.daemon = True
    watchdog.start()
    return job


def outcome_of(job: Job) -> Outcome:
    if isinstance(job.value, Outcome):
        return job.value
    message = job.error or f"Reading took more than {MOST_SECONDS} seconds, which is the limit."
    fix = "Save large tables as CSV or Parquet, without the columns that are not needed."
    return Outcome(None, (Problem(message, fix),))


@cache
def _readers() -> Pool:
    return Pool(size=2, warm_up=_warm_up)


def _warm_up() -> None:
    import locinv.data.reading  # noqa: F401

    if sys.platform == "linux":
        import resource

        _, allowed = resource.getrlimit(resource.RLIMIT_DATA)
        if allowed == resource.RLIM_INFINITY or allowed > MOST_MEMORY:
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, allowed))


def _read(request: Request, on_progress: Callable[[tuple[str, float]], None]) -> Outcome:
    from locinv.data.reading import examine

    try:
        reading = examine(_source(request), request.answers, "", lambda *step: on_progress(step))
    except InputError as error:
        return Outcome(None, problems_of(error))
    if reading.instance is None:
        return Outcome(reading)
    causes = tuple(explain_infeasibility(reading.instance))
    # A copy leaves behind the lanes that were worked out, which are large.
    return Outcome(replace(reading, instance=replace(reading.instance)), (), causes)


def _source(request: Request) -> "Source":
    from locinv.data.formats.sources import open_paths

    files = (*request.files.items(), request.answers.encoding)
    if (source := _opened.get(files)) is None:
        _opened.clear()
        source = _opened[files] = open_paths(
            request.files, request.answers.encoding, request.others
        )
        expiry = threading.Timer(_KEEP_SECONDS, _opened.pop, (files, None))
        expiry.daemon = True
        expiry.start()
    return source
