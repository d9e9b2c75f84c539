"""The assignment map: which DC serves whom."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from locinv.charts.basemap import base_map, segments, xy
from locinv.charts.colours import SERIES, dc_colours, translucent
from locinv.charts.labels import labels
from locinv.charts.map_marks import rings
from locinv.charts.map_texts import about_customers, about_open_dc
from locinv.charts.places import MOST_NAMED_SITES, Places, places_of
from locinv.charts.sizes import DcScale, dc_scale
from locinv.charts.suppliers import supplier_traces
from locinv.charts.theme import BAD, CLEAR, INK, MUTED, PAPER, plain
from locinv.model import Instance, Pricing
from locinv.model.arrays import Bools, Floats, Ints

MOST_LARGE_MARKS = 30  # open DCs; more are drawn smaller
MOST_SITES_ALL_NAMED = 10  # with more, the names of unused sites would crowd the map
MOST_DOTS = 600  # a browser takes about a second to draw 3,000
_FADED = 0.25  # the opacity of all that does not belong to the selected DC
LATE_DASH = "4px,3px"


def assignment_map(
    instance: Instance,
    pricing: Pricing | None,
    *,
    height: int = 480,
    places: Places | None = None,
    selected: str | None = None,
    small: bool = False,
    scale: DcScale | None = None,
    colours: Mapping[str, str] | None = None,
) -> go.Figure:
    """DCs sized by `scale`, customers by demand, and lanes in their DC's colour.

    Maps that stand side by side share `places`, `scale` and `colours`.
    A point's `customdata` is the name of its DC or customer.
    """
    places, ids = places or places_of(instance, pricing), instance.dcs.ids
    colours = colours or dc_colours(instance, pricing)
    shade = np.array([SERIES.index(colours[dc]) for dc in ids])
    focus = np.array([selected in (None, dc) for dc in ids])
    if pricing is None or not focus[pricing.dcs.open].any():
        focus[:] = True
    drawn = places.drawn(instance.customers.demand)
    drawing = _Drawing(instance, places, drawn, shade, focus, height, zoom=0.68 if small else 1.0)

    chart = base_map(places, height, instance.settings.units)
    supply = list(supplier_traces(instance, pricing, places, height, drawing.zoom))
    inbound, suppliers = supply[:1], supply[1:]
    if pricing is None:
        traces = [*drawing.customers(None), drawing.unused_sites(np.arange(len(ids))), *suppliers]
    else:
        scale = scale or dc_scale([pricing])
        traces = [
            *inbound,
            *drawing.lanes(pricing),
            *drawing.customers(pricing),
            drawing.unused_sites(np.flatnonzero(pricing.dcs.level < 0)),
            *suppliers,
            *drawing.open_dcs(pricing, scale),
            *_key(scale, late=bool(pricing.customers.days_late.any())),
        ]
    _share_spots(*(trace for trace in traces if getattr(trace, "hovertext", None) is not None))
    if selected in instance.dcs.row:
        traces.append(rings(places.dcs[[instance.dcs.row[selected]]], 38, INK))
    if len(drawn) < len(instance.customers):
        text = f"{len(drawn):,} of {len(instance.customers):,} customers are drawn"
        corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "xshift": 6}
        chart.add_annotation(text=text, **corner, showarrow=False, font_color=MUTED, font_size=11)
    legend = {"x": 0.005, "y": 0.005, "itemclick": False, "itemdoubleclick": False}
    return chart.add_traces(traces).update_layout(showlegend=not small, legend=legend)


@dataclass(frozen=True)
class _Drawing:
    instance: Instance
    places: Places
    drawn: Ints  # the customers on the map
    shade: Ints  # of each DC, in SERIES
    focus: Bools  # the DCs that are not faded
    height: int
    zoom: float

    def lanes(self, pricing: Pricing) -> Iterator[dict[str, Any]]:
        """A trace for each look, not for each DC, so that large networks draw quickly."""
        dc, days_late = pricing.customers.dc[self.drawn], pricing.customers.days_late[self.drawn]
        looks = np.column_stack([self.focus[dc], days_late > 0, self.shade[dc]])
        width = 1.3 if len(dc) <= 400 else 0.7
        for look in np.unique(looks, axis=0):
            in_focus, late, shade = look
            own = np.flatnonzero((looks == look).all(axis=1))
            own = own[np.argsort(dc[own], kind="stable")]
            draw = segments if late else _spokes  # a dashed line cannot be gone over twice
            opacity = (0.95 if late else 0.55) * (1 if in_focus else _FADED)
            yield dict(  # Plotly would check a trace object twice
                **draw(self.places.dcs[dc[own]], self.places.customers[self.drawn[own]]),
                name="Late lanes" if late else "Lanes",
                mode="lines",
                line={
                    "color": translucent(SERIES[shade], opacity),
                    "width": width * (1.25 if late else 1),
                    "dash": LATE_DASH if late else "solid",
                    "simplify": False,
                },
                hoverinfo="skip",
                showlegend=False,
            )

    def customers(self, pricing: Pricing | None) -> Iterator[go.Scatter]:
        """Of many, only the largest get a dot. The rest are the ends of their lanes."""
        customers, rows = self.instance.customers, self.drawn
        dotted = rows[np.sort(np.argsort(-customers.demand[rows], kind="stable")[:MOST_DOTS])]
        widest = self.zoom * float(np.clip(170 / np.sqrt(len(rows)), 7, 17))
        size = _sizes(customers.demand[dotted], customers.demand.max(), widest / 4, widest)
        marker: dict[str, Any] = {"size": size, "color": MUTED, "line": {"width": 0}}
        if pricing is not None:
            dc, late = pricing.customers.dc[dotted], pricing.customers.days_late[dotted] > 0
            marker |= self._painted(dc) | {"opacity": np.where(self.focus[dc], 0.9, _FADED)}
            marker["line"] = {"color": INK, "width": late * (1.0 if len(rows) <= 400 else 0.4)}
        dots = {"mode": "markers", "marker": marker}
        yield go.Scatter(
            **xy(self.places.customers[rows]),
            **(dots if len(dotted) == len(rows) else {"mode": "lines", "line_width": 0}),
            name="Customers",
            # Plotly checks an array far faster than a list.
            customdata=np.array(customers.ids, dtype=object)[rows],
            hovertext=np.array(about_customers(self.instance, pricing, rows), dtype=object),
            hoverinfo="text",
            showlegend=False,
        )
        if len(dotted) < len(rows):
            points = xy(self.places.customers[dotted])
            yield go.Scatter(**points, **dots, hoverinfo="skip", showlegend=False)

    def unused_sites(self, rows: Ints) -> go.Scatter:
        dcs, schematic = self.instance.dcs, self.places.kind == "schematic"
        ids, points = [dcs.ids[j] for j in rows], self.places.dcs[rows]
        # Where a whole network is kept, every other site is closed and none is worth a cross.
        marked = "candidate" in dcs.status or len(dcs) <= 2
        closed = [marked and dcs.status[j] == "closed" for j in rows]
        trace = go.Scatter(
            **xy(points),
            name="Unused site",
            mode="markers",
            marker={
                "symbol": np.where(closed, "square-x", "square").astype(object),
                "size": (10 if len(dcs) <= 100 else 5 if len(dcs) <= 400 else 3) * self.zoom,
                "color": CLEAR,
                "line": {"color": MUTED, "width": 1.2 if len(dcs) <= 400 else 0.7},
            },
            customdata=ids,
            hovertext=[
                f"<b>{plain(dc)}</b><br>{'Closed' if shut else 'Not used'}"
                for dc, shut in zip(ids, closed, strict=True)
            ],
            hoverinfo="text",
            legendrank=2,
        )
        few = self.zoom == 1 and len(dcs) <= MOST_SITES_ALL_NAMED
        if few or (schematic and len(rows) <= MOST_NAMED_SITES):
            look: dict[str, Any] = {"mark_size": 10, "font_size": 11, "form": "{}"}
            trace.update(labels(self.places, points, ids, self.height, **look), mode="markers+text")
            trace.update(textfont_color=MUTED)
            if not schematic:  # open DCs' names go above
                trace.update(textposition="bottom center")
        return trace

    def open_dcs(self, pricing: Pricing, scale: DcScale) -> Iterator[go.Scatter]:
        rows, ids = pricing.dcs.open, self.instance.dcs.ids
        points, crowded = self.places.dcs[rows], len(rows) > MOST_LARGE_MARKS
        largest = self.zoom * (14 if crowded else 22)
        size = _sizes(scale.shares(pricing)[rows], 1.0, 7 * self.zoom, largest)
        yield go.Scatter(
            **xy(points),
            name="Open DCs",
            mode="markers+text",
            marker={
                **self._painted(rows),
                "symbol": "square",
                "size": size,
                "opacity": np.where(self.focus[rows], 1.0, 0.35),
                "line": {"color": PAPER, "width": 1.5},
            },
            **labels(
                self.places,
                points,
                [ids[j] if self.focus[j] else "" for j in rows],
                self.height,
                importance=pricing.dcs.demand[rows],
                mark_size=largest,
                font_size=11 if crowded or self.zoom < 1 else 12.5,
            ),
            customdata=[ids[j] for j in rows],
            hovertext=[about_open_dc(self.instance, pricing, j) for j in rows],
            hoverinfo="text",
            showlegend=False,
        )
        overloaded = ~pricing.dcs.policy.fits[rows]
        if overloaded.any():
            ring = rings(points[overloaded], 1.5 * size[overloaded] + 5, BAD)
            yield ring.update(name="Overloaded", showlegend=True)

    def _painted(self, dc: Ints) -> dict[str, Any]:
        """Colours as numbers on a scale, which Plotly checks far faster than a list of names."""
        return {"color": self.shade[dc], "colorscale": SERIES, "cmin": 0, "cmax": len(SERIES) - 1}


def _share_spots(customers: go.Scatter, *sites: go.Scatter) -> None:
    """Plotly hovers one of the points on a spot, so a customer at a site speaks for both."""
    at = {
        (x, y): text
        for site in sites
        for x, y, text in zip(site.x, site.y, site.hovertext, strict=True)
    }
    texts = np.array(customers.hovertext, dtype=object)
    for k, spot in enumerate(zip(customers.x.tolist(), customers.y.tolist(), strict=True)):
        if spot in at:
            texts[k] = f"{at[spot]}<br><br>Customer {texts[k]}"
    customers.hovertext = texts


def _spokes(hubs: Floats, ends: Floats) -> dict[str, Any]:
    """Lines that go out and back, for the browser makes an element of every unbroken line."""
    same_hub_next = np.append((hubs[1:] == hubs[:-1]).all(axis=1), False)
    back = np.where(same_hub_next[:, None], hubs, np.nan)
    return xy(np.stack([hubs, ends, back], axis=1).reshape(-1, 2))


def _sizes(values: Floats, largest: float, least: float, most: float) -> Floats:
    """Widths in pixels, such that area is in proportion to value."""
    return np.asarray(np.maximum(most * np.sqrt(values / (largest or 1.0)), least))


def _key(scale: DcScale, late: bool) -> Iterator[go.Scatter]:
    """Legend entries in grey, as the real marks come in every DC's colour."""
    nowhere = {"x": [None], "y": [None], "hoverinfo": "skip"}
    marks = (f"DC, by {scale.by}", "square", 12), ("Customer, by demand", 0, 8)
    for name, symbol, size in marks:
        marker = {"symbol": symbol, "size": size, "color": MUTED}
        yield go.Scatter(**nowhere, name=name, mode="markers", marker=marker, legendrank=1)
    if late:
        line = {"color": MUTED, "dash": LATE_DASH, "width": 1.6}
        yield go.Scatter(**nowhere, name="Late", mode="lines", line=line)
