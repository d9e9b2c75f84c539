"""The one-off cost of getting to the design, and its payback against today."""

import streamlit as st

from locinv.analysis.payback import free_openings, has_one_off_costs, payback, payback_time
from locinv.model import Instance, Pricing
from locinv.model.wording import amount, counted, listed
from locinv.ui import layout
from locinv.ui.text import escape


def payback_panel(instance: Instance, pricing: Pricing, today: Pricing | None) -> None:
    """It shows nothing unless the data has costs of opening or closing."""
    if not has_one_off_costs(instance):
        return
    found, units = payback(instance, pricing, today), instance.settings.units
    changes = counted(len(found.changes), "site change")
    row = [layout.Figure("One-off cost", units.money(round(found.one_off_cost)), note=changes)]
    if found.yearly_saving is not None:
        label = "Yearly saving before it" if found.yearly_saving >= 0 else "Extra cost a year"
        saving = units.money(round(abs(found.yearly_saving)))
        row.append(layout.Figure(label, saving, note="against today"))
    if found.years is not None and found.one_off_cost:
        time = payback_time(found.years).capitalize()
        row.append(layout.Figure("Payback time", time, note="undiscounted"))
    layout.figures(row)
    if free := free_openings(instance, found):
        st.caption(escape(free))

    if not found.one_off_cost:
        return
    steps = {True: list[str](), False: list[str]()}
    for dc, opens, cost in found.changes:
        steps[opens].append(f"{dc} ({units.short_money(cost)})")
    told = [f"{'Open' if opens else 'Close'} {listed(dcs)}." for opens, dcs in steps.items() if dcs]
    years = instance.settings.payback_years
    spread = f"{amount(years)} year{'s' * (years != 1)}"
    st.caption(escape(f"{' '.join(told)} The yearly cost includes this, spread over {spread}."))
