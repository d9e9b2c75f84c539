"""The tabs under the map. Only the open one is worked out."""

import streamlit as st

from locinv.charts.costs import cost_by_dc
from locinv.model import Instance, Pricing
from locinv.report.tables import customer_table, dc_table, to_read
from locinv.ui import layout, session
from locinv.ui.design.levels import level_editor
from locinv.ui.design.overview import progress_chart
from locinv.ui.design.today import todays_network
from locinv.ui.figures import show
from locinv.ui.library import saved_scenarios
from locinv.ui.tables import show_table

_TABS = (
    "DCs",
    "Customers",
    "Cost by DC",
    "Today's network",
    "Capacity levels",
    "Saved scenarios",
    "Solver progress",
)


def details() -> None:
    instance, result = session.applied(), session.result()
    pricing = None if result is None else result.pricing
    dcs, customers, costs, today, levels, saved, progress = st.tabs(
        _TABS, key="details", on_change="rerun"
    )
    for view, draw in ((dcs, _dcs), (customers, _customers), (costs, _costs)):
        if view.open:
            with view:
                if pricing is not None:
                    draw(instance, pricing)
                elif session.tab().solving:
                    st.container(height=400, border=False).caption(
                        "This follows when the solve ends."
                    )
                else:
                    st.caption("There is no design for this scenario.")
    if today.open:
        with today:
            todays_network(instance, result)
    if levels.open:
        with levels:
            level_editor()
    if saved.open:
        with saved:
            saved_scenarios()
    if progress.open:
        with progress:
            if result is None:
                st.caption("This follows when the solve ends.")
            else:
                progress_chart(result, "progress")


def _dcs(instance: Instance, pricing: Pricing) -> None:
    table = to_read(dc_table(instance, pricing), instance)
    show_table(table, key="dcs", file_name="dcs.csv")


def _customers(instance: Instance, pricing: Pricing) -> None:
    table = to_read(customer_table(instance, pricing), instance)
    show_table(table, key="customers", file_name="customers.csv")


def _costs(instance: Instance, pricing: Pricing) -> None:
    with layout.card("by-dc"):
        show(cost_by_dc(instance, pricing), key="by-dc")
