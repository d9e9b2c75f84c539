"""Solving scenarios other than the working one, in the background."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, cast

from locinv.analysis.resolving import solve_each
from locinv.jobs import Job
from locinv.jobs.solving import Effort
from locinv.model import Design, Scenario
from locinv.ui import session, tasks


class _Request(NamedTuple):
    data: str
    scenarios: list[Scenario]
    effort: Effort


def start_solving(
    key: str, starts: Sequence[tuple[Scenario, Design | None]], effort: Effort
) -> Job:
    """The results are kept, wherever the user has gone by then."""
    known = session.tab().known

    def keep(job: Job) -> None:
        for scenario, result in job.updates:
            known.keep(scenario, result)

    work = partial(solve_each, session.instance(), starts, **effort._asdict())
    request = _Request(session.tab().study.data, [scenario for scenario, _ in starts], effort)
    return tasks.start(key, work, tag=request, on_end=keep)


def solve_once(key: str, scenarios: list[Scenario]) -> Job:
    """Search for their designs, unless that is under way or has just come to nothing."""
    tab = session.tab()
    job = tasks.get(key, tag=_Request(tab.study.data, scenarios, tab.search))
    if job and (job.state != "done" or any(found.status == "unknown" for _, found in job.updates)):
        return job
    start = tab.best.design if tab.best else None
    return start_solving(key, [(scenario, start) for scenario in scenarios], tab.search)


def watch_solving(key: str, label: str) -> bool:
    """Show its progress or its failure. True while it runs."""
    job = tasks.get(key)
    if job is None or not (job.active or job.error):
        return False
    request = cast(_Request, job.tag)

    def share(job: Job) -> float:
        done = max(len(job.updates), job.seconds / request.effort.time_limit)
        return done / len(request.scenarios)

    tasks.watch(job, label=label, fraction=share)
    return job.active
