"""The networks of a decision on small maps, and the saving along the path from today."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.comparison import Difference
from locinv.analysis.decide import PathFromToday
from locinv.analysis.point import Point
from locinv.charts.assignment import assignment_map
from locinv.charts.axes import columns_of
from locinv.charts.basemap import xy
from locinv.charts.colours import colours_alike, translucent
from locinv.charts.formats import percent
from locinv.charts.labels import labels
from locinv.charts.places import places_of
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import ACCENT, BAD, GOOD, MUTED, PAPER, figure, plain
from locinv.model import Instance

MOST_NAMED = 10  # DCs on one small map
SAVINGS = "Yearly saving, by the most site changes allowed"


class SmallMaps:
    """For networks that have the same conditions: one extent, scale of sizes and set of colours."""

    def __init__(self, data: Instance, points: Sequence[Point]) -> None:
        self._instance = instance = points[0].scenario.apply(data)
        pricings = [point.pricing for point in points if point.pricing]
        self._places, self._scale = places_of(instance, pricings[0]), dc_scale(pricings)
        self._colours = colours_alike([(instance, pricing) for pricing in pricings])

    def of(self, point: Point, change: Difference | None, height: int = 200) -> go.Figure:
        """With a `change`, only its DCs are named: ringed if they open, crossed if they close."""
        instance, places = self._instance, self._places
        if places.kind == "schematic":  # its layout follows the assignment
            places = places_of(instance, point.pricing)

        chart = assignment_map(
            instance,
            point.pricing,
            height=height,
            places=places,
            small=True,
            scale=self._scale,
            colours=self._colours,
        )
        chart.data = [trace for trace in chart.data if trace.name != "Unused site"]
        changed = [*change.opened, *change.closed] if change else []
        if changed or len(point.levels) > MOST_NAMED:
            chart.update_traces({"mode": "markers", "meta": None}, {"name": "Open DCs"})
        if change is None or not changed:
            return chart
        spots = places.dcs[[instance.dcs.row[dc] for dc in changed]]
        opens = np.arange(len(changed)) < len(change.opened)
        names = [dc if len(changed) <= MOST_NAMED else "" for dc in changed]
        size = 1 if len(changed) <= MOST_NAMED else 0.65
        return chart.add_scatter(
            **xy(spots),
            name="Changes",
            mode="markers+text",
            marker={
                "symbol": np.where(opens, "circle-open", "x").tolist(),
                "size": size * np.where(opens, 22, 12),
                "color": np.where(opens, GOOD, BAD).tolist(),
                "opacity": 1,
                "line": {"color": PAPER, "width": np.where(opens, 2.2, 1)},
            },
            **labels(places, spots, names, height, mark_size=22, font_size=11),
            hovertext=[
                f"{'Opens' if new else 'Closes'} <b>{plain(dc)}</b>"
                for dc, new in zip(changed, opens, strict=True)
            ],
            hoverinfo="text",
        )


def savings_by_step(path: PathFromToday, height: int = 210) -> go.Figure:
    """A bar for each step, with its share of the full saving."""
    steps, units, limits = path.steps, path.units, [*path.limits, None]
    solved = [step for step in steps if step.saving is not None and step.share is not None]
    full = solved[-1].saving or 0.0
    bars = go.Bar(
        x=[limits.index(step.limit) for step in solved],
        y=[step.saving for step in solved],
        marker={
            "color": [translucent(ACCENT, 1 if step.limit is None else 0.6) for step in solved],
            "cornerradius": 4,
        },
        text=[f"<b>{percent(step.share or 0, 0)}</b>" for step in solved],
        textposition="outside",
        cliponaxis=False,
        hovertext=[
            f"<b>{step.label}</b><br>Saves {units.money(round(step.saving or 0))} a year"
            for step in solved
        ],
        hoverinfo="text",
    )
    names = ["No limit" if limit is None else str(limit) for limit in limits]
    chart = figure(
        bars,
        height=height,
        bargap=0.45,
        showlegend=False,
        xaxis=columns_of(names),
        yaxis={"range": [0, 1.16 * full], "tickprefix": units.prefix, "fixedrange": True},
    )
    for step in steps:
        if step.change is None:
            text = "Not possible" if step.point.infeasible_because else "None found"
            place = {"x": limits.index(step.limit), "y": 0, "yanchor": "bottom"}
            chart.add_annotation(text=text, **place, showarrow=False, font_color=MUTED)
    return chart
