"""Two designs on the map: side by side, and as what changes from one to the other."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.comparison import Case, Difference, Flow, difference
from locinv.analysis.names import NAME_LENGTH, shortened
from locinv.charts.assignment import assignment_map
from locinv.charts.basemap import base_map, segments, xy
from locinv.charts.colours import colours_alike, translucent
from locinv.charts.labels import labels
from locinv.charts.places import Places, places_alike
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import ACCENT, BAD, GOOD, INK, MUTED, PAPER, figure, plain
from locinv.model.arrays import Floats
from locinv.model.wording import counted, listed

MOST_NODES = 12  # on each side of a Sankey diagram

_EDGE = {"color": PAPER, "width": 1}


def maps_alike(cases: Sequence[Case], height: int = 310) -> list[go.Figure]:
    """A map for each case, all with the same extent, colours and scale of sizes."""
    networks = [(case.instance, case.pricing) for case in cases]
    shared: dict[str, Any] = {
        "scale": dc_scale([case.pricing for case in cases]),
        "colours": colours_alike(networks),
    }
    return [
        assignment_map(*network, height=height, places=places, small=True, **shared)
        for network, places in zip(networks, places_alike(networks), strict=True)
    ]


def difference_map(reference: Case, other: Case, height: int = 420) -> go.Figure:
    """DCs that open, close or change level, and the old and new lanes of customers who move."""
    before, after = places_alike([(case.instance, case.pricing) for case in (reference, other)])
    change = difference(reference.design, other.design, other.instance)
    spots = {
        dc: point
        for case, places in ((reference, before), (other, after))
        for dc, point in zip(case.instance.dcs.ids, places.dcs, strict=True)
    }
    chart = base_map(after, height, other.instance.settings.units)
    chart.add_traces(list(_moves(reference, other, before, after)))
    chart.add_traces(list(_sites(other, change, after, spots, height)))
    legend = {"y": 1, "traceorder": "reversed", "itemclick": False, "itemdoubleclick": False}
    return chart.update_layout(showlegend=True, legend=legend)


def moved_demand(reference: Case, other: Case, height: int = 420) -> go.Figure:
    """A Sankey diagram of the largest flows of demand, from the old DC to the new."""
    every = difference(reference.design, other.design, other.instance).flows
    flows, colours = _legible(every), _colours(reference, other)
    units = other.instance.settings.units
    sources = [*dict.fromkeys(flow.source for flow in flows)]
    targets = [*dict.fromkeys(flow.target for flow in flows)]
    sankey = go.Sankey(
        arrangement="fixed",
        valueformat=",.0f",
        textfont={"color": INK, "size": 12, "shadow": "none"},
        node={
            "label": [_label(dc) for dc in sources + targets],
            "color": [colours[dc] for dc in sources + targets],
            "thickness": 12,
            "pad": 14,
            "line": {"width": 0},
            "hovertemplate": f"%{{label}}: %{{value}} {units.plural} a year<extra></extra>",
        },
        link={
            "source": [sources.index(flow.source) for flow in flows],
            "target": [len(sources) + targets.index(flow.target) for flow in flows],
            "value": [flow.demand for flow in flows],
            "color": [translucent(colours[flow.target], 0.3) for flow in flows],
            "customdata": [
                f"{counted(len(flow.customers), 'customer')}: "
                + listed([*map(_label, flow.customers)])
                for flow in flows
            ],
            "hovertemplate": "%{source.label} → %{target.label}: %{value} "
            f"{units.plural} a year"
            "<br>%{customdata}<extra></extra>",
        },
    )
    middle = f"{units.quantity(sum(flow.demand for flow in every))} a year"
    if len(every) > len(flows):
        middle = f"The {len(flows)} largest of {len(every)} flows"
    heading = {"y": 1, "yanchor": "bottom", "yshift": 6, "showarrow": False, "font_color": MUTED}
    headings = [{**heading, "x": x, "text": t} for x, t in ((0, "From"), (0.5, middle), (1, "To"))]
    return figure(sankey, height=height, margin={"t": 30, "b": 12}, annotations=headings)


def _colours(*cases: Case) -> dict[str, str]:
    return colours_alike([(case.instance, case.pricing) for case in cases])


def _label(name: str) -> str:
    return plain(shortened(name))


def _legible(flows: Sequence[Flow]) -> Sequence[Flow]:
    """As many of the first flows as leave room for their DCs' names."""
    sources, targets = set(), set()
    for count, flow in enumerate(flows):
        sources.add(flow.source)
        targets.add(flow.target)
        if max(len(sources), len(targets)) > MOST_NODES:
            return flows[:count]
    return flows


