"""Two designs on the map: side by side, and as what changes from one to the other."""

from collections.abc import Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.comparison import Case, Difference, Flow, difference
from locinv.analysis.names import NAME_LENGTH, shortened
from locinv.charts.assignment import assignment_map, halo
from locinv.charts.basemap import base_map, segments, xy
from locinv.charts.colours import dc_colours, translucent
from locinv.charts.formats import amount
from locinv.charts.labels import label_positions
from locinv.charts.places import Places, places_of
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import ACCENT, BAD, GOOD, INK, MUTED, PAPER, figure, plain
from locinv.model.wording import counted, listed

MOST_LABELS = 20  # more DC names than this would hide the map
MOST_NODES = 12  # on each side of a Sankey diagram

_EDGE = {"color": PAPER, "width": 1}


def maps_alike(cases: Sequence[Case], height: int = 310) -> list[go.Figure]:
    """A map for each case, all with the same extent, colours and scale of sizes."""
    places = places_of(cases[0].instance, cases[0].pricing)
    scale = dc_scale([case.pricing for case in cases])
    return [
        assignment_map(
            case.instance, case.pricing, height=height, places=places, small=True, scale=scale
        )
        for case in cases
    ]


def difference_map(reference: Case, other: Case, height: int = 420) -> go.Figure:
    """DCs that open, close or change level, and the old and new lanes of customers who move."""
    places = places_of(reference.instance, reference.pricing)
    change = difference(reference.design, other.design, other.instance)
    chart = base_map(places, height)
    chart.add_traces([*_moves(reference, other, places), *_sites(other, change, places)])
    legend = {"y": 1, "traceorder": "reversed", "itemclick": False, "itemdoubleclick": False}
    return chart.update_layout(showlegend=True, legend=legend)


def moved_demand(reference: Case, other: Case, height: int = 420) -> go.Figure:
    """A Sankey diagram of the largest flows of demand, from the old DC to the new."""
    every = difference(reference.design, other.design, other.instance).flows
    flows, colours = _legible(every), dc_colours(other.instance)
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
            "hovertemplate": "%{label}: %{value} units a year<extra></extra>",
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
            "hovertemplate": "%{source.label} → %{target.label}: %{value} units a year"
            "<br>%{customdata}<extra></extra>",
        },
    )
    middle = f"{amount(sum(flow.demand for flow in every))} units a year"
    if len(every) > len(flows):
        middle = f"The {len(flows)} largest of {len(every)} flows"
    heading = {"y": 1, "yanchor": "bottom", "yshift": 6, "showarrow": False, "font_color": MUTED}
    headings = [{**heading, "x": x, "text": t} for x, t in ((0, "From"), (0.5, middle), (1, "To"))]
    return figure(sankey, height=height, margin={"t": 30, "b": 12}, annotations=headings)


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


def _moves(reference: Case, other: Case, places: Places) -> Iterator[go.Scatter]:
    instance, ids = other.instance, other.instance.dcs.ids
    old, new = reference.pricing.customers.dc, other.pricing.customers.dc
    moved, demand = np.flatnonzero(old != new), instance.customers.demand
    colours = np.array([*dc_colours(instance).values()])[new]
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    yield go.Scatter(
        **xy(places.customers[old == new]),
        mode="markers",
        marker={"color": MUTED, "size": 4, "opacity": 0.4},
        **quiet,
    )
    yield go.Scatter(
        **segments(places.dcs[old[moved]], places.customers[moved]),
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
            f"<b>{plain(instance.customers.ids[k])}</b><br>{amount(demand[k])} units a year<br>"
            f"{plain(ids[old[k]])} → {plain(ids[new[k]])}"
            for k in moved
        ],
        hoverinfo="text",
    )


def _sites(other: Case, change: Difference, places: Places) -> Iterator[go.Scatter]:
    levels, row = other.design.levels, other.instance.dcs.row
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
            **xy(places.dcs[[row[dc] for dc in what]]),
            mode="markers",
            name=kind,
            marker={"symbol": symbol, "color": colour, "size": size, "line": _EDGE},
            hovertext=[
                f"<b>{plain(dc)}</b><br>{plain(words, 2 * NAME_LENGTH)}"
                for dc, words in what.items()
            ],
            hoverinfo="text",
        )
    changed = [*change.opened, *change.closed, *change.resized]
    if 0 < len(changed) <= MOST_LABELS:
        points, names = places.dcs[[row[dc] for dc in changed]], [*map(shortened, changed)]
        yield go.Scatter(
            **xy(points),
            mode="markers+text",
            marker={"size": 14, "opacity": 0},  # keeps the names clear of the marks
            text=[f"<b>{plain(name)}</b>" for name in names],
            textposition=label_positions(places, points, names),
            textfont={"size": 12, "shadow": halo()},
            showlegend=False,
            hoverinfo="skip",
        )
