"""A DC's stock over time."""

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.stress import Simulation
from locinv.charts.colours import dc_colours, translucent
from locinv.charts.formats import amount
from locinv.charts.theme import BAD, INK, MUTED, PAPER, figure


def stock_chart(simulation: Simulation, dc: str, height: int = 290) -> go.Figure:
    """One simulated stretch, with the reorder point, the safety stock and each stock-out."""
    instance, site = simulation.result.instance, simulation.dcs[dc]
    colour, units = dc_colours(instance, simulation.result.pricing)[dc], instance.settings.units
    days, stock, position, stock_out_days, stock_out_depths = site.history
    hover = "%{y:,.0f}"
    chart = figure(
        go.Scatter(
            x=days,
            y=stock,
            name="In stock",
            mode="lines",
            line={"color": colour, "width": 1.5},
            fill="tozeroy",
            fillcolor=translucent(colour, 0.16),
            hovertemplate=hover,
        ),
        go.Scatter(
            x=days,
            y=position,
            name="In stock and on order",
            mode="lines",
            line={"color": translucent(MUTED, 0.75), "width": 1},
            hovertemplate=hover,
        ),
        go.Scatter(
            x=days,
            y=np.minimum(stock, 0),
            mode="none",
            fill="tozeroy",
            fillcolor=translucent(BAD, 0.55),
            hoverinfo="skip",
            showlegend=False,
        ),
        go.Scatter(
            x=stock_out_days,
            y=stock_out_depths,
            name="Stock-out",
            mode="markers",
            marker={"symbol": "x", "size": 9, "color": BAD, "line": {"color": PAPER, "width": 1}},
            hovertemplate=hover,
        ),
        height=height,
        hovermode="x unified",
        margin={"l": 0, "r": 92, "t": 8, "b": 0},
        xaxis={"title": "Day", "showgrid": False, "range": [0, days[-1]], "hoverformat": ",.0f"},
        yaxis={"title": units.in_units("Stock"), "zerolinecolor": MUTED, "fixedrange": True},
    )
    span = max(float(position.max() - min(stock.min(), 0)), 1e-9)
    crowded = site.reorder_point - site.safety_stock < 0.16 * span
    for name, level, dash, side in (
        ("Reorder point", site.reorder_point, "6px,4px", "bottom"),
        ("Safety stock", site.safety_stock, "2px,3px", "top"),
    ):
        chart.add_hline(level, line={"color": INK, "width": 1, "dash": dash}, opacity=0.6)
        chart.add_annotation(
            text=f"{name}<br><b>{amount(level)}</b>",
            x=1,
            xref="paper",
            xanchor="left",
            xshift=4,
            y=level,
            yanchor=side if crowded else "middle",
            align="left",
            showarrow=False,
            font={"size": 12},
        )
    return chart
