"""The panel for a supplier: whom it supplies, and a switch to do without it."""

import streamlit as st

from locinv.analysis.names import shortened
from locinv.model import Pricing
from locinv.model.wording import listed
from locinv.ui.controls import bind
from locinv.ui.design.panels import panel_title
from locinv.ui.design.sliders import change
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape


def supplier_panel(tab: TabState, name: str, pricing: Pricing | None) -> None:
    instance = tab.applied
    assert instance.suppliers is not None
    row = instance.suppliers.row[name]
    panel_title(tab, "supplier", name)
    if pricing is not None:
        dcs = pricing.dcs.open[pricing.dcs.option.supplier[pricing.dcs.open] == row]
        quantity = instance.settings.units.quantity(pricing.dcs.demand[dcs].sum())
        names = listed([shortened(instance.dcs.ids[j]) for j in dcs])
        st.caption(escape(f"It sends {quantity} a year to {names}." if names else "No DC uses it."))

    def switch(on: bool) -> None:
        others = set(tab.scenario.suppliers_off) - {name}
        change(suppliers_off=others if on else others | {name})

    on = name not in tab.scenario.suppliers_off
    st.toggle("DCs may use it", on, **bind(f"supplier-{row}", on, switch))
