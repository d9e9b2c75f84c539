"""How much demand is delivered within so many days, or so far."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.targets import Coverage, Measure
from locinv.charts.formats import amount
from locinv.charts.theme import ACCENT, BAD, MUTED, PAPER, figure, plain
from locinv.model import Instance
from locinv.model.targets import share_in_words

MOST_STEPS = 400
_LINES = (
    {"color": ACCENT, "width": 2.5},
    {"color": MUTED, "width": 1.5, "dash": "dot"},
    {"color": "#e69f00", "width": 1.5, "dash": "dash"},
)


def coverage_chart(
    instance: Instance, curves: Mapping[str, Coverage], measure: Measure
) -> go.Figure:
    """A line for each of up to three named designs, the first in front, and the targets."""
    units = instance.settings.units
    scale, unit = (1.0, "days") if measure == "days" else (units.km_per_length, units.length)
    targets = [
        (limit / scale, target)
        for target in instance.constraints.service_targets
        if (limit := getattr(target, f"within_{measure}")) is not None
    ]
    ends = [*(curve.limit[-1] / scale for curve in curves.values()), *(x for x, _ in targets)]
    end = 1.04 * max(ends)
    lines = [
        _steps(name, curve._replace(limit=curve.limit / scale), end, unit, line)
        for (name, curve), line in zip(curves.items(), _LINES, strict=False)
    ]
    marks = go.Scatter(
        x=[x for x, _ in targets],
        y=[target.share for _, target in targets],
        name="Target",
        mode="markers+text",
        text=["Target"] * len(targets),
        textposition="bottom left",
        showlegend=False,
        marker={
            "symbol": "diamond",
            "size": 11,
            "color": BAD,
            "line": {"color": PAPER, "width": 1},
        },
        hovertext=[f"Target: {target.in_words(units)}" for _, target in targets],
        hoverinfo="text",
        cliponaxis=False,
    )
    title = "Days in transit" if measure == "days" else f"Distance by road ({unit})"
    return figure(
        *lines,
        *([marks] if targets else []),
        height=280,
        xaxis={"title": title, "range": [0, end], "fixedrange": True},
        yaxis={
            "title": "Demand within",
            "tickformat": ".0%",
            "range": [0, 1.03],
            "fixedrange": True,
        },
    )


def _steps(
    name: str, curve: Coverage, end: float, unit: str, line: Mapping[str, object]
) -> go.Scatter:
    shown = np.unique(np.linspace(0, len(curve.limit) - 1, MOST_STEPS).round().astype(np.int64))
    limit, share = curve.limit[shown].tolist(), curve.share[shown].tolist()
    texts = [
        f"{plain(name)}: {share_in_words(y)} within {amount(x)} {unit}"
        for x, y in zip(limit, share, strict=True)
    ]
    return go.Scatter(
        x=[0, *limit, end],
        y=[0, *share, 1],
        name=plain(name),
        mode="lines",
        line={**line, "shape": "hv"},
        hovertext=["", *texts, ""],
        hoverinfo="text",
        zorder=int(line is _LINES[0]) - 1,
    )
