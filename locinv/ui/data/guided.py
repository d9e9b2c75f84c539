"""The guided import: see how the files were read, fill in the gaps, check the map, accept."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from locinv.charts.basemap import points_map
from locinv.charts.formats import amount
from locinv.charts.places import project
from locinv.data.problems import problems_of
from locinv.data.reading import Reading
from locinv.model import InputError, explain_infeasibility
from locinv.model.wording import counted
from locinv.ui import layout
from locinv.ui.controls import bind
from locinv.ui.data import findings, questions
from locinv.ui.data.loading import file_picker, open_and_solve
from locinv.ui.data.sheets import show_sheets
from locinv.ui.data.upload import Upload
from locinv.ui.figures import show_when_changed
from locinv.ui.text import escape

_MAP_FIXES = {
    "flip_longitude": "Flip the sign of longitudes",
    "swap_coordinates": "Swap latitude and longitude",
}


def guided_import(upload: Upload) -> None:
    try:
        reading = upload.reading()
    except InputError as error:
        with layout.card("refused", "These files cannot be read"):
            findings.show_problems(problems_of(error))
            _files(upload)
            st.button("Cancel", on_click=upload.clear)
        return

    left, right = st.columns([11, 9])
    with left:
        with layout.card("sheets", "1. How your files were read"):
            show_sheets(upload, reading)
            with st.popover("Add, replace or remove files", icon=":material/attach_file:"):
                _files(upload)
        with layout.card("questions", "2. What they do not say"):
            questions.ask_choices(upload, reading)
            questions.ask_values(upload, reading)
    with right, layout.card("accept", "3. Check and import"):
        _accept(upload, reading)
        _preview(upload, reading)
        # Doubts about the map come first, right under it.
        warnings = sorted(reading.findings.warnings, key=lambda warning: bool(warning.file))
        findings.show_warnings(
            [w for w in warnings if w.message not in reading.findings.assumptions]
        )
        if reading.findings.assumptions:
            st.markdown("**Assumptions**, which stay with the data")
            st.caption(layout.bullets(reading.findings.assumptions))


def _files(upload: Upload) -> None:
    file_picker(upload)
    for name in upload.files:
        st.button(
            f"Remove {escape(name)}",
            key=f"remove-{name}",
            icon=":material/close:",
            type="tertiary",
            on_click=upload.remove,
            args=(name,),
        )


def _accept(upload: Upload, reading: Reading) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.text_input("Name", upload.name, **bind("import-name", upload.name, upload.rename))
        accepted = st.button("Import and solve", type="primary")
        st.button("Cancel", on_click=upload.clear)
    # The button is never disabled: a click may arrive together with the last value typed.
    if accepted and reading.instance is not None:
        named = replace(reading.instance, name=upload.name)
        upload.clear()
        open_and_solve(named)
    if accepted:
        st.toast("Nothing was imported: there is still something to settle.")

    needed = questions.still_needed(reading)
    if needed:
        st.info(f"Step 2 still needs {counted(len(needed), 'value')}.")
    problems = reading.findings.problems
    findings.show_problems([p for p in problems if all(r.answer != "fill" for r in p.remedies)])
    if (instance := reading.instance) is not None:
        st.success(
            f"Ready: {counted(len(instance.customers), 'customer')} with a demand of "
            f"{amount(instance.customers.demand.sum())} units a year, "
            f"{counted(len(instance.dcs), 'candidate DC')} and "
            f"{counted(len(instance.routes.dc), 'lane')}."
        )
        findings.show_infeasibility(explain_infeasibility(instance))


def _preview(upload: Upload, reading: Reading) -> None:
    customers, dcs, kind = reading.customers, reading.dcs, reading.coordinates
    if kind is None or customers is None or dcs is None:
        st.caption("There is no map to check, as customers and DCs do not both have coordinates.")
        return
    points, names = [], []
    for table in (dcs, customers):
        location = np.empty((0, 2)) if table.location is None else table.location
        placed = np.flatnonzero(np.isfinite(location).all(axis=1))
        points.append(location[placed])
        names.append([table.ids[i] if table.ids else "" for i in placed])
    if any(names):
        show_when_changed(
            lambda: points_map(project(points[0], points[1], kind), names[0], names[1], height=300),
            (kind, names, [p.tobytes() for p in points]),
            key="import-preview",
        )
    if kind == "geographic":
        with st.container(horizontal=True):
            for question, label in _MAP_FIXES.items():
                value = getattr(upload.answers, question)
                st.toggle(label, value, **bind(question, value, partial(upload.answer, question)))
