"""What a sweep's points say on hover, and give when clicked, in any of its charts."""

from collections.abc import Sequence
from typing import Any

from locinv.analysis.comparison import Case
from locinv.analysis.parameters import wording
from locinv.analysis.service import service_phrase
from locinv.analysis.sweep import Point
from locinv.charts.formats import amount, cost_difference
from locinv.charts.theme import plain
from locinv.model.wording import counted


def clickable(
    points: Sequence[Point], positions: Sequence[int], reference: Case | None
) -> dict[str, Any]:
    """What the marks of these points say on hover, and give when clicked."""
    texts = [
        f"<b>{wording(points[n].parameters)}</b><br>{_outcome(points[n], reference)}"
        for n in positions
    ]
    return {"customdata": list(positions), "hovertext": texts, "hoverinfo": "text"}


def lack(point: Point) -> str:
    return "infeasible" if point.infeasible_because else "none found"


def _outcome(point: Point, reference: Case | None) -> str:
    if (pricing := point.pricing) is None or point.service is None:
        return f"No design: {lack(point)}"
    versus = ""
    if reference and (change := point.change_from(reference.cost, reference.floor)):
        versus = f"vs {plain(reference.name)}: {cost_difference(change, reference.cost)[0]}<br>"
    return (
        f"{amount(pricing.total_cost)} a year<br>{versus}"
        f"{counted(len(pricing.dcs.open), 'DC')}, {service_phrase(point.service)}"
    )
