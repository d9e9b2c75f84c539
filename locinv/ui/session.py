"""The visitor's work, as pages read and change it."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from locinv.analysis.editing import fitted
from locinv.data.samples import DEFAULT_SAMPLE, read_sample
from locinv.model import InputError, Instance, Result, Scenario
from locinv.ui import launch, visitor
from locinv.ui.guard import guarded
from locinv.ui.streamlit_patches import enter_through_app
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape
from locinv.workspace import Saved, Study
from locinv.workspace.repair import check_study

UNSAVED = "Unsaved scenario"
DROPPED = "Changes to DCs, levels or customers that are no longer in the data were dropped."


def tab() -> TabState:
    enter_through_app()
    if "tab" not in st.session_state:
        _open_first_study()
    current: TabState = st.session_state.tab
    return current


def study_id() -> int:
    return tab().study.id


def instance() -> Instance:
    """The study's data, with no scenario applied."""
    return tab().instance


def scenario() -> Scenario:
    """The working scenario: the state of the Design page's controls."""
    return tab().scenario


def applied() -> Instance:
    return tab().applied


def result() -> Result | None:
    """The finished answer for exactly `applied()`, if there is one."""
    return None if tab().solving else tab().best


def saved() -> list[Saved]:
    return tab().workspace.scenarios(study_id())


def open_study(study: Study) -> None:
    """One that cannot be opened raises `InputError`, and is listed in `unopened`."""
    who, causes = visitor.current(), list[str]()
    with guarded(causes.append):
        check_study(who.workspace, study)
        st.session_state.tab = TabState(who, study)
    if causes:
        unopened()[study.id] = causes[0]
        raise InputError(f"“{study.name}” cannot be opened. {causes[0]}")
    unopened().pop(study.id, None)
    who.workspace.visit(study.id)


def unopened() -> dict[int, str]:
    """The studies that this tab has failed to open, each with the cause."""
    causes: dict[int, str] = st.session_state.setdefault("unopened", {})
    return causes


def open_instance(instance: Instance) -> None:
    """Make a study of an instance, or return to the one that has this very data."""
    open_study(tab().workspace.study_of(instance))


def edit_instance(instance: Instance) -> None:
    """Give the study new data. Its results stay tied to the data that they were solved on."""
    study = tab().workspace.edit_data(tab().study, instance)
    if study.id != study_id():
        notify(f"Another tab changed this study meanwhile, so your edit is in “{study.name}”.")
    _follow(study)


def set_scenario(scenario: Scenario, result: Result | None = None) -> None:
    tab().set_scenario(scenario, result)


def revise(revised: Scenario) -> None:
    """Set the working scenario from the controls, named as the saved one that it equals, if any."""
    if revised != scenario():
        names = [*(s.name for s in saved() if s.scenario == revised), UNSAVED]
        set_scenario(Scenario() if revised == Scenario() else replace(revised, name=names[0]))


def undo() -> None:
    """Go back to the working scenario before the last change, as far as it still fits the data."""
    earlier = tab().earlier
    if earlier:
        before, steps = earlier.pop(), len(earlier)
        revise(fitted(before, instance()))
        if len(earlier) > steps:  # going back is not itself a change to undo
            earlier.pop()


def save(scenario: Scenario, result: Result | None = None) -> Saved:
    """Save a scenario with the best that is known for it, `result` included."""
    if result is not None:
        tab().known.keep(scenario, result)
    best = tab().known.get(scenario)
    return tab().workspace.save(
        tab().study, scenario, best.result if best and best.searched else None
    )


def notify(text: str) -> None:
    """Tell the user something in passing, at the start of the next run."""
    st.session_state.setdefault("notices", []).append(text)


def has_notices() -> bool:
    return bool(st.session_state.get("notices"))


def refresh() -> None:
    """At the start of a run: catch up with other tabs, and show what there is to tell."""
    mine = tab().study
    study = next((s for s in tab().workspace.studies() if s.id == mine.id), None)
    if study is None:
        notify(f"“{mine.name}” has been deleted.")
        _open_first_study()
    elif study != mine:
        _follow(study)
    tab().catch_up()
    for text in st.session_state.pop("notices", []):
        st.toast(escape(text), duration="long")


def _follow(study: Study) -> None:
    if tab().follow(study):
        notify(DROPPED)


def _open_first_study() -> None:
    """The one given at launch, or else the latest that opens, or else the sample."""
    workspace = visitor.current().workspace
    given = launch.preloaded_for(workspace.path, Instance)
    for study in [workspace.study_of(given)] if given else workspace.studies():
        with suppress(InputError):
            return open_study(study)
    fresh = given or read_sample(DEFAULT_SAMPLE)
    return open_study(workspace.add_study(fresh.name or "My network", fresh))
