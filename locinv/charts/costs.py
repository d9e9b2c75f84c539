"""Where a design's yearly cost goes."""

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.names import shortened
from locinv.charts.colours import COST_COLOURS, COST_LABELS
from locinv.charts.formats import amount, compact, percent
from locinv.charts.theme import MUTED, figure, plain
from locinv.model import Costs, Instance, Pricing

MOST_DCS_SHOWN = 25


def cost_by_category(pricing: Pricing, height: int = 280) -> go.Figure:
    """A bar for each category, with its amount and share."""
    costs, total = pricing.costs, pricing.total_cost or 1.0
    bars = go.Bar(
        x=list(costs),
        y=[COST_LABELS[category] for category in Costs._fields],
        orientation="h",
        marker={"color": [COST_COLOURS[name] for name in Costs._fields], "cornerradius": 3},
        text=[
            f"{compact(cost)} <span style='color:{MUTED}'>{percent(cost / total, 0)}</span>"
            if cost
            else f"<span style='color:{MUTED}'>none</span>"
            for cost in costs
        ],
        textposition="outside",
        textfont={"size": 12},
        cliponaxis=False,
        hovertext=[f"{amount(cost)} a year" for cost in costs],
        hoverinfo="y+text",
    )
    return figure(
        bars,
        height=height,
        bargap=0.36,
        margin={"l": 0, "r": 68, "t": 0, "b": 0},
        xaxis={"visible": False, "fixedrange": True, "range": [0, max(costs) or 1]},
        yaxis={"autorange": "reversed", "fixedrange": True},
    )


def cost_by_dc(instance: Instance, pricing: Pricing) -> go.Figure:
    """The dearest DCs' costs, stacked by category."""
    costs, opened = pricing.dcs.costs, pricing.dcs.open
    rows = opened[np.argsort(-costs[opened].sum(axis=1))][:MOST_DCS_SHOWN]
    names = [instance.dcs.ids[j] for j in rows]
    bars = [
        go.Bar(
            x=costs[rows, column],
            y=np.arange(len(rows)),
            orientation="h",
            name=COST_LABELS[category],
            marker={"color": COST_COLOURS[category], "line": {"width": 0}},
            hovertext=[
                f"<b>{plain(name)}</b><br>{COST_LABELS[category]}: {amount(cost)} a year"
                for name, cost in zip(names, costs[rows, column], strict=True)
            ],
            hoverinfo="text",
        )
        for column, category in enumerate(Costs._fields)
    ]
    left_out = len(opened) > len(rows)
    title = f"Yearly cost of the {len(rows)} dearest of {len(opened)} DCs" if left_out else None
    return figure(
        *bars,
        height=110 + 27 * len(rows),
        barmode="stack",
        bargap=0.32,
        xaxis={"title": title or "Yearly cost", "fixedrange": True},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": [plain(shortened(name)) for name in names],
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
