"""How cost and bound close in on each other during a solve."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from locinv.charts.colours import SERIES, translucent
from locinv.charts.formats import Units
from locinv.charts.theme import ACCENT, GOOD, MUTED, PAPER, figure, plain
from locinv.model import Progress

_OPENING = 0.3  # the share of a run's time whose figures may be off the scale
_DASHES = ("solid", "6px,4px", "2px,3px", "8px,3px,2px,3px", "11px,3px")


def convergence(
    runs: Mapping[str, Sequence[Progress]],
    *,
    bound: float | None = None,
    height: int = 300,
    units: Units | None = None,
) -> go.Figure:
    """One run's cost and bound, round by round; or several runs' costs against the best bound."""
    units = units or Units()
    steps = [step for run in runs.values() for step in run]
    bounds = [b for b in (bound, *(step.lower_bound for step in steps)) if b is not None]
    best_bound, single = max(bounds, default=None), len(runs) == 1
    if single:
        traces = _closing(steps, units)
    else:
        looks = zip(runs.items(), cycle(SERIES), cycle(_DASHES))
        traces = [
            _line(run, "total_cost", plain(label), units, color=colour, dash=dash)
            for (label, run), colour, dash in looks
        ]
    if best_bound is not None and (bound is not None or not single):
        ends = [Progress(at, None, best_bound) for at in (0, max(_times(steps), default=1))]
        traces.append(_line(ends, "lower_bound", "Best lower bound", units, color=MUTED, width=1.5))
    return figure(
        *traces,
        height=height,
        showlegend=True,
        margin={
            "l": 0,
            "r": 50 if single and any(step.round for step in steps) else 8,
            "t": 0,
            "b": 0,
        },
        xaxis={"ticksuffix": " s", "rangemode": "tozero", "showgrid": False, "showline": True},
        yaxis={
            "range": _window(runs, best_bound),
            "nticks": 6,
            "zeroline": False,
            "tickprefix": units.prefix,
        },
    )


def _closing(run: Sequence[Progress], units: Units) -> list[go.Scatter]:
    cost = _line(run, "total_cost", "Cost", units, color=ACCENT)
    bound = _line(run, "lower_bound", "Lower bound", units, color=GOOD, dash="4px,2px")
    both = [step for step in run if step.total_cost is not None and step.lower_bound is not None]
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    traces = [
        _line(both, "total_cost", "", units, width=0).update(quiet),
        _line(both, "lower_bound", "", units, width=0).update(
            quiet, fill="tonexty", fillcolor=translucent(ACCENT, 0.1)
        ),
        cost,
        bound,
    ]
    ends = {step.round: step for step in both if step.round}  # the last report of each round
    if ends:
        rounds = go.Scatter(
            x=_times(list(ends.values())),
            y=[step.lower_bound for step in ends.values()],
            name="Round",
            mode="markers+text" if len(ends) <= 12 else "markers",
            marker={"color": GOOD, "size": 8, "line": {"color": PAPER, "width": 1}},
            text=[f"Round {number}" if len(ends) <= 3 else str(number) for number in ends],
            customdata=list(ends),
            showlegend=False,
            textposition="bottom right",  # where a rising bound never goes
            textfont={"size": 11, "color": MUTED},
            cliponaxis=False,
            hovertemplate=f"Round %{{customdata}}: bound {units.prefix}%{{y:,.0f}}<extra></extra>",
        )
        traces.append(rounds)
    return traces


def _line(run: Sequence[Progress], field: str, name: str, units: Units, **line: Any) -> go.Scatter:
    known = [step for step in run if getattr(step, field) is not None]
    values = [getattr(step, field) for step in known]
    return go.Scatter(
        x=_times(known),
        y=values,
        name=name,
        mode="lines" if len(known) > 1 else "markers",
        line={"shape": "hv", "width": 2, **line},
        text=[units.money(value) for value in values],
        hovertemplate=f"{name}: %{{text}} at %{{x:.2f}} s<extra></extra>",
    )


def _times(run: Sequence[Progress]) -> list[float]:
    return [step.seconds for step in run]


def _window(runs: Mapping[str, Sequence[Progress]], bound: float | None) -> list[float] | None:
    """The range that shows the end game; first guesses would squash it into a line."""
    costs = [[s.total_cost for s in run if s.total_cost is not None] for run in runs.values()]
    finals = [run[-1] for run in costs if run]
    if not finals:
        return None
    low, high = min(finals) if bound is None else bound, max(finals)
    room = max(1.5 * (high - low), 0.0015 * high) or 1.0
    top = max(min(max(run[0] for run in costs if run), high + 2 * room), high + room / 3)
    if len(runs) > 1:
        return [low - room / 8, top + room / 10]
    (run,) = runs.values()
    return _widened(run, low - room, top)


def _widened(run: Sequence[Progress], bottom: float, top: float) -> list[float]:
    """So that a lone run's cost and bound are both in sight once its opening is over."""
    opening = [step for step in run if step.seconds <= _OPENING * run[-1].seconds] or [run[0]]
    bottom = min(bottom, opening[-1].lower_bound or bottom)
    top = max(top, opening[-1].total_cost or top)
    margin = (top - bottom) / 15
    return [bottom - margin, top + margin]
