"""The guided import: see how the files were read, fill in the gaps, check the map, accept."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from locinv.charts.basemap import points_map
from locinv.charts.places import project
from locinv.charts.weekly_demand import weekly_demand
from locinv.data.findings import Findings
from locinv.data.reading import Reading
from locinv.model import Instance
from locinv.model.wording import counted
from locinv.ui import layout
from locinv.ui.controls import bind
from locinv.ui.data import findings, questions
from locinv.ui.data.loading import open_and_solve
from locinv.ui.data.places import show_places
from locinv.ui.data.sheets import show_sheets
from locinv.ui.data.upload import Upload, file_picker
from locinv.ui.figures import show_when_changed
from locinv.ui.text import escape

_MOST_POINTS = 20_000
_MAP_FIXES = {
    "flip_longitude": "Flip the sign of longitudes",
    "swap_coordinates": "Swap latitude and longitude",
}


def guided_import(upload: Upload) -> None:
    with st.container(key="import-progress"):
        reading, refusal, causes = upload.outcome()
    if reading is None:
        with layout.card("refused", "These files cannot be read"):
            findings.show_problems(refusal)
            _files(upload)
            st.button("Cancel", on_click=upload.clear)
        return

    left, right = st.columns([11, 9])
    with left:
        with layout.card("sheets", "1. How your files were read"):
            show_sheets(upload, reading)
            with st.popover("Add, replace or remove files", icon=":material/attach_file:"):
                _files(upload)
        with layout.card("questions", "2. Missing details"):
            questions.ask_choices(upload, reading)
            if reading.findings.places:
                show_places(upload, reading.findings.places)
            questions.ask_values(upload, reading.findings)
        _assumptions(reading.findings)
    with right, layout.card("accept", "3. Check and import"):
        _accept(upload, reading)
        findings.show_infeasibility(causes)
        _preview(upload, reading)
        questions.ask_about_the_map(upload, reading.findings)
        _weeks_and_warnings(reading.findings)


def _files(upload: Upload) -> None:
    file_picker()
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
    found, instance = reading.findings, reading.instance
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.text_input("Name", upload.name, **bind("import-name", upload.name, upload.rename))
        accepted = st.button("Import and solve", type="primary" if instance else "secondary")
        st.button("Cancel", on_click=upload.clear)
    # The button is never disabled: a click may arrive together with the last value typed.
    if accepted and instance is not None:
        named = replace(instance, name=upload.name)
        upload.clear()
        open_and_solve(named)
    if accepted:
        st.toast("Nothing was imported: there is still something to settle.")

    asked = [problem for problem in found.problems if questions.is_asked(problem, found)]
    needed = questions.still_needed(found)
    choices = [p for p in asked if all(remedy.answer != "fill" for remedy in p.remedies)]
    waiting = [counted(len(c), what) for c, what in ((choices, "answer"), (needed, "value")) if c]
    if waiting:
        st.info(f"Step 2 still needs {' and '.join(waiting)}.")
    findings.show_problems([problem for problem in found.problems if problem not in asked])
    if instance is not None:
        st.success(escape(f"Ready: {_contents(instance)}."))
    questions.offer_defaults(upload, found)


def _contents(instance: Instance) -> str:
    demand = instance.settings.units.quantity(instance.customers.demand.sum())
    optional = {"supplier": instance.suppliers, "product": instance.products}
    parts = [
        f"{counted(len(instance.customers), 'customer')} with a demand of {demand} a year",
        *(counted(len(table), what) for what, table in optional.items() if table),
        counted(len(instance.dcs), "candidate DC"),
    ]
    return f"{', '.join(parts)} and {counted(instance.lane_count, 'lane')}"


def _weeks_and_warnings(found: Findings) -> None:
    if (weekly := found.weekly_totals) is not None and len(weekly.totals) > 1:
        st.markdown(f"**Units ordered each {weekly.period}**")
        show_when_changed(
            lambda: weekly_demand(weekly.starts, weekly.totals, period=weekly.period, height=180),
            weekly.totals.tobytes(),
            key="import-weeks",
        )
    # Those about the map come first. Doubtful places have their own controls.
    warnings = sorted(found.warnings, key=lambda warning: bool(warning.file))
    findings.show_warnings(
        [w for w in warnings if all(r.answer != "places" for r in w.remedies[:1]) or not w.file]
    )


def _assumptions(found: Findings) -> None:
    doubted = {warning.message for warning in found.warnings}
    if others := [note for note in found.assumptions if note not in doubted]:
        with layout.card("assumptions", "Assumptions, which stay with the data"):
            st.caption(layout.bullets(others))


def _preview(upload: Upload, reading: Reading) -> None:
    customers, dcs, kind = reading.customers, reading.dcs, reading.coordinates
    if kind is None or customers is None or dcs is None:
        st.caption(
            "There is no map to check, as customers and DCs do not both have coordinates or towns."
        )
        return
    points, names = [], []
    for table in (dcs, customers):
        location = np.empty((0, 2)) if table.location is None else table.location
        placed = np.flatnonzero(np.isfinite(location).all(axis=1))
        placed = placed[:: 1 + len(placed) // _MOST_POINTS]
        points.append(location[placed])
        names.append([table.ids[i] if table.ids else "" for i in placed])
    if any(names):
        units = reading.findings.units
        show_when_changed(
            lambda: points_map(project(points[0], points[1], kind), names[0], names[1], 300, units),
            (kind, names, units.length, [p.tobytes() for p in points]),
            key="import-preview",
        )
    if kind == "geographic" and any(
        "lat" in c or "point" in c or "x" in c for s in reading.sheets for c in s.columns.values()
    ):
        with st.container(horizontal=True):
            for question, label in _MAP_FIXES.items():
                value = getattr(upload.answers, question)
                st.toggle(label, value, **bind(question, value, partial(upload.answer, question)))
