"""The report on one scenario."""

from collections.abc import Sequence

from locinv.analysis.capacity import rule_warning
from locinv.analysis.comparison import Case
from locinv.analysis.narrative import keeping, story, verdict
from locinv.charts.assignment import assignment_map
from locinv.charts.costs import cost_by_category, cost_by_dc
from locinv.charts.difference import difference_map
from locinv.charts.formats import percent
from locinv.model import Result, Scenario
from locinv.report.assumptions import assumptions, size_of
from locinv.report.certainty import Checks
from locinv.report.document import Block, Markup, Panels, Section, bullets, document
from locinv.report.product_section import product_sections
from locinv.report.recommendation import recommendation
from locinv.report.scoreboard import scoreboard
from locinv.report.service_section import service_sections
from locinv.report.tables import customer_table, dc_table, to_read

DC_COLUMNS = [
    *("dc", "level", "supplier", "customers", "demand", "capacity", "utilisation"),
    *("order_quantity", "safety_stock", "reorder_point", "total_cost"),
]
CUSTOMER_COLUMNS = [
    "customer",
    "dc",
    "demand",
    "distance_km",
    "transit_days",
    "days_late",
    "cost_to_serve",
]


def result_report(result: Result, title: str = "", notes: str = "") -> str:
    """For a result whose scenario is not at hand."""
    instance = result.instance
    if result.design is None:
        outcome = Section("No design", [bullets([result.summary()])])
        name, units = title or instance.name, instance.settings.units
        return document(name, size_of(instance), [outcome], notes=notes, units=units)
    # Changes to the figures are in the instance, and only its rules can still be named.
    rules = {k: v for k, v in vars(instance.constraints).items() if k != "changes_from"}
    scenario = Scenario(instance.name or "The design", **rules)
    today = Case.today(instance, scenario)
    return scenario_report(result, scenario, today=today, title=title, notes=notes)


def scenario_report(
    result: Result,
    scenario: Scenario | None = None,
    sections: Sequence[Section] = (),
    *,
    reference: Case | None = None,
    today: Case | None = None,
    title: str = "",
    notes: str = "",
    checks: Checks | None = None,
    without_targets: Case | None = None,
) -> str:
    """An HTML file on a result that was solved under `scenario`. `sections` follow its DCs.

    The result is compared with `reference`, if that is a solved case, and with today's network.
    `title` and `notes` are the author's own. `without_targets` shows what service targets cost.
    """
    checks = checks or Checks()
    case = Case.solved(scenario or Scenario(), result)
    instance, pricing = case.instance, case.pricing
    by_dc = cost_by_dc(instance, pricing).update_layout(showlegend=False)  # its neighbour is one
    costs = {
        "By category": cost_by_category(pricing, units=instance.settings.units),
        "By DC": by_dc,
    }
    dcs = dc_table(instance, pricing).filter(DC_COLUMNS)
    shares = dcs["utilisation"].map(lambda share: percent(share, 0), na_action="ignore")
    dcs = to_read(dcs.assign(utilisation=shares), instance)
    customers = to_read(customer_table(instance, pricing).filter(CUSTOMER_COLUMNS), instance)
    as_it_is = today.design if today else None
    return document(
        title or case.name,
        f"{size_of(instance)}. Scenario: {case.name}" if title else size_of(instance),
        [
            Section("Recommendation", recommendation(case, checks, reference, as_it_is)),
            _network(case, result),
            Section("Yearly cost", [Panels(costs)]),
            Section("Open DCs", [dcs]),
            *_against_today(case, today),
            *_against_reference(case, reference),
            *service_sections(case, without_targets),
            *product_sections(case),
            *sections,
            assumptions(case, checks.effects),
            Section("Customers, largest first", [customers.sort_values("demand", ascending=False)]),
        ],
        notes=notes,
        units=instance.settings.units,
    )


def _network(case: Case, result: Result) -> Section:
    notes = filter(None, [rule_warning(case.scenario, case.instance), *result.notes])
    drawn = assignment_map(case.instance, case.pricing, height=440)
    return Section("The network", [*notes, drawn])


def _against_reference(case: Case, reference: Case | None) -> list[Section]:
    if reference is None or reference.result is None or reference.instance == case.instance:
        return []
    return [_against(f"Against “{reference.name}”", reference, case)]


def _against_today(case: Case, today: Case | None) -> list[Section]:
    """Unless today's network is given on the unchanged data, it is priced under this scenario."""
    today = today or Case.today(case.instance, case.scenario)
    return [] if today is None else [_against("Against today's network", today, case)]


def _against(title: str, reference: Case, case: Case) -> Section:
    sentences = [*story(reference, case), verdict(reference, case)]
    if reference.instance != case.instance:
        sentences.append(keeping(reference, case))
    blocks: list[Block] = [Markup(scoreboard([reference, case])), bullets(sentences)]
    if reference.design != case.design:
        blocks.append(difference_map(reference, case, height=500))
    return Section(title, blocks)
