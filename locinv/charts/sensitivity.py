"""Several parameters at once: a heat map of two, and a tornado of many."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.changes import name_of
from locinv.analysis.comparison import Case
from locinv.analysis.parameters import PARAMETERS
from locinv.analysis.sensitivity import Plan, swings
from locinv.analysis.sweep import Point
from locinv.charts.axes import columns_of, rows_of
from locinv.charts.colours import SERIES, translucent
from locinv.charts.formats import Units, cost_difference, percent
from locinv.charts.sweep_marks import axis_title, clickable, lack
from locinv.charts.theme import ACCENT, MUTED, figure, plain
from locinv.model.wording import counted


def heat_map(plan: Plan, points: Sequence[Point], reference: Case | None = None) -> go.Figure:
    """Yearly cost, with the plan's first parameter running up and its second across."""
    (up, across), units = plan.axes, plan.instance.settings.units
    costs = np.full((len(plan.axes[up]), len(plan.axes[across])), np.nan)
    costs.flat[: len(points)] = [p.pricing.total_cost if p.pricing else np.nan for p in points]
    cells = go.Heatmap(
        z=costs,
        colorscale=[translucent(ACCENT, 0.06), translucent(ACCENT, 0.65)],
        colorbar={
            "title": {"text": units.in_money("Yearly cost"), "font_size": 12},
            "thickness": 12,
            "outlinewidth": 0,
        },
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    rows, columns = np.divmod(np.arange(len(points)), costs.shape[1])
    labels = go.Scatter(
        x=columns,
        y=rows,
        mode="markers+text",
        marker={"symbol": "square", "size": 20, "opacity": 0},  # something to hover over and click
        text=[_cell(point, units) for point in points],
        **clickable(points, range(len(points)), reference, units),
    )
    xaxis, yaxis = (
        {**columns_of([*map(PARAMETERS[n].text, plan.axes[n])]), "title": axis_title(n, plan)}
        for n in (across, up)
    )
    height = 70 + 64 * len(costs)
    layout = {"xaxis": xaxis, "yaxis": yaxis, "showlegend": False, "hoverdistance": 100}
    return figure(cells, labels, height=height, **layout)


def tornado(plan: Plan, points: Sequence[Point], reference: Case | None = None) -> go.Figure:
    """The change in the scenario's cost as each input alone falls and rises.

    A change that is too close to call is drawn pale.
    """
    found, units = swings(points), plan.instance.settings.units
    base = points[0].pricing.total_cost if points[0].pricing else 0.0
    floor = points[0].lower_bound or 0.0
    ends = [(swing.low, swing.high) for swing in found]
    changes = np.reshape(
        [[end.pricing.total_cost - base if end.pricing else 0.0 for end in pair] for pair in ends],
        (-1, 2),
    )
    traces = []
    for side, way in enumerate(("lower", "higher")):
        own, change = [pair[side] for pair in ends], changes[:, side]
        proven = [point.change_from(base, floor) for point in own]
        opacity = [1.0 if change and change.real else 0.35 for change in proven]
        # The two labels of a row point away from each other, even if both bars are empty.
        on_left = (changes[:, 0] <= changes[:, 1]) ^ bool(side)
        bars = go.Bar(
            x=change,
            orientation="h",
            name=f"Input {percent(plan.swing, 0)} {way}",
            marker={"color": SERIES[side], "opacity": opacity, "line": {"width": 0}},
            **clickable(points, [points.index(point) for point in own], reference, units),
        )
        labels = go.Scatter(
            x=np.where(on_left, np.minimum(change, 0), np.maximum(change, 0)),
            mode="text",
            text=[f"&nbsp;{_change(point, base, floor, units)}&nbsp;" for point in own],
            textposition=["middle left" if left else "middle right" for left in on_left],
            textfont={"size": 12},
            showlegend=False,
            hoverinfo="skip",
        )
        traces += [bars, labels]
    reach = 1.55 * np.abs(changes).max(initial=0) or 1.0
    origin = f"“{plain(name_of(plan.scenario))}”, which costs {units.short_money(base)}"
    return figure(
        *traces,
        height=90 + 42 * len(found),
        barmode="overlay",
        bargap=0.35,
        xaxis={
            "title": f"Change in yearly cost from {origin}" if base else "Yearly cost",
            "range": [-reach, reach],
            "zerolinecolor": MUTED,
        },
        yaxis=rows_of([PARAMETERS[swing.parameter].label for swing in found], line_length=30),
    )


def _cell(point: Point, units: Units) -> str:
    if point.pricing is None:
        return lack(point)
    dcs = counted(len(point.pricing.dcs.open), "DC")
    return f"<b>{units.short_money(point.pricing.total_cost)}</b><br>{dcs}"


def _change(point: Point, base: float, floor: float, units: Units) -> str:
    change = point.change_from(base, floor)
    return lack(point) if change is None else cost_difference(change, base, units)[0]
