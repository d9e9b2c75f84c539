"""The current study's tables, to view, edit and download."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, get_args

import pandas as pd
import streamlit as st

from locinv.data import editing
from locinv.data.columns import COLUMNS, SETTINGS, column_of
from locinv.data.export.spreadsheets import WORKBOOK_ROWS, workbook_bytes, zip_bytes
from locinv.data.export.writing import file_tables
from locinv.data.problems import Problem, problems_of
from locinv.data.validate.plausibility import implausible_figures, implausible_places
from locinv.model import InputError, Instance, explain_infeasibility
from locinv.model.tables import Status
from locinv.ui import layout, session
from locinv.ui.data import findings
from locinv.ui.text import file_stem

MOST_ROWS_EDITED = 100_000  # a browser is sent every row of an editable table
_TITLES = {"dcs": "DCs", "levels": "Capacity levels", "inbound": "Inbound lanes"}
_OPTIONS = {"status": get_args(Status), "existing": ("no", "yes")}
_ROW_PIXELS, _MOST_ROWS_IN_VIEW = 30, 10


@dataclass
class _Draft:
    """Edits wait here until they are applied together: a new DC needs a level too."""

    instance: Instance
    given: dict[str, pd.DataFrame]  # to the editors, which start afresh if this changes
    causes: list[str]
    warnings: list[Problem]
    round: int
    typed: dict[str, pd.DataFrame] = field(default_factory=dict)
    carried: set[str] = field(default_factory=set)  # given with edits from an earlier visit
    problems: Sequence[Problem] = ()
    in_view: str = "customers"  # when the tabs are next drawn afresh

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self.given | self.typed


def show_tables() -> None:
    draft = _draft()
    findings.show_infeasibility(draft.causes)
    findings.show_warnings(draft.warnings)
    actions = st.container()  # above the tables, and filled once their changes are known
    titles = {name: _TITLES.get(name, name.capitalize()) for name in draft.given}
    tabs = st.tabs(
        list(titles.values()), default=titles[draft.in_view], key=f"tables-{draft.round}"
    )
    for name, tab in zip(titles, tabs, strict=True):
        with tab:
            _table(draft, name)
    with actions:
        _actions(draft)
    if draft.instance.assumptions:
        st.markdown("**Assumptions**")
        st.caption(layout.bullets(draft.instance.assumptions))


def _actions(draft: _Draft) -> None:
    pending = bool(draft.typed)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        # Never disabled: the click may be what ends the editing of a cell.
        if st.button(
            "Apply changes", key="apply-edits", type="primary" if pending else "secondary"
        ):
            _apply(draft)
        st.button("Discard", disabled=not pending, on_click=_discard)
        if possible := editing.possible_additions(draft.tables):
            with st.popover("Add", icon=":material/add:", key=f"additions-{draft.round}"):
                for title in possible:
                    st.button(title, type="tertiary", on_click=_add, args=(draft, title))
        st.caption(
            "Your changes are not applied yet."
            if pending
            else "Double-click a cell to edit it. Add rows at the end. To remove a row, tick it "
            "on the left and press Delete.",
            width="stretch",
        )
        _downloads(draft.instance)
    findings.show_problems(draft.problems if pending else ())


def _draft() -> _Draft:
    drafts: dict[int, _Draft] = st.session_state.setdefault("drafts", {})
    study, instance = session.study_id(), session.instance()
    for other in [s for s, draft in drafts.items() if s != study and not draft.typed]:
        del drafts[other]
    if study not in drafts or not _is_of(drafts[study], instance):
        warnings = list(implausible_figures(instance))
        if instance.coordinates == "geographic":
            warnings += implausible_places(instance.customers, instance.dcs)
        drafts[study] = _Draft(
            instance,
            editing.editable(instance),
            explain_infeasibility(instance),
            warnings,
            _next_round(),
        )
    drafts[study].instance = instance  # it may have been renamed
    return drafts[study]


def _is_of(draft: _Draft, instance: Instance) -> bool:
    return draft.instance == instance and draft.instance.settings.units == instance.settings.units


def _next_round() -> int:
    st.session_state.draft_round = st.session_state.get("draft_round", 0) + 1
    return int(st.session_state.draft_round)


def _add(draft: _Draft, title: str) -> None:
    name = draft.in_view = editing.ADDITIONS[title].table
    draft.typed[name] = draft.given[name] = editing.with_addition(
        draft.instance, draft.tables, title
    )
    draft.round = _next_round()


def _table(draft: _Draft, name: str) -> None:
    key = f"table-{name}-{draft.round}"
    if key not in st.session_state and name in draft.typed:
        # Streamlit forgets an editor's changes when its page is left, so start from them.
        draft.given[name] = editing.renumbered(draft.typed[name])
        draft.carried.add(name)
    table = draft.given[name]
    looks: dict[str, Any] = {
        "column_config": {
            str(column): _column(name, str(column), table[column]) for column in table
        },
        "row_height": _ROW_PIXELS,
        "height": 38 + _ROW_PIXELS * min(len(table) + 1, _MOST_ROWS_IN_VIEW),
        "placeholder": "",
        "hide_index": False,
    }
    if len(table) > MOST_ROWS_EDITED:
        st.dataframe(table.head(1000), **looks)
        st.caption(f"The first 1,000 of {len(table):,} rows. To edit them, download the table.")
        return
    rows: Any = "fixed" if name == "settings" else "dynamic"
    typed = st.data_editor(table, key=key, num_rows=rows, **looks)
    if any(st.session_state[key].values()) or name in draft.carried:
        draft.typed[name] = typed
    else:
        draft.typed.pop(name, None)
    if name == "settings":
        st.caption(
            layout.bullets(
                f"{c.name}: {c.help}" for c in SETTINGS if c.name in set(table["setting"])
            )
        )


def _column(table: str, name: str, values: "pd.Series[Any]") -> Any:
    if name == editing.WAS:
        return None
    column = column_of(table, name)
    if options := _OPTIONS.get(name):
        return st.column_config.SelectboxColumn(
            column.label, help=column.help, options=options, default=options[0]
        )
    if column.kind == "number":
        explained = column.help.replace("Write none", "Leave it empty")
        grouped = "localized" if values.abs().max() >= 1000 else None
        return st.column_config.NumberColumn(column.label, help=explained, format=grouped)
    return st.column_config.TextColumn(column.label, help=column.help, disabled=name == "setting")


def _apply(draft: _Draft) -> None:
    if not draft.typed:
        return
    try:
        instance = editing.edited(draft.instance, draft.tables)
    except InputError as error:
        draft.problems = [_as_headed(problem) for problem in problems_of(error)]
        return
    _discard()
    session.edit_instance(instance)
    session.notify("The data is updated.")
    st.rerun()


def _as_headed(problem: Problem) -> Problem:
    """With its column named as the editor heads it."""
    column = COLUMNS.get(problem.column)
    return problem if column is None else replace(problem, column=column.label)


def _discard() -> None:
    st.session_state.drafts.pop(session.study_id(), None)


def _packed(pack: Callable[[dict[str, pd.DataFrame]], bytes], instance: Instance) -> bytes:
    return pack(file_tables(instance))


def _downloads(instance: Instance) -> None:
    too_long = instance.lanes is not None and len(instance.lanes) > WORKBOOK_ROWS
    for label, suffix, pack in (
        ("CSV files", "zip", zip_bytes),
        ("Workbook", "xlsx", workbook_bytes),
    ):
        refused = too_long and suffix == "xlsx"
        st.download_button(
            label,
            partial(_packed, pack, instance),
            f"{file_stem(instance.name)}.{suffix}",
            icon=":material/download:",
            disabled=refused,
            help="The lanes are more than a sheet holds." if refused else "The data as applied.",
            on_click="ignore",
        )
