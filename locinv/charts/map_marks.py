"""Marks that point something out on a map."""

import numpy as np
import plotly.graph_objects as go

from locinv.charts.basemap import xy
from locinv.charts.theme import ACCENT, INK, PAPER
from locinv.model.arrays import Floats

MOST_RINGS = 600


def rings(points: Floats, size: Floats | float, colour: str) -> go.Scatter:
    marker = {"symbol": "circle-open", "size": size, "color": colour, "line": {"width": 2}}
    return _marks(points, marker)


def chosen_customers(points: Floats) -> go.Scatter:
    """A ring round each, or round an even share of very many."""
    points = points[:: 1 + len(points) // MOST_RINGS]
    size = float(np.clip(70 / np.sqrt(len(points) or 1), 5, 22))
    return rings(points, size, INK).update(name="Chosen", marker_line_width=1.3)


def planned_site(point: Floats) -> go.Scatter:
    marker = {"symbol": "cross", "size": 18, "color": ACCENT, "line": {"color": PAPER, "width": 2}}
    return _marks(point.reshape(1, 2), marker).update(name="Planned site")


def _marks(points: Floats, marker: object) -> go.Scatter:
    return go.Scatter(
        **xy(points), mode="markers", marker=marker, hoverinfo="skip", showlegend=False
    )
