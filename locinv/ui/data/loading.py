"""The three ways to get a network: upload one, take a sample, or generate one."""

from typing import NoReturn

import streamlit as st

from locinv.data.export.spreadsheets import workbook_bytes, zip_bytes
from locinv.data.export.template import template
from locinv.data.generate import STYLES, generate
from locinv.data.limits import MAX_CUSTOMERS, MAX_DCS
from locinv.data.samples import SAMPLES, read_sample
from locinv.model import Instance, Scenario
from locinv.resources import SAMPLE_DATA
from locinv.ui import session
from locinv.ui.data import upload
from locinv.ui.guard import guarded
from locinv.ui.text import escape


def open_and_solve(instance: Instance, scenario: Scenario | None = None) -> NoReturn:
    """`scenario` is where to start, unless the study has been worked on."""
    session.open_instance(instance)
    if scenario is not None and session.scenario() == Scenario() != scenario:
        session.set_scenario(scenario)
    st.switch_page("pages/design.py")


def template_buttons() -> None:
    forms = {
        "Template workbook": ("xlsx", lambda: workbook_bytes(template())),
        "Template CSV files": ("zip", lambda: zip_bytes(template())),
    }
    with st.container(horizontal=True):
        for label, (suffix, content) in forms.items():
            st.download_button(
                label,
                content,
                f"locinv-template.{suffix}",
                icon=":material/download:",
                type="tertiary",
                help="A small example to type over, with a guide to every column.",
                on_click="ignore",
            )


def sample_picker() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Sample",
            list(SAMPLES),
            format_func=lambda name: SAMPLES[name].title,
            key="sample",
            persist_state="session",
        )
        wanted = st.button("Open sample", icon=":material/arrow_forward:")
    credit = "Real places are from GeoNames (CC BY 4.0), and all costs are invented."
    st.caption(escape(f"{SAMPLES[name].shows} {credit}"))
    if wanted and SAMPLES[name].needs_import:
        upload.begin(SAMPLE_DATA / name, SAMPLES[name].title)
        st.rerun()
    elif wanted:
        open_and_solve(read_sample(name), SAMPLES[name].scenario)


def generator() -> None:
    def whole(label: str, least: int, most: int, value: int) -> int:
        key = f"generate-{label}"
        return st.number_input(label, least, most, value, key=key, persist_state="session")

    with st.container(horizontal=True, wrap=False):
        customers = whole("Customers", 1, MAX_CUSTOMERS, 200)
        dcs = whole("Candidate DCs", 1, MAX_DCS, 30)
        seed = whole("Seed", 0, 2**31, 0)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        styles = sorted(STYLES, key=lambda style: style != "geographic")
        style = st.selectbox(
            "Style", styles, format_func=str.capitalize, key="style", persist_state="session"
        )
        wanted = st.button("Generate", icon=":material/arrow_forward:")
    st.caption(escape(STYLES[style]))
    if wanted:
        with guarded():
            open_and_solve(generate(customers, dcs, seed, style))
