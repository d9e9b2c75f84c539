"""What a report's figures rest on."""

from locinv.analysis.capacity import has_limits
from locinv.analysis.changes import describe, describe_settings
from locinv.analysis.comparison import Case
from locinv.analysis.service import has_promises
from locinv.charts.formats import amount
from locinv.model import Instance
from locinv.model.wording import counted
from locinv.report.document import Block, Section, bullets

MODEL = (
    "Each customer is served by one DC, and each open DC has one capacity level. Costs are yearly.",
    "Customers' demands are normal and independent of each other, and lead times are fixed.",
    "Each DC orders a fixed quantity when its stock falls to a reorder point. The service level "
    "is the chance that an order cycle passes without a stock-out.",
)
LATENESS = "A late delivery is allowed, and pays the penalty for each unit and day late."
RULES = {
    "throughput": "Under the throughput rule, capacity limits the units that a DC ships in a year.",
    "storage": "Under the storage rule, capacity limits a DC's order size plus its safety stock.",
}


def size_of(instance: Instance) -> str:
    customers, dcs = len(instance.customers), len(instance.dcs)
    size = f"{counted(customers, 'customer')}, {counted(dcs, 'candidate DC')}"
    return f"{instance.name}: {size}" if instance.name else size


def assumptions(case: Case) -> Section:
    instance, settings = case.instance, case.instance.settings
    inputs = describe_settings(settings) | describe(case.scenario)
    facts = [f"Total demand: {amount(instance.customers.demand.sum())} units a year"]
    facts += [f"{label}: {text}" for label, text in inputs.items()]
    if instance.lanes is None or instance.lanes.unit_cost is None:
        facts.append(f"Outbound transport: {settings.cost_per_unit_km:g} per unit per km")
    if instance.lanes is None:
        facts.append(f"Road distance: {settings.road_factor:g} times the direct distance")
        facts.append(
            f"Transit: {settings.km_per_day:g} km a day, plus {settings.handling_days:g} days "
            "of handling"
        )
    blocks: list[Block] = [f"The inputs of “{case.name}”:", bullets(facts)]
    if instance.assumptions:
        blocks += ["About the data:", bullets(instance.assumptions)]
    delivery = LATENESS if has_promises(instance) else "No delivery time is promised."
    capacity = RULES[settings.capacity_rule] if has_limits(instance) else "Capacity has no limit."
    blocks += ["About the model:", bullets([*MODEL, delivery, capacity])]
    return Section("Assumptions", blocks)
