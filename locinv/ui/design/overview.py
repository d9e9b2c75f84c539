"""What stands beside the map while nothing is picked: the open DCs, and their costs."""

from functools import partial
from html import escape as html

import numpy as np
import streamlit as st

from locinv.analysis.names import shortened
from locinv.analysis.selection import Dc
from locinv.charts.colours import dc_colours
from locinv.charts.convergence import convergence
from locinv.charts.costs import categories_shown, cost_by_category
from locinv.charts.formats import compact, percent
from locinv.model import Instance, Pricing, Result
from locinv.ui import layout
from locinv.ui.clickable import clickable
from locinv.ui.figures import show_when_changed
from locinv.ui.tab_state import TabState


def dc_list(tab: TabState, instance: Instance, pricing: Pricing) -> None:
    """The busiest first. A click on a row picks the DC."""
    dcs, colours, units = pricing.dcs, dc_colours(instance, pricing), instance.settings.units
    limited = bool(np.isfinite(dcs.capacity[dcs.open]).any())
    rows = []
    for j in dcs.open[np.argsort(-dcs.demand[dcs.open], kind="stable")]:
        dc, level = instance.dcs.ids[j], instance.levels.name[dcs.level[j]]
        use = percent(dcs.utilisation[j], 0) if np.isfinite(dcs.capacity[j]) else "–"
        rows.append(
            f'<tr data-value="{html(dc)}" title="{html(dc)}, at level {html(level)}">'
            f'<td><button><span class="li-swatch" style="background: {colours[dc]}"></span>'
            f"{html(shortened(dc))}</button></td><td>{compact(dcs.demand[j])}</td>"
            + f'<td class="{"" if dcs.policy.fits[j] else "li-bad"}">{use}</td>' * limited
            + "</tr>"
        )
    titles = "Open DC", f"{units.plural.capitalize()} a year", *["Full"] * limited
    head = f"<tr>{''.join(f'<th>{title}</th>' for title in titles)}</tr>"
    with layout.card("open-dcs"):
        clickable(
            f'<table class="li-list">{head}{"".join(rows)}</table>',
            key="open-dcs",
            on_click=lambda dc: tab.select_or_drop(Dc(dc)),
        )


def cost_chart(instance: Instance, pricing: Pricing) -> None:
    with layout.card("categories", "Where the money goes"):
        units, height = instance.settings.units, 12 + 20 * len(categories_shown([pricing.costs]))
        chart = partial(cost_by_category, pricing, height, units=units)
        show_when_changed(chart, pricing.costs, key="categories")


def progress_chart(result: Result, key: str) -> None:
    with layout.card(key, "Cost and lower bound"):
        if history := result.history:
            runs, units = {result.method: history}, result.instance.settings.units
            show_when_changed(lambda: convergence(runs, units=units), history, key=key)
        else:
            st.caption("This run has reported no progress.")
