"""The Design page's heading, with what can be done to the working scenario."""

from dataclasses import replace
from functools import partial

import streamlit as st

from locinv.analysis.changes import BASELINE, describe, name_of
from locinv.model import InputError, Scenario
from locinv.model.wording import counted
from locinv.report.export import result_json, result_workbook, result_zip
from locinv.ui import layout, session
from locinv.ui.controls import action
from locinv.ui.library import export_button
from locinv.ui.reporting import report_button
from locinv.ui.text import file_stem

_FILES = (
    ("a workbook", result_workbook, "xlsx"),
    ("CSV files", result_zip, "zip"),
    ("JSON", result_json, "json"),
)


def toolbar() -> None:
    instance, scenario = session.instance(), session.scenario()
    changes = [f"{label}: {text}" for label, text in describe(scenario).items()]
    size = (
        f"{counted(len(instance.customers), 'customer')} and {counted(len(instance.dcs), 'site')}"
    )
    with st.container(horizontal=True, gap="xsmall"):
        layout.heading(name_of(scenario), f"{size}. Move a control, or click a DC.", changes)
        st.button(
            "Reset",
            key="reset",
            icon=":material/undo:",
            disabled=not changes,
            on_click=action(session.revise, Scenario()),
        )
        _save(scenario, changes)
        _downloads(scenario)
        report_button()


def _save(scenario: Scenario, changes: list[str]) -> None:
    unnamed = scenario.name in (session.UNSAVED, BASELINE) and bool(changes)
    suggestion = ", ".join(changes).replace(":", "")[:60] if unnamed else scenario.name
    key = f"save-{len(session.saved())}"  # so that saving closes it
    with (
        st.popover("Save scenario", icon=":material/bookmark_add:", key=key),
        st.form("save", border=False),
    ):
        st.text_input("Scenario name", placeholder=suggestion, key=f"{key}-name", width=320)
        st.form_submit_button(
            "Save", type="primary", on_click=action(_keep, f"{key}-name", suggestion)
        )


def _keep(key: str, suggestion: str) -> None:
    named = replace(session.scenario(), name=st.session_state[key].strip() or suggestion)
    if named.name == BASELINE and named != Scenario():
        raise InputError(f"“{BASELINE}” is the name of the unchanged data. Choose another.")
    saved = session.save(named)  # a solve under way adds its result when done
    session.set_scenario(saved.scenario)
    session.notify(f"Saved “{saved.name}”.")


def _downloads(scenario: Scenario) -> None:
    result = session.result()
    ready = result is not None and result.design is not None
    with st.popover("Download", icon=":material/download:"):
        for label, write, suffix in _FILES:
            st.download_button(
                f"Result as {label}",
                partial(write, result) if result else bytes,
                f"{file_stem(scenario.name)}-result.{suffix}",
                icon=":material/download:",
                disabled=not ready,
                on_click="ignore",
            )
        export_button(scenario, key="export-working")
