"""Choosing the scenarios to compare, and having them solved."""

from collections.abc import Sequence
from functools import partial
from typing import cast

import streamlit as st

from locinv.analysis.changes import listed
from locinv.analysis.comparison import TODAY, Case
from locinv.analysis.examples import example_scenarios
from locinv.analysis.resolving import solve_each
from locinv.jobs import Job
from locinv.jobs.solving import Effort
from locinv.model import Design, Scenario
from locinv.ui import layout, session, tasks
from locinv.ui.controls import action
from locinv.ui.solving import require_result
from locinv.ui.text import escape
from locinv.workspace import Saved

MOST_CASES = 6


def chosen_cases() -> list[Case]:
    """The baseline and the scenarios to set against it, once there are at least two to show."""
    saved = {entry.name: entry for entry in session.saved()}
    today = None if TODAY in saved else Case.today(session.instance(), Scenario())
    names = [*([TODAY] if today else []), *saved]
    if len(names) < 2:
        _welcome()
        return []
    unchanged = [name for name, entry in saved.items() if entry.scenario == Scenario()]
    picked = _pick(names, usual=[*unchanged, *names][0])
    entries = [saved[name] for name in picked if name in saved]
    job = tasks.get("scenarios")
    tasks.watch(job, label="Solving the scenarios", fraction=share_solved)
    if job is not None and job.active:
        return []
    _explain_missing(entries)
    ready = {TODAY: today} if today else {}
    for entry in entries:
        if entry.current and (result := entry.result) is not None and result.design is not None:
            ready[entry.name] = Case.solved(entry.scenario, result)
    cases = [ready[name] for name in picked if name in ready]
    if len(picked) < 2:
        layout.empty_state("Choose what to compare", "Tick one scenario or more in the sidebar.")
    return cases if len(cases) > 1 and picked[0] in ready else []


def start_solving(
    key: str, starts: Sequence[tuple[Scenario, Design | None]], effort: Effort
) -> None:
    """Solve saved scenarios in the background. Their results are kept wherever the user goes."""
    record = partial(session.desk().workspace.record, session.desk().study)

    def keep(job: Job) -> None:
        for scenario, result in job.updates:
            record(scenario, result)

    work = partial(solve_each, session.instance(), starts, **effort._asdict())
    tasks.start(key, work, tag=(len(starts), effort.time_limit), on_end=keep)


def share_solved(job: Job) -> float:
    count, time_limit = cast(tuple[int, float], job.tag)
    return max(len(job.updates), job.seconds / time_limit) / count


def _pick(names: list[str], usual: str) -> list[str]:
    """The names chosen in the sidebar, the baseline's first."""
    study = session.study_id()
    with st.sidebar:
        baseline = st.selectbox(
            "Baseline",
            names,
            index=names.index(usual),
            key=f"baseline-{study}-{usual}",
            persist_state="session",
            help="Every change is measured from this one.",
        )
        st.markdown(":small[Compare it with]")
        others = [name for name in names if name != baseline]
        keys = {name: f"compared-{study}-{name}" for name in others}
        newest = others[1 - MOST_CASES :]
        with st.container(gap="xsmall"):
            ticked = [
                name
                for name, key in keys.items()
                if st.checkbox(escape(name), name in newest, key=key, persist_state="session")
            ]
        if len(ticked) >= MOST_CASES:
            st.caption(
                f"{MOST_CASES} fit side by side, so the last {MOST_CASES - 1} ticked are shown."
            )
        st.button(
            "Add example scenarios",
            icon=":material/add:",
            type="tertiary",
            key="more-examples",
            on_click=action(_add_examples),
        )
    return [baseline, *ticked[1 - MOST_CASES :]]


def _welcome() -> None:
    require_result()
    layout.empty_state(
        "Nothing to compare yet",
        "Change something on the Design page and save it as a scenario. Or start from a few "
        "examples: a shorter promise, a closed DC and a year of growth.",
    )
    with st.container(horizontal=True, horizontal_alignment="center"):
        st.button("Load example scenarios", type="primary", on_click=action(_add_examples))
        st.page_link("pages/design.py", label="Go to the Design page")


def _add_examples() -> None:
    known = session.result()
    scenarios = [Scenario(), *example_scenarios(session.instance(), known)]
    have = [entry.scenario for entry in session.saved()]
    added = [session.save(scenario, known) for scenario in scenarios if scenario not in have]
    if not added:
        session.notify("The example scenarios are here already.")
    elif unsolved := [entry for entry in added if not entry.current]:
        _solve(unsolved)


def _solve(entries: Sequence[Saved]) -> None:
    results = [entry.result or session.result() for entry in entries]
    designs = [result.design if result else None for result in results]
    starts = [(entry.scenario, design) for entry, design in zip(entries, designs, strict=True)]
    start_solving("scenarios", starts, session.desk().search)


def _explain_missing(entries: Sequence[Saved]) -> None:
    """Say which scenarios are left out of the comparison, and why."""
    unsolved = [e for e in entries if not (e.current and e.result and e.result.status != "unknown")]
    if unsolved:
        names = listed([f"“{entry.name}”" for entry in unsolved])
        edited = any(entry.solved_on and not entry.current for entry in unsolved)
        cause = "Out of date, as the data has been edited" if edited else "Not solved yet"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(escape(f"{cause}: {names}."), icon=":material/update:")
            st.button("Solve now", type="primary", on_click=action(_solve, unsolved))
    for entry in entries:
        if entry.current and entry.result is not None and entry.result.status == "infeasible":
            st.error(escape(f"“{entry.name}” is left out. {entry.result.summary()}"))
