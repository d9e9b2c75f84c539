"""The Design page's map, the tools above it, and what a click or a lasso picks."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from locinv.analysis.selection import (
    Area,
    Customer,
    Dc,
    Spot,
    Supplier,
    found,
    groups_of,
    on_same_spot,
    spot_at,
)
from locinv.charts.assignment import assignment_map
from locinv.charts.map_marks import chosen_customers, planned_site
from locinv.charts.places import Places, places_of
from locinv.model import Instance, Pricing
from locinv.ui import session
from locinv.ui.controls import action
from locinv.ui.figures import show_map
from locinv.ui.tab_state import TabState

_FIND = "Find or add a place"


def tools(tab: TabState) -> None:
    """A box to type a place in, which lists the data's groups, and the lasso."""
    key, groups = f"find-{tab.searches}", groups_of(tab.instance)  # a new key empties the box
    geographic = tab.instance.coordinates == "geographic"
    kinds = ["Town"] * geographic + ["DC", "customer"] + ["group"] * bool(groups)
    shared: dict[str, Any] = {
        "key": key,
        "placeholder": f"{', '.join(kinds[:-1])} or {kinds[-1]}",
        "label_visibility": "collapsed",
        "width": 232,
        "on_change": action(_find, tab, key),
    }
    if groups:
        st.selectbox(_FIND, groups, None, accept_new_options=True, filter_mode="prefix", **shared)
    else:
        st.text_input(_FIND, icon=":material/search:", **shared)
    st.button(
        "Area",
        key="lasso",
        type="primary" if tab.lassoing else "secondary",
        icon=":material/lasso_select:",
        on_click=setattr,
        args=(tab, "lassoing", not tab.lassoing),
    )


def network_map(
    tab: TabState, instance: Instance, pricing: Pricing | None, version: object
) -> None:
    """It is drawn anew when the instance, the selection or the design's `version` changes."""
    show_map(
        lambda: _figure(tab, instance, pricing),
        (instance, version, tab.selected),
        key="map",
        lasso=tab.lassoing,
        on_pick=lambda event: _pick(tab, instance, places_of(instance, pricing), event),
    )


def _figure(tab: TabState, instance: Instance, pricing: Pricing | None) -> go.Figure:
    places, picked, row = places_of(instance, pricing), tab.selected, instance.customers.row
    dc = picked.name if isinstance(picked, Dc) else None
    chart = assignment_map(instance, pricing, places=places, selected=dc)
    if isinstance(picked, Customer | Area):
        names = (picked.name,) if isinstance(picked, Customer) else picked.customers
        chart.add_trace(chosen_customers(places.customers[[row[k] for k in names if k in row]]))
    elif isinstance(picked, Spot) and picked.places:
        place = picked.places[0]
        chart.add_trace(planned_site(places.points(np.array([[place.lon, place.lat]]))))
    return chart


def _find(tab: TabState, key: str) -> None:
    if text := (st.session_state.get(key) or "").strip():
        tab.selected = found(tab.applied, text)
        tab.searches += 1


def _pick(tab: TabState, instance: Instance, places: Places, event: dict[str, Any]) -> None:
    if "outline" in event:
        tab.lassoing = False
        rows = np.flatnonzero(places.within(np.array(event["outline"], dtype=float)))
        tab.selected = Area(tuple(instance.customers.ids[k] for k in rows)) if len(rows) else None
        if tab.selected is None:
            session.notify("There is no customer in that area.")
    elif "point" in event:
        location = places.locations(np.array([event["point"]], dtype=float))[0]
        tab.selected = None if places.kind == "schematic" else spot_at(instance, location)
    elif event["layer"] == "Customers":
        customer = Customer(event["name"])
        tab.select_or_drop(on_same_spot(instance, customer) or customer)
    elif event["layer"] == "Supplier":
        tab.select_or_drop(Supplier(event["name"]))
    else:
        tab.select_or_drop(Dc(event["name"]))
