"""The sidebar's controls for the scenario's figures: service, capacity, demand and costs."""

from dataclasses import replace
from typing import Any

import streamlit as st

from locinv.analysis.editing import simplified
from locinv.analysis.parameters import PARAMETERS, has_effect
from locinv.model import service_level_of, z_of
from locinv.ui import session
from locinv.ui.controls import bind
from locinv.ui.text import escape

SERVICE_LEVELS = (50, 60, 70, 75, 80, 85, 90, 92, 94, 95, 96, 97, 97.5, 98, 98.5, 99, 99.5, 99.9)
_AS_GIVEN = "1 = unchanged"
_SCALES = {
    "demand_scale": "Multiplies each customer's demand, and its standard deviation with it.",
    "variability_scale": "Multiplies the standard deviation of each customer's demand.",
    "outbound_cost_scale": "Multiplies the cost of delivering from DCs to customers.",
    "inbound_cost_scale": "Multiplies the cost of supplying the DCs, per unit and per shipment.",
    "fixed_cost_scale": "Multiplies the yearly fixed cost of every capacity level.",
    "holding_cost_scale": "Multiplies the cost of holding a unit for a year.",
    "lead_time_scale": "Multiplies the days that each DC waits for the supplier.",
}


def change(**changes: Any) -> None:
    """Change the working scenario. A setting that is put back to the data's is no change."""
    session.revise(simplified(replace(session.scenario(), **changes), session.instance()))


def service() -> None:
    settings = session.applied().settings
    units = settings.units
    usual = session.instance().settings.delay_penalty or 2.0
    _slider(
        "delay_penalty",
        settings.delay_penalty,
        (0.0, 10 * usual, usual / 8),
        unit=escape(f"{units.sign} per {units.singular}-day".strip()),
        help=escape(
            f"What each {units.singular} costs for each day that it arrives after the promised "
            "day. The paper calls it s."
        ),
    )
    level, z = _percentage(settings.z), round(float(settings.z), 2)
    _labelled(
        "Service level",
        "and safety factor z",
        "The chance that a DC does not run out while it waits for an order. Each sets the other: "
        "z is the safety stock, in standard deviations of demand over the lead time.",
    )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.select_slider(
            "Service level",
            sorted({*map(float, SERVICE_LEVELS), level}),
            level,
            format_func=lambda percentage: f"{percentage:g}%",
            label_visibility="collapsed",
            **bind("service_level", level, _set_service_level),
        )
        st.number_input(
            f"{PARAMETERS['z'].label}, typed",
            0.0,
            value=z,
            step=0.01,
            format="%g",
            label_visibility="collapsed",
            width=62,
            **bind("z", z, lambda new: change(z=round(new, 10))),
        )


def capacity() -> None:
    _slider(
        "capacity_scale",
        session.scenario().capacity_scale,
        (0.5, 2.0, 0.05),
        unit=_AS_GIVEN,
        help="Multiplies the capacity of every level, at the same fixed cost.",
    )


def demand_and_costs() -> None:
    scenario = session.scenario()
    for name, explanation in _SCALES.items():
        value = getattr(scenario, name)
        _slider(name, value, (0.25, 2.5, 0.05), unit=_AS_GIVEN, help=explanation)
    _slider(
        "promised_days_shift",
        scenario.promised_days_shift,
        (-3.0, 3.0, 0.25),
        unit="days later",
        help="Moves every customer's promise. Below zero promises sooner.",
    )


def _slider(
    name: str, value: float, span: tuple[float, float, float], *, unit: str, help: str
) -> None:
    """A slider over the usual span (from, to, step), and beside it a box that takes any value."""
    if not offered(name):
        return
    label, value, (low, high, step) = PARAMETERS[name].label, float(value), map(float, span)

    def apply(new: float) -> None:
        change(**{name: float(f"{new:.10g}")})  # without the noise that adding steps leaves

    shared: dict[str, Any] = {
        "value": value,
        "step": step,
        "format": "%g",
        "label_visibility": "collapsed",
    }
    _labelled(label, unit, help)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.slider(label, min(low, value), max(high, value), **shared, **bind(name, value, apply))
        st.number_input(
            f"{label}, typed",
            None if low < 0 else 0.0,
            width=62,
            **shared,
            **bind(f"{name}-typed", value, apply),
        )


def offered(name: str) -> bool:
    """A control with nothing to act on is left out, unless it holds a change to take back."""
    return has_effect(name, session.applied()) or name in session.scenario().to_dict()


def _labelled(label: str, unit: str, help: str) -> None:
    with st.container(key=f"label-{label}"):
        st.markdown(f"{label} :gray[{unit}]", help=help)


def _percentage(z: float) -> float:
    return min(round(100 * service_level_of(z), 2), 99.99)


def _set_service_level(percentage: float) -> None:
    given = session.instance().settings.z
    change(z=given if percentage == _percentage(given) else z_of(percentage / 100))
