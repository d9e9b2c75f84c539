"""The view of the stock simulation."""

from typing import Any

import streamlit as st

from locinv.analysis.stress import Simulation, simulate
from locinv.analysis.stress.estimates import Estimate
from locinv.analysis.stress.simulation import stocking_dcs
from locinv.analysis.stress.simulation_findings import simulation_findings
from locinv.charts.formats import Units, percent, signed
from locinv.charts.stress.agreement import agreement_chart
from locinv.charts.stress.stock import stock_chart
from locinv.model import Result
from locinv.report.stress import simulation_setup
from locinv.report.stress_tables import MEASURE_LABELS, estimate_texts, simulation_table
from locinv.ui import layout
from locinv.ui.figures import show
from locinv.ui.stress.pieces import choose_dc, show_findings
from locinv.ui.stress.runs import last_test, options_of, run
from locinv.ui.tables import show_table

_HELP = {
    "service_level": "How often a DC's stock lasts until the supplier's next delivery.",
    "fill_rate": "The share of demand met straight from stock.",
    "average_stock": "On hand, over all DCs.",
    "stock_cost": "Four of the Design page's costs: inbound transport, ordering, cycle stock and "
    "safety stock. The others do not change.",
}


def simulation_view(result: Result) -> None:
    with st.sidebar:
        options = _controls()
    if not stocking_dcs(result):
        layout.empty_state(
            "There is no stock to simulate",
            "No open DC has both demand and a cost of holding or ordering it. Add those costs on "
            "the Data page.",
            page="pages/data.py",
        )
        return
    simulation = run(Simulation, simulate, result, "Simulating", **options)
    if simulation is None:
        return

    units = result.instance.settings.units
    layout.figures([_tile(*measure, units) for measure in simulation.network._asdict().items()])
    show_findings(simulation_findings(simulation))
    _stock_over_time(simulation)
    with layout.card("agreement", "Each DC against the plan"):
        show(agreement_chart(simulation), key="agreement")
    with layout.card("simulated", "The figures for each DC"):
        st.caption(simulation_setup(simulation))
        show_table(simulation_table(simulation), key="simulated", file_name="simulation.csv")


def _controls() -> dict[str, Any]:
    last = last_test(Simulation)
    given = options_of(last) if last else {}
    _start_at("stress-lead-time", round(100 * given.get("lead_time_cv", 0)))
    for name, usual in {"correlation": 0.0, "lumpy": False, "years": 2000, "seed": 0}.items():
        _start_at(f"stress-{name}", given.get(name, usual))
    st.subheader("Add what the model leaves out")
    lead_time_percent = st.slider(
        "Lead times vary by",
        0,
        100,
        step=5,
        format="%d%%",
        help="How far a supplier's delivery is typically early or late, as a share of the lead "
        "time (its standard deviation).",
        key="stress-lead-time",
        persist_state="session",
    )
    correlation = st.slider(
        "Customers peak together",
        0.0,
        1.0,
        step=0.05,
        help="Their correlation. At 0 they are independent, and at 1 they all rise and fall "
        "together.",
        key="stress-correlation",
        persist_state="session",
    )
    lumpy = st.toggle(
        "Lumpy demand",
        help="Demand comes as separate sales, some of them large, in place of a steady flow. Over "
        "a year it is as large and as variable as before.",
        key="stress-lumpy",
        persist_state="session",
    )
    with st.expander("Length and seed"):
        years = st.select_slider(
            "Years to simulate",
            (500, 1000, 2000, 5000, 10_000),
            format_func="{:,}".format,
            help="At each DC. Four times as many years halve the margins.",
            key="stress-years",
            persist_state="session",
        )
        seed = st.number_input(
            "Seed",
            0,
            999_999,
            help="The same seed gives the same figures.",
            key="stress-seed",
            persist_state="session",
        )
    added = {"lead_time_cv": lead_time_percent / 100, "correlation": correlation, "lumpy": lumpy}
    return {**added, "years": years, "seed": seed}


def _start_at(key: str, value: object) -> None:
    """After a restart, the controls show the simulation that was saved."""
    if key not in st.session_state:
        st.session_state[key] = value


def _tile(measure: str, estimate: Estimate, units: Units) -> layout.Figure:
    predicted, simulated, margin = estimate_texts(measure, estimate)
    is_share = measure in ("service_level", "fill_rate")
    if not estimate.differs:
        change, word = "In line", "with"
    elif is_share:
        change, word = f"{signed(estimate.difference * 100, '{:.2f}'.format)} pts", "vs"
    elif estimate.predicted:
        change, word = signed(estimate.difference / estimate.predicted, percent), "vs"
    else:
        change, word = "Differs", "from"
    good = not estimate.differs or (estimate.difference > 0) == is_share
    label, prefix = MEASURE_LABELS[measure], units.prefix * (measure == "stock_cost")
    if measure == "average_stock":
        label = units.in_units(label)
    meaning = f"{_HELP[measure]} Its margin of error is ± {prefix}{margin}."
    note = f"{word} {prefix}{predicted} planned"
    return layout.Figure(label, prefix + simulated, change, good, note, meaning)


def _stock_over_time(simulation: Simulation) -> None:
    with layout.card("stock"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.html('<h2 class="li-title">Stock over time</h2>')
            busiest_first = sorted(simulation.dcs, key=lambda dc: -simulation.dcs[dc].demand)
            dc = choose_dc("DC to show", busiest_first, key="stress-stock-dc")
        show(stock_chart(simulation, dc), key="stock")
