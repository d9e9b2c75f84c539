"""Where a design's yearly cost goes."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.names import shortened
from locinv.charts.colours import COST_COLOURS, COST_LABELS
from locinv.charts.formats import Units, percent
from locinv.charts.theme import MUTED, figure, plain
from locinv.model import Costs, Instance, Pricing
from locinv.model.costs import CATEGORIES

MOST_DCS_SHOWN = 25


def categories_shown(costs: Iterable[Costs]) -> list[str]:
    """Those that are not zero throughout. The others stay out of charts."""
    used = {name for each in costs for name, cost in each._asdict().items() if cost}
    return [name for name in CATEGORIES if name in used]


def cost_by_category(pricing: Pricing, height: int = 280, units: Units | None = None) -> go.Figure:
    """A bar for each category, with its amount and share."""
    units, total, names = units or Units(), pricing.total_cost, categories_shown([pricing.costs])
    costs = [getattr(pricing.costs, name) for name in names]
    bars = go.Bar(
        x=costs,
        y=[COST_LABELS[category] for category in names],
        orientation="h",
        marker={"color": [COST_COLOURS[name] for name in names], "cornerradius": 3},
        text=[
            f"{units.short_money(cost)} "
            f"<span style='color:{MUTED}'>{percent(cost / total, 0)}</span>"
            for cost in costs
        ],
        textposition="outside",
        textfont={"size": 12},
        constraintext="none",  # or ten thin bars would shrink their labels past reading
        cliponaxis=False,
        hovertext=[f"{units.money(cost)} a year" for cost in costs],
        hoverinfo="y+text",
    )
    return figure(
        bars,
        height=height,
        bargap=0.36,
        margin={"l": 0, "r": 68 + 7 * len(units.prefix), "t": 0, "b": 0},
        xaxis={"visible": False, "fixedrange": True, "range": [0, max(costs, default=1)]},
        yaxis={"autorange": "reversed", "fixedrange": True},
    )


def cost_by_dc(instance: Instance, pricing: Pricing) -> go.Figure:
    """The dearest DCs' costs, stacked by category."""
    costs, opened = pricing.dcs.costs, pricing.dcs.open
    rows = opened[np.argsort(-costs[opened].sum(axis=1))][:MOST_DCS_SHOWN]
    names = [instance.dcs.ids[j] for j in rows]
    units = instance.settings.units
    bars = [
        go.Bar(
            x=costs[rows, column],
            y=np.arange(len(rows)),
            orientation="h",
            name=COST_LABELS[category],
            marker={"color": COST_COLOURS[category], "line": {"width": 0}},
            hovertext=[
                f"<b>{plain(name)}</b><br>{COST_LABELS[category]}: {units.money(cost)} a year"
                for name, cost in zip(names, costs[rows, column], strict=True)
            ],
            hoverinfo="text",
        )
        for column, category in enumerate(pricing.costs._fields)
        if costs[rows, column].any()
    ]
    left_out = len(opened) > len(rows)
    title = f"Yearly cost of the {len(rows)} dearest of {len(opened)} DCs" if left_out else None
    return figure(
        *bars,
        height=110 + 27 * len(rows),
        barmode="stack",
        bargap=0.32,
        xaxis={"title": units.in_money(title or "Yearly cost"), "fixedrange": True},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": [plain(shortened(name)) for name in names],
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
