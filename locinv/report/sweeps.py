"""A sweep as tables, and as a section of a report."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from locinv.analysis.changes import name_of
from locinv.analysis.comparison import Case, CostChange, cost_change
from locinv.analysis.names import short_names, shortened
from locinv.analysis.narrative import measured_from, network_sentence
from locinv.analysis.parameters import PARAMETERS, TARGET_SHARES, label_of
from locinv.analysis.sensitivity import Plan, steady_sites, switches
from locinv.analysis.service import has_promises
from locinv.analysis.sweep import Point
from locinv.charts.formats import cost_difference
from locinv.charts.sensitivity import heat_map, tornado
from locinv.charts.sweep import Curves
from locinv.model import Instance
from locinv.model.costs import PAPER_CATEGORIES
from locinv.model.wording import listed
from locinv.report.document import Block, Panels, Section, bullets

FIGURES = [
    "status",
    "total_cost",
    "lower_bound",
    "gap",
    "open_dcs",
    "on_time_share",
    "safety_stock",
]


def sweep_table(
    instance: Instance, points: Sequence[Point], reference: Case | None = None
) -> pd.DataFrame:
    """A row for each point: its parameters, its figures, any change from `reference`, its DCs."""
    names = dict.fromkeys(name for point in points for name in point.parameters)
    rows = [{**point.parameters, **_figures(instance, point)} for point in points]
    priced = (point.pricing.costs._fields for point in points if point.pricing is not None)
    costs = [f"{category}_cost" for category in next(priced, PAPER_CATEGORIES)]
    table = pd.DataFrame(rows, columns=[*names, *FIGURES, *costs, "network"])
    if reference is not None:
        changes = [point.change_from(reference.cost, reference.floor) for point in points]
        at = len(names) + FIGURES.index("total_cost") + 1
        found = [math.nan if change is None else change.found for change in changes]
        table.insert(at, f"change from {shortened(reference.name)}", found)
        table.insert(at + 1, "change_is", [_standing(change) for change in changes])
    return table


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
    labels = (label_of(name, plan.scenario, plan.instance.settings.units) for name in plan.axes)
    return f"Sensitivity to {' and '.join(label[0].lower() + label[1:] for label in labels)}"


def cost_title(plan: Plan) -> str:
    return "Cost against service" if plan.axes.keys() & TARGET_SHARES else "Yearly cost"


def has_frontier(plan: Plan) -> bool:
    """A sweep of a service target is itself the curve of cost against service."""
    return has_promises(plan.applied) and not plan.axes.keys() & TARGET_SHARES


def steady_note(points: Sequence[Point]) -> str:
    """The DCs that a sweep's site chart leaves out."""
    names = listed([*short_names(steady_sites(points)).values()])
    return names and f"Open at one level throughout, and so not charted: {names}."


def sweep_section(plan: Plan, points: Sequence[Point], reference: Case | None = None) -> Section:
    blocks: list[Block] = [sweep_note(plan, points)]
    if reference is not None:
        blocks.append(reference_note(plan, points, reference))
    if len(plan.axes) == 1:
        curves = Curves(plan, points, reference)
        charts = {cost_title(plan): curves.total_cost(), "Cost by category": curves.by_category()}
        if any(len(point.levels) > len(steady_sites(points)) for point in points):
            charts["DCs that change"] = curves.open_dcs()
        if has_frontier(plan):
            charts["Cost against on time"] = curves.frontier()
        lines = [f"{where}: {what}" for where, what in switch_lines(plan, points)]
        blocks += [Panels(charts), steady_note(points), bullets(lines)]
    else:
        blocks.append((heat_map if plan.axes else tornado)(plan, points, reference))
    return Section(sweep_title(plan), blocks)


def sweep_note(plan: Plan, points: Sequence[Point]) -> str:
    """How much of the sweep is done, and how far its costs can be trusted."""
    planned, solved = len(plan.points()), [point for point in points if point.pricing is not None]
    note = f"{len(points)} of {planned} points." if len(points) < planned else ""
    if not solved:
        return f"{note} No design was found at any point.".strip()
    if impossible := next((point for point in points if point.infeasible_because), None):
        cause = impossible.infeasible_because[0]
        note += f" At “{impossible.scenario.name}” no design exists. {cause}"
    worst = max(solved, key=_shortfall).result(plan.instance)
    if worst.lower_bound is None:
        return f"{note} Allow more seconds for each solve to see how good the costs are.".strip()
    return f"{note} Every cost is {worst.guarantee()}.".strip()


def reference_note(plan: Plan, points: Sequence[Point], reference: Case) -> str:
    """What the sweep's differences are measured from, and how much of them is only redesign."""
    note, units = measured_from(reference), plan.instance.settings.units
    if not plan.axes and (reference.result is None or reference.instance != plan.applied):
        note = f"The bars show each input's own effect on “{name_of(plan.scenario)}”."
        if change := points[0].change_from(reference.cost, reference.floor):
            found, _ = cost_difference(change, reference.cost, units)
            note += f" Its own difference from “{reference.name}” is {found}."
    if reference.redesigned is not None:
        redesign, _ = cost_difference(cost_change(reference, reference.redesigned), units=units)
        note += f" Of any difference from today's network, redesign accounts for {redesign}."
    return note


def _standing(change: CostChange | None) -> str | None:
    if change is None or round(change.found) == 0:
        return None
    return "real" if change.real else "too close to call"


def _shortfall(point: Point) -> float:
    cost = point.pricing.total_cost if point.pricing else 0.0
    return 1 - (point.lower_bound or 0.0) / cost if cost else 0.0


def _figures(instance: Instance, point: Point) -> dict[str, Any]:
    result = point.result(instance)
    if point.design is None or point.pricing is None or point.service is None:
        return {"status": result.status, "network": result.summary()}
    pricing, levels = point.pricing, point.design.levels
    figures = [
        *(result.status, pricing.total_cost, result.lower_bound, result.gap, len(levels)),
        *(point.service.on_time_share, pricing.safety_stock),
    ]
    return {
        **dict(zip(FIGURES, figures, strict=True)),
        **{f"{name}_cost": cost for name, cost in pricing.costs._asdict().items()},
        "network": "; ".join(f"{dc} ({level})" for dc, level in levels.items()),
    }
