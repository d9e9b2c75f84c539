"""Today's network beside the design."""

import streamlit as st

from locinv.analysis.comparison import Case, difference, split
from locinv.analysis.narrative import cost_sentence, network_sentence, split_sentence
from locinv.charts.assignment import assignment_map
from locinv.charts.formats import amount
from locinv.model import Instance, Result, price
from locinv.model.today import todays_design
from locinv.report.measures import delivery
from locinv.report.tables import dc_table, to_read
from locinv.ui import layout, reference, session
from locinv.ui.design.headline import saving
from locinv.ui.design.payback import payback_panel
from locinv.ui.figures import show_when_changed
from locinv.ui.tables import show_table
from locinv.ui.text import escape


def todays_network(instance: Instance, result: Result | None) -> None:
    network, pricing = todays_design(instance), result.pricing if result else None
    if network is None:
        if pricing is not None:
            payback_panel(instance, pricing, None)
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
        layout.Figure(
            "Today's yearly cost",
            instance.settings.units.money(today.total_cost),
            note="under this scenario",
        ),
        layout.Figure(
            "DCs in use", amount(len(network.levels)), note=f"{len(overloads)} overloaded"
        ),
    ]
    if service := delivery(instance, today):
        row.append(layout.Figure(f"{service.label} today", service.text, note=service.note))
    if result is None or result.design is None:
        layout.figures(row)
    else:
        case = Case.solved(session.scenario(), result)
        layout.figures([*row, saving(case, Case(case.scenario, instance, network))])
        payback_panel(instance, case.pricing, today)
        change = difference(network, result.design, instance)
        st.markdown(f"**The design, against today:** {escape(network_sentence(change))}")
        unchanged = reference.today()
        if unchanged and split(unchanged, case):
            sentences = cost_sentence(unchanged, case), split_sentence(unchanged, case)
            st.markdown(f"**Against today, on the unchanged data:** {escape(' '.join(sentences))}")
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
    table = to_read(dc_table(instance, today), instance)
    show_table(table, key="today-dcs", file_name="dcs-today.csv")
