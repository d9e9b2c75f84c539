"""The DCs ranked by what their loss would do."""

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.stress import DcLosses
from locinv.charts.colours import dc_colours
from locinv.charts.formats import compact
from locinv.charts.stress.panels import MOST_ROWS, panels
from locinv.charts.theme import plain


def loss_ranking(losses: DcLosses, selected: str | None = None, least_height: int = 0) -> go.Figure:
    """Worst first. A bar carries its DC's identifier as `customdata`."""
    ranked = losses.ranked[:MOST_ROWS]
    names, units = [loss.dc for loss in ranked], losses.result.instance.settings.units
    colours = dc_colours(losses.result.instance, losses.result.pricing)
    columns = {
        "Unserved": [loss.unserved_demand for loss in ranked],
        "Extra cost": [loss.extra_cost for loss in ranked],
        "Extra late": [loss.extra_late_demand for loss in ranked],
    }
    columns = {title: values for title, values in columns.items() if any(values)} or columns
    axes = {
        f"<b>{title}</b>": {"visible": False, "range": _with_room_for_labels(values)}
        for title, values in columns.items()
    }
    chart = panels(names, axes, row_height=34)
    for n, (title, values) in enumerate(columns.items()):
        money = title == "Extra cost"
        short, whole = (units.short_money, units.money) if money else (compact, units.quantity)
        chart.add_bar(
            x=values,
            y=np.arange(len(names)),
            xaxis=f"x{n + 1}",
            name=title,
            orientation="h",
            marker={
                "color": [colours[dc] for dc in names],
                "opacity": [1 if selected in (None, dc) else 0.6 for dc in names],
                "cornerradius": 3,
            },
            text=[short(round(value)) for value in values],
            textposition="outside",
            textfont={"size": 12},
            cliponaxis=False,
            customdata=names,
            hovertext=[
                f"<b>Without {plain(dc)}</b><br>{title}: {whole(value)} a year"
                for dc, value in zip(names, values, strict=True)
            ],
            hoverinfo="text",
        )
    height = max(chart.layout.height - 44, least_height)
    thickness = min(24 * len(names) / (height - 28), 0.62)  # as a share of a row
    return chart.update_layout(bargap=1 - thickness, barmode="overlay", height=height)


def _with_room_for_labels(values: list[float]) -> list[float]:
    low, high = min([0.0, *values]), max([0.0, *values])
    room = 0.6 * (high - low) or 1.0
    return [low - room if low < 0 else 0, high + room]
