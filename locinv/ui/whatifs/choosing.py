"""Choosing the scenarios to compare, and dealing with those that are not ready."""

from collections.abc import Sequence
from typing import Literal

import streamlit as st

from locinv.analysis.comparison import TODAY, Case
from locinv.analysis.examples import example_scenarios
from locinv.model import InputError, Scenario
from locinv.model.wording import listed
from locinv.ui import layout, session
from locinv.ui.controls import action
from locinv.ui.solving import require_result
from locinv.ui.text import escape
from locinv.ui.whatifs.solving import start_solving, watch_solving
from locinv.workspace import Saved

MOST_OTHERS = 6


def chosen_cases() -> list[Case]:
    """The baseline and the scenarios to set against it, once there are at least two to show."""
    saved = {entry.name: entry for entry in session.saved()}
    today = None if TODAY in saved else Case.today(session.instance(), Scenario())
    names = [*([TODAY] if today else []), *saved]
    if len(names) < 2:
        _welcome()
        return []
    unchanged = [name for name, entry in saved.items() if entry.scenario == Scenario()]
    with st.sidebar:
        picked = _pick(names, usual=[*unchanged, *names][0])
        if not unchanged:
            _baseline_button("tertiary")
        st.button(
            "Add example scenarios",
            icon=":material/add:",
            type="tertiary",
            on_click=action(_add_examples),
        )
    if watch_solving("scenarios", "Solving the scenarios"):
        return []
    ready = ({TODAY: today} if today else {}) | _ready([saved[n] for n in picked if n in saved])
    if len(picked) < 2:
        layout.empty_state("Choose what to compare", "Tick one scenario or more in the sidebar.")
    cases = [ready[name] for name in picked if name in ready]
    return cases if len(cases) > 1 and picked[0] in ready else []


def _pick(names: list[str], usual: str) -> list[str]:
    """The names chosen, the baseline's first."""
    study = session.study_id()
    baseline = st.selectbox(
        "Baseline",
        names,
        index=names.index(usual),
        key=f"baseline-{study}-{usual}",
        persist_state="session",
        help="Every change is measured from this one.",
    )
    others = [name for name in names if name != baseline]
    with st.container(gap="xsmall"):
        st.markdown(":small[Compare it with]")
        ticked = [
            name
            for name in others
            if st.checkbox(
                escape(name),
                value=name in others[-MOST_OTHERS:],
                key=f"compared-{study}-{name}",
                persist_state="session",
            )
        ]
    if len(ticked) > MOST_OTHERS:
        st.caption(
            f"Only {MOST_OTHERS} fit beside the baseline, so the lowest in the list are shown."
        )
    return [baseline, *ticked[-MOST_OTHERS:]]


def _ready(entries: Sequence[Saved]) -> dict[str, Case]:
    """Those that have a design for the present data. The page says why each other one has not."""
    ready, unsolved = {}, []
    for entry in entries:
        result = entry.result if entry.current else None
        if result is not None and result.design is not None:
            ready[entry.name] = Case.solved(entry.scenario, result)
        elif cause := result.summary() if result and result.infeasible_because else _misfit(entry):
            st.error(escape(f"“{entry.name}” is left out. {cause}"), icon=":material/block:")
        else:
            unsolved.append(entry)
    if unsolved:
        edited = any(entry.solved_on and not entry.current for entry in unsolved)
        cause = "Out of date, as the data has been edited" if edited else "No design yet"
        names = listed([f"“{entry.name}”" for entry in unsolved])
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(escape(f"{cause}: {names}."), icon=":material/update:")
            st.button("Solve now", type="primary", on_click=action(_solve, unsolved))
    return ready


def _misfit(entry: Saved) -> str:
    try:
        entry.scenario.apply(session.instance())
    except InputError as error:
        return str(error)
    return ""


def _welcome() -> None:
    saved = session.saved()
    if not saved:
        require_result()  # the examples close a DC of this design
    layout.empty_state(
        "Nothing to compare yet",
        "Change something on the Design page and save it as a scenario. Or start from a few "
        "examples: a shorter promise, a closed DC and a year of growth.",
    )
    with st.container(horizontal=True, horizontal_alignment="center"):
        st.button("Load example scenarios", type="primary", on_click=action(_add_examples))
        if saved and saved[0].scenario != Scenario():
            _baseline_button("secondary")


def _baseline_button(kind: Literal["secondary", "tertiary"]) -> None:
    st.button(
        "Add the unchanged data",
        icon=":material/add:",
        type=kind,
        help="Save and solve a scenario with no changes, to serve as the baseline.",
        on_click=action(_add, [Scenario()]),
    )


def _add_examples() -> None:
    _add([Scenario(), *example_scenarios(session.instance(), session.result())])


def _add(scenarios: Sequence[Scenario]) -> None:
    have = [entry.scenario for entry in session.saved()]
    added = [session.save(new, session.result()) for new in scenarios if new not in have]
    if not added:
        session.notify("Those scenarios are here already.")
    elif unsolved := [entry for entry in added if not entry.current]:
        _solve(unsolved)


def _solve(entries: Sequence[Saved]) -> None:
    results = [entry.result or session.result() for entry in entries]
    designs = [result.design if result else None for result in results]
    starts = [(entry.scenario, design) for entry, design in zip(entries, designs, strict=True)]
    start_solving("scenarios", starts, session.tab().search)
