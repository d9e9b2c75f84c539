"""Where a lost DC's customers go."""

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.stress import DcLoss
from locinv.analysis.stress.running import solved
from locinv.charts.assignment import LATE_DASH, MOST_LARGE_MARKS
from locinv.charts.basemap import base_map, segments, xy
from locinv.charts.colours import dc_colours, translucent
from locinv.charts.formats import amount
from locinv.charts.labels import labels
from locinv.charts.map_texts import load_text
from locinv.charts.places import Places, places_of
from locinv.charts.theme import BAD, INK, MUTED, PAPER, plain
from locinv.model import Instance, Result
from locinv.model.arrays import Ints


def loss_map(result: Result, loss: DcLoss, height: int = 420) -> go.Figure:
    """The moved customers in their new DC's colour, the unserved crossed out, the rest in grey."""
    instance, before = result.instance, solved(result)[1]
    places, lost = places_of(instance, before), instance.dcs.row[loss.dc]
    drawn = places.drawn(instance.customers.demand)
    stayed = drawn[before.customers.dc[drawn] != lost]
    colours = dc_colours(instance, before)
    moved, unserved = (
        np.array([instance.customers.row[name] for name in names], dtype=np.int64)
        for names in (loss.moved, loss.unserved)
    )
    faint = translucent(MUTED, 0.3)
    chart = base_map(places, height, instance.settings.units).add_scatter(
        **segments(places.dcs[before.customers.dc[stayed]], places.customers[stayed]),
        mode="lines+markers",
        line={"color": faint, "width": 0.8},
        marker={"color": faint, "size": 4},
        hoverinfo="skip",
        showlegend=False,
    )
    chart.add_traces(_moves(instance, places, loss, moved, colours))
    chart.add_scatter(
        **xy(places.customers[unserved]),
        name="Unserved",
        mode="markers",
        marker={"symbol": "x", "size": 10, "color": BAD, "line": {"color": PAPER, "width": 0.8}},
        hovertext=[f"{_about(instance, k)}<br>Cannot be served" for k in unserved],
        hoverinfo="text",
    )
    chart.add_traces(_dcs(instance, places, loss, colours, height))
    legend = {"x": 0.005, "y": 0.005, "itemclick": False, "itemdoubleclick": False}
    return chart.update_layout(showlegend=True, legend=legend)


def _moves(
    instance: Instance, places: Places, loss: DcLoss, moved: Ints, colours: dict[str, str]
) -> list[go.Scatter]:
    served, ids = loss.pricing.customers, instance.dcs.ids
    dc, late = served.dc[moved], served.days_late[moved] > 0
    promised = np.isfinite(instance.customers.promised_days).tolist()
    lanes = []
    for j, is_late in sorted(set(zip(dc.tolist(), late.tolist(), strict=True))):
        own = moved[(dc == j) & (late == is_late)]
        lanes.append(
            go.Scatter(
                **segments(places.dcs[served.dc[own]], places.customers[own]),
                mode="lines",
                line={
                    "color": colours[ids[j]],
                    "width": 1.7,
                    "dash": LATE_DASH if is_late else None,
                },
                hoverinfo="skip",
                showlegend=False,
            )
        )
    customers = go.Scatter(
        **xy(places.customers[moved]),
        name="Moved",
        mode="markers",
        marker={
            "color": [colours[ids[j]] for j in dc],
            "size": 9,
            "line": {"color": PAPER, "width": 0.8},
        },
        hovertext=[
            f"{_about(instance, k)}<br>Now from {plain(ids[j])}"
            + (f", {amount(days)} days late" if days else ", on time" * promised[k])
            for k, j, days in zip(moved, dc, served.days_late[moved], strict=True)
        ],
        hoverinfo="text",
        showlegend=False,
    )
    key = [
        go.Scatter(x=[None], y=[None], name=name, mode="lines", line={"color": MUTED, "dash": dash})
        for name, dash, shown in (("Moved", None, ~late), ("Moved and late", LATE_DASH, late))
        if shown.any()
    ]
    return [*lanes, customers, *key]


def _dcs(
    instance: Instance, places: Places, loss: DcLoss, colours: dict[str, str], height: int
) -> list[go.Scatter]:
    figures = loss.pricing.dcs
    rows, involved = figures.open, {loss.dc, *loss.moved.values()}
    ids = [instance.dcs.ids[j] for j in rows]
    names = [dc if dc in involved or len(ids) <= MOST_LARGE_MARKS else "" for dc in ids]
    importance = np.array([(dc in involved) + (dc == loss.dc) for dc in ids], dtype=float)
    sites = go.Scatter(
        **xy(places.dcs[rows]),
        name="DCs",
        mode="markers+text",
        marker={
            "symbol": ["square-x" if dc == loss.dc else "square" for dc in ids],
            "size": [15 if dc in involved else 10 for dc in ids],
            "color": [PAPER if dc == loss.dc else colours[dc] for dc in ids],
            "opacity": 1,
            "line": {"color": [INK if dc == loss.dc else PAPER for dc in ids], "width": 1.6},
        },
        **labels(places, places.dcs[rows], names, height, importance=importance),
        customdata=ids,
        hovertext=[
            f"<b>{plain(dc)}</b><br>{'Lost' if dc == loss.dc else load_text(loss.pricing, j)}"
            for dc, j in zip(ids, rows, strict=True)
        ],
        hoverinfo="text",
        showlegend=False,
    )
    crossed = {
        "symbol": "square-x",
        "size": 11,
        "color": PAPER,
        "line": {"color": INK, "width": 1.3},
    }
    return [sites, go.Scatter(x=[None], y=[None], name="Lost DC", mode="markers", marker=crossed)]


def _about(instance: Instance, k: int) -> str:
    customers, units = instance.customers, instance.settings.units
    return f"<b>{plain(customers.ids[k])}</b><br>{units.quantity(customers.demand[k])} a year"
