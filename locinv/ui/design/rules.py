"""The sidebar's controls for what a design must obey: sites, pins and limits."""

import math

import streamlit as st

from locinv.ui import session
from locinv.ui.controls import bind
from locinv.ui.design.sliders import change


def sites_and_rules() -> None:
    _forced("force_open", "Force open", "These DCs open, and pay their fixed cost, regardless.")
    _forced("force_closed", "Force closed", "These DCs cannot be used.")
    _held_levels()
    _pins()
    _number_of_dcs()
    _transit_limit()


def _forced(field: str, label: str, help: str) -> None:
    chosen = list(getattr(session.scenario(), field))
    st.multiselect(
        label,
        session.instance().dcs.ids,
        chosen,
        placeholder="No DC",
        help=f"{help} You can also click a DC on the map.",
        select_all=False,
        **bind(field, chosen, lambda dcs: change(**{field: dcs})),
    )


def _held_levels() -> None:
    instance = session.instance()
    held = list(session.scenario().held_levels.items())
    st.multiselect(
        "Hold at a level",
        [(instance.dcs.ids[j], level) for j, level in instance.levels.row],
        held,
        format_func=" · ".join,
        placeholder="No DC",
        help="These DCs open at exactly this capacity level.",
        select_all=False,
        **bind("held_levels", held, lambda pairs: change(held_levels=dict(pairs))),
    )


def _pins() -> None:
    instance, pins = session.instance(), session.scenario().pins
    dc = st.selectbox(
        "Pin customers to",
        instance.dcs.ids,
        instance.dcs.row[next(iter(pins.values()))] if pins else 0,
        key=f"pin-to-{session.study_id()}",
        help="Choose a DC here, then below it the customers that it must serve.",
    )
    own = [customer for customer, to in pins.items() if to == dc]

    def pin(customers: list[str]) -> None:
        others = {k: to for k, to in session.scenario().pins.items() if to != dc}
        change(pins=others | dict.fromkeys(customers, dc))

    st.multiselect(
        "Pinned customers",
        instance.customers.ids,
        own,
        placeholder="No customer",
        label_visibility="collapsed",
        select_all=False,
        **bind(f"pins-{instance.dcs.row[dc]}", own, pin),
    )


def _number_of_dcs() -> None:
    scenario, sites = session.scenario(), len(session.instance().dcs)
    span = scenario.min_dcs, scenario.max_dcs or sites

    def limit(new: tuple[int, int]) -> None:
        change(min_dcs=new[0], max_dcs=None if new[1] == sites else max(new[1], 1))

    st.slider(
        "Number of open DCs",
        0,
        max(sites, *span),
        span,
        help="The least and the greatest number of DCs that may open.",
        **bind("dc_count", span, limit),
    )


def _transit_limit() -> None:
    days = session.scenario().max_transit_days
    st.toggle(
        "Limit transit time",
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
    """Start from a limit that the present design meets."""
    result = session.tab().best
    used = result.pricing.customers if result and result.pricing else session.applied().routes
    longest = math.ceil(4 * used.transit_days.max(initial=0)) / 4
    change(max_transit_days=longest if limited else None)
