"""What a report's figures rest on."""

from collections.abc import Sequence

from locinv.analysis.capacity import has_limits
from locinv.analysis.changes import describe, describe_settings
from locinv.analysis.comparison import Case
from locinv.analysis.service import has_promises
from locinv.analysis.starter_effects import Effect, by_importance
from locinv.data.starter_values import other_assumptions
from locinv.model import Instance
from locinv.model.wording import counted
from locinv.report.document import Block, Section, bullets, facts
from locinv.report.starter_values import FACTOR_WORDS, effect_sentence, starters_of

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


def assumptions(case: Case, effects: Sequence[Effect] = ()) -> Section:
    """`effects` are those of halving and doubling the starter values, if that has been tried."""
    instance, settings = case.instance, case.instance.settings
    blocks: list[Block] = [*_starter_values(instance, effects)]
    blocks += [f"The inputs of “{case.name}”:", bullets(_inputs(case))]
    if notes := other_assumptions(instance):
        blocks += ["About the data:", bullets(notes)]
    delivery = LATENESS if has_promises(instance) else "No delivery time is promised."
    capacity = RULES[settings.capacity_rule] if has_limits(instance) else "Capacity has no limit."
    blocks += ["About the model:", bullets([*MODEL, delivery, capacity])]
    return Section("Assumptions", blocks)


def _starter_values(instance: Instance, effects: Sequence[Effect]) -> list[Block]:
    ranked, units, rows = by_importance(effects), instance.settings.units, {}
    for starter in starters_of(instance):
        pair = ranked.get(starter.name, [])
        outcomes = [f"{FACTOR_WORDS[e.factor]}: {effect_sentence(e, units)}" for e in pair]
        if len(pair) > 1 and all(effect.verdict == "same" for effect in pair):
            outcomes = ["Halved or doubled: the same sites."]
        value = ", ".join(filter(None, [starter.text, starter.reason]))
        rows[starter.label] = " ".join([f"{value}.", *outcomes])
    opening = "These starter values stand in for figures that the data lacks:"
    return [opening, facts(rows, label_width=170)] if rows else []


def _inputs(case: Case) -> list[str]:
    instance, settings = case.instance, case.instance.settings
    units, inputs = settings.units, describe_settings(settings) | describe(case.scenario)
    lines = [f"Total demand: {units.quantity(instance.customers.demand.sum())} a year"]
    lines += [f"{label}: {text}" for label, text in inputs.items()]
    if instance.lanes is None or instance.lanes.unit_cost is None:
        rate = f"{units.prefix}{settings.cost_per_unit_km * units.km_per_length:.4g}"
        lines.append(f"Outbound transport: {rate} per {units.singular} per {units.length}")
    if instance.lanes is None:
        lines.append(f"Road distance: {settings.road_factor:g} times the direct distance")
        lines.append(
            f"Transit: {units.distance(settings.km_per_day)} a day, plus "
            f"{settings.handling_days:g} days of handling"
        )
    return lines
