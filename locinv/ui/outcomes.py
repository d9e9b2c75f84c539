"""Background jobs whose outcome is saved with the study, and read back after a restart."""

import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import streamlit as st

from locinv.jobs import Job
from locinv.model import InputError, Instance
from locinv.ui import session, tasks
from locinv.ui.text import escape
from locinv.workspace.outcome_json import Outcome
from locinv.workspace.outcomes import SavedOutcome, save_outcome, saved_outcome

REDRAW_SECONDS = 1.0  # at least, between two drawings of a running job's outcome


class _Run(NamedTuple):
    data: Instance
    key: str  # of that data
    read: Callable[[Job], Outcome | None]
    inputs: object


def newest(job: Job) -> Any:
    """What a job has returned, or else the last state that it reported."""
    return job.value if job.value is not None else next(reversed(job.updates), None)


def start(
    kind: str,
    work: Callable[..., Any],
    *,
    read: Callable[[Job], Outcome | None] = newest,
    inputs: object = None,
    then: Callable[[Any], None] = lambda outcome: None,
) -> Job:
    """What `read` finds in the job is saved and given to `then`, wherever the user has gone."""
    workspace, study = session.tab().workspace, session.tab().study

    def keep(job: Job) -> None:
        if job.state != "cancelled" and (outcome := read(job)) is not None:
            save_outcome(workspace, study, outcome)
            then(outcome)

    run = _Run(session.instance(), study.data, read, inputs)
    return tasks.start(kind, work, tag=run, last_update_only=True, on_end=keep)


def running(kind: str) -> bool:
    return (job := tasks.get(kind)) is not None and job.active


def job_for(kind: str, inputs: object) -> Job | None:
    """The last job of this kind, if it was started with these inputs."""
    job = tasks.get(kind)
    return job if job is not None and cast(_Run, job.tag).inputs == inputs else None


def latest(kind: str, tell: Callable[[str], object] = lambda cause: None) -> SavedOutcome | None:
    """What the running job has found so far, or else the last outcome.

    If a saved one cannot be read, `tell` is given the cause.
    """
    tab = session.tab()
    if (job := tasks.get(kind)) is not None:
        run = cast(_Run, job.tag)
        outcome, current = run.read(job), run.key == tab.study.data
        if job.active or (outcome is not None and current):
            return None if outcome is None else SavedOutcome(outcome, run.data, run.key, current)
    try:
        return saved_outcome(tab.workspace, tab.study.id, kind)
    except InputError as error:
        tell(str(error))
        return None


def show(
    kind: str, *, label: str, fraction: Callable[[Any], float], draw: Callable[[Any, bool], None]
) -> None:
    """Progress and Stop while it runs. `draw` gets the latest, and whether it is still running.

    Only the progress bar is refreshed by the clock. The charts are heavy, and wait for news.
    """
    job, active, found = tasks.get(kind), running(kind), latest(kind)
    started, next_drawing = time.monotonic(), math.inf

    def share(job: Job) -> float:
        return fraction(cast(_Run, job.tag).read(job))

    def look_for_news(job: Job) -> None:
        now = cast(_Run, job.tag).read(job)
        due = time.monotonic() > next_drawing
        if active and (not job.active or (due and _costs(now) != _costs(found and found.outcome))):
            st.rerun()

    if job is not None and (active or job.error):
        tasks.watch(job, label=label, fraction=share, draw=look_for_news)
    if found is not None:
        draw(found, active)
    # Drawing gets a small share of the time, so that the page still answers clicks.
    next_drawing = time.monotonic() + max(REDRAW_SECONDS, 4 * (time.monotonic() - started))


def _costs(outcome: Any) -> list[float | None]:
    return [point and point.cost for point in outcome.points] if outcome is not None else []


def warn(cause: str) -> None:
    st.warning(escape(cause), icon=":material/warning:")


def out_of_date(cause: str) -> bool:
    """Mark what follows as out of date. True if the user asks to run it again."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(escape(f"Out of date: {cause}."), icon=":material/update:")
        return st.button("Run again", icon=":material/replay:", key="out-of-date")
