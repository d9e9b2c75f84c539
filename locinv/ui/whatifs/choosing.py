"""Choosing the scenarios to compare, and dealing with those that are not ready."""

from collections.abc import Sequence

import streamlit as st

from locinv.analysis.comparison import Case
from locinv.analysis.examples import example_scenarios
from locinv.model import InputError
from locinv.model.wording import listed
from locinv.ui import layout, reference, session, tasks
from locinv.ui.controls import action
from locinv.ui.reference import Choice
from locinv.ui.solving import require_result
from locinv.ui.text import escape, labels_of
from locinv.ui.whatifs.solving import start_solving, watch_solving

MOST_OTHERS = 6


def chosen_cases() -> list[Case]:
    """The reference and the scenarios to set against it, once there are at least two to show."""
    choices = reference.choices()
    if len(choices) < 2 or not session.saved():
        _welcome()
        return []
    with st.sidebar:
        reference.picker()
        picked = _pick(choices, reference.chosen())
        st.button(
            "Add example scenarios",
            icon=":material/add:",
            type="tertiary",
            on_click=action(_add_examples),
        )
    if watch_solving("scenarios", "Solving the scenarios"):
        return []
    if (job := reference.ensure_solved()) is not None:
        tasks.watch(job, label="Solving the reference")
        if job.active:
            return []
    session.tab().known.share([choice.scenario for choice in picked])
    cases = [reference.case_of(choice) for choice in picked]
    _explain([choice for choice, case in zip(picked, cases, strict=True) if case is None])
    if len(picked) < 2:
        layout.empty_state("Choose what to compare", "Tick one scenario or more in the sidebar.")
    ready = [case for case in cases if case is not None]
    return ready if len(ready) > 1 and cases[0] is not None else []


def _pick(choices: list[Choice], first: Choice) -> list[Choice]:
    """Those chosen, with the reference first."""
    others = [choice for choice in choices if choice.key != first.key]
    labels = labels_of(choice.name for choice in others)
    with st.container(gap="xsmall"):
        st.markdown(":small[Compare it with]")
        ticked = [
            choice
            for choice in others
            if st.checkbox(
                labels[choice.name],
                value=choice in others[-MOST_OTHERS:],
                key=f"compared-{session.study_id()}-{choice.key}",
                persist_state="session",
            )
        ]
    if len(ticked) > MOST_OTHERS:
        st.caption(
            f"Only {MOST_OTHERS} fit beside the reference, so the lowest in the list are shown."
        )
    return [first, *ticked[-MOST_OTHERS:]]


def _explain(missing: Sequence[Choice]) -> None:
    """Say why each has no design for the present data."""
    unsolved = []
    for choice in missing:
        if cause := _obstacle(choice):
            st.error(escape(f"“{choice.name}” is left out. {cause}"), icon=":material/block:")
        else:
            unsolved.append(choice)
    if unsolved:
        edited = any(c.saved and c.saved.solved_on and not c.saved.current for c in unsolved)
        cause = "Out of date, as the data has been edited" if edited else "No design yet"
        names = listed([f"“{choice.name}”" for choice in unsolved])
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(escape(f"{cause}: {names}."), icon=":material/update:")
            st.button("Solve now", type="primary", on_click=action(_solve, unsolved))


def _obstacle(choice: Choice) -> str:
    try:
        choice.scenario.apply(session.instance())
    except InputError as error:
        return str(error)
    best = session.tab().known.get(choice.scenario)
    return best.result.summary() if best and best.result.infeasible_because else ""


def _welcome() -> None:
    if not session.saved():
        require_result()  # the examples close a DC of this design
    layout.empty_state(
        "Nothing to compare yet",
        "Change something on the Design page and save it as a scenario. Or start from a few "
        "examples: a shorter promise, a closed DC and a year of growth.",
    )
    with st.container(horizontal=True, horizontal_alignment="center"):
        st.button("Load example scenarios", type="primary", on_click=action(_add_examples))


def _add_examples() -> None:
    have = [entry.scenario for entry in session.saved()]
    examples = example_scenarios(session.instance(), session.result())
    added = [session.save(new) for new in examples if new not in have]
    if not added:
        session.notify("Those scenarios are here already.")
    elif unsolved := [Choice(str(s.id), s.scenario, s) for s in added if not s.current]:
        _solve(unsolved)


def _solve(choices: Sequence[Choice]) -> None:
    results = [(c.saved.result if c.saved else None) or session.result() for c in choices]
    designs = [result.design if result else None for result in results]
    starts = [(choice.scenario, design) for choice, design in zip(choices, designs, strict=True)]
    start_solving("scenarios", starts, session.tab().search)
