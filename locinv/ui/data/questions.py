"""What the uploaded files do not say."""

import math
from functools import partial

import streamlit as st

from locinv.data.answers import CHOICES, FILLABLE
from locinv.data.columns import COLUMNS
from locinv.data.formats.encodings import CODE_PAGES
from locinv.data.reading import Reading
from locinv.ui.controls import bind
from locinv.ui.data.sheets import column_picker
from locinv.ui.data.upload import Upload
from locinv.ui.text import escape

_QUESTIONS = {
    "demand_per": "Demand is per",
    "distance_unit": "Distances are in",
    "decimal": "1,234 means",
    "matrix_rows": "The matrix's rows are",
}
_OPTIONS = {
    "km": "Kilometres",
    "m": "Metres",
    "mi": "Miles",
    "point": "1234 (decimal point)",
    "comma": "Just over 1 (decimal comma)",
    "dcs": "DCs",
}
_ESSENTIAL = ("customer", "dc", "demand")  # no network is worth solving with these made up
_ACROSS = 3


def ask_choices(upload: Upload, reading: Reading) -> None:
    for match in reading.matching.matches:
        for name in _ESSENTIAL:
            remedies = (r for problem in reading.findings.problems for r in problem.remedies)
            missing = any(remedy.key == f"{match.table}.{name}" for remedy in remedies)
            if missing or f"{match.sheet.label}.{name}" in upload.answers.columns:
                st.caption(escape(f"Which column of {match.sheet.label} holds this?"))
                column_picker(upload, match, COLUMNS[name], place="question")
    for question, label in _QUESTIONS.items():
        if question in reading.findings.questions:
            chosen = getattr(upload.answers, question) or reading.findings.questions[question]
            st.segmented_control(
                label,
                list(CHOICES[question]),
                default=chosen,
                format_func=lambda option: _OPTIONS.get(option, option.capitalize()),
                **bind(f"import-{question}", chosen, partial(upload.answer, question)),
            )
    if upload.code_page:
        pages = {upload.code_page: upload.code_page} | CODE_PAGES
        st.selectbox(
            "The text is",
            list(pages),
            format_func=pages.__getitem__,
            help="Some files are not Unicode. Choose the alphabet in which the names read right.",
            **bind("import-encoding", upload.code_page, partial(upload.answer, "encoding")),
        )


def ask_values(upload: Upload, reading: Reading) -> None:
    needed = still_needed(reading)
    names = [name for name in FILLABLE if name in reading.findings.questions]
    for i, name in enumerate(names):
        if i % _ACROSS == 0:
            cells = st.columns(_ACROSS, vertical_alignment="bottom")
        column, default = COLUMNS[name], reading.findings.questions[name]
        value = upload.answers.fill.get(name)
        cells[i % _ACROSS].number_input(
            "Or one demand for all" if name == "demand" else column.label,
            value=value,
            format="%.10g",
            placeholder="Needed"
            if name in needed
            else "None"
            if default is None
            else f"{default:g}",
            help=escape(column.help),
            **bind(f"import-{name}", value, partial(upload.answer_for, "fill", name)),
        )
    if neutral := _neutral_values(reading, needed):
        st.button(
            "Leave the rest out of the model",
            help="Fills in zero for the costs, the lead time and the variability that are still "
            "needed, and a capacity that covers all demand. Each is listed as an assumption.",
            on_click=upload.answer,
            args=("fill", {**upload.answers.fill, **neutral}),
        )


def still_needed(reading: Reading) -> list[str]:
    """The missing columns that one value would make up for."""
    remedies = (remedy for problem in reading.findings.problems for remedy in problem.remedies)
    return [remedy.key for remedy in remedies if remedy.answer == "fill" and remedy.key]


def _neutral_values(reading: Reading, needed: list[str]) -> dict[str, float]:
    values = {name: 0.0 for name in needed if name not in ("demand", "capacity")}
    demand = math.nan if reading.customers is None else reading.customers.demand.sum()
    if "capacity" in needed and math.isfinite(demand):
        values["capacity"] = float(math.ceil(demand))
    return values
