"""Solving saved scenarios in the background."""

from collections.abc import Sequence
from functools import partial
from typing import cast

from locinv.analysis.resolving import solve_each
from locinv.jobs import Job
from locinv.jobs.solving import Effort
from locinv.model import Design, Scenario
from locinv.ui import session, tasks


def start_solving(
    key: str, starts: Sequence[tuple[Scenario, Design | None]], effort: Effort
) -> None:
    """The results are kept, wherever the user has gone by then."""
    record = partial(session.tab().workspace.record, session.tab().study)

    def keep(job: Job) -> None:
        for scenario, result in job.updates:
            record(scenario, result)

    work = partial(solve_each, session.instance(), starts, **effort._asdict())
    tasks.start(key, work, tag=(len(starts), effort.time_limit), on_end=keep)


def watch_solving(key: str, label: str) -> bool:
    """Show its progress or its failure. True while it runs."""
    job = tasks.get(key)
    if job is None or not (job.active or job.error):
        return False
    count, time_limit = cast(tuple[int, float], job.tag)

    def share(job: Job) -> float:
        return max(len(job.updates), job.seconds / time_limit) / count

    tasks.watch(job, label=label, fraction=share)
    return job.active
