"""The sidebar's controls for how promptly a design must deliver."""

import math
from dataclasses import replace

import streamlit as st

from locinv.analysis.service import has_promises
from locinv.model import ServiceTarget
from locinv.ui import session
from locinv.ui.controls import action, bind
from locinv.ui.design.sliders import change


def delivery_targets() -> None:
    _new_target()
    _transit_limit()


def _new_target() -> None:
    instance = session.instance()
    length = instance.settings.units.length
    kinds = ["days", *[length] * instance.has_distances, *["on time"] * has_promises(instance)]
    st.number_input("Share of demand :gray[%]", 0.0, 100.0, 95.0, 1.0, "%g", key="target-share")
    kind = st.segmented_control(
        "Delivered within", kinds, default="days", required=True, width="stretch", key="target-kind"
    )
    if kind != "on time":
        usual, step = (2.0, 0.5) if kind == "days" else (300.0, 50.0)
        st.number_input(
            f"Limit :gray[{kind}]", 0.0, None, usual, step, "%g", key=f"target-limit-{kind}"
        )
    st.button("Add this target", icon=":material/add:", width="stretch", on_click=action(_add))


def _add() -> None:
    state, units = st.session_state, session.instance().settings.units
    share, kind = round(state["target-share"] / 100, 10), state["target-kind"]
    limit = state.get(f"target-limit-{kind}", 0.0)
    if kind == "on time":
        target = ServiceTarget(share)
    elif kind == "days":
        target = ServiceTarget(share, within_days=limit)
    else:
        target = ServiceTarget(share, within_km=limit * units.km_per_length)
    given = session.scenario().service_targets
    others = [other for other in given if replace(other, share=share) != target]
    change(service_targets=[*others, target])


def _transit_limit() -> None:
    days = session.scenario().max_transit_days
    st.toggle(
        "Limit every transit time",
        days is not None,
        help="Lanes that take longer cannot be used, whatever the penalty.",
        **bind("transit_limited", days is not None, _limit_transit),
    )
    if days is not None:
        st.number_input(
            "Longest transit :gray[days]",
            0.0,
            value=float(days),
            step=0.25,
            **bind("max_transit_days", days, lambda new: change(max_transit_days=new)),
        )


def _limit_transit(limited: bool) -> None:
    """Start from a limit that the last design meets."""
    tab = session.tab()
    pricing = next((r.pricing for r in (tab.best, tab.previous) if r and r.pricing), None)
    longest = 7.0 if pricing is None else math.ceil(4 * pricing.customers.transit_days.max()) / 4
    change(max_transit_days=longest if limited else None)
