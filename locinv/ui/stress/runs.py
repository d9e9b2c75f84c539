"""Stress tests as background jobs, each tied to the design that it tested."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

from locinv.analysis.stress import StressTest, lose_each_dc, simulate, value_of_joint_model
from locinv.jobs import Job
from locinv.model import Result
from locinv.ui import layout, tasks

Test = TypeVar("Test", bound=StressTest)
_TESTS: tuple[Callable[..., StressTest], ...] = (simulate, lose_each_dc, value_of_joint_model)


def run(test: Callable[..., Test], result: Result, label: str, **options: Any) -> Test | None:
    """What a test finds for this design. It starts whenever the design or the options are new.

    None while it runs, and if it failed; progress or the error is then on the page.
    """
    tag = (result.instance, result.design, result.lower_bound, options)
    start = partial(tasks.start, test.__name__, partial(test, result, **options), tag=tag)
    job = tasks.get(test.__name__, tag=tag) or start()
    if job.active:
        with layout.card("running"):
            tasks.watch(job, label=label, fraction=_fraction)
        return None
    if job.value is None or job.value.stopped:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Run again", icon=":material/replay:"):
                start()
                st.rerun()
            if job.error:
                tasks.watch(job, label=label)
            else:
                st.caption("This test was stopped before it finished.")
    return cast(Test | None, job.value)


def finished_tests(result: Result) -> list[StressTest]:
    """The latest run of each test, if it was of exactly this design and data."""
    tests = (tasks.value(test.__name__) for test in _TESTS)
    return [
        test
        for test in tests
        if test is not None
        and (test.result.instance, test.result.design) == (result.instance, result.design)
    ]


def _fraction(job: Job) -> float:
    done, total = job.updates[-1]
    return float(done / total)
