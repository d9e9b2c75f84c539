"""How each uploaded sheet was read, and the controls to correct it."""

from functools import partial

import pandas as pd
import streamlit as st

from locinv.data.answers import MATRICES
from locinv.data.columns import COLUMNS, TABLES, Column
from locinv.data.detect.layout import Layout, Match
from locinv.data.reading import Reading
from locinv.model.wording import listed
from locinv.ui.controls import bind
from locinv.ui.data.upload import Upload
from locinv.ui.text import escape

ROLE_LABELS = {
    "customers": "Customers",
    "dcs": "Candidate DCs",
    "both": "Customers that are also candidate DCs",
    "levels": "Capacity levels",
    "lanes": "Lanes, a row each",
    "cost-matrix": "Matrix of costs per unit",
    "distance-matrix": "Matrix of distances",
    "time-matrix": "Matrix of transit times",
    "settings": "Settings",
    "assumptions": "Assumptions",
    "ignore": "Left out",
}
_PREVIEW_ROWS, _MOST_COLUMNS, _ACROSS = 3, 200, 3
_NONE = ""


def show_sheets(upload: Upload, reading: Reading) -> None:
    for layout, role in reading.matching.roles.items():
        label = layout.sheet.label
        matches = [match for match in reading.matching.matches if match.layout is layout]
        title = f"**{ROLE_LABELS.get(role, 'Not recognised')}** · {escape(label)}"
        with st.expander(title, role not in ROLE_LABELS, key=f"sheet-{label}"):
            _role_and_header(upload, layout, role)
            _preview(layout)
            if role not in MATRICES:
                _columns(upload, matches)
        if matches:
            unused = listed(_unused(matches))
            note = f" **Not used:** {escape(unused)}." if unused else ""
            st.caption(escape(" ".join(_in_words(matches))) + note)


def column_picker(upload: Upload, match: Match, column: Column, place: str = "sheet") -> None:
    key = f"{match.sheet.label}.{column.name}"
    titles = [_NONE, *match.layout.titles[:_MOST_COLUMNS]]
    chosen = match.header(column.name) if column.name in match.columns else _NONE
    st.selectbox(
        column.label,
        titles,
        index=titles.index(chosen) if chosen in titles else 0,
        format_func=lambda title: title or "(no column)",
        help=escape(column.help),
        **bind(f"import-{place}-{key}", chosen, partial(upload.answer_for, "columns", key)),
    )


def _in_words(matches: list[Match]) -> list[str]:
    first = matches[0]
    words = [f"{first.sheet.form[:1].upper()}{first.sheet.form[1:]}."]
    renamed = [
        f"{match.header(name)} → {COLUMNS[name].label}"
        for match in matches
        for name in match.columns
        if match.header(name).casefold() not in (name, COLUMNS[name].label.casefold())
    ]
    return words + [f"{', '.join(dict.fromkeys(renamed))}."] * bool(renamed)


def _unused(matches: list[Match]) -> list[str]:
    """The headers of columns that nothing is read from, as one may be a missed match."""
    if any(match.matrix for match in matches):
        return []
    used = {position for match in matches for position in match.columns.values()}
    return [name for j, name in enumerate(matches[0].layout.headers) if name and j not in used]


def _role_and_header(upload: Upload, layout: Layout, role: str) -> None:
    label, roles = layout.sheet.label, list(ROLE_LABELS)
    shown, rows = role if role in roles else None, [i + 1 for i in layout.sheet.head] or [1]
    left, right = st.columns([2, 1])
    left.selectbox(
        "This is the table of",
        roles,
        index=roles.index(shown) if shown else None,
        format_func=ROLE_LABELS.__getitem__,
        **bind(f"import-role-{label}", shown, partial(upload.reread, "tables", label)),
    )
    row = layout.header_row + 1
    right.selectbox(
        "Headers are in row",
        rows,
        index=rows.index(row),
        **bind(f"import-header-{label}", row, partial(upload.reread, "header_rows", label)),
    )


def _preview(layout: Layout) -> None:
    titles = layout.titles[:_MOST_COLUMNS]
    below = [(i, row) for i, row in layout.sheet.head.items() if i > layout.header_row]
    rows = {i + 1: (row + [""] * len(titles))[: len(titles)] for i, row in below[:_PREVIEW_ROWS]}
    if rows:
        st.dataframe(pd.DataFrame(rows.values(), list(rows), titles), row_height=28)


def _columns(upload: Upload, matches: list[Match]) -> None:
    # A sheet of customers that are also DCs has one column of latitudes, not two.
    fields = {c.name: (match, c) for match in matches for c in TABLES[match.table]}
    for i, (match, column) in enumerate(fields.values()):
        if i % _ACROSS == 0:
            cells = st.columns(_ACROSS, vertical_alignment="bottom")
        with cells[i % _ACROSS]:
            column_picker(upload, match, column)
