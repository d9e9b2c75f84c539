"""The panels for one customer and for several: change their demand, or give them to a DC."""

from functools import partial
from html import escape as html

import numpy as np
import streamlit as st

from locinv.analysis.comparison import Case
from locinv.analysis.editing import with_demand_scale, with_pins
from locinv.analysis.moves import next_best
from locinv.analysis.names import shortened
from locinv.analysis.selection import Area, Customer, on_same_spot, spot_at
from locinv.charts.formats import amount, percent, signed
from locinv.model import Pricing
from locinv.model.new_sites import why_no_new_sites
from locinv.model.wording import counted, listed
from locinv.ui import session
from locinv.ui.clickable import clickable
from locinv.ui.controls import bind
from locinv.ui.design.panels import link, link_to, panel_title
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape

MOST_PRICED_WHILE_SOLVING = 1000  # customers; the moves are priced anew at each refresh


def customer_panel(tab: TabState, name: str, case: Case | None) -> None:
    instance, k = tab.applied, tab.applied.customers.row[name]
    units, pricing = instance.settings.units, case.pricing if case else None
    panel_title(tab, "customer", name)
    facts = f"{units.quantity(instance.customers.demand[k])} a year"
    if pricing is not None:
        served = pricing.customers
        late = f", {served.days_late[k]:.1f} late" if served.days_late[k] else ""
        facts += (
            f" from {shortened(instance.dcs.ids[served.dc[k]])}, in {served.transit_days[k]:.1f} "
            f"days{late}. Cost to serve: {units.money(served.cost_to_serve[k])} a year."
        )
    st.caption(escape(facts))
    if case and not (tab.solving and len(instance.customers) > MOST_PRICED_WHILE_SOLVING):
        _moves(tab, name, case)
    _controls(tab, Area((name,)), pricing)
    site = on_same_spot(instance, Customer(name))
    link_to(tab, site)
    if site is None and instance.customers.location is not None and not why_no_new_sites(instance):
        spot = spot_at(instance, instance.customers.location[k], name)
        link(tab, "Add a site here", spot, "add_location_alt")


def area_panel(tab: TabState, area: Area, pricing: Pricing | None) -> None:
    instance, count = tab.applied, counted(len(area.customers), "customer")
    units, demand = instance.settings.units, instance.customers.demand
    rows = np.array([instance.customers.row[name] for name in area.customers])
    panel_title(tab, count if area.group else "", area.group or count)
    share = percent(demand[rows].sum() / (demand.sum() or 1.0))
    facts = f"{units.quantity(demand[rows].sum())} a year, {share} of all demand."
    if pricing is not None:
        served = pricing.customers
        load = np.bincount(served.dc[rows], demand[rows] + 1e-9)
        dcs = [shortened(instance.dcs.ids[j]) for j in np.argsort(-load)[: np.count_nonzero(load)]]
        cost = units.money(served.cost_to_serve[rows].sum())
        facts += f" Served from {listed(dcs)}, for {cost} a year."
    st.caption(escape(facts))
    _controls(tab, area, pricing)
    largest = [instance.customers.ids[k] for k in rows[np.argsort(-demand[rows], kind="stable")]]
    st.caption(escape(f"Largest first: {listed([*map(shortened, largest)])}."))


def _moves(tab: TabState, name: str, case: Case) -> None:
    if not (moves := next_best(case, name)):
        return
    money = case.instance.settings.units.short_money
    rows = "".join(
        f'<tr data-value="{html(move.dc)}" title="Move it to {html(move.dc)}">'
        f"<td><button>{html(shortened(move.dc))}</button></td>"
        f"<td>{amount(round(move.transit_days, 1))}</td>"
        f"<td>{html(signed(move.extra_cost, money))}{'' if move.fits else ' <i>full</i>'}</td></tr>"
        for move in moves
    )
    meaning = "The change in the yearly cost if this customer alone moves"
    head = f'<tr><th>Move it to</th><th>Days</th><th title="{meaning}">Cost</th></tr>'
    clickable(
        f'<table class="li-list">{head}{rows}</table>',
        key="moves",
        on_click=partial(_assign, tab, Area((name,))),
    )


def _controls(tab: TabState, area: Area, pricing: Pricing | None) -> None:
    scenario, dcs = tab.scenario, tab.applied.dcs
    key = hash(area)  # another area gets controls of its own, even if they show the same
    if area.group is not None:
        factors = {scenario.group_demand_scales.get(area.group, 1.0)}
    else:
        factors = {scenario.customer_demand_scales.get(name, 1.0) for name in area.customers}
    growth = round(100.0 * (factors.pop() - 1), 6) if len(factors) == 1 else None
    one = len(area.customers) == 1
    left, right = st.columns([2, 3], gap="xsmall") if one else (st.container(), st.container())
    left.number_input(
        "Demand, ±%" if one else "Change in demand, %",
        -100.0,
        value=growth,
        step=5.0,
        format="%g",
        placeholder="It varies",
        **bind(f"growth-{key}", growth, partial(_grow, tab, area)),
    )

    pinned = {scenario.pins.get(name) for name in area.customers}
    dc = next(iter(pinned)) if len(pinned) == 1 else None
    in_use = [] if pricing is None else [dcs.ids[j] for j in pricing.dcs.open]
    data = tab.instance.dcs
    closed = {
        name for name, status in zip(data.ids, data.status, strict=True) if status == "closed"
    }
    usable = [name for name in dcs.ids if name not in closed | set(scenario.force_closed)]
    offered = [*dict.fromkeys([*in_use, *usable, *filter(None, [dc])])]
    free = "Solver picks" if scenario.may_change != "nothing" else "As it is"
    right.selectbox(
        "Serve from",
        offered,
        None if dc is None else offered.index(dc),
        placeholder=free if len(pinned) == 1 else "It varies",
        **bind(f"serve-{key}", dc, partial(_assign, tab, area)),
    )


def _assign(tab: TabState, area: Area, dc: str | None) -> None:
    session.revise(with_pins(tab.scenario, area.customers, dc))


def _grow(tab: TabState, area: Area, percentage: float | None) -> None:
    if percentage is not None:
        factor = round(1 + percentage / 100, 10)
        session.revise(with_demand_scale(tab.scenario, area, factor))
