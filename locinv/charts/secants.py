"""A square root and the secants that stand in for it, round by round."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from locinv.charts.colours import translucent
from locinv.charts.theme import ACCENT, BAD, INK, MUTED, PAPER, figure
from locinv.model.arrays import Floats

_POINTS_A_SEGMENT = 24
_EARLIER_ROUNDS = 5  # more would hide the latest


def secants(
    rounds: Mapping[int, Sequence[float]],
    *,
    symbol: str,
    title: str,
    load: float | None = None,
    height: int = 380,
) -> go.Figure:
    """Above, the root and the last round's secants. Below, how far under the root they lie.

    Args:
        rounds: Breakpoints by the round's number. Earlier ones are drawn faintly.
        symbol: What is under the root, and `title` its name on the axis.
        load: Its value in the best design.
    """
    *earlier, (number, points) = rounds.items()
    at, x = np.array(points), _between(points)
    is_new = ~np.isin(at, earlier[-1][1]) if earlier else np.zeros(len(at), dtype=bool)
    quiet = {"mode": "lines", "hoverinfo": "skip"}
    traces = [
        go.Scatter(
            x=x, y=np.sqrt(x), name=f"√{symbol}", line={"color": INK, "width": 1.2}, **quiet
        ),
        go.Scatter(
            x=at,
            y=np.sqrt(at),
            name=f"Secants, round {number}",
            line={"color": ACCENT, "width": 2},
            **quiet,
        ),
        _markers(at[~is_new], "Breakpoints", symbol, color=ACCENT, size=8),
        _markers(at[is_new], "New breakpoints", symbol, color=BAD, size=11, symbol="diamond"),
    ]
    for n, (_, before) in enumerate(earlier[-_EARLIER_ROUNDS:]):
        line = {"color": translucent(MUTED, 0.7), "width": 1, "dash": "3px,3px"}
        traces.append(_error(before).update(name="Earlier rounds", line=line, showlegend=n == 0))
    fill = {"fill": "tozeroy", "fillcolor": translucent(ACCENT, 0.18), "showlegend": False}
    traces.append(_error(points).update(fill, name="Error", line={"color": ACCENT, "width": 1.5}))

    chart = figure(
        *traces,
        height=height,
        showlegend=True,
        xaxis={
            "title": title,
            "anchor": "y2",
            "showgrid": False,
            "range": at[-1] * np.array([-0.02, 1.02]),
        },
        yaxis={"title": f"√{symbol}", "domain": [0.36, 1], "rangemode": "tozero"},
        yaxis2={"title": "Root − secant", "domain": [0, 0.29], "rangemode": "tozero", "nticks": 4},
    )
    if load is not None:
        line = {"color": MUTED, "width": 1, "dash": "dot"}
        chart.add_shape(type="line", x0=load, x1=load, y0=0, y1=1, yref="paper", line=line)
        side = "right" if load > at[-1] / 2 else "left"
        where = {"x": load, "y": 0.37, "yref": "paper", "xanchor": side, "yanchor": "bottom"}
        chart.add_annotation(text=" Best design ", showarrow=False, font={"color": MUTED}, **where)
    return chart


def _markers(at: Floats, name: str, under_root: str, /, **marker: object) -> go.Scatter:
    return go.Scatter(
        x=at,
        y=np.sqrt(at),
        name=name,
        mode="markers",
        marker={**marker, "line": {"color": PAPER, "width": 1}},
        hovertemplate=f"{under_root} = %{{x:,.6~r}}<extra></extra>",
    )


def _error(points: Sequence[float]) -> go.Scatter:
    x = _between(points)
    error = np.sqrt(x) - np.interp(x, points, np.sqrt(points))
    return go.Scatter(x=x, y=error, yaxis="y2", mode="lines", hoverinfo="skip")


def _between(points: Sequence[float]) -> Floats:
    """Evenly spaced in the root, so that the curve is smooth where it is steep."""
    ends = pairwise(np.sqrt(points))
    return np.concatenate([np.linspace(low, high, _POINTS_A_SEGMENT) ** 2 for low, high in ends])
