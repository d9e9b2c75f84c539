"""What a sweep's points say on hover and give when clicked, and its axes' titles."""

from collections.abc import Sequence
from typing import Any

from locinv.analysis.comparison import Case
from locinv.analysis.parameters import PARAMETERS, TARGET_SHARES, swept_target, wording
from locinv.analysis.sensitivity import Plan
from locinv.analysis.service import service_phrase
from locinv.analysis.sweep import Point
from locinv.charts.formats import Units, cost_difference
from locinv.charts.theme import plain
from locinv.model.wording import counted


def clickable(
    points: Sequence[Point], positions: Sequence[int], reference: Case | None, units: Units
) -> dict[str, Any]:
    """What the marks of these points say on hover, and give when clicked."""
    texts = [
        f"<b>{wording(points[n].parameters)}</b><br>{_outcome(points[n], reference, units)}"
        for n in positions
    ]
    return {"customdata": list(positions), "hovertext": texts, "hoverinfo": "text"}


def axis_title(name: str, plan: Plan) -> str:
    parameter, units = PARAMETERS[name], plan.instance.settings.units
    if name in TARGET_SHARES:
        limit = swept_target(plan.scenario, name).limit_in_words(units)
        return f"{parameter.label}: share of demand {limit}"
    if name == "delay_penalty":
        return units.in_money(f"{parameter.label}, for each {units.singular} and day late")
    return f"{parameter.label}: {parameter.unit}"


def lack(point: Point) -> str:
    return "not possible" if point.infeasible_because else "none found"


def _outcome(point: Point, reference: Case | None, units: Units) -> str:
    if (pricing := point.pricing) is None or point.service is None:
        return f"No design: {lack(point)}"
    versus = ""
    if reference and (change := point.change_from(reference.cost, reference.floor)):
        text, _ = cost_difference(change, reference.cost, units)
        versus = f"vs {plain(reference.name)}: {text}<br>"
    return (
        f"{units.money(pricing.total_cost)} a year<br>{versus}"
        f"{counted(len(pricing.dcs.open), 'DC')}, {service_phrase(point.service)}"
    )
