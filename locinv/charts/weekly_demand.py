"""All demand in an order history, week by week."""

from typing import Literal

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from locinv.charts.colours import translucent
from locinv.charts.formats import amount
from locinv.charts.theme import ACCENT, INK, figure, plain
from locinv.model.arrays import Floats

_MOST_BARS = 260  # more would be thinner than a pixel or two, so they become one filled line
_DAY = 86_400_000  # milliseconds, in which Plotly measures a date axis


def weekly_demand(
    starts: NDArray[np.datetime64],
    totals: Floats,
    *,
    period: Literal["week", "month"] = "week",
    unit: str = "units",
    height: int = 260,
) -> go.Figure:
    """A bar for each week or month, from its first day to its last, and a line at their mean."""
    starts = starts.astype("datetime64[D]")
    ends = starts + 7
    if period == "month":
        ends = (starts.astype("datetime64[M]") + 1).astype("datetime64[D]")
    unit = plain(unit)
    named = "Week from {0.day} {0:%b %Y}" if period == "week" else "{0:%B %Y}"
    series = {
        "x": starts.astype(str).tolist(),
        "y": totals.tolist(),
        "name": f"{unit[:1].upper()}{unit[1:]} a {period}",
        "hovertext": [
            f"{named.format(start)}: {amount(total)} {unit}"
            for start, total in zip(starts.tolist(), totals, strict=True)
        ],
        "hoverinfo": "text",
    }
    fill = translucent(ACCENT, 0.75)
    if len(starts) <= _MOST_BARS:
        lengths = (ends - starts).astype(np.int64) * _DAY
        traces = [go.Bar(series, offset=0.08 * lengths, width=0.84 * lengths, marker_color=fill)]
        traces[0].marker.line.width = 0
    else:
        line = {"shape": "hv", "width": 1, "color": ACCENT}
        traces = [go.Scatter(series, mode="lines", line=line, fill="tozeroy", fillcolor=fill)]
    span = [str(starts[0]), str(ends[-1])] if len(starts) else None
    if span:
        mean = float(totals.mean())
        traces.append(
            go.Scatter(
                x=span,
                y=[mean, mean],
                name=f"Mean: {amount(mean)}",
                mode="lines",
                line={"color": INK, "width": 1.5, "dash": "5px,3px"},
                hoverinfo="skip",
            )
        )
    return figure(
        *traces,
        height=height,
        showlegend=True,
        legend={"itemclick": False, "itemdoubleclick": False},
        margin={"l": 0, "r": 8, "t": 0, "b": 0},
        xaxis={"type": "date", "range": span, "showgrid": False, "showline": True},
        yaxis={"rangemode": "tozero", "nticks": 5, "zeroline": False, "fixedrange": True},
    )
