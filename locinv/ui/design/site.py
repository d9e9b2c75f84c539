"""The panel for the DC that was clicked on the map."""

import streamlit as st

from locinv.analysis.editing import with_status
from locinv.analysis.names import NAME_LENGTH, shortened
from locinv.charts.formats import amount
from locinv.charts.map_texts import load_text
from locinv.model import Instance, Pricing, Result
from locinv.model.tables import Status
from locinv.model.wording import counted
from locinv.report.tables import customer_table, to_read
from locinv.ui import layout, session
from locinv.ui.controls import bind
from locinv.ui.tab_state import TabState
from locinv.ui.tables import show_table
from locinv.ui.text import escape

_CHOICES: dict[Status, str] = {"candidate": "Free", "open": "Force open", "closed": "Force closed"}


def site_panel(tab: TabState, dc: str, result: Result | None) -> None:
    row = tab.instance.dcs.row[dc]
    with layout.card("site"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{escape(shortened(dc, NAME_LENGTH))}**", width="stretch")
            st.button(
                "Back",
                "deselect",
                on_click=_deselect,
                args=(tab,),
                type="tertiary",
                icon=":material/arrow_back:",
            )
        _status_choice(tab, dc, row)
        if result is None or result.pricing is None:
            return
        if result.pricing.dcs.level[row] < 0:
            st.caption("This design does not use the site. Force it open to see what that costs.")
        else:
            _customers(result.instance, result.pricing, dc, row)


def _status_choice(tab: TabState, dc: str, row: int) -> None:
    status, given = tab.applied.dcs.status[row], tab.instance.dcs.status[row]

    def choose(new: Status) -> None:
        session.revise(with_status(tab.scenario, dc, "candidate" if new == given else new))

    st.segmented_control(
        "What the solver may do with this site",
        [choice for choice in _CHOICES if choice != "candidate" or given == "candidate"],
        default=status,
        required=True,
        format_func=_CHOICES.__getitem__,
        label_visibility="collapsed",
        width="stretch",
        **bind(f"site-{row}", status, choose),
    )


def _customers(instance: Instance, pricing: Pricing, dc: str, row: int) -> None:
    dcs, customers = pricing.dcs, customer_table(instance, pricing)
    own = customers[customers["dc"] == dc].sort_values("demand", ascending=False)
    level = shortened(instance.levels.name[dcs.level[row]])
    st.caption(
        f"Open at level “{escape(level)}”. {load_text(pricing, row)}. It serves "
        f"{counted(len(own), 'customer')} for {amount(dcs.costs[row].sum())} a year."
    )
    table = to_read(own[["customer", "demand", "days_late"]], instance)
    show_table(table, key="site-customers", most_rows=9, name_length=20)


def _deselect(tab: TabState) -> None:
    tab.selected = None
