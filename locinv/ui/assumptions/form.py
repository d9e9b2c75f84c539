"""The one form in which starter values are changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

import streamlit as st

from locinv.data.starter_values import confirmed, with_starter_value
from locinv.model import InputError, Instance
from locinv.model.units import DistanceUnit
from locinv.report.starter_values import Starter, starters_of
from locinv.ui import session
from locinv.ui.controls import action
from locinv.ui.text import escape


def starter_form() -> None:
    instance = session.instance()
    starters, key = starters_of(instance), f"starter-{session.tab().study.data}"
    with st.form("starter-values", border=False):
        for starter in starters:
            _row(starter, f"{key}-{starter.name}")
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            units, lengths = instance.settings.units, get_args(DistanceUnit)
            st.text_input("Currency", units.currency, key=f"{key}-currency", placeholder="none")
            st.text_input("Units are called", units.plural, key=f"{key}-unit_name")
            st.selectbox("Distances in", lengths, lengths.index(units.length), key=f"{key}-length")
            st.form_submit_button("Apply", type="primary", on_click=action(_apply, starters, key))


def _row(starter: Starter, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"line-{key}"):
        unit = escape(f"{starter.prefix.strip()} {starter.unit}".strip())
        why = escape(f"{starter.text}, {starter.reason}.") if starter.reason else None
        st.markdown(f"{escape(starter.label)} :gray[{unit}]", help=why, width="stretch")
        st.number_input(
            starter.label,
            min_value=0.0,
            value=float(starter.value),
            format="%g" if starter.value < 1e5 else "%.0f",
            key=key,
            label_visibility="collapsed",
            width=100,
        )
        st.checkbox("Known", key=f"{key}-known")


def _apply(starters: Sequence[Starter], key: str) -> None:
    typed, instance = st.session_state, session.instance()
    for starter in starters:
        if (value := typed[f"{key}-{starter.name}"]) != starter.value:
            instance = _with_value(instance, starter, value)
    instance = confirmed(instance, [s.name for s in starters if typed[f"{key}-{s.name}-known"]])
    settings = replace(
        instance.settings,
        currency=typed[f"{key}-currency"].strip(),
        unit_name=typed[f"{key}-unit_name"].strip() or "units",
        display_distance=typed[f"{key}-length"],
    )
    session.edit_instance(replace(instance, settings=settings))


def _with_value(instance: Instance, starter: Starter, value: float) -> Instance:
    try:
        return with_starter_value(instance, starter.name, value / starter.scale)
    except InputError as error:
        cause = str(error).replace(starter.name, starter.label)
        raise InputError(f"Nothing was changed. {cause}") from error
