"""How each uploaded sheet was read, and the controls to correct it."""

from functools import partial

import pandas as pd
import streamlit as st

from locinv.data.answers import BY_LEVEL, MATRICES
from locinv.data.columns import TABLES, column_of
from locinv.data.findings import Unused
from locinv.data.reading import Reading
from locinv.data.sheet_summaries import SheetSummary
from locinv.ui import layout
from locinv.ui.controls import bind
from locinv.ui.data.upload import Upload
from locinv.ui.text import escape

ROLE_LABELS = {
    "customers": "Customers",
    "orders": "Order lines",
    "dcs": "Candidate DCs",
    "both": "Customers that are also candidate DCs",
    "locations": "Locations of other tables' rows",
    "levels": "Capacity levels",
    "capacity-by-level": "Capacities, a column for each level",
    "fixed-cost-by-level": "Fixed costs, a column for each level",
    "lanes": "Lanes, a row each",
    "cost-matrix": "Matrix of costs per unit",
    "added-cost-matrix": "Matrix of costs to add to the others",
    "distance-matrix": "Matrix of distances",
    "time-matrix": "Matrix of transit times",
    "suppliers": "Suppliers",
    "inbound": "Inbound lanes, from suppliers to DCs",
    "rates": "Rates by distance band",
    "products": "Products",
    "settings": "Settings",
    "assumptions": "Assumptions",
    "ignore": "Left out",
}
_ACROSS, _MOST_IN_VIEW = 3, 3
_NONE = ""


def show_sheets(upload: Upload, reading: Reading) -> None:
    unused = reading.findings.unused
    for sheet in (sheet for sheet in reading.sheets if sheet.columns):
        _sheet(upload, sheet)
        own = [entry for entry in unused if entry.file == sheet.label]
        st.caption(escape(_in_words(sheet)) + _not_used(own))
    others = {sheet.label: sheet for sheet in reading.sheets if not sheet.columns}
    whole = [entry for entry in unused if not entry.column and not entry.part]
    if len(others) > _MOST_IN_VIEW:
        with st.expander(f"**Not used:** {len(whole):,} files and sheets"):
            st.caption(layout.bullets(map(_named, whole)))
            wanted = st.selectbox("Look at one", list(others), None, key="import-unused-sheet")
            if wanted is not None:
                _controls(upload, others[wanted])
        return
    for sheet in others.values():
        _sheet(upload, sheet)
    if whole:
        st.caption(f"**Not used:** {escape('; '.join(map(_named, whole)))}.")


def _sheet(upload: Upload, sheet: SheetSummary) -> None:
    """Its controls cost nothing until it is opened."""
    title = f"**{ROLE_LABELS.get(sheet.role, 'Not recognised')}** · {escape(sheet.label)}"
    section = st.expander(title, key=f"sheet-{sheet.label}", on_change="rerun")
    if section.open:
        with section:
            _controls(upload, sheet)


def _controls(upload: Upload, sheet: SheetSummary) -> None:
    _role_and_header(upload, sheet)
    if sheet.preview:
        rows = sheet.preview
        st.dataframe(pd.DataFrame(rows.values(), list(rows), sheet.titles), row_height=28)
    if sheet.role not in (*MATRICES, *BY_LEVEL):
        _columns(upload, sheet)


def _in_words(sheet: SheetSummary) -> str:
    renamed = [
        f"{title} → {label}"
        for table, columns in sheet.columns.items()
        for name, title in columns.items()
        if title.casefold() not in (name, (label := column_of(table, name).label).casefold())
    ]
    read = ", ".join(dict.fromkeys([*renamed, *sheet.also_read]))
    return f"{sheet.form[:1].upper()}{sheet.form[1:]}{f': {read}' * bool(read)}."


def _not_used(unused: list[Unused]) -> str:
    names = [entry.column or entry.why for entry in unused]
    return f" **Not used:** {escape(', '.join(names))}." if names else ""


def _named(entry: Unused) -> str:
    return f"{entry.file} ({entry.why})" if entry.why else entry.file


def _role_and_header(upload: Upload, sheet: SheetSummary) -> None:
    label, roles, rows = sheet.label, list(ROLE_LABELS), sheet.possible_header_rows
    shown = sheet.role if sheet.role in roles else None
    left, right = st.columns([2, 1])
    left.selectbox(
        "This is the table of",
        roles,
        index=roles.index(shown) if shown else None,
        format_func=ROLE_LABELS.__getitem__,
        **bind(f"import-role-{label}", shown, partial(upload.answer, "tables", key=label)),
    )
    row = sheet.header_row
    right.selectbox(
        "Headers are in row",
        rows,
        index=rows.index(row),
        **bind(f"import-header-{label}", row, partial(upload.answer, "header_rows", key=label)),
    )


def _columns(upload: Upload, sheet: SheetSummary) -> None:
    # A sheet of customers that are also DCs has one column of latitudes, not two.
    columns = {column.name: column for table in sheet.columns for column in TABLES[table]}
    read = {name: title for matched in sheet.columns.values() for name, title in matched.items()}
    titles = [_NONE, *sheet.titles]
    for i, column in enumerate(columns.values()):
        if i % _ACROSS == 0:
            cells = st.columns(_ACROSS, vertical_alignment="bottom")
        key = f"{sheet.label}.{column.name}"
        chosen = read.get(column.name, upload.answers.columns.get(key, _NONE))
        cells[i % _ACROSS].selectbox(
            column.label,
            titles,
            index=titles.index(chosen) if chosen in titles else 0,
            format_func=lambda title: title or "(no column)",
            help=escape(column.help),
            **bind(f"import-sheet-{key}", chosen, partial(upload.answer, "columns", key=key)),
        )
