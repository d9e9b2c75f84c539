"""Stock by product."""

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.product_stock import ProductStock
from locinv.charts.axes import rows_of
from locinv.charts.colours import COST_COLOURS, COST_LABELS
from locinv.charts.formats import Units
from locinv.charts.theme import figure, plain

MOST_PRODUCTS_SHOWN = 12


def stock_chart(stock: ProductStock, units: Units) -> go.Figure:
    """The products with most stock, added up over the DCs."""
    held = {
        kind: np.nan_to_num(getattr(stock, kind), posinf=0.0).sum(axis=0)
        for kind in ("safety_stock", "cycle_stock")
    }
    shown = np.argsort(-np.sum([*held.values()], axis=0), kind="stable")[:MOST_PRODUCTS_SHOWN]
    names = [stock.products[p] for p in shown]
    bars = [
        go.Bar(
            x=values[shown],
            y=np.arange(len(shown)),
            orientation="h",
            name=COST_LABELS[kind],
            marker={"color": COST_COLOURS[kind], "line": {"width": 0}},
            hovertext=[
                f"<b>{plain(name)}</b><br>{COST_LABELS[kind]}: {units.quantity(value)}"
                for name, value in zip(names, values[shown], strict=True)
            ],
            hoverinfo="text",
        )
        for kind, values in held.items()
    ]
    title = units.in_units("Average stock")
    if len(shown) < len(stock.products):
        title += f" of the {len(shown)} largest of {len(stock.products):,} products"
    return figure(
        *bars,
        height=110 + 27 * len(shown),
        barmode="stack",
        bargap=0.32,
        xaxis={"title": title, "fixedrange": True},
        yaxis=rows_of(names),
    )
