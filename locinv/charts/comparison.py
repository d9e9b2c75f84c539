"""Scenarios' costs and sites, side by side."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.capacity import capacity_phrase
from locinv.analysis.comparison import Case, always_open, site_choices
from locinv.analysis.names import shortened
from locinv.charts.axes import columns_of, rows_of
from locinv.charts.colours import COST_COLOURS, COST_LABELS, dc_colours, translucent
from locinv.charts.formats import amount, compact, signed
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import ACCENT, MUTED, figure, plain
from locinv.model import Costs, Pricing

LARGEST_MARKER = 18  # pixels across


def stacked_costs(pricings: Sequence[tuple[str, Pricing]], height: int | None = None) -> go.Figure:
    """A bar of yearly cost by category for each named design."""
    names = [name for name, _ in pricings]
    costs = np.array([pricing.costs for _, pricing in pricings])
    totals = costs.sum(axis=1)
    bars = [
        go.Bar(
            x=column,
            orientation="h",
            name=COST_LABELS[category],
            marker={"color": COST_COLOURS[category], "line": {"width": 0}},
            hovertext=[f"{COST_LABELS[category]}: {amount(cost)} a year" for cost in column],
            hoverinfo="text",
        )
        for category, column in zip(Costs._fields, costs.T, strict=True)
    ]
    return figure(
        *bars,
        _labels(totals.tolist(), [amount(total) for total in totals]),
        height=height or 100 + 42 * len(names),
        barmode="stack",
        bargap=0.4,
        margin={"r": 76},
        xaxis={"title": "Yearly cost", "range": [0, 1.01 * totals.max()], "fixedrange": True},
        yaxis=rows_of(names),
    )


def waterfall(reference: Case, other: Case, height: int = 330) -> go.Figure:
    """From the reference's cost to the other's, one category at a time."""
    steps = np.subtract(other.pricing.costs, reference.pricing.costs).tolist()
    reached = list(accumulate(steps, initial=reference.cost))
    span = max(reached) - min(reached) or 0.01 * reference.cost or 1.0
    left = max(min(reached) - 0.35 * span, 0.0)
    bases = [left, *reached[:-1], left]
    lengths = [reference.cost - left, *steps, other.cost - left]
    totals = [f"<b>{amount(case.cost)}</b>" for case in (reference, other)]
    texts = [totals[0], *(signed(round(step), compact) for step in steps), totals[1]]
    colours = [COST_COLOURS[category] for category in Costs._fields]
    grey = translucent(MUTED, 0.4)
    bars = go.Bar(
        x=lengths,
        base=bases,
        orientation="h",
        marker={"color": [grey, *colours, grey], "line": {"width": 0}},
        hovertext=[totals[0], *map(signed, steps), totals[1]],
        hoverinfo="text",
    )
    links = go.Scatter(
        x=[x for cost in reached for x in (cost, cost, None)],
        y=[y for row in range(len(reached)) for y in (row - 0.35, row + 1.35, None)],
        mode="lines",
        line={"color": MUTED, "width": 1},
        hoverinfo="skip",
    )
    ends = [max(base, base + length) for base, length in zip(bases, lengths, strict=True)]
    return figure(
        bars,
        links,
        _labels(ends, texts),
        height=height,
        bargap=0.3,
        showlegend=False,
        margin={"r": 76},
        xaxis={
            "title": "Yearly cost (the axis does not start at zero)" if left else "Yearly cost",
            "range": [left, max(reached) + 0.02 * span],
            "nticks": 5,
            "fixedrange": True,
        },
        yaxis=rows_of([reference.name, *(COST_LABELS[name] for name in Costs._fields), other.name]),
    )


def site_grid(cases: Sequence[Case]) -> go.Figure:
    """A mark, sized as on the map, where a scenario opens a DC. A band holds those always open."""
    choices, always = site_choices([case.design for case in cases]), always_open(cases)
    choices = choices.loc[[*always, *choices.index.drop(always)]]
    colours, sites = dc_colours(cases[0].instance), choices.index.tolist()
    rows, columns = np.nonzero(choices.notna().to_numpy())
    dcs, dc_row = [sites[row] for row in rows], cases[0].instance.dcs.row
    pricings, cells = [case.pricing for case in cases], (columns, [dc_row[dc] for dc in dcs])
    scale = dc_scale(pricings)
    shares = np.array([scale.shares(pricing) for pricing in pricings])[cells]
    capacity = np.array([pricing.dcs.capacity for pricing in pricings])[cells]
    marks = go.Scatter(
        x=columns,
        y=rows,
        mode="markers+text",
        marker={
            "symbol": "square",
            "color": [colours[dc] for dc in dcs],
            "size": np.maximum(LARGEST_MARKER * np.sqrt(shares), 6),
            "opacity": 1,
            "line": {"width": 0},
        },
        text=[plain(level, 80 // len(cases)) for level in choices.to_numpy()[rows, columns]],
        textposition="middle right",
        textfont={"size": 12},
        hovertext=[f"{plain(j)}: {capacity_phrase(b)}" for j, b in zip(dcs, capacity, strict=True)],
        hoverinfo="text",
    )
    names = columns_of([case.name for case in cases], line_length=100 // len(cases))
    grid = figure(
        marks,
        height=56 + 27 * len(sites),
        showlegend=False,
        xaxis={**names, "side": "top", "tickangle": 0},
        yaxis=rows_of([*map(shortened, sites)]),
    )
    if always:
        shade = translucent(ACCENT, 0.1)
        grid.add_hrect(-0.5, len(always) - 0.5, fillcolor=shade, line_width=0, layer="below")
    return grid


def _labels(ends: list[float], texts: list[str]) -> go.Scatter:
    """A figure just past the end of each row's bar."""
    return go.Scatter(
        x=ends,
        y=np.arange(len(ends)),
        mode="text",
        text=[f"&nbsp;{text}" for text in texts],
        textposition="middle right",
        textfont={"size": 12},
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )
