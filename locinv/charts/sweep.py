"""A sweep of one parameter. Each mark carries its point's position, so that it can be clicked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from locinv.analysis.capacity import capacity_phrase
from locinv.analysis.comparison import Case, site_choices
from locinv.analysis.names import LABEL_LENGTH, shortened
from locinv.analysis.parameters import PARAMETERS
from locinv.analysis.sensitivity import Plan, steady_sites, switches, trade_offs
from locinv.analysis.sweep import Point
from locinv.charts.axes import rows_of
from locinv.charts.colours import COST_COLOURS, COST_LABELS, colours_alike, translucent
from locinv.charts.costs import categories_shown
from locinv.charts.sizes import dc_scale
from locinv.charts.sweep_marks import axis_title, clickable
from locinv.charts.theme import ACCENT, BAD, INK, MUTED, PAPER, figure, plain

HEIGHT = 300
_DOTS = {"color": ACCENT, "size": 9, "line": {"color": PAPER, "width": 1.5}}


class Curves:
    """The charts of a plan's first `points`, on an axis that has room for the rest."""

    def __init__(self, plan: Plan, points: Sequence[Point], reference: Case | None = None) -> None:
        self._reference = reference
        ((self._name, values),) = plan.axes.items()
        self._plan, self._instance, self._points = plan, plan.applied, points
        self._units = plan.instance.settings.units
        self._cost_axis = {"title": self._units.in_money("Yearly cost")}
        self._priced = {n: p.pricing for n, p in enumerate(points) if p.pricing is not None}
        self.scale = dc_scale([*self._priced.values()])
        self._x = x = np.array(values, dtype=float)
        # Point n stands for the stretch from edge n to edge n + 1.
        step = np.ptp(x) / (len(x) - 1) if len(x) > 1 else 1.0
        self._edges = np.array([x[0] - step / 2, *(x[:-1] + x[1:]) / 2, x[-1] + step / 2])

    def total_cost(self) -> go.Figure:
        """The cost found, a band down to the proven bound, and a line at the reference."""
        solved = [*self._priced]
        line = go.Scatter(
            x=self._x[solved],
            y=[pricing.total_cost for pricing in self._priced.values()],
            name="Best found",
            mode="lines+markers",
            line={"color": ACCENT, "width": 2},
            marker=_DOTS,
            **clickable(self._points, solved, self._reference, self._units),
        )
        band = go.Scatter(
            x=self._x[solved],
            y=[self._points[n].lower_bound for n in solved],
            name="Least possible",
            mode="lines",
            line={"color": translucent(ACCENT, 0.35), "width": 1},
            fill="tonexty",
            fillcolor=translucent(ACCENT, 0.12),
            hoverinfo="skip",
        )
        traces = [line, band]
        if (reference := self._reference) is not None:
            level = go.Scatter(
                x=self._edges[[0, -1]],
                y=[reference.cost] * 2,
                name=plain(reference.name, LABEL_LENGTH),
                mode="lines",
                line={"color": INK, "width": 1, "dash": "6px,4px"},
                hoverinfo="skip",
            )
            traces.append(level)
        return self._chart(traces, self._switches(), yaxis=self._cost_axis | self._cost_range())

    def by_category(self) -> go.Figure:
        solved = [*self._priced]
        every = [pricing.costs for pricing in self._priced.values()]
        columns = {
            name: [getattr(costs, name) for costs in every] for name in categories_shown(every)
        }
        bars = [
            go.Bar(
                x=self._x[solved],
                y=column,
                width=0.8 * np.diff(self._edges).min(),
                name=COST_LABELS[category],
                marker={"color": COST_COLOURS[category], "line": {"width": 0}},
                customdata=solved,
                hovertext=[
                    f"{COST_LABELS[category]}: {self._units.money(cost)}" for cost in column
                ],
                hoverinfo="text",
            )
            for category, column in columns.items()
        ]
        return self._chart(bars, [], barmode="stack", yaxis=self._cost_axis)

    def open_dcs(self) -> go.Figure:
        """A bar for each DC that changes, wherever it is open, as thick as `scale` has it."""
        designs = {n: point.design for n, point in enumerate(self._points) if point.design}
        steady = steady_sites(self._points)
        sites = site_choices([*designs.values()]).index.drop(steady)
        colours = colours_alike([(self._instance, pricing) for pricing in self._priced.values()])
        cells = [(n, dc) for n, design in designs.items() for dc in design.levels if dc in sites]
        at = np.array([n for n, _ in cells], dtype=np.int64)
        row = self._instance.dcs.row
        capacity = np.array([self._priced[n].dcs.capacity[row[dc]] for n, dc in cells])
        shares = {n: self.scale.shares(pricing) for n, pricing in self._priced.items()}
        paints = [colours[dc] for _, dc in cells]
        ribbons = go.Bar(
            orientation="h",
            base=self._edges[at],
            x=np.diff(self._edges)[at],
            y=[sites.get_loc(dc) for _, dc in cells],
            width=[max(0.75 * shares[n][row[dc]], 0.1) for n, dc in cells],
            marker={"color": paints, "line": {"color": paints, "width": 0.5}},
            customdata=at.tolist(),
            hovertext=[
                f"<b>{plain(dc)}</b><br>Level {plain(designs[n].levels[dc])}, "
                f"with {capacity_phrase(b)}"
                for (n, dc), b in zip(cells, capacity, strict=True)
            ],
            hoverinfo="text",
            showlegend=False,
        )
        layout = {"barmode": "overlay", "yaxis": rows_of([*map(shortened, sites)])}
        return self._chart([ribbons], self._switches(), 110 + 22 * len(sites), **layout)

    def frontier(self, height: int = HEIGHT) -> go.Figure:
        """Cost against punctuality. The line joins the points that no other beats on both."""
        found = trade_offs(self._points)
        groups = (
            ([p for p in found if not p.efficient], "Beaten on both", "markers", MUTED),
            ([p for p in found if p.efficient], "Best trade-offs", "lines+markers", ACCENT),
        )
        traces = [
            go.Scatter(
                x=[point.on_time_share for point in group],
                y=[point.cost for point in group],
                name=name,
                mode=mode,
                line={"color": colour, "width": 2},
                marker={**_DOTS, "color": colour},
                **clickable(
                    self._points, [point.position for point in group], self._reference, self._units
                ),
            )
            for group, name, mode, colour in groups
        ]
        shares = [point.on_time_share for point in found] or [1.0]
        margin = max(0.06 * (max(shares) - min(shares)), 0.005)
        return figure(
            *traces,
            height=height,
            showlegend=True,
            xaxis={
                "title": "Demand delivered on time",
                "tickformat": ".1~%",
                "range": [min(shares) - margin, max(shares) + margin],
            },
            yaxis={
                "title": self._units.in_money("Yearly cost before late penalties"),
                "tickformat": ".8~s",
            },
        )

    def _chart(
        self, traces: list[Any], shapes: list[dict[str, Any]], height: int = HEIGHT, **layout: Any
    ) -> go.Figure:
        parameter = PARAMETERS[self._name]
        axis = {
            "title": axis_title(self._name, self._plan),
            "range": self._edges[[0, -1]].tolist(),
            "showgrid": False,
            "zeroline": False,
            "tickformat": ".1~%" if parameter.shown_times == 100 else None,
            "tickvals": self._x.tolist() if self._name in ("dcs", "max_site_changes") else None,
        }
        layout |= {"xaxis": axis, "shapes": shapes + self._gaps(), "showlegend": True}
        return figure(*traces, height=height, **layout)

    def _cost_range(self) -> dict[str, Any]:
        """A weak bound runs off the foot of the chart, rather than flatten the curve."""
        costs = [pricing.total_cost for pricing in self._priced.values()]
        costs += [self._reference.cost] if self._reference else []
        if not self._priced:
            return {}
        room = max(max(costs) - min(costs), 0.02 * min(costs))
        if all(self._points[n].floor >= min(costs) - room for n in self._priced):
            return {}
        return {"range": [min(costs) - room, max(costs) + 0.1 * room]}

    def _switches(self) -> list[dict[str, Any]]:
        found = switches(self._instance, self._points)
        edges = [self._edges[self._points.index(switch.after)] for switch in found]
        line = {"type": "line", "line": {"color": MUTED, "width": 1, "dash": "2px,3px"}}
        return _upright([(x, x) for x in edges], "Network changes", line)

    def _gaps(self) -> list[dict[str, Any]]:
        spans = [self._edges[n : n + 2] for n in range(len(self._points)) if n not in self._priced]
        shade = {"type": "rect", "fillcolor": translucent(BAD, 0.12), "line": {"width": 0}}
        return _upright(spans, "No design", shade)


def _upright(spans: Sequence[Any], name: str, style: dict[str, Any]) -> list[dict[str, Any]]:
    """Shapes the full height of a chart, with one entry in its legend."""
    full_height = {"yref": "paper", "y0": 0, "y1": 1, "name": name, "legendgroup": name}
    return [
        {**style, **full_height, "x0": x0, "x1": x1, "showlegend": n == 0}
        for n, (x0, x1) in enumerate(spans)
    ]
