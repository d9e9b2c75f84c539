"""The tabs under the map. Only the open one is worked out."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from locinv.charts.costs import cost_by_dc
from locinv.model import Instance, Pricing, Result
from locinv.report.tables import customer_table, dc_table, to_read
from locinv.ui import layout, session
from locinv.ui.design.levels import level_editor
from locinv.ui.design.overview import progress_chart
from locinv.ui.design.products import has_products, products_panel
from locinv.ui.design.service import has_service, service_panel
from locinv.ui.design.today import todays_network
from locinv.ui.figures import show
from locinv.ui.library import saved_scenarios
from locinv.ui.tables import show_table


def details() -> None:
    instance, result = session.applied(), session.result()

    def of_result(draw: Callable[[Result], None]) -> Callable[[], None]:
        return partial(draw, result) if result and result.design else _no_design

    def of_design(draw: Callable[[Instance, Pricing], None]) -> Callable[[], None]:
        return partial(draw, instance, result.pricing) if result and result.pricing else _no_design

    views = {
        "DCs": of_design(_dcs),
        "Customers": of_design(_customers),
        "Cost by DC": of_design(_costs),
        "Service": of_result(service_panel) if has_service(instance) else None,
        "Products": of_design(products_panel) if has_products(instance) else None,
        "Today's network": partial(todays_network, instance, result),
        "Capacity levels": level_editor,
        "Saved scenarios": saved_scenarios,
        "Solver progress": of_result(partial(progress_chart, key="progress")),
    }
    shown = {title: draw for title, draw in views.items() if draw is not None}
    tabs = st.tabs([*shown], key="details", on_change="rerun")
    for tab, draw in zip(tabs, shown.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def _no_design() -> None:
    if session.tab().solving:
        st.container(height=400, border=False).caption("This follows when the solve ends.")
    else:
        st.caption("There is no design for this scenario.")


def _dcs(instance: Instance, pricing: Pricing) -> None:
    table = to_read(dc_table(instance, pricing), instance)
    show_table(table, key="dcs", file_name="dcs.csv")


def _customers(instance: Instance, pricing: Pricing) -> None:
    table = to_read(customer_table(instance, pricing), instance)
    show_table(table, key="customers", file_name="customers.csv")


def _costs(instance: Instance, pricing: Pricing) -> None:
    with layout.card("by-dc"):
        show(cost_by_dc(instance, pricing), key="by-dc")
