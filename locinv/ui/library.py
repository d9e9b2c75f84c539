"""The study's saved scenarios: open, rename, duplicate, export, import and delete."""

from functools import partial

import streamlit as st

from locinv.analysis.changes import changes_of
from locinv.analysis.editing import fitted
from locinv.data.scenario_file import scenario_from_json, scenario_to_json
from locinv.model import Scenario
from locinv.model.wording import counted
from locinv.ui import session
from locinv.ui.controls import action, bind
from locinv.ui.guard import guarded
from locinv.ui.text import escape, file_stem
from locinv.workspace import Saved


def saved_scenarios() -> None:
    saved = session.saved()
    if not saved:
        st.caption("No scenario is saved yet. Change something on the Design page, then save it.")
    for entry in saved:
        row = st.container(key=f"row-{entry.id}", horizontal=True, vertical_alignment="center")
        with row:
            _row(entry)
    with st.popover("Import a scenario file", icon=":material/upload:"):
        key = f"scenario-file-{session.study_id()}"
        st.file_uploader("Scenario file", type="json", key=key, on_change=action(_import, key))


def export_button(scenario: Scenario, *, key: str) -> None:
    st.download_button(
        "Scenario file",
        partial(scenario_to_json, scenario),
        f"{file_stem(scenario.name)}.json",
        "application/json",
        key=key,
        icon=":material/download:",
        help="The changes alone, for `locinv solve --scenario` or for another study.",
        on_click="ignore",
    )


def _row(entry: Saved) -> None:
    workspace, name = session.tab().workspace, escape(entry.name)
    changes = " · ".join(map(str, changes_of(entry.scenario, session.instance().settings.units)))
    st.markdown(f"**{name}**  \n:gray[:small[{escape(changes or 'No changes')}]]", width="stretch")
    st.markdown(_outcome(entry), width="content", text_alignment="right")
    if st.button("Open", key=f"open-{entry.id}"):
        with guarded():
            usable = fitted(entry.scenario, session.instance())
            if usable != entry.scenario:
                session.notify(session.DROPPED)
            session.set_scenario(usable)
            st.switch_page("pages/design.py")
    with st.popover("More", key=f"more-{entry.id}"):
        rename = partial(workspace.rename_scenario, entry.id)
        st.text_input("Rename", entry.name, **bind(f"name-{entry.id}", entry.name, rename))
        with st.container(horizontal=True):
            copy = action(workspace.duplicate_scenario, entry.id)
            st.button(
                "Duplicate", f"copy-{entry.id}", icon=":material/content_copy:", on_click=copy
            )
            export_button(entry.scenario, key=f"export-{entry.id}")
    with st.popover("Delete", key=f"delete-{entry.id}"):
        st.write(f"Delete **{name}** and its result, for good?")
        delete = action(workspace.delete_scenario, entry.id)
        st.button("Yes, delete it", f"confirm-{entry.id}", type="primary", on_click=delete)


def _outcome(entry: Saved) -> str:
    result = entry.result
    if result is None:
        return ":gray[Not solved yet]"
    mark = "" if entry.current else ":orange-badge[Out of date: the data has been edited] "
    if result.design is None or result.total_cost is None:
        return f"{mark}No feasible design"
    proof = f"{counted(len(result.design.levels), 'DC')}, {result.guarantee()}"
    cost = escape(result.instance.settings.units.money(result.total_cost))
    return f"{mark}**{cost}** a year  \n:gray[:small[{proof}]]"


def _import(key: str) -> None:
    if (file := st.session_state[key]) is not None:
        scenario = scenario_from_json(file.getvalue())
        scenario.apply(session.instance())  # refuses one that names what this data lacks
        session.notify(f"Imported “{session.save(scenario).name}”.")
