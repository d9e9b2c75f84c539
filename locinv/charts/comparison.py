"""Scenarios' costs and sites, side by side."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.comparison import Case, always_open, site_choices
from locinv.analysis.names import shortened
from locinv.charts.axes import columns_of, rows_of
from locinv.charts.colours import COST_COLOURS, COST_LABELS, colours_alike, translucent
from locinv.charts.costs import categories_shown
from locinv.charts.formats import Units, signed
from locinv.charts.map_texts import about_open_dc
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import ACCENT, MUTED, figure, plain
from locinv.model import Pricing

LARGEST_MARKER = 18  # pixels across


def stacked_costs(
    pricings: Sequence[tuple[str, Pricing]], height: int | None = None, units: Units | None = None
) -> go.Figure:
    """A bar of yearly cost by category for each named design."""
    names, units = [name for name, _ in pricings], units or Units()
    categories = categories_shown(pricing.costs for _, pricing in pricings)
    costs = np.array([[getattr(each.costs, name) for name in categories] for _, each in pricings])
    totals = costs.sum(axis=1)
    bars = [
        go.Bar(
            x=column,
            orientation="h",
            name=COST_LABELS[category],
            marker={"color": COST_COLOURS[category], "line": {"width": 0}},
            hovertext=[f"{COST_LABELS[category]}: {units.money(cost)} a year" for cost in column],
            hoverinfo="text",
        )
        for category, column in zip(categories, costs.T, strict=True)
    ]
    return figure(
        *bars,
        _labels(totals.tolist(), [units.money(total) for total in totals]),
        height=height or 100 + 42 * len(names),
        barmode="stack",
        bargap=0.4,
        margin={"r": 76 + 7 * len(units.prefix)},
        xaxis={
            "title": units.in_money("Yearly cost"),
            "range": [0, 1.01 * totals.max()],
            "fixedrange": True,
        },
        yaxis=rows_of(names),
    )


def waterfall(reference: Case, other: Case, height: int = 330) -> go.Figure:
    """From the reference's cost to the other's, one category at a time."""
    before, after, units = (
        reference.pricing.costs,
        other.pricing.costs,
        other.instance.settings.units,
    )
    categories, title = categories_shown([before, after]), units.in_money("Yearly cost")
    steps = [getattr(after, name) - getattr(before, name) for name in categories]
    reached = list(accumulate(steps, initial=reference.cost))
    span = max(reached) - min(reached) or 0.01 * reference.cost or 1.0
    left = max(min(reached) - 0.35 * span, 0.0)
    bases = [left, *reached[:-1], left]
    lengths = [reference.cost - left, *steps, other.cost - left]
    totals = [f"<b>{units.money(case.cost)}</b>" for case in (reference, other)]
    texts = [totals[0], *(signed(round(step), units.short_money) for step in steps), totals[1]]
    colours = [COST_COLOURS[category] for category in categories]
    grey = translucent(MUTED, 0.4)
    bars = go.Bar(
        x=lengths,
        base=bases,
        orientation="h",
        marker={"color": [grey, *colours, grey], "line": {"width": 0}},
        hovertext=[totals[0], *(signed(step, units.money) for step in steps), totals[1]],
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
        margin={"r": 76 + 7 * len(units.prefix)},
        xaxis={
            "title": f"{title}. The axis does not start at zero." if left else title,
            "range": [left, max(reached) + 0.02 * span],
            "nticks": 5,
            "fixedrange": True,
        },
        yaxis=rows_of([reference.name, *(COST_LABELS[name] for name in categories), other.name]),
    )


def site_grid(cases: Sequence[Case]) -> go.Figure:
    """A mark, sized as on the map, where a scenario opens a DC. A band holds those always open."""
    choices, always = site_choices([case.design for case in cases]), always_open(cases)
    choices = choices.loc[[*always, *choices.index.drop(always)]]
    colours = colours_alike([(case.instance, case.pricing) for case in cases])
    sites, scale = choices.index.tolist(), dc_scale([case.pricing for case in cases])
    rows, columns = np.nonzero(choices.notna().to_numpy())
    dcs = [sites[row] for row in rows]
    # Each scenario may add sites of its own, so each has its own rows of DCs.
    cells = [
        (cases[n], cases[n].instance.dcs.row[dc])
        for n, dc in zip(columns.tolist(), dcs, strict=True)
    ]
    shares = np.array([scale.shares(case.pricing)[j] for case, j in cells])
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
        hovertext=[about_open_dc(case.instance, case.pricing, j) for case, j in cells],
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
