"""The panel for a DC: open or close it, set its level, and change its rent or capacity."""

import math

import numpy as np
import streamlit as st

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.editing import with_held_level, with_level_figure, with_status
from locinv.analysis.names import shortened
from locinv.analysis.selection import Area, Dc, on_same_spot
from locinv.charts.map_texts import load_text
from locinv.model import Instance, Pricing
from locinv.model.tables import Status
from locinv.model.wording import counted
from locinv.ui import session
from locinv.ui.controls import bind
from locinv.ui.design.panels import link, link_to, panel_title
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape

_CHOICES: dict[Status, str] = {"open": "Open", "closed": "Closed", "candidate": "Solver picks"}


def site_panel(tab: TabState, dc: str, pricing: Pricing | None) -> None:
    """`pricing` is of the present scenario's design, if it has one."""
    instance, j = tab.applied, tab.applied.dcs.row[dc]
    level = -1 if pricing is None else int(pricing.dcs.level[j])
    panel_title(tab, "DC", dc)
    st.caption(escape(_facts(instance, pricing, j)))
    _status(tab, dc, j)
    own = np.flatnonzero(instance.levels.dc == j).tolist()
    if len(own) > 1:
        _level(tab, dc, j, [instance.levels.name[row] for row in own])
    if own:
        held = instance.levels.row.get((j, instance.constraints.held_levels.get(dc, "")))
        _figures(tab, dc, level if level >= 0 else own[0] if held is None else held, len(own) > 1)
    if pricing is not None and len(served := np.flatnonzero(pricing.customers.dc == j)):
        area = Area(tuple(instance.customers.ids[k] for k in served))
        link(tab, f"Its {counted(len(served), 'customer')}", area, "lasso_select")
    link_to(tab, on_same_spot(instance, Dc(dc)))


def _facts(instance: Instance, pricing: Pricing | None, j: int) -> str:
    if pricing is None:
        return "There is no design for this scenario yet."
    if pricing.dcs.level[j] < 0:
        return "This design does not use the site."
    level = shortened(instance.levels.name[pricing.dcs.level[j]])
    cost = instance.settings.units.money(pricing.dcs.costs[j].sum())
    return f"Open at level “{level}”, for {cost} a year in all. {load_text(pricing, j)}."


def _status(tab: TabState, dc: str, j: int) -> None:
    scenario, data = tab.scenario, tab.instance.dcs
    given: Status = data.status[j] if j < len(data) else "candidate"
    opened = dc in scenario.force_open or dc in scenario.held_levels
    status: Status = "closed" if dc in scenario.force_closed else "open" if opened else given
    labels = _CHOICES | ({} if scenario.may_change == "everything" else {"candidate": "As it is"})

    def choose(new: Status) -> None:
        session.revise(with_status(tab.scenario, dc, "candidate" if new == given else new))

    st.segmented_control(
        "Whether this site is open",
        [choice for choice in _CHOICES if choice != "candidate" or given == "candidate"],
        default=status,
        required=True,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        width="stretch",
        **bind(f"site-{j}-{labels['candidate'][0]}", status, choose),
    )


def _level(tab: TabState, dc: str, j: int, names: list[str]) -> None:
    held = tab.scenario.held_levels.get(dc)
    held = held if held in names else None
    st.selectbox(
        "Level",
        names,
        None if held is None else names.index(held),
        placeholder="Solver picks" if tab.scenario.may_change == "everything" else "As it is",
        **bind(f"level-{j}", held, lambda n: session.revise(with_held_level(tab.scenario, dc, n))),
    )


def _figures(tab: TabState, dc: str, row: int, has_others: bool) -> None:
    """The rent and capacity of one row of the applied levels."""
    levels, units = tab.applied.levels, tab.applied.settings.units
    level = levels.name[row]
    others = " The DC's other levels change in proportion." * has_others
    boxes = (
        ("fixed_cost", units.in_money("Rent"), "The yearly fixed cost"),
        ("capacity", "Capacity", f"The capacity, in {units.plural},"),
    )
    for column, (figure, label, meaning) in zip(st.columns(2, gap="xsmall"), boxes, strict=True):
        now = float(getattr(levels, figure)[row])
        shown = None if math.isinf(now) else round(now, 2)

        def change(new: float | None, figure: str = figure) -> None:
            if new is not None:
                session.revise(
                    with_level_figure(tab.scenario, tab.instance, dc, level, figure, new)
                )

        column.number_input(
            escape(label),
            0.0,
            value=shown,
            step=1.0,
            format="%.0f" if now >= 100 else "%g",
            placeholder=NO_LIMIT,
            help=escape(f"{meaning} at level “{shortened(level)}”.{others}"),
            **bind(f"{figure}-{levels.dc[row]}", shown, change),
        )
