"""The table in which a scenario edits any DC's capacities and fixed costs."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.editing import with_levels
from locinv.model import Instance, LevelEdit, Scenario
from locinv.model.new_sites import with_sites
from locinv.ui import session
from locinv.ui.controls import action
from locinv.ui.tables import with_short_names


@dataclass
class _Sheet:
    """An editor keeps its edits on top of the rows it began with, so those must stay the same."""

    number: int
    instance: Instance
    rows: pd.DataFrame
    edits: tuple[LevelEdit, ...]  # the scenario's, as far as this editor knows

    @property
    def key(self) -> str:
        return f"level-editor-{self.number}"


def level_editor() -> None:
    scenario = session.scenario()
    instance, edits = with_sites(session.instance(), scenario.new_sites), scenario.level_edits
    sheet: _Sheet | None = st.session_state.get("level-sheet")
    if not (
        sheet
        and sheet.key in st.session_state
        and (sheet.instance, sheet.edits) == (instance, edits)
    ):
        sheet = _Sheet(sheet.number + 1 if sheet else 0, instance, _rows(instance, edits), edits)
        st.session_state["level-sheet"] = sheet
    elif _edited(sheet) != session.scenario():  # the callback was cut short
        _take(sheet)
        st.rerun()

    units = instance.settings.units
    st.caption(
        "Edits here belong to the scenario and leave the data as it is. "
        "Other changes to rent or capacity apply on top. Clear a capacity to remove its limit."
    )
    st.data_editor(
        with_short_names(sheet.rows).replace({"capacity": math.inf}, math.nan),
        key=sheet.key,
        hide_index=True,
        disabled=["dc", "level"],
        row_height=32,
        placeholder=NO_LIMIT,
        column_config={
            "dc": "DC",
            "level": "Level",
            "capacity": _number(units.in_units("Capacity"), required=False),
            "fixed_cost": _number(units.in_money("Fixed cost a year"), required=True),
        },
        on_change=action(_take, sheet),
    )


def _number(label: str, required: bool) -> Any:
    return st.column_config.NumberColumn(
        label, min_value=0.0, format="localized", required=required
    )


def _rows(instance: Instance, edits: tuple[LevelEdit, ...]) -> pd.DataFrame:
    levels = Scenario(level_edits=edits).apply(instance).levels
    dcs = [instance.dcs.ids[j] for j in levels.dc]
    columns = dcs, levels.name, levels.capacity, levels.fixed_cost
    return pd.DataFrame(dict(zip(LevelEdit._fields, columns, strict=True)))


def _take(sheet: _Sheet) -> None:
    edited = _edited(sheet)
    session.revise(edited)
    sheet.edits = edited.level_edits


def _edited(sheet: _Sheet) -> Scenario:
    rows = [LevelEdit(*row) for row in sheet.rows.itertuples(index=False, name=None)]
    for row, cells in st.session_state[sheet.key]["edited_rows"].items():
        figures: dict[str, Any] = {name: float(v) for name, v in cells.items() if v is not None}
        if cells.get("capacity", 0.0) is None:
            figures["capacity"] = math.inf
        rows[int(row)] = rows[int(row)]._replace(**figures)
    return with_levels(session.scenario(), session.instance(), rows)
