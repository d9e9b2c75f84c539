"""The view of plain facility location beside the joint model."""

import streamlit as st

from locinv.analysis.stress import JointValue, value_of_joint_model
from locinv.analysis.stress.findings import joint_findings
from locinv.charts.formats import percent
from locinv.charts.stress.joint import cost_of_ignoring, design_maps
from locinv.model import Pricing, Result
from locinv.model.wording import counted
from locinv.report.measures import delivery
from locinv.report.stress import PLAIN_RULES
from locinv.report.stress_tables import joint_table
from locinv.ui import layout
from locinv.ui.figures import show
from locinv.ui.stress.pieces import show_findings
from locinv.ui.stress.runs import run
from locinv.ui.tables import show_table

_TITLES = ("Plain facility location", "Joint model")


def joint_value_view(result: Result) -> None:
    st.sidebar.subheader("How it works")
    st.sidebar.caption(PLAIN_RULES)
    value = run(JointValue, value_of_joint_model, result, "Solving without stock and delay")
    if value is None:
        return

    layout.figures(_tiles(value))
    show_findings(joint_findings(value))
    for n, (column, chart) in enumerate(zip(st.columns(2), design_maps(value), strict=True)):
        with column, layout.card(f"joint-map-{n}", _TITLES[n]):
            show(chart, key=f"joint-map-{n}")
    left, right = st.columns(2)
    with left, layout.card("joint-extra", "What the plain design pays more, a year"):
        show(cost_of_ignoring(value, height=342), key="joint-extra")
    with right, layout.card("joint-costs", "Both, priced in full"):
        show_table(joint_table(value), key="joint-costs", file_name="joint-model.csv")


def _tiles(value: JointValue) -> list[layout.Figure]:
    plain, joint = value.pricings
    money = value.result.instance.settings.units.money
    note = "of the plain design's cost" if value.clear else "not a proven saving"
    tiles = [
        layout.Figure(_TITLES[0], money(plain.total_cost), note=_network(plain)),
        layout.Figure(_TITLES[1], money(joint.total_cost), note=_network(joint)),
        layout.Figure(
            "The joint model saves",
            money(round(value.saving)),
            change="" if value.same_design else percent(value.share_saved, 2),
            good=value.clear or None,
            note="the designs are the same" if value.same_design else note,
        ),
    ]
    theirs, ours = (delivery(value.result.instance, pricing) for pricing in (plain, joint))
    if theirs is None or ours is None:
        return tiles
    note = f"vs the plain design's {theirs.text}"
    return [*tiles, layout.Figure(ours.label, ours.text, *ours.change_from(theirs), note)]


def _network(pricing: Pricing) -> str:
    return f"a year, with {counted(len(pricing.dcs.open), 'DC')}"