def _moves(reference: Case, other: Case, before: Places, places: Places) -> Iterator[go.Scatter]:
    instance, demand = other.instance, other.instance.customers.demand
    old, new = reference.pricing.customers.dc, other.pricing.customers.dc
    source, target = np.array(reference.instance.dcs.ids)[old], np.array(instance.dcs.ids)[new]
    moves, units = source != target, instance.settings.units
    moved, stayed = (places.drawn(demand * (moves == wanted)) for wanted in (True, False))
    moved, stayed = moved[moves[moved]], stayed[~moves[stayed]]
    by_name = _colours(reference, other)
    colours = np.array([by_name[dc] for dc in instance.dcs.ids])[new]
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    yield go.Scatter(
        **xy(places.customers[stayed]),
        mode="markers",
        marker={"color": MUTED, "size": 4, "opacity": 0.4},
        **quiet,
    )
    yield go.Scatter(
        **segments(before.dcs[old[moved]], places.customers[moved]),
        mode="lines",
        name="Old lane",
        line={"color": MUTED, "width": 1, "dash": "2px,3px"},
        hoverinfo="skip",
    )
    for colour in np.unique(colours[moved]):
        won = moved[colours[moved] == colour]
        lanes = segments(places.dcs[new[won]], places.customers[won])
        yield go.Scatter(**lanes, mode="lines", line={"color": colour, "width": 1.6}, **quiet)
    size = 5 + 8 * np.sqrt(demand[moved] / (demand.max() or 1))
    yield go.Scatter(
        **xy(places.customers[moved]),
        mode="markers",
        name="Moved customer",
        marker={"color": colours[moved].tolist(), "size": size, "opacity": 1, "line": _EDGE},
        hovertext=[
            f"<b>{plain(instance.customers.ids[k])}</b><br>{units.quantity(demand[k])} a year<br>"
            f"{plain(source[k])} → {plain(target[k])}"
            for k in moved
        ],
        hoverinfo="text",
    )


def _sites(
    other: Case, change: Difference, places: Places, spots: dict[str, Floats], height: int
) -> Iterator[go.Scatter]:
    def points(dcs: Iterable[str]) -> Floats:
        return np.array([spots[dc] for dc in dcs]).reshape(-1, 2)

    levels = other.design.levels
    same = sorted(levels.keys() - {*change.opened, *change.resized})
    kinds = (
        ("Unchanged", "square", MUTED, 9, {dc: f"Stays {shortened(levels[dc])}" for dc in same}),
        (
            "Resized",
            "diamond",
            ACCENT,
            14,
            {dc: " → ".join(map(shortened, n)) for dc, n in change.resized.items()},
        ),
        ("Closed", "x", BAD, 15, dict.fromkeys(change.closed, "Closes")),
        (
            "Opened",
            "cross",
            GOOD,
            17,
            {dc: f"Opens at {shortened(levels[dc])}" for dc in change.opened},
        ),
    )
    for kind, symbol, colour, size, what in kinds:
        yield go.Scatter(
            **xy(points(what)),
            mode="markers",
            name=kind,
            marker={"symbol": symbol, "color": colour, "size": size, "line": _EDGE},
            hovertext=[
                f"<b>{plain(dc)}</b><br>{plain(words, 2 * NAME_LENGTH)}"
                for dc, words in what.items()
            ],
            hoverinfo="text",
        )
    if changed := [*change.opened, *change.closed, *change.resized]:
        yield go.Scatter(
            **xy(points(changed)),
            **labels(places, points(changed), changed, height),
            mode="markers+text",
            marker={"size": 14, "opacity": 0},  # keeps the names clear of the marks
            showlegend=False,
            hoverinfo="skip",
        )
