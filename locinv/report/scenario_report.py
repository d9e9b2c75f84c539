"""The report on one scenario."""

from collections.abc import Sequence

from locinv.analysis.changes import describe
from locinv.analysis.comparison import Case
from locinv.analysis.narrative import story
from locinv.charts.assignment import assignment_map
from locinv.charts.costs import cost_by_category, cost_by_dc
from locinv.charts.difference import difference_map
from locinv.charts.formats import amount, percent
from locinv.model import Result, Scenario
from locinv.report.assumptions import assumptions, size_of
from locinv.report.document import Markup, Panels, Section, bullets, document, tiles
from locinv.report.scoreboard import scoreboard
from locinv.report.tables import customer_table, dc_table

DC_COLUMNS = [
    *("dc", "level", "customers", "demand", "capacity", "utilisation"),
    *("order_quantity", "safety_stock", "reorder_point", "total_cost"),
]
CUSTOMER_COLUMNS = ["customer", "dc", "demand", "transit_days", "days_late", "cost_to_serve"]


def scenario_report(
    result: Result, scenario: Scenario | None = None, sections: Sequence[Section] = ()
) -> str:
    """An HTML file on a result that was solved under `scenario`. `sections` follow its DCs."""
    case = Case.solved(scenario or Scenario(), result)
    instance, pricing = case.instance, case.pricing
    by_dc = cost_by_dc(instance, pricing)
    costs = {"By category": cost_by_category(pricing), "By DC": by_dc}
    dcs = dc_table(instance, pricing)[DC_COLUMNS]
    dcs = dcs.assign(utilisation=[percent(share, 0) for share in dcs["utilisation"]])
    customers = customer_table(instance, pricing)[CUSTOMER_COLUMNS]
    return document(
        case.name,
        size_of(instance),
        [
            _summary(case, result),
            Section("Yearly cost", [Panels(costs)]),
            Section("Open DCs", [dcs]),
            *_against_today(case),
            *sections,
            assumptions(case),
            Section("Customers, largest first", [customers.sort_values("demand", ascending=False)]),
        ],
    )


def _summary(case: Case, result: Result) -> Section:
    headline = {
        "Yearly cost": amount(case.cost),
        "Open DCs": f"{len(case.design.levels)} of {len(case.instance.dcs)}",
        "Delivered on time": percent(case.pricing.on_time_share),
        "Safety stock, units": amount(case.pricing.safety_stock),
    }
    changes = "; ".join(f"{label}: {text}" for label, text in describe(case.scenario).items())
    told = f"Changes to the data: {changes}." if changes else "The data is used as it stands."
    return Section(
        "Summary",
        [
            tiles(headline),
            f"{result.summary()} {told}",
            assignment_map(case.instance, case.pricing, height=540),
        ],
    )


def _against_today(case: Case) -> list[Section]:
    """Both networks under this scenario's conditions."""
    today = Case.today(case.instance, case.scenario)
    if today is None:
        return []
    blocks = [Markup(scoreboard([today, case])), bullets(story(today, case))]
    return [Section("Against today's network", [*blocks, difference_map(today, case, height=500)])]
