"""Suppliers on the map, each with its lanes to the DCs that it supplies."""

from collections.abc import Iterator

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.names import shortened
from locinv.charts.basemap import segments, xy
from locinv.charts.colours import translucent
from locinv.charts.labels import labels
from locinv.charts.places import Places
from locinv.charts.theme import INK, MUTED, PAPER, plain
from locinv.model import Instance, Pricing
from locinv.model.wording import counted


def supplier_traces(
    instance: Instance, pricing: Pricing | None, places: Places, height: int, zoom: float
) -> Iterator[go.Scatter]:
    """One that lies far beyond the network stands at the map's edge, and says so."""
    if instance.suppliers is None or places.suppliers is None:
        return
    low, high = places.extent
    inset = 0.02 * (high - low).max()
    points = np.clip(places.suppliers, low + inset, high - inset)
    rows = np.flatnonzero(np.isfinite(points).all(axis=1))
    dcs = np.zeros(0, np.int64) if pricing is None else pricing.dcs.open
    source = dcs if pricing is None else pricing.dcs.option.supplier[dcs]
    yield go.Scatter(
        **segments(points[source], places.dcs[dcs]),
        name="Inbound",
        mode="lines",
        line={"color": translucent(MUTED, 0.4), "width": zoom * (3.5 if len(dcs) <= 30 else 1.2)},
        hoverinfo="skip",
        showlegend=False,
    )
    ids, off = [instance.suppliers.ids[s] for s in rows], instance.constraints.suppliers_off
    supplied = np.bincount(source, minlength=len(points))[rows]
    far = (points != places.suppliers).any(axis=1)[rows]
    names = [
        f"{shortened(name, 10)} (off the map)" if out else name
        for name, out in zip(ids, far, strict=True)
    ]
    yield go.Scatter(
        **xy(points[rows]),
        **labels(
            places,
            points[rows],
            names,
            height,
            avoid=places.dcs[dcs],
            mark_size=14,
            font_size=11,
            form="<i>{}</i>",
        ),
        name="Supplier",
        mode="markers+text" if zoom == 1 else "markers",
        marker={
            "symbol": "triangle-up",
            "size": 15 * zoom,
            "color": [INK if count else PAPER for count in supplied],
            "line": {"color": [PAPER if count else MUTED for count in supplied], "width": 1.2},
        },
        customdata=ids,
        hovertext=[
            f"<b>{plain(name)}</b><br>"
            + ("Switched off" if name in off else f"Supplies {counted(int(count), 'DC')}")
            for name, count in zip(ids, supplied, strict=True)
        ],
        hoverinfo="text",
        legendrank=3,
    )
