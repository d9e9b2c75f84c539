"""The half page that a report opens with: what to do, what it saves, and how sure that is."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locinv.analysis.changes import describe
from locinv.analysis.comparison import Case, Difference, cost_change, difference
from locinv.analysis.names import short_names, shortened
from locinv.analysis.narrative import moves_sentence, service_sentence
from locinv.analysis.service import service_of, service_phrase
from locinv.analysis.starter_effects import Effect, by_importance, matters
from locinv.analysis.stress import DcLosses, StressTest
from locinv.analysis.stress.findings import loss_sentence
from locinv.charts.formats import percent
from locinv.data.starter_values import other_assumptions
from locinv.model.wording import counted, listed
from locinv.report.document import Block, facts, lead, tiles
from locinv.report.measures import delivery
from locinv.report.starter_values import starters_of

MOST_NAMED = 12


class Evidence(NamedTuple):
    """What else has been found out about the recommended design."""

    scenarios: Sequence[Case] = ()  # those that it was compared with
    effects: Sequence[Effect] = ()  # of halving and doubling every starter value
    tests: Sequence[StressTest] = ()


def recommendation(case: Case, evidence: Evidence | None = None) -> list[Block]:
    """`case` is solved. It is set against today's network under the same scenario, so that the
    saving comes from the change of network alone."""
    evidence, today = evidence or Evidence(), Case.today(case.instance, case.scenario)
    changes = "; ".join(f"{label}: {text}" for label, text in describe(case.scenario).items())
    rows = {
        "Scenario": changes,
        **_actions(case, today),
        "Saving": _saving(case, today),
        "One-off cost": _one_off(case, today),
        "Service": _service(case, today),
        "How sure": " ".join(_certainty(case, today, evidence)),
        "Assumed": " ".join(_assumed(case, evidence.effects)),
    }
    told = {label: text for label, text in rows.items() if text}
    return [lead(_headline(case, today)), tiles(_figures(case, today)), facts(told)]


def _headline(case: Case, today: Case | None) -> str:
    money, dcs = case.instance.settings.units.short_money, counted(len(case.design.levels), "DC")
    assumed = ", on assumed figures" if case.instance.starter_values else ""
    if today is None:
        return f"Serve the customers from {dcs}, for {money(case.cost)} a year{assumed}."
    change, saving = difference(today.design, case.design, case.instance), today.cost - case.cost
    if not (change.network_changed or change.flows):
        return f"Keep today's {dcs} as they are, for {money(case.cost)} a year{assumed}."
    counts = {"open": change.opened, "close": change.closed, "resize": change.resized}
    steps = [(verb, len(names)) for verb, names in counts.items() if names]
    words = [f"{verb} {n if i else counted(n, 'DC')}" for i, (verb, n) in enumerate(steps)]
    action = listed(words) or f"keep today's {dcs} and move some customers between them"
    if round(saving) == 0:
        outcome = "at the same yearly cost"
    elif saving > 0:
        outcome = f"to save {money(saving)} a year"
    else:
        outcome = f"for {money(-saving)} a year more than today's network"
    return f"{action[0].upper()}{action[1:]}, {outcome}{assumed}."


def _figures(case: Case, today: Case | None) -> dict[str, str]:
    units, service = case.instance.settings.units, delivery(case.instance, case.pricing)
    figures = {"Yearly cost": units.money(round(case.cost))}
    if today is not None:
        saving = round(today.cost - case.cost)
        figures["Yearly saving" if saving >= 0 else "Extra cost a year"] = units.money(abs(saving))
    figures["Open DCs"] = f"{len(case.design.levels)} of {len(case.instance.dcs)}"
    return figures | ({service.label: service.text} if service else {})


def _actions(case: Case, today: Case | None) -> dict[str, str]:
    levels = case.design.levels
    sized = len(set(case.instance.levels.name)) > 1

    def at_levels(dcs: Sequence[str]) -> str:
        return _named(dcs, [f" ({shortened(levels[dc])})" * sized for dc in dcs])

    if today is None:
        return {"Sites": at_levels(sorted(levels))}
    change = difference(today.design, case.design, case.instance)
    kept = sorted(levels.keys() - {*change.opened, *change.resized})
    return {
        "Open": at_levels(change.opened),
        "Close": _named(change.closed),
        "Resize": _resized(change),
        "Keep": _named(kept),
        "Customers": moves_sentence(change, case),
    }


def _resized(change: Difference) -> str:
    sizes = [f" from {shortened(a)} to {shortened(b)}" for a, b in change.resized.values()]
    basis = " Today's size is taken to be the cheapest for today's load."
    return _named([*change.resized], sizes) + basis * bool(sizes)


def _named(dcs: Sequence[str], details: Sequence[str] = ()) -> str:
    short = short_names(dcs)
    names = [short[dc] + (details[i] if details else "") for i, dc in enumerate(dcs)]
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"and {len(names) - MOST_NAMED:,} more"]
    return "; ".join(names) + "." * bool(names)


def _saving(case: Case, today: Case | None) -> str:
    if today is None:
        if case.instance.customers.current_dc is None:
            return "Not known: the data does not say which DC serves each customer today."
        return "Not known: today's network uses a DC or a lane that cannot be priced."
    money, saving = case.instance.settings.units.money, today.cost - case.cost
    share = f", or {percent(abs(saving) / today.cost)}," if today.cost else ""
    before = f"today's network, which costs {money(round(today.cost))}"
    before += " under the same scenario" if describe(case.scenario) else ""
    if round(saving) == 0:
        text = f"None against {before}."
    else:
        way = "less" if saving > 0 else "more"
        text = f"{money(round(abs(saving)))} a year{share} {way} than {before}."
    if broken := today.pricing.violations:
        rules = counted(len(broken), "rule")
        text += f" Today's network breaks {rules}, which is not charged for: {broken[0].message}"
    return text


def _one_off(case: Case, today: Case | None) -> str:
    if today is None or not difference(today.design, case.design, case.instance).network_changed:
        return ""
    return (
        "The data gives no cost of opening or closing a site, so none is counted, and there is no "
        "payback time."
    )


def _service(case: Case, today: Case | None) -> str:
    if today is not None and (change := service_sentence(today, case)):
        return change
    phrase = service_phrase(service_of(case.instance, case.pricing))
    return f"{phrase[0].upper()}{phrase[1:]}{', as today' if today else ''}."


def _certainty(case: Case, today: Case | None, evidence: Evidence) -> Iterator[str]:
    units = case.instance.settings.units
    if case.result is not None:
        joint = "The design is" if case.result.lower_bound else "There is"
        yield f"{joint} {case.result.guarantee()}."
    if today is not None and case.floor and not case.settled:
        more = math.ceil(cost_change(today, case).found - cost_change(today, case).least)
        yield f"No other design could save more than a further {units.money(more)} a year."
    others = [c for c in evidence.scenarios if c.result is not None and c is not case]
    if others:
        yield _across(case, others)
    for test in evidence.tests:
        if isinstance(test, DcLosses) and test.ranked and not test.stopped:
            worst = test.ranked[0]
            yield f"Losing {shortened(worst.dc)} would hurt most. {loss_sentence(worst)}"


def _across(case: Case, others: Sequence[Case]) -> str:
    scenarios = "the other scenario" if len(others) == 1 else f"all {len(others)} other scenarios"
    sites = sorted(case.design.levels)
    doubtful = [dc for dc in sites if any(dc not in other.design.levels for other in others)]
    if not doubtful:
        return f"Each of its sites is also chosen in {scenarios}."
    names = listed([*short_names(doubtful).values()])
    held = len(sites) - len(doubtful)
    verb = "is" if held == 1 else "are"
    chosen = f"Of its {counted(len(sites), 'site')}, {held} {verb} also chosen in {scenarios}."
    return f"{chosen} That does not hold for {names}."


def _assumed(case: Case, effects: Sequence[Effect]) -> Iterator[str]:
    starters = {starter.name: starter for starter in starters_of(case.instance)}
    if starters:
        chief = [f"{s.label[0].lower()}{s.label[1:]} {s.text}" for s in starters.values()]
        rest = [f"{len(chief) - 3} more"] if len(chief) > 4 else chief[3:]
        yield f"The data lacks these, so starter values stand in: {listed([*chief[:3], *rest])}."
        ranked = by_importance(effects)
        decisive = [starters[name].label for name, pair in ranked.items() if matters(pair)]
        if decisive:
            names = listed([label[0].lower() + label[1:] for label in decisive])
            yield f"Halving or doubling changes the sites for {names}."
            yield "Find the real figures before deciding."
        elif effects and all(effect.verdict == "same" for effect in effects):
            yield "Halving or doubling any one of them leaves the sites as they are."
        elif effects:
            yield "Halving or doubling any one of them was not proven to change the sites."
        else:
            yield "Whether they change the sites has not been tested."
    else:
        yield "No figure is a starter value."
    if notes := other_assumptions(case.instance):
        yield f"See Assumptions for {counted(len(notes), 'note')} on the data."
