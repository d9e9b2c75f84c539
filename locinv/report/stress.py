"""The report's section for each stress test that has been run."""

from collections.abc import Sequence

from locinv.analysis.stress import DcLosses, JointValue, Simulation, StressTest
from locinv.analysis.stress.findings import Finding, joint_findings, loss_findings
from locinv.analysis.stress.simulation_findings import simulation_findings
from locinv.charts.stress.agreement import agreement_chart
from locinv.charts.stress.joint import cost_of_ignoring, design_maps
from locinv.charts.stress.loss_map import loss_map
from locinv.charts.stress.loss_ranking import loss_ranking
from locinv.charts.stress.stock import stock_chart
from locinv.model.wording import listed
from locinv.report.document import Block, Markup, Panels, Section, bullets
from locinv.report.stress_tables import joint_table, loss_table, simulation_table

LOSS_RULES = (
    "The other open DCs keep their levels, suppliers and own customers, and take on as much "
    "demand as fits, at the least cost. Unserved demand counts as neither a saving nor a penalty. "
    "The lost DC's fixed cost is still paid."
)
PLAIN_RULES = (
    "Plain facility location picks DCs by the costs of sites, handling and freight, ignoring "
    "stock and late delivery. Its design is then priced with everything counted."
)


def stress_section(test: StressTest) -> Section:
    if isinstance(test, Simulation):
        return Section("Stress test: the stock, simulated", _simulation(test))
    if isinstance(test, DcLosses):
        return Section("Stress test: losing a DC", _losses(test))
    return Section("Stress test: is the joint model worth it?", _joint(test))


def simulation_setup(simulation: Simulation) -> str:
    """How the simulation was run, in a sentence."""
    conditions, years = simulation.conditions, min(int(dc.years) for dc in simulation.dcs.values())
    world = [
        "demand in lumps" if conditions.lumpy else "a steady flow of random demand",
        f"lead times that vary by {conditions.lead_time_cv:.0%}"
        if conditions.lead_time_cv
        else "fixed lead times",
        f"a correlation of {conditions.correlation:g} between customers"
        if conditions.correlation
        else "independent customers",
    ]
    return (
        f"At least {years:,.0f} years at each DC, in {simulation.runs} "
        f"independent runs from seed {simulation.seed}, with {listed(world)}. The true figure "
        "lies within the margin (±) 19 times in 20."
    )


def _simulation(simulation: Simulation) -> list[Block]:
    busiest = max(simulation.dcs, key=lambda dc: simulation.dcs[dc].demand)
    return [
        simulation_setup(simulation),
        _listed(simulation_findings(simulation)),
        agreement_chart(simulation),
        Panels({f"Stock over time at {busiest}": stock_chart(simulation, busiest)}, columns=1),
        simulation_table(simulation).replace("± ", "±\N{NO-BREAK SPACE}", regex=True),
    ]


def _losses(losses: DcLosses) -> list[Block]:
    blocks: list[Block] = [LOSS_RULES, _listed(loss_findings(losses))]
    if losses.ranked:
        worst = losses.ranked[0]
        without = Panels({f"Without {worst.dc}": loss_map(losses.result, worst)}, columns=1)
        blocks += [loss_ranking(losses), without, loss_table(losses)]
    return blocks


def _joint(value: JointValue) -> list[Block]:
    maps = dict(zip(("Plain facility location", "Joint model"), design_maps(value), strict=True))
    extra = Panels({"What the plain design pays more": cost_of_ignoring(value)}, columns=1)
    return [PLAIN_RULES, _listed(joint_findings(value)), Panels(maps), extra, joint_table(value)]


def _listed(findings: Sequence[Finding]) -> Markup:
    return bullets([f"{headline}. {text}" for headline, text in findings])
