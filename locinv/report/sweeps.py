"""A sweep as tables, and as a section of a report."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from locinv.analysis.narrative import network_sentence
from locinv.analysis.parameters import PARAMETERS
from locinv.analysis.sensitivity import Plan, switches
from locinv.analysis.sweep import Point
from locinv.charts.sensitivity import heat_map, tornado
from locinv.charts.sweep import Curves
from locinv.model import Costs, Instance
from locinv.report.document import Block, Panels, Section, bullets

FIGURES = [
    *("status", "total_cost", "lower_bound", "gap", "open_dcs", "on_time_share", "safety_stock"),
    *(f"{category}_cost" for category in Costs._fields),
    "network",
]


def sweep_table(instance: Instance, points: Sequence[Point]) -> pd.DataFrame:
    """A row for each point: its parameters, its figures and its open DCs."""
    names = dict.fromkeys(name for point in points for name in point.parameters)
    rows = [{**point.parameters, **_figures(instance, point)} for point in points]
    return pd.DataFrame(rows, columns=[*names, *FIGURES])


def switch_lines(plan: Plan, points: Sequence[Point]) -> list[tuple[str, str]]:
    """Where the network changes along a sweep of one parameter, and how."""
    (name,) = plan.axes
    text = PARAMETERS[name].text
    return [
        (f"{text(a.parameters[name])} → {text(b.parameters[name])}", network_sentence(change))
        for a, b, change in switches(plan.instance, points)
    ]


def sweep_title(plan: Plan) -> str:
    if not plan.axes:
        return "Which inputs matter most"
    labels = (PARAMETERS[name].label for name in plan.axes)
    return f"Sensitivity to {' and '.join(label[0].lower() + label[1:] for label in labels)}"


def sweep_section(plan: Plan, points: Sequence[Point]) -> Section:
    blocks: list[Block] = [sweep_note(plan, points)]
    if len(plan.axes) == 1:
        curves = Curves(plan, points)
        charts = {"Yearly cost": curves.total_cost(), "Cost by category": curves.by_category()}
        charts |= {"Open DCs": curves.open_dcs(), "Cost against on time": curves.frontier()}
        lines = [f"{where}: {what}" for where, what in switch_lines(plan, points)]
        blocks += [Panels(charts), bullets(lines)]
    else:
        blocks.append((heat_map if plan.axes else tornado)(plan, points))
    return Section(sweep_title(plan), blocks)


def sweep_note(plan: Plan, points: Sequence[Point]) -> str:
    """How much of the sweep is done, and how far its costs can be trusted."""
    planned, solved = len(plan.points()), [point for point in points if point.pricing is not None]
    note = f"{len(points)} of {planned} points." if len(points) < planned else ""
    if not solved:
        return f"{note} No design was found at any point.".strip()
    worst = max(solved, key=_shortfall).result(plan.instance)
    if worst.lower_bound is None:
        return f"{note} Some points have no bound yet: allow more seconds a point.".strip()
    return f"{note} Every cost is {worst.guarantee()}.".strip()


def _shortfall(point: Point) -> float:
    cost = point.pricing.total_cost if point.pricing else 0.0
    return 1 - (point.lower_bound or 0.0) / cost if cost else 0.0


def _figures(instance: Instance, point: Point) -> dict[str, Any]:
    result = point.result(instance)
    if point.design is None or point.pricing is None:
        return {"status": result.status, "network": result.summary()}
    pricing, levels = point.pricing, point.design.levels
    figures = [
        *(result.status, pricing.total_cost, result.lower_bound, result.gap, len(levels)),
        *(pricing.on_time_share, pricing.safety_stock, *pricing.costs),
        "; ".join(f"{dc} ({level})" for dc, level in levels.items()),
    ]
    return dict(zip(FIGURES, figures, strict=True))
