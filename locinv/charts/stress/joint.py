"""Plain facility location's design beside the joint model's."""

import plotly.graph_objects as go

from locinv.analysis.stress import JointValue
from locinv.charts.assignment import assignment_map
from locinv.charts.colours import COST_COLOURS, COST_LABELS, colours_alike
from locinv.charts.costs import categories_shown
from locinv.charts.formats import signed
from locinv.charts.sizes import dc_scale
from locinv.charts.theme import INK, MUTED, figure


def design_maps(value: JointValue, height: int = 330) -> list[go.Figure]:
    """The plain design's map, then the joint one's, to the same scale."""
    instance, pricings = value.result.instance, value.pricings
    scale, colours = dc_scale(pricings), colours_alike([(instance, each) for each in pricings])
    return [
        assignment_map(instance, pricing, height=height, small=True, scale=scale, colours=colours)
        for pricing in pricings
    ]


def cost_of_ignoring(value: JointValue, height: int = 290) -> go.Figure:
    """How much more, or less, the plain design pays in each category."""
    plain, joint = value.pricings
    names, units = (
        categories_shown([plain.costs, joint.costs]),
        value.result.instance.settings.units,
    )
    pairs = [(getattr(plain.costs, name), getattr(joint.costs, name)) for name in names]
    pairs.append((plain.total_cost, joint.total_cost))
    extra = [round(theirs - ours) for theirs, ours in pairs]
    low, high = min(0, *extra), max(0, *extra)
    room = 0.24 * (high - low) or 1
    bars = go.Bar(
        x=extra,
        y=[*(COST_LABELS[name] for name in names), "<b>In all</b>"],
        orientation="h",
        marker={"color": [*(COST_COLOURS[name] for name in names), INK], "cornerradius": 3},
        text=[signed(change, units.short_money) for change in extra],
        textposition="outside",
        textfont={"size": 12},
        cliponaxis=False,
        hovertext=[
            f"Plain {units.money(theirs)}<br>Joint {units.money(ours)}" for theirs, ours in pairs
        ],
        hoverinfo="text",
    )
    return figure(
        bars,
        height=height,
        bargap=0.36,
        xaxis={
            "range": [low - room, high + room],
            "showticklabels": False,
            "showgrid": False,
            "zerolinecolor": MUTED,
            "fixedrange": True,
        },
        yaxis={"autorange": "reversed", "fixedrange": True},
    )
