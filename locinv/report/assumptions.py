"""What a report's figures rest on."""

import math
from collections.abc import Iterator, Sequence

from locinv.analysis.capacity import has_limits
from locinv.analysis.changes import describe, describe_settings
from locinv.analysis.comparison import Case
from locinv.analysis.payback import has_one_off_costs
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
SUPPLY = "Each open DC buys from one supplier, and suppliers have no limit on what they send."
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
    supply = [SUPPLY] if instance.suppliers is not None else []
    blocks += ["About the model:", bullets([*MODEL, *supply, delivery, capacity])]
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
    units = settings.units
    inputs = describe(case.scenario, units) | describe_settings(settings)
    lines = [f"Total demand: {units.quantity(instance.customers.demand.sum())} a year"]
    lines += [f"{label}: {text}" for label, text in inputs.items()]
    lines += _freight(instance)
    if has_one_off_costs(instance):
        lines.append(f"Years over which one-off costs are spread: {settings.payback_years:g}")
    return lines


def _freight(instance: Instance) -> Iterator[str]:
    settings, lanes = instance.settings, instance.lanes
    units, priced = settings.units, lanes is not None and lanes.unit_cost is not None
    bands = None if priced else instance.rates

    def per_length(rate: float) -> str:
        figure = f"{units.prefix}{rate * units.km_per_length:.4g}"
        return f"{figure} per {units.singular} per {units.length}"

    if bands is not None:
        steps = (
            f"{units.money(cost)} {f'up to {units.distance(km)}' if km < math.inf else 'beyond'}"
            for km, cost in zip(bands.up_to_km, bands.unit_cost, strict=True)
        )
        yield f"Outbound transport, per {units.singular}: {'; '.join(steps)}"
    elif not priced:
        yield f"Outbound transport: {per_length(settings.cost_per_unit_km)}"
    if settings.min_charge:
        yield f"Minimum charge: {units.money(settings.min_charge)} per delivery"
    if instance.suppliers is not None and instance.inbound is None:
        rate = settings.inbound_cost_per_unit_km
        rate = settings.cost_per_unit_km if rate is None else rate
        yield f"Inbound transport: {per_length(rate)}"
    if lanes is None:
        yield f"Road distance: {settings.road_factor:g} times the direct distance"
    if lanes is None and (bands is None or bands.transit_days is None):
        speed = units.distance(settings.km_per_day)
        yield f"Transit: {speed} a day, plus {settings.handling_days:g} days of handling"
