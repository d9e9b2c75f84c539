"""What a map shows before any design is drawn on it.

Maps are cartesian plots of projected points. Plotly's own geographic plots fetch their outlines
from the internet, and draw nothing without it.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from locinv.charts.labels import labels
from locinv.charts.outlines import outlines
from locinv.charts.places import Places
from locinv.charts.theme import ACCENT, BAD, MUTED, PAPER, figure, plain
from locinv.charts.towns import largest_towns
from locinv.model.arrays import Floats
from locinv.model.units import Units

SMALLEST_OUTLINED_KM = 60  # the outlines are good to a few km, which would mislead on a town map
WIDEST_WITH_TOWNS_KM = 500
MOST_TOWNS = 30
WIDEST_TRUE_KM = 10_000  # no one scale holds across a wider map

_LAND = "rgba(124,140,165,0.13)"
_COAST = {"color": "rgba(124,140,165,0.45)", "width": 0.6}


def base_map(places: Places, height: int = 480, units: Units | None = None) -> go.Figure:
    """An empty map that is fitted to the places."""
    low, high = places.extent
    axis = {"visible": places.kind == "plane", "zeroline": False, "tickfont": {"color": MUTED}}
    return figure(
        *_land(places),
        *_towns(places, height),
        height=height,
        xaxis={**axis, "range": [low[0], high[0]]},
        yaxis={**axis, "range": [low[1], high[1]], "scaleanchor": "x"},
        margin={"l": 44 if axis["visible"] else 0, "r": 0, "t": 0, "b": 0},
        dragmode="pan",
        showlegend=False,
        uirevision=f"{low}{high}",  # the viewer's zoom lasts as long as the extent does
        **_scale(places, units or Units()),
    )


def points_map(
    places: Places,
    dc_names: Sequence[str],
    customer_names: Sequence[str],
    height: int = 360,
    units: Units | None = None,
) -> go.Figure:
    """Sites and customers alone, for checking their coordinates."""
    chart = base_map(places, height, units)
    for label, points, names, marker in (
        ("Customers", places.customers, customer_names, {"color": ACCENT, "size": 6}),
        ("DCs", places.dcs, dc_names, {"color": BAD, "size": 10, "symbol": "square"}),
    ):
        chart.add_scatter(
            **xy(points),
            name=label,
            mode="markers",
            marker={**marker, "line": {"color": PAPER, "width": 0.7}},
            hovertext=[plain(name) for name in names],
            hoverinfo="text",
        )
    return chart.update_layout(showlegend=True)


def segments(starts: Floats, ends: Floats) -> dict[str, Any]:
    """The x and y of many straight lines, for one trace."""
    return xy(np.stack([starts, ends, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2))


def xy(points: Floats) -> dict[str, Any]:
    """The x and y of points, for a trace."""
    return {"x": points[:, 0], "y": points[:, 1]}


def _land(places: Places) -> list[dict[str, Any]]:
    low, high = places.extent
    if places.projection is None or (high - low).max() < SMALLEST_OUTLINED_KM:
        return []
    shapes = outlines(places.projection, tuple(low), tuple(high))
    layers: list[tuple[Floats, dict[str, Any]]] = [
        (shapes.land, {"fill": "toself", "fillcolor": _LAND, "line": _COAST}),
        (shapes.states, {"line": {"color": "rgba(124,140,165,0.26)", "width": 0.6}}),
        (shapes.countries, {"line": {"color": "rgba(124,140,165,0.6)", "width": 0.8}}),
        (shapes.lakes, {"fill": "toself", "fillcolor": PAPER, "line": {**_COAST, "width": 0.4}}),
    ]
    quiet = {"name": "Outlines", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return [xy(line.astype(np.float32)) | quiet | look for line, look in layers]


def _towns(places: Places, height: int) -> list[go.Scatter]:
    """Names to find one's way by, where the map is too small for coasts and borders to do that."""
    low, high = places.extent
    if places.projection is None or (width := (high - low).max()) > WIDEST_WITH_TOWNS_KM:
        return []
    centre = places.locations((low + high)[None] / 2)[0]
    towns = largest_towns(*centre.tolist(), km=0.8 * float(width), count=MOST_TOWNS)
    points = places.points(np.array([(town.lon, town.lat) for town in towns]).reshape(-1, 2))
    # A site has its own name, which a town's would cover.
    clear = np.abs(points[:, None] - places.dcs).max(axis=2).min(axis=1) > width / 30
    names = [town.name for town, wanted in zip(towns, clear, strict=True) if wanted]
    look = labels(places, points[clear], names, height, mark_size=4, font_size=11, form="<i>{}</i>")
    trace = go.Scatter(**xy(points[clear]), **look, name="Towns", mode="markers+text")
    trace.update(marker={"symbol": "cross-thin-open", "size": 5, "color": MUTED})
    return [trace.update(textfont_color=MUTED, hoverinfo="skip", showlegend=False)]


def _scale(places: Places, units: Units) -> dict[str, Any]:
    """Layout that says how far apart things are: a bar, or that distances mean nothing."""
    note = {"showarrow": False, "font": {"size": 11, "color": MUTED}}
    corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xshift": -6, "yshift": 2}
    if places.kind == "plane":
        return {"annotations": [{**note, **corner, "text": "x and y in km"}]}
    if places.kind == "schematic":
        text = "<b>Schematic:</b> the data has no coordinates, so positions mean nothing"
        return {"annotations": [{**note, **corner, "text": text, "x": 0, "y": 1, "xshift": 6}]}
    low, high = places.extent
    if (high - low).max() > WIDEST_TRUE_KM:
        return {}
    roughly = (high - low).max() / 8 / units.km_per_length
    decade = 10.0 ** math.floor(math.log10(roughly))
    km = units.km_per_length * decade * max(n for n in (1, 2, 5) if n * decade <= roughly)
    bar = {"type": "line", "x0": high[0] - 1.2 * km, "x1": high[0] - 0.2 * km, "yref": "paper"}
    width, height = high - low
    y = 0.025 if width > 1.4 * height else 0.08  # under a narrow network it would meet the legend
    label = {"x": bar["x1"], "xanchor": "right", "y": y, "yref": "paper", "yanchor": "bottom"}
    return {
        "shapes": [{**bar, "y0": y, "y1": y, "line": {"color": MUTED, "width": 1.5}}],
        "annotations": [{**note, **label, "text": units.distance(km)}],
    }
