"""Today's network beside the design."""

from functools import lru_cache

import streamlit as st

from locinv.analysis.comparison import difference
from locinv.analysis.narrative import network_sentence
from locinv.analysis.today import todays_design
from locinv.charts.assignment import assignment_map
from locinv.charts.formats import amount, percent
from locinv.model import InputError, Instance, Pricing, Result, price
from locinv.report.tables import dc_table
from locinv.ui import layout
from locinv.ui.design.headline import saving
from locinv.ui.figures import show_when_changed
from locinv.ui.tables import show_table
from locinv.ui.text import escape


@lru_cache(maxsize=8)
def priced_today(instance: Instance) -> Pricing | None:
    """None where there is nothing to compare with; `todays_network` says why."""
    try:
        design = todays_design(instance)
    except InputError:
        return None
    today = None if design is None else price(instance, design)
    unpriced = today is not None and any(fault.kind == "lane" for fault in today.violations)
    return None if unpriced else today


def todays_network(instance: Instance, result: Result | None) -> None:
    network = todays_design(instance)
    if network is None:
        st.caption(
            "Add a `current_dc` column to the customers on the Data page, and today's network is "
            "priced here, with what the design would save."
        )
        return
    today = price(instance, network)
    if missing := [fault.message for fault in today.violations if fault.kind == "lane"]:
        st.warning(f"**Today's network cannot be priced.**\n{layout.bullets(missing[:10])}")
        return
    overloads = [fault.message for fault in today.violations if fault.kind == "capacity"]
    row = [
        layout.Figure("Today's yearly cost", amount(today.total_cost), note="under this scenario"),
        layout.Figure(
            "DCs in use", amount(len(network.levels)), note=f"{len(overloads)} overloaded"
        ),
        layout.Figure("On time today", percent(today.on_time_share), note="of demand"),
    ]
    if result is None or result.design is None or result.pricing is None:
        layout.figures(row)
    else:
        layout.figures([*row, saving(result.pricing, today)])
        change = difference(network, result.design, instance)
        st.markdown(f"**The design, against today:** {escape(network_sentence(change))}")
    if overloads:
        st.warning(
            "**Overloaded, even at the largest level.** The overload itself is not charged for.\n"
            + layout.bullets(overloads),
            icon=":material/warning:",
        )
    with layout.card("today"):
        show_when_changed(
            lambda: assignment_map(instance, today, height=420), instance, key="today"
        )
    st.caption("Each of today's DCs is priced at the level that is cheapest for its load.")
    show_table(dc_table(instance, today), key="today-dcs", file_name="dcs-today.csv")
