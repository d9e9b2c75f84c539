"""Simulated against predicted, for each DC and measure."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.stress import Simulation
from locinv.analysis.stress.estimates import Estimate
from locinv.charts.colours import dc_colours
from locinv.charts.formats import amount, percent
from locinv.charts.stress.panels import MOST_ROWS, panels
from locinv.charts.theme import GRID, INK, MUTED, PAPER, plain

_SHARE = {"tickformat": ".4~%", "nticks": 5, "tickangle": 0, "zeroline": False}
_CHANGE = {"tickformat": ".3~%", "nticks": 5, "tickangle": 0, "zeroline": False}
_AXES = {
    "<b>Service level</b>": _SHARE,
    "<b>Fill rate</b>": _SHARE,
    "<b>Average stock</b>, vs plan": _CHANGE,
    "<b>Inbound and stock cost</b>, vs plan": _CHANGE,
}


def agreement_chart(simulation: Simulation) -> go.Figure:
    """A dot with its 95% interval for the simulation and a tick for the model, busiest DC first."""
    names = sorted(simulation.dcs, key=lambda dc: -simulation.dcs[dc].demand)[:MOST_ROWS]
    colours = dc_colours(simulation.result.instance, simulation.result.pricing)
    chart = panels(names, _AXES)
    measures = zip(*(simulation.dcs[dc].measures for dc in names), strict=True)
    for n, estimates in enumerate(measures):
        for trace in _marks(names, estimates, [colours[dc] for dc in names], is_share=n < 2):
            chart.add_trace(trace.update(xaxis=f"x{n + 1}", showlegend=False))
    key = {"x": [None], "y": [None], "mode": "markers"}
    chart.add_scatter(**key, name="Simulated, with its margin of error", marker={"color": MUTED})
    chart.add_scatter(**key, name="Planned", marker=_tick())
    legend = {"y": 0, "yref": "container", "itemclick": False, "itemdoubleclick": False}
    return chart.update_layout(showlegend=True, legend=legend, height=chart.layout.height + 20)


def _marks(
    names: Sequence[str], estimates: Sequence[Estimate], colours: Sequence[str], is_share: bool
) -> Iterator[go.Scatter]:
    predicted, simulated, margin = np.array(estimates).T
    if not is_share:
        plan = np.where(predicted > 0, predicted, np.nan)
        predicted, simulated, margin = plan * 0, simulated / plan - 1, margin / plan
    form: Callable[[float], str] = (lambda share: percent(share, 2)) if is_share else amount
    rows = np.arange(len(names))
    yield go.Scatter(
        x=np.column_stack([predicted, simulated, np.full(len(rows), np.nan)]).ravel(),
        y=rows.repeat(3),
        mode="lines",
        line={"color": GRID, "width": 5},
        hoverinfo="skip",
    )
    yield go.Scatter(x=predicted, y=rows, mode="markers", marker=_tick(), hoverinfo="skip")
    yield go.Scatter(
        x=simulated,
        y=rows,
        name="Simulated",
        mode="markers",
        marker={"color": colours, "size": 10, "line": {"color": PAPER, "width": 1}},
        error_x={"array": margin, "color": MUTED, "thickness": 1.5, "width": 3},
        hovertext=[
            f"<b>{plain(name)}</b><br>Simulated {form(estimate.simulated)} ± "
            f"{form(estimate.margin)}<br>Planned {form(estimate.predicted)}"
            for name, estimate in zip(names, estimates, strict=True)
        ],
        hoverinfo="text",
    )


def _tick() -> dict[str, object]:
    return {"symbol": "line-ns", "size": 13, "line": {"color": INK, "width": 2}}
