"""The view of losing each DC in turn."""

import streamlit as st

from locinv.analysis.names import shortened
from locinv.analysis.service import has_promises
from locinv.analysis.stress import DcLoss, DcLosses, lose_each_dc
from locinv.analysis.stress.findings import loss_findings
from locinv.charts.formats import amount, percent, signed
from locinv.charts.stress.loss_map import loss_map
from locinv.charts.stress.loss_ranking import loss_ranking
from locinv.model import Instance, Result
from locinv.model.wording import counted
from locinv.report.stress import LOSS_RULES
from locinv.report.stress_tables import loss_table
from locinv.ui import layout
from locinv.ui.figures import show
from locinv.ui.stress.pieces import choose_dc, show_findings
from locinv.ui.stress.runs import run
from locinv.ui.tables import show_table

_CHOICE, _CLICK = "stress-lost-dc", "stress-lost-dc-clicked"


def dc_loss_view(result: Result) -> None:
    st.sidebar.subheader("How it works")
    st.sidebar.caption(LOSS_RULES)
    losses = run(DcLosses, lose_each_dc, result, "Taking each DC away in turn")
    if losses is None or not losses.ranked:
        return

    if _CLICK in st.session_state:  # a widget's value can be set only before it is drawn
        st.session_state[_CHOICE] = st.session_state.pop(_CLICK)
    tiles = st.container()
    left, right = st.columns([1, 1.35])
    with right, layout.card("loss-map"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.html('<h2 class="li-title">The network without</h2>', width="content")
            dc = choose_dc("DC to lose", [loss.dc for loss in losses.ranked], key=_CHOICE)
        on_map = show(loss_map(result, losses[dc], height=370), key="loss-map", clickable=True)
    with left, layout.card("loss-ranking", "Worst loss first"):
        on_bar = show(
            loss_ranking(losses, dc, least_height=357), key="loss-ranking", clickable=True
        )
        st.caption("All figures are for a year. Click a bar to see that loss on the map.")
    with tiles:
        layout.figures(_tiles(losses[dc], result.instance))
    show_findings(loss_findings(losses))
    with layout.card("losses", "The figures for each DC"):
        show_table(loss_table(losses), key="losses", file_name="dc-losses.csv")
    if clicked := on_map or on_bar:
        st.session_state[_CLICK] = clicked
        st.rerun()


def _tiles(loss: DcLoss, instance: Instance) -> list[layout.Figure]:
    units = instance.settings.units
    customers = counted(len(loss.moved) + len(loss.unserved), "customer")
    unserved = percent(loss.unserved_demand / loss.demand if loss.demand else 0, 0)
    tiles = [
        layout.Figure(
            f"Demand at {shortened(loss.dc)}",
            amount(loss.demand),
            note=f"{units.plural} a year, {customers}",
        ),
        layout.Figure(
            "Unserved demand",
            amount(loss.unserved_demand),
            change=unserved if loss.unserved else "",
            good=False,
            note="of its demand" if loss.unserved else "everyone is served",
        ),
        layout.Figure(
            "Extra cost",
            signed(round(loss.extra_cost), units.money),
            note=f"a year, to move {counted(len(loss.moved), 'customer')}",
        ),
        layout.Figure(
            "Late demand",
            amount(loss.late_demand),
            change=signed(loss.extra_late_demand) if loss.extra_late_demand else "",
            good=loss.extra_late_demand < 0,
            note="on the same customers" if loss.extra_late_demand else "no change",
        ),
    ]
    return tiles if has_promises(instance) else tiles[:-1]
