"""The networks of a decision on small maps."""

from collections.abc import Sequence

import plotly.graph_objects as go

from locinv.analysis.comparison import Difference
from locinv.analysis.point import Point
from locinv.charts.assignment import assignment_map
from locinv.charts.basemap import xy
from locinv.charts.places import places_of
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import BAD, GOOD, PAPER, plain
from locinv.model import Instance


class SmallMaps:
    """For networks that have the same conditions. All have one extent and one scale of sizes."""

    def __init__(self, data: Instance, points: Sequence[Point]) -> None:
        self._instance = points[0].scenario.apply(data)
        self._places = places_of(self._instance, points[0].pricing)
        self.scale = dc_scale([point.pricing for point in points if point.pricing])

    def of(self, point: Point, change: Difference | None, height: int = 200) -> go.Figure:
        """A ring marks each DC that `change` opens, and a cross each that it closes."""
        instance, places = self._instance, self._places
        chart = assignment_map(
            instance, point.pricing, height=height, places=places, small=True, scale=self.scale
        )
        if change is None:
            return chart
        ring = {"symbol": "circle-open", "size": 26, "color": GOOD, "line": {"width": 2.5}}
        cross = {"symbol": "x", "size": 12, "color": BAD, "line": {"color": PAPER, "width": 1}}
        for name, dcs, marker in (("Opens", change.opened, ring), ("Closes", change.closed, cross)):
            chart.add_scatter(
                **xy(places.dcs[[instance.dcs.row[dc] for dc in dcs]]),
                name=name,
                mode="markers",
                marker=marker,
                hovertext=[f"{name} <b>{plain(dc)}</b>" for dc in dcs],
                hoverinfo="text",
            )
        return chart
