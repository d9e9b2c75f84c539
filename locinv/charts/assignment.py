"""The assignment map: which DC serves whom."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.capacity import capacity_phrase
from locinv.analysis.names import LABEL_LENGTH, shortened
from locinv.charts.basemap import base_map, segments, xy
from locinv.charts.colours import SERIES, dc_colours, translucent
from locinv.charts.formats import amount, percent
from locinv.charts.labels import label_positions
from locinv.charts.places import MOST_NAMED_SITES, Places, places_of
from locinv.charts.sizes import DcScale, dc_scale
from locinv.charts.theme import BAD, CLEAR, INK, MUTED, PAPER, plain
from locinv.model import Instance, Pricing
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.wording import counted

MOST_LABELS = 30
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
) -> go.Figure:
    """DCs sized by `scale`, customers by demand, and lanes in their DC's colour.

    Maps that stand side by side share `places` and `scale`.
    A point's `customdata` is the DC that stands there, or else the one that serves it.
    """
    places = places or places_of(instance, pricing)
    shade = np.array([SERIES.index(colour) for colour in dc_colours(instance).values()])
    focus = np.array([selected in (None, dc) for dc in instance.dcs.ids])
    if pricing is None or not focus[pricing.dcs.open].any():
        focus[:] = True
    drawing = _Drawing(instance, places, shade, focus, zoom=0.68 if small else 1.0)

    chart = base_map(places, height)
    if pricing is None:
        traces = [drawing.waiting_customers(), drawing.unused_sites(np.arange(len(shade)))]
    else:
        scale = scale or dc_scale([pricing])
        traces = [
            *drawing.lanes(pricing),
            drawing.customers(pricing),
            drawing.unused_sites(np.flatnonzero(pricing.dcs.level < 0)),
            *drawing.open_dcs(pricing, scale),
            *_key(scale, late=bool(pricing.customers.days_late.any())),
        ]
    _share_spots(*(trace for trace in traces if trace.hovertext is not None))
    if pricing is not None and len(instance.customers) > MOST_DOTS:
        traces = [part for trace in traces for part in _thinned(trace)]
    if selected in instance.dcs.row:
        traces.append(_ring(places.dcs[[instance.dcs.row[selected]]], 38, INK))
    legend = {"x": 0.005, "y": 0.005, "itemclick": False, "itemdoubleclick": False}
    return chart.add_traces(traces).update_layout(showlegend=not small, legend=legend)


@dataclass(frozen=True)
class _Drawing:
    instance: Instance
    places: Places
    shade: Ints  # of each DC, in SERIES
    focus: Bools  # the DCs that are not faded
    zoom: float

    def lanes(self, pricing: Pricing) -> Iterator[go.Scatter]:
        """A trace for each look, not for each DC, so that large networks draw quickly."""
        dc = pricing.customers.dc
        looks = np.column_stack([self.focus[dc], pricing.customers.days_late > 0, self.shade[dc]])
        width = 1.3 if len(dc) <= 400 else 0.7
        for look in np.unique(looks, axis=0):
            in_focus, late, shade = look
            own = np.flatnonzero((looks == look).all(axis=1))
            own = own[np.argsort(dc[own], kind="stable")]
            draw = segments if late else _spokes  # a dashed line cannot be gone over twice
            opacity = (0.95 if late else 0.55) * (1 if in_focus else _FADED)
            yield go.Scatter(
                **draw(self.places.dcs[dc[own]], self.places.customers[own]),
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

    def customers(self, pricing: Pricing) -> go.Scatter:
        served, ids = pricing.customers, self.instance.dcs.ids
        details = [
            f"<br>From {plain(ids[j])} in {days:,.2f} days"
            f"{f', <b>{late:,.2f} late</b>' if late else ''}<br>Cost to serve {amount(cost)}"
            for j, days, late, cost in zip(
                served.dc, served.transit_days, served.days_late, served.cost_to_serve, strict=True
            )
        ]
        late = served.days_late > 0
        marker = {
            **self._painted(served.dc),
            "opacity": np.where(self.focus[served.dc], 0.9, _FADED),
            "line": {"color": INK, "width": np.where(late, 1.0 if len(late) <= 400 else 0.4, 0)},
        }
        return self._customers(details, marker).update(customdata=[ids[j] for j in served.dc])

    def waiting_customers(self) -> go.Scatter:
        return self._customers([""] * len(self.instance.customers), {"color": MUTED})

    def unused_sites(self, rows: Ints) -> go.Scatter:
        dcs = self.instance.dcs
        few = self.zoom == 1 and len(dcs) <= MOST_SITES_ALL_NAMED
        named = few or (self.places.kind == "schematic" and len(rows) <= MOST_NAMED_SITES)
        closed = [dcs.status[j] == "closed" for j in rows]
        return go.Scatter(
            **xy(self.places.dcs[rows]),
            name="Unused site",
            mode="markers+text" if named else "markers",
            text=[plain(shortened(dcs.ids[j])) for j in rows] if named else None,
            textposition="top center" if self.places.kind == "schematic" else "bottom center",
            textfont={"size": 11, "color": MUTED, "shadow": halo()},
            marker={
                "symbol": ["square-x" if shut else "square" for shut in closed],
                "size": (10 if len(dcs) <= 100 else 5) * self.zoom,
                "color": CLEAR,
                "line": {"color": MUTED, "width": 1.2},
            },
            customdata=[dcs.ids[j] for j in rows],
            hovertext=[
                f"<b>{plain(dcs.ids[j])}</b><br>{'Forced closed' if shut else 'Not used'}"
                for j, shut in zip(rows, closed, strict=True)
            ],
            hoverinfo="text",
            legendrank=2,
        )

    def open_dcs(self, pricing: Pricing, scale: DcScale) -> Iterator[go.Scatter]:
        rows, ids = pricing.dcs.open, self.instance.dcs.ids
        points, crowded = self.places.dcs[rows], len(rows) > MOST_LABELS
        size = self.zoom * _sizes(scale.shares(pricing)[rows], 1.0, 7, 14 if crowded else 22)
        labelled = self.focus[rows] & (not crowded or not self.focus.all())
        names = [shortened(ids[j]) if on else "" for j, on in zip(rows, labelled, strict=True)]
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
            text=[f"<b>{plain(name)}</b>" for name in names],
            textposition=label_positions(self.places, points, names, self.zoom),
            textfont={"size": 11 if self.zoom < 1 else 12.5, "shadow": halo()},
            customdata=[ids[j] for j in rows],
            hovertext=[self._about(pricing, j) for j in rows],
            hoverinfo="text",
            showlegend=False,
        )
        overloaded = ~pricing.dcs.policy.fits[rows]
        if overloaded.any():
            ring = _ring(points[overloaded], 1.5 * size[overloaded] + 5, BAD)
            yield ring.update(name="Overloaded", showlegend=True)

    def _about(self, pricing: Pricing, j: int) -> str:
        dcs, stock = pricing.dcs, pricing.dcs.policy
        level = self.instance.levels.name[dcs.level[j]]
        served = counted(int((pricing.customers.dc == j).sum()), "customer")
        return (
            f"<b>{plain(self.instance.dcs.ids[j])}</b> · level {plain(level, LABEL_LENGTH)}"
            f"<br>{served}, {amount(dcs.demand[j])} units a year"
            f"<br>{load_text(pricing, j)}"
            f"<br>Safety stock {amount(stock.safety_stock[j])}"
            f"<br>Yearly cost {amount(dcs.costs[j].sum())}"
        )

    def _customers(self, details: list[str], marker: dict[str, Any]) -> go.Scatter:
        customers = self.instance.customers
        widest = self.zoom * float(np.clip(170 / np.sqrt(len(customers)), 7, 17))
        size = _sizes(customers.demand, customers.demand.max(), widest / 4, widest)
        return go.Scatter(
            **xy(self.places.customers),
            name="Customers",
            mode="markers",
            marker={"size": size, "line": {"width": 0}, **marker},
            hovertext=[
                f"<b>{plain(name)}</b><br>{amount(demand)} units a year{detail}"
                for name, demand, detail in zip(
                    customers.ids, customers.demand, details, strict=True
                )
            ],
            hoverinfo="text",
            showlegend=False,
        )

    def _painted(self, dc: Ints) -> dict[str, Any]:
        """Colours as numbers on a scale, which Plotly checks far faster than a list of names."""
        return {"color": self.shade[dc], "colorscale": SERIES, "cmin": 0, "cmax": len(SERIES) - 1}


def _share_spots(customers: go.Scatter, *sites: go.Scatter) -> None:
    """Plotly hovers one of the points on a spot, so a customer at a site speaks for both."""
    at = {
        (x, y): (dc, text)
        for site in sites
        for x, y, dc, text in zip(site.x, site.y, site.customdata, site.hovertext, strict=True)
    }
    texts = list(customers.hovertext)
    dcs = list(customers.customdata or [None] * len(texts))
    for k, spot in enumerate(zip(customers.x, customers.y, strict=True)):
        if spot in at:
            dcs[k], texts[k] = at[spot][0], f"{at[spot][1]}<br><br>Customer {texts[k]}"
    customers.update(hovertext=texts, customdata=dcs)


def _spokes(hubs: Floats, ends: Floats) -> dict[str, Any]:
    """Lines that go out and back, for the browser makes an element of every unbroken line."""
    same_hub_next = np.append((hubs[1:] == hubs[:-1]).all(axis=1), False)
    back = np.where(same_hub_next[:, None], hubs, np.nan)
    return xy(np.stack([hubs, ends, back], axis=1).reshape(-1, 2))


def _thinned(trace: go.Scatter) -> list[go.Scatter]:
    """Only the largest customers get a dot. The rest are the ends of their lanes, with details."""
    if trace.name != "Customers":
        return [trace]
    kept, marker = np.argsort(-trace.marker.size, kind="stable")[:MOST_DOTS], trace.marker
    look = {name: marker[name][kept] for name in ("size", "color", "opacity")}
    dots = go.Scatter(x=trace.x[kept], y=trace.y[kept], mode="markers", marker=marker)
    dots.update(marker=look, marker_line_width=marker.line.width[kept])
    dots.update(hoverinfo="skip", showlegend=False)
    return [trace.update(mode="lines", line_width=0, marker=None), dots]


def _sizes(values: Floats, largest: float, least: float, most: float) -> Floats:
    """Widths in pixels, such that area is in proportion to value."""
    return np.asarray(np.maximum(most * np.sqrt(values / (largest or 1.0)), least))


def load_text(pricing: Pricing, j: int) -> str:
    """How full an open DC is."""
    capacity = pricing.dcs.capacity[j]
    if np.isinf(capacity):
        return capacity_phrase(capacity).capitalize()
    return f"{percent(pricing.dcs.utilisation[j], 0)} of {capacity_phrase(capacity)}"


def halo() -> str:
    """A text shadow that keeps a label readable over lanes."""
    return ", ".join(f"{x}px {y}px 1.5px {PAPER}" for x in (-1, 1) for y in (-1, 1))


def _ring(points: Floats, size: Floats | float, colour: str) -> go.Scatter:
    marker = {"symbol": "circle-open", "size": size, "color": colour, "line": {"width": 2}}
    return go.Scatter(
        **xy(points), mode="markers", marker=marker, hoverinfo="skip", showlegend=False
    )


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
