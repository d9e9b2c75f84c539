"""Small charts side by side that share a row for each DC."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from locinv.analysis.names import shortened
from locinv.charts.theme import figure, plain

MOST_ROWS = 25
_GAP = 0.04  # between panels, as a share of the width


def panels(
    names: Sequence[str], axes: Mapping[str, Mapping[str, Any]], row_height: int = 30
) -> go.Figure:
    """An empty panel for each title in `axes`, with those x-axis properties."""
    width = (1 + _GAP) / len(axes)
    chart = figure(
        height=84 + row_height * len(names),
        margin={"l": 0, "r": 4, "t": 28, "b": 0},
        showlegend=False,
        yaxis={
            "tickvals": list(range(len(names))),
            "ticktext": [plain(shortened(name)) for name in names],
            "range": [len(names) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
    for n, (title, axis) in enumerate(axes.items()):
        domain = [n * width, min((n + 1) * width - _GAP, 1)]
        chart.update_layout({f"xaxis{n + 1}": {"domain": domain, "fixedrange": True, **axis}})
        where = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        chart.add_annotation(text=title, x=domain[0], y=1, showarrow=False, **where)
    return chart
