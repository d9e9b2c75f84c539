"""The panel for a spot on the map or a typed town: add a site there."""

from dataclasses import replace

import streamlit as st

from locinv.analysis.editing import with_new_site
from locinv.analysis.names import shortened
from locinv.analysis.selection import Dc, Spot, dcs_by_distance, site_name
from locinv.model import InputError
from locinv.model.new_sites import NewSite, why_no_new_sites
from locinv.places import Place
from locinv.ui import session
from locinv.ui.controls import action, bind
from locinv.ui.design.panels import link_to, panel_title
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape


def spot_panel(tab: TabState, spot: Spot) -> None:
    panel_title(tab, "", "New site" if spot.places else f"“{spot.typed}”")
    if not spot.places:
        towns = "town, " * (tab.instance.coordinates == "geographic")
        nothing = f"No {towns}DC or customer has that name."
        st.caption("Did you mean one of these?" if spot.matches else nothing)
    elif reason := why_no_new_sites(tab.instance):
        st.info(reason, icon=":material/info:")
    else:
        _form(tab, spot)
    for match in spot.matches:
        link_to(tab, match)


def _form(tab: TabState, spot: Spot) -> None:
    place, key = spot.places[0], f"site-{hash(spot.places[0])}"
    if spot.typed:
        _which_town(tab, spot)
    st.text_input("Name", site_name(tab.applied, place), key=f"{key}-name")
    distances, units = dcs_by_distance(tab.instance, place), tab.instance.settings.units
    st.selectbox(
        "With the costs and levels of",
        distances,
        format_func=lambda dc: f"{shortened(dc)} · {units.distance(distances[dc])}",
        key=f"{key}-like",
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Open it", type="primary", on_click=action(_add, tab, place, key, True))
        if tab.scenario.may_change == "everything":
            st.button("Let the solver pick", on_click=action(_add, tab, place, key, False))


def _which_town(tab: TabState, spot: Spot) -> None:
    if len(spot.places) == 1:
        st.caption(escape(spot.places[0].name))
        return

    def choose(place: Place) -> None:
        tab.selected = replace(spot, places=tuple(dict.fromkeys([place, *spot.places])))

    st.selectbox(
        "Town",
        sorted(spot.places, key=lambda place: place != spot.places[0]),
        format_func=lambda place: place.name,
        **bind(f"town-{hash(spot.places)}", spot.places[0], choose),
    )


def _add(tab: TabState, place: Place, key: str, opened: bool) -> None:
    name, like = st.session_state[f"{key}-name"].strip(), st.session_state[f"{key}-like"]
    if not name or name in tab.applied.dcs.row:
        raise InputError("Give the new site a name that no other DC has.")
    if tab.instance.coordinates == "geographic":
        site = NewSite(name, like, lat=place.lat, lon=place.lon)
    else:
        site = NewSite(name, like, x=place.lon, y=place.lat)
    session.revise(with_new_site(tab.scenario, site, opened=opened))
    tab.selected = Dc(name)
