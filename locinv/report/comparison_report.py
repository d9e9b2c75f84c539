"""The report on several scenarios against a reference."""

from collections.abc import Sequence

from locinv.analysis.comparison import Case, difference, site_choices, with_redesign
from locinv.analysis.narrative import keeping, safe_sites, story, verdict
from locinv.charts.comparison import site_grid, stacked_costs, waterfall
from locinv.charts.difference import difference_map, maps_alike, moved_demand
from locinv.model import Scenario
from locinv.report.assumptions import assumptions, size_of
from locinv.report.certainty import Checks
from locinv.report.document import Block, Markup, Panels, Section, bullets, document
from locinv.report.recommendation import recommendation
from locinv.report.scoreboard import scoreboard

MOST_SITES_DRAWN = 36  # what a page holds


def comparison_report(
    cases: Sequence[Case],
    sections: Sequence[Section] = (),
    *,
    title: str = "",
    notes: str = "",
    recommended: Case | None = None,
    checks: Checks | None = None,
) -> str:
    """The first case is the reference. `sections` come before the assumptions.

    Scenarios differ in their conditions, so the cheapest need not be the one to choose. The report
    opens with the design of `recommended`, or else of the first case that was solved.
    """
    recommended = recommended or next((case for case in cases if case.result), None)
    checks = (checks or Checks())._replace(scenarios=cases)
    reference, others = with_redesign(cases[0], cases), cases[1:]
    units = reference.instance.settings.units
    maps = dict(zip((case.name for case in cases), maps_alike(cases), strict=True))
    costs = stacked_costs([(case.name, case.pricing) for case in cases], units=units)
    return document(
        title or f"{len(cases)} scenarios compared",
        size_of(reference.instance),
        [
            *_opening(recommended, checks, reference),
            Section("The scenarios", [Markup(scoreboard(cases)), costs]),
            Section("The networks", [Panels(maps)]),
            Section("Which sites are chosen", [safe_sites(cases), _sites(cases)]),
            *(_change_section(reference, other) for other in others),
            *sections,
            assumptions(recommended or reference, checks.effects),
        ],
        notes=notes,
        units=units,
    )


def _opening(case: Case | None, checks: Checks, reference: Case) -> list[Section]:
    if case is None:
        return []
    title = f"Recommendation: the design of “{case.name}”"
    unchanged = (other for other in checks.scenarios if other.scenario == Scenario())
    today = next((Case.today(other.instance, other.scenario) for other in unchanged), None)
    return [
        Section(title, recommendation(case, checks, reference, today.design if today else None))
    ]


def _sites(cases: Sequence[Case]) -> Block:
    """The grid, or a table when it is long: a table can run over several pages."""
    choices = site_choices([case.design for case in cases])
    if len(choices) <= MOST_SITES_DRAWN:
        return site_grid(cases)
    return choices.set_axis([f"“{case.name}”" for case in cases], axis=1).reset_index(names="dc")


def _change_section(reference: Case, other: Case) -> Section:
    change = difference(reference.design, other.design, other.instance)
    charts = {"From one cost to the other": waterfall(reference, other, height=330)}
    if change.demand_moved:
        charts["Demand that moves"] = moved_demand(reference, other, height=330)
    sentences = [*story(reference, other), verdict(reference, other)]
    if other.result is not None:
        sentences.append(keeping(reference, other))
    blocks: list[Block] = [bullets(sentences), Panels(charts, columns=len(charts))]
    if change.flows or change.network_changed:
        blocks.append(difference_map(reference, other, height=540))
    return Section(f"From “{reference.name}” to “{other.name}”", blocks)
