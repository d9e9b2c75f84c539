"""The Design page's heading, with what can be done to the working scenario."""

from dataclasses import replace
from functools import partial
from html import escape as html

import streamlit as st

from locinv.analysis.changes import BASELINE, changes_of, name_of
from locinv.analysis.editing import fitted, simplified
from locinv.model import InputError, Scenario
from locinv.model.wording import counted
from locinv.report.export import result_json, result_workbook, result_zip
from locinv.report.geojson import has_geography, result_geojson
from locinv.ui import session
from locinv.ui.clickable import clickable
from locinv.ui.controls import action
from locinv.ui.library import export_button
from locinv.ui.reporting import report_button
from locinv.ui.text import file_stem

_ALL = "all"
_FILES = (
    ("a workbook", result_workbook, "xlsx"),
    ("CSV files", result_zip, "zip"),
    ("JSON", result_json, "json"),
)


def toolbar() -> None:
    instance, scenario = session.instance(), session.scenario()
    changes = [*map(str, changes_of(scenario, instance.settings.units))]
    size = (
        f"{counted(len(instance.customers), 'customer')} and {counted(len(instance.dcs), 'site')}"
    )
    page_top = st.container(key="toolbar", gap=None)
    with page_top:
        _heading(scenario, f"{size}. Click the map, or move a control.", changes)
    with page_top.container(key="actions", horizontal=True, gap="xsmall"):
        st.button(
            "Undo",
            key="undo",
            icon=":material/undo:",
            disabled=not session.tab().earlier,
            on_click=action(session.undo),
        )
        _save(scenario, changes)
        _downloads(scenario)
        report_button()


def _heading(scenario: Scenario, lead: str, changes: list[str]) -> None:
    """The changes in force, each with a button that takes it back."""
    chips = "".join(
        f'<span class="li-chip li-removable" title="{text}"><span>{text}</span>'
        f'<button data-value="{text}" aria-label="Remove {text}"></button></span>'
        for text in map(html, changes)
    )
    reset = f'<button class="li-reset" data-value="{_ALL}">Reset</button>'
    line = chips + reset if chips else html(lead)
    title = html(name_of(scenario))
    clickable(
        f'<div class="li-heading"><h1>{title}</h1><p>{line}</p></div>',
        key="heading",
        on_click=_take_back,
    )


def _take_back(text: str) -> None:
    scenario, instance = session.scenario(), session.instance()
    for change in changes_of(scenario, instance.settings.units):
        if str(change) == text:  # what names a new site goes with the site
            session.revise(simplified(fitted(change.taken_from(scenario), instance), instance))
    if text == _ALL:
        session.revise(Scenario())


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
        raise InputError(
            f"“{BASELINE}” is the best design for the unchanged data. Choose another name."
        )
    saved = session.save(named)  # a solve under way adds its result when done
    session.set_scenario(saved.scenario)
    session.notify(f"Saved “{saved.name}”.")


def _downloads(scenario: Scenario) -> None:
    result = session.result()
    ready = result is not None and result.design is not None
    with st.popover("Download", icon=":material/download:"):
        mapped = [("GeoJSON", result_geojson, "geojson")] * has_geography(session.instance())
        for label, write, suffix in (*_FILES, *mapped):
            st.download_button(
                f"Result as {label}",
                partial(write, result) if result else bytes,
                f"{file_stem(scenario.name)}-result.{suffix}",
                icon=":material/download:",
                disabled=not ready,
                on_click="ignore",
            )
        export_button(scenario, key="export-working")
