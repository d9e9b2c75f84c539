"""Background jobs as pages start them and watch them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from locinv.jobs import Job
from locinv.model import InputError
from locinv.solvers import is_compiled
from locinv.ui import session
from locinv.ui.guard import guarded
from locinv.ui.text import escape
from locinv.ui.workers import pool

REFRESH_SECONDS = 0.3
MOST_SLOWDOWN = 5
_ANY_TAG = object()


def start(
    key: str,
    function: Callable[..., Any],
    *,
    tag: object = None,
    last_update_only: bool = False,
    on_end: Callable[[Job], None] | None = None,
) -> Job:
    """Run a function in a worker, in place of the study's last job with this key.

    `last_update_only` suits a function whose every update holds its whole state.
    `on_end` is called on another thread, even if the page has been left: it cannot use Streamlit.
    """
    visitor = session.tab().visitor
    if (earlier := get(key)) is not None:
        earlier.cancel()
    job = Job(function, owner=visitor, tag=tag, last_update_only=last_update_only, on_end=on_end)
    visitor.tasks[session.study_id(), key] = job
    return pool().submit(job)


def compute(function: Callable[..., Any]) -> Any:
    """Wait for a function's value from a worker, as a download does outside the page's run."""
    job = pool().submit(Job(function, owner=object()))
    job.wait(None)
    if job.state != "done":
        raise InputError(job.error)
    return job.value


def get(key: str, *, tag: object = _ANY_TAG) -> Job | None:
    """The study's last job with this key, unless it was started with another tag."""
    job = session.tab().visitor.tasks.get((session.study_id(), key))
    return job if job is not None and (tag is _ANY_TAG or job.tag == tag) else None


def value(key: str, *, tag: object = _ANY_TAG) -> Any:
    job = get(key, tag=tag)
    return None if job is None else job.value


def watch(
    job: Job | None,
    *,
    label: str,
    fraction: Callable[[Job], float] | None = None,
    draw: Callable[[Job], object] | None = None,
) -> None:
    """Show a job's progress, with Stop, and `draw` what it has found, until it ends and after."""
    if job is None:
        return

    def view() -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            if job.active:
                done = min(max(fraction(job), 0.0), 1.0) if fraction and job.updates else 0.0
                st.progress(done, escape(delay_of(job) or f"{label}… {job.seconds:.0f} s"))
                stop_button(job, f"stop-{id(job)}")
            elif job.error:
                st.error(escape(job.error), icon=":material/error:")
        if draw is not None:
            draw(job)

    live(job, view)


def live(job: Job | None, view: Callable[[], None], seconds: float = REFRESH_SECONDS) -> None:
    """Redraw `view` alone while a job is active, and the whole page when it ends."""
    active = job is not None and job.active

    @st.fragment(run_every=seconds * slowdown() if active else None)
    def part() -> None:
        if active and job is not None and not job.active:
            st.rerun()
        with guarded():
            view()

    part()


def slowdown() -> int:
    """One process draws all visitors' pages, so each is refreshed less often when many are busy."""
    return min(max(pool().busy_visitors(), 1), MOST_SLOWDOWN)


def stop_button(job: Job, key: str) -> None:
    def stop() -> None:
        job.stop()
        job.wait(1.0)  # so that this very run can show the outcome

    st.button(
        "Stop",
        key=key,
        icon=":material/stop_circle:",
        on_click=stop,
    )


def delay_of(job: Job) -> str:
    """Why a job has not started yet, or nothing if it has."""
    if job.state != "queued":
        return ""
    if not pool().interactive.warm and not is_compiled():
        return "Compiling the solver for this computer. It happens once and takes about 20 s."
    ahead = pool().ahead_of(job)
    return f"Waiting for a free core: {ahead} ahead in the queue." if ahead else "Starting…"
