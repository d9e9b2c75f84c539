"""Stress tests as background jobs, each tied to the design that it tested."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

from locinv.analysis.stress import JointValue, Simulation, StressTest
from locinv.jobs import Job
from locinv.model import Result
from locinv.ui import layout, outcomes, session, tasks
from locinv.workspace.outcome_json import TEST_KINDS, Tested

Test = TypeVar("Test", bound=StressTest)


def run(
    kind: type[Test], test: Callable[..., Test], result: Result, label: str, **options: Any
) -> Test | None:
    """What a test finds for this design. It starts whenever the design or the options are new.

    None while it runs, and if it failed; progress or the error is then on the page.
    """
    inputs, scenario = (result.instance, result.design, options), session.scenario()
    start = partial(
        outcomes.start,
        TEST_KINDS[kind],
        partial(test, result, **options),
        read=lambda job: job.value and Tested(scenario, job.value),
        inputs=inputs,
    )
    job, found = outcomes.job_for(TEST_KINDS[kind], inputs), _test_of(kind, result)
    if found is not None and options_of(found) != options:
        found = None
    if job is None and found is None:
        job = start()
    if job is not None and job.active:
        with layout.card("running"):
            tasks.watch(job, label=label, fraction=_fraction)
        return None
    if job is not None and job.value is not None:  # it may have ended since `found` was read
        found = _with_bound(job.value, result)
    if found is None or found.stopped:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Run again", icon=":material/replay:"):
                start()
                st.rerun()
            if job is not None and job.error:
                tasks.watch(job, label=label)
            else:
                st.caption("This test was stopped before it finished.")
    return found


def last_test(kind: type[Test]) -> Test | None:
    """The study's latest of this kind, whichever design it tested."""
    saved = outcomes.latest(TEST_KINDS[kind])
    return None if saved is None else cast(Test, cast(Tested, saved.outcome).test)


def finished_tests(result: Result) -> list[StressTest]:
    """The latest run of each test, if it was of exactly this design and data."""
    return [test for kind in TEST_KINDS if (test := _test_of(kind, result)) is not None]


def options_of(test: StressTest) -> Mapping[str, Any]:
    if not isinstance(test, Simulation):
        return {}
    return {**test.conditions._asdict(), "years": test.years, "seed": test.seed}


def _test_of(kind: type[Test], result: Result) -> Test | None:
    test = last_test(kind)
    if test is None or (test.result.instance, test.result.design) != (
        result.instance,
        result.design,
    ):
        return None
    return _with_bound(test, result)


def _with_bound(test: Test, result: Result) -> Test:
    """The design's bound may have risen since, which can settle whether a saving is real."""
    return cast(Test, replace(test, result=result)) if isinstance(test, JointValue) else test


def _fraction(job: Job) -> float:
    done, total = job.updates[-1]
    return float(done / total)
