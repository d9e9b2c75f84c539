"""A report's section on service targets: demand by days and by distance."""

from locinv.analysis.comparison import Case
from locinv.analysis.targets import Measure, coverage, target_cost_sentence
from locinv.charts.coverage import coverage_chart
from locinv.report.document import Block, Panels, Section

_TITLES: dict[Measure, str] = {"days": "Demand by days", "km": "Demand by distance"}


def service_sections(case: Case, without_targets: Case | None = None) -> list[Section]:
    """None unless the case has targets. `without_targets` is its scenario solved without them."""
    instance = case.instance
    if not instance.constraints.service_targets:
        return []
    today = Case.today(instance, case.scenario)
    cases = {"This design": case, "Today": today, "Without targets": without_targets}
    charts = {}
    for measure, title in _TITLES.items():
        curves = {name: coverage(instance, c.pricing, measure) for name, c in cases.items() if c}
        if known := {name: curve for name, curve in curves.items() if curve is not None}:
            charts[title] = coverage_chart(instance, known, measure)
    blocks: list[Block] = [target_cost_sentence(case, without_targets)] if without_targets else []
    blocks += [Panels(charts, columns=len(charts))] if charts else []
    return [Section("Service targets", blocks)] if blocks else []
