"""Running methods on the working scenario, in the background."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

from locinv.analysis.trial import runs_of, try_methods
from locinv.jobs import Job
from locinv.model import Instance
from locinv.solvers.api import PAPER_METHODS
from locinv.ui import session, tasks

COMPARISON, OUTER_ALONE = "methods", "outer"  # the keys of the page's two jobs


class TrialRequest(NamedTuple):
    instance: Instance
    choices: dict[str, Any]  # the other arguments of `try_methods`


def start(key: str, choices: dict[str, Any]) -> None:
    """A better design or bound is kept for the other pages, wherever the user has gone by then."""
    instance, scenario, known = session.applied(), session.scenario(), session.tab().known

    def keep(job: Job) -> None:
        for method, run in runs_of(job.updates).items():
            # The paper's methods are for comparison, and would stand in for a proper search.
            if run.result is not None and method not in PAPER_METHODS:
                known.keep(scenario, replace(run.result, instance=instance), searched=False)

    work = partial(try_methods, instance, **choices)
    tasks.start(key, work, tag=TrialRequest(instance, choices), on_end=keep)


def request_of(job: Job) -> TrialRequest:
    return cast(TrialRequest, job.tag)


def share_done(job: Job) -> float:
    choices, runs = request_of(job).choices, runs_of(job.updates).values()
    limit: float = choices["time_limit"]
    ended = [run.result.seconds for run in runs if run.result is not None]
    return (len(ended) + min((job.seconds - sum(ended)) / limit, 1.0)) / len(choices["methods"])
