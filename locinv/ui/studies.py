"""The study switcher at the top of the sidebar, and all that can be done to a whole study."""

from contextlib import suppress
from functools import partial

import streamlit as st

from locinv.model import InputError
from locinv.ui import session
from locinv.ui.controls import action, bind
from locinv.ui.text import escape, file_stem
from locinv.workspace import Study, export_study, import_study
from locinv.workspace.repair import remove_damage


def study_switcher() -> None:
    tab = session.tab()
    studies = {s.name: s for s in sorted(tab.workspace.studies(), key=lambda s: s.name.lower())}
    names = list(studies)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.selectbox(
            "Study",
            names,
            index=names.index(tab.study.name) if tab.study.name in names else 0,
            help="A network with its saved scenarios. Add one on the Data page.",
            **bind("study", tab.study.name, lambda name: _choose(studies[name])),
        )
        with st.popover("Manage", key="study-menu"):
            _menu()
    for study in studies.values():
        if study.id in session.unopened():
            _unopened(study, session.unopened()[study.id])


def _choose(study: Study) -> None:
    with suppress(InputError):  # the cause is shown below the list
        session.open_study(study)


def _unopened(study: Study, cause: str) -> None:
    name = escape(study.name)
    st.warning(f"**{name}** cannot be opened. {escape(cause)}")
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Repair or delete", key=f"unopened-{study.id}"):
            st.write(
                f"Repairing **{name}** removes its damaged scenarios and results, and keeps the "
                "rest. Deleting it removes everything. Neither can be undone."
            )
            with st.container(horizontal=True):
                st.button("Repair it", f"repair-{study.id}", on_click=action(_repair, study))
                delete = action(session.tab().workspace.delete_study, study.id)
                st.button("Delete it", f"discard-{study.id}", on_click=delete)
        dismiss = action(session.unopened().pop, study.id, None)
        st.button("Not now", f"dismiss-{study.id}", type="tertiary", on_click=dismiss)


def _repair(study: Study) -> None:
    try:
        removed = remove_damage(session.tab().workspace, study)
    except InputError as error:
        raise InputError(f"Nothing was removed. {error}") from error
    if removed:
        session.notify(f"Removed {', '.join(removed)}.")
    session.open_study(study)


def _menu() -> None:
    workspace, study = session.tab().workspace, session.tab().study
    rename = partial(workspace.rename_study, study.id)
    st.text_input("Name of the study", study.name, **bind("study-name", study.name, rename))
    with st.container(horizontal=True):
        st.button("Duplicate", icon=":material/content_copy:", on_click=action(_duplicate))
        st.download_button(
            "Export study",
            partial(export_study, workspace, study),
            f"{file_stem(study.name)}.locinv",
            "application/zip",
            icon=":material/download:",
            help="One file with the data, scenarios and results, for a colleague to import.",
            on_click="ignore",
        )
        with st.popover("Delete", icon=":material/delete:", key=f"delete-study-{study.id}"):
            st.write(f"Delete **{escape(study.name)}** with all its scenarios, for good?")
            delete = action(workspace.delete_study, study.id)
            st.button("Yes, delete the study", type="primary", on_click=delete)
    key = f"study-file-{study.id}"
    st.file_uploader("Import a study", type="locinv", key=key, on_change=action(_import, key))


def _duplicate() -> None:
    session.open_study(session.tab().workspace.duplicate_study(session.study_id()))
    session.notify(f"You are now in the copy, “{session.instance().name}”.")


def _import(key: str) -> None:
    if (file := st.session_state[key]) is not None:
        session.open_study(import_study(session.tab().workspace, file.getvalue()))
        session.notify(f"Imported “{session.instance().name}”.")
