"""The half page that a report opens with: what to do, what it saves, and how sure that is."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locinv.analysis.changes import changes_of
from locinv.analysis.comparison import Case, Difference, difference
from locinv.analysis.decide import PathFromToday
from locinv.analysis.decide.path_steps import MOST_OF_IT, PathStep
from locinv.analysis.names import short_names, shortened
from locinv.analysis.narrative import cost_sentence, moves_sentence, service_sentence
from locinv.analysis.payback import Payback, free_openings, has_one_off_costs, payback, payback_time
from locinv.analysis.service import service_of, service_phrase
from locinv.analysis.targets import share_reached
from locinv.charts.formats import amount, percent
from locinv.model import Design
from locinv.model.targets import share_in_words
from locinv.model.wording import counted, listed
from locinv.report.certainty import Checks, assumed, certainty, risks
from locinv.report.document import Block, facts, lead, tiles
from locinv.report.measures import delivery

MOST_NAMED = 12
_SITE_RULES = ("status", "level", "pin", "count", "max_site_changes")  # kinds of `Violation`


class _Move(NamedTuple):
    """From the network that there is to the one recommended."""

    case: Case
    today: Case | None  # under the case's scenario, at the levels that suit that
    resized_today: bool  # those levels are not today's own
    change: Difference | None  # None if the data does not say which DCs there are
    payback: Payback

    def money(self, value: float) -> str:
        return self.case.instance.settings.units.short_money(round(value))


def recommendation(
    case: Case, checks: Checks, reference: Case | None = None, as_it_is: Design | None = None
) -> list[Block]:
    """`case` is solved. It is set against today's network under the same scenario, so that the
    saving comes from the change of network alone. `reference` shows what the scenario costs.
    `as_it_is` is today's network on the unchanged data, whose levels any resizing starts from."""
    move = _move_to(case, as_it_is)
    paths = (found for found in checks.decisions if isinstance(found, PathFromToday))
    rows = {
        "Scenario": _scenario(case, reference),
        **_actions(move),
        "Suppliers": _suppliers(case),
        "Saving": " ".join(_saving(move)),
        "One-off cost": " ".join([*_one_off(move), free_openings(case.instance, move.payback)]),
        "In steps": " ".join(text for path in paths for text in _in_steps(move, path)),
        "Service": " ".join(_service(move)),
        "How sure": " ".join(certainty(case, checks)),
        "Risks": " ".join(risks(case, checks)),
        "Assumed": " ".join([*assumed(case, checks.effects), *_assumed_of_today(move)]),
    }
    told = {label: text.strip() for label, text in rows.items() if text.strip()}
    return [lead(_headline(move)), tiles(_figures(move)), facts(told)]


def _move_to(case: Case, as_it_is: Design | None) -> _Move:
    today = Case.today(case.instance, case.scenario)
    found, change = payback(case.instance, case.pricing, today.pricing if today else None), None
    if today is not None:
        change = difference(as_it_is or today.design, case.design, case.instance)
    elif case.instance.existing.any():
        opened = tuple(sorted(site.dc for site in found.changes if site.opens))
        closed = tuple(sorted(site.dc for site in found.changes if not site.opens))
        change = Difference(opened, closed, resized={}, flows=(), resupplied={})
    resized = bool(today and as_it_is and today.design.levels != as_it_is.levels)
    return _Move(case, today, resized, change, found)


def _headline(move: _Move) -> str:
    case, change, saving = move.case, move.change, move.payback.yearly_saving
    money, dcs = case.instance.settings.units.short_money, counted(len(case.design.levels), "DC")
    if change is None:
        action = f"serve the customers from {dcs}"
    else:
        counts = {"open": change.opened, "close": change.closed, "resize": change.resized}
        steps = [(verb, len(names)) for verb, names in counts.items() if names]
        words = [f"{verb} {n if i else counted(n, 'DC')}" for i, (verb, n) in enumerate(steps)]
        moves = f" and move {counted(change.customers_moved, 'customer')}" * bool(change.flows)
        action = listed(words) or f"keep today's {dcs}{moves}"
    same_network = change is not None and not change.network_changed
    if saving is None or round(saving) == 0 or (saving < 0 and same_network and move.resized_today):
        outcome = f"for {money(case.cost)} a year"
    elif saving > 0:
        outcome = f"to save {money(saving)} a year"
    else:
        outcome = f"for {money(-saving)} a year more than today's network"
    once = f" at a one-off cost of {money(move.payback.one_off_cost)}"
    basis = ", on assumed figures" * bool(case.instance.starter_values)
    return f"{_sentence(action)}, {outcome}{once * bool(move.payback.one_off_cost)}{basis}."


def _figures(move: _Move) -> dict[str, str]:
    case, found = move.case, move.payback
    money = case.instance.settings.units.money
    figures = {"Yearly cost": money(round(case.cost))}
    if (saving := found.yearly_saving) is not None:
        label = "Yearly saving" if round(saving) >= 0 else "Extra cost a year"
        figures[label] = money(round(abs(saving)))
    if found.one_off_cost and found.years is not None:
        figures["Payback"] = _sentence(payback_time(found.years))
    figures["Open DCs"] = f"{len(case.design.levels)} of {len(case.instance.dcs)}"
    service = delivery(case.instance, case.pricing)
    return figures | ({service.label: service.text} if service else {})


def _scenario(case: Case, reference: Case | None) -> str:
    changes = "; ".join(map(str, changes_of(case.scenario, case.instance.settings.units)))
    if changes and reference and reference.result and reference.instance != case.instance:
        return f"{changes}. {cost_sentence(reference, case)}"
    return changes and f"{changes}."


def _actions(move: _Move) -> dict[str, str]:
    change, levels = move.change, move.case.design.levels
    sized = len(set(move.case.instance.levels.name)) > 1

    def at_levels(dcs: Sequence[str]) -> str:
        return _named(dcs, [f" ({shortened(levels[dc])})" * sized for dc in dcs])

    if change is None:
        return {"Sites": at_levels(sorted(levels))}
    sizes = [f" from {shortened(a)} to {shortened(b)}" for a, b in change.resized.values()]
    return {
        "Open": at_levels(change.opened),
        "Close": _named(change.closed),
        "Resize": _named([*change.resized], sizes),
        "Keep": at_levels(sorted(levels.keys() - {*change.opened, *change.resized})),
        "Customers": moves_sentence(change, move.case) if move.today else "",
    }


def _named(dcs: Sequence[str], details: Sequence[str] = ()) -> str:
    short = short_names(dcs)
    names = [short[dc] + (details[i] if details else "") for i, dc in enumerate(dcs)]
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"and {len(names) - MOST_NAMED:,} more"]
    return "; ".join(names) + "." * bool(names)


def _suppliers(case: Case) -> str:
    suppliers, dcs = case.instance.suppliers, case.pricing.dcs
    if suppliers is None or len(suppliers) < 2:
        return ""
    chosen = dcs.option.supplier[dcs.open].tolist()
    used = sorted(set(chosen))
    counts = [f" supplies {counted(chosen.count(i), 'DC')}" for i in used]
    return _named([suppliers.ids[i] for i in used], counts)


def _saving(move: _Move) -> Iterator[str]:
    case, today, saving = move.case, move.today, move.payback.yearly_saving
    if today is None or saving is None:
        if case.instance.customers.current_dc is None:
            yield "Not known: the data does not say which DC serves each customer today."
        else:
            yield "Not known: today's network uses a DC or a lane that cannot be priced."
        return
    before = f"today's network, which costs {move.money(today.cost)}"
    if move.resized_today:
        before += " once resized for this scenario"
    elif changes_of(case.scenario):
        before += " under the same scenario"
    if round(saving) == 0:
        yield f"None against {before}."
    else:
        share = f", or {percent(abs(saving) / today.cost)}," if today.cost else ""
        way = "less" if saving > 0 else "more"
        yield f"{move.money(abs(saving))} a year{share} {way} to run than {before}."
    # That today's sites are not those the scenario asks for matters only to explain a higher cost.
    if broken := [v for v in today.pricing.violations if saving < 0 or v.kind not in _SITE_RULES]:
        yield f"Today's network breaks {counted(len(broken), 'rule')}, which is not charged for."
        yield broken[0].message


def _one_off(move: _Move) -> Iterator[str]:
    found, instance = move.payback, move.case.instance
    if not found.one_off_cost:
        if has_one_off_costs(instance):
            yield "None."
        elif move.change is not None and (move.change.opened or move.change.closed):
            yield "The data gives no cost of opening or closing a site, so none is counted."
        return
    parts = {
        verb: sum(site.one_off_cost for site in found.changes if site.opens == opens)
        for verb, opens in (("open", True), ("close", False))
    }
    spent = listed([f"{move.money(cost)} to {verb} sites" for verb, cost in parts.items() if cost])
    yield f"{move.money(found.one_off_cost)}: {spent}." if all(parts.values()) else f"{spent}."
    if found.years == math.inf:
        yield "It never pays back, as nothing is saved."
    elif found.years is not None:
        yield f"The saving pays it back in {payback_time(found.years)}, undiscounted."
    years = instance.settings.payback_years
    net = move.today.cost - move.case.cost if move.today else 0.0
    left = f", which leaves a net saving of {move.money(net)}" * (round(net) > 0)
    spread = f"{amount(years)} year{'s' * (years != 1)}"
    yield f"The yearly cost includes it, spread over {spread}{left}."


def _in_steps(move: _Move, path: PathFromToday) -> Iterator[str]:
    """What fewer site changes would get of this design's saving, which need not be the path's."""
    if move.today is None or round(full := move.today.cost - move.case.cost) <= 0:
        return
    saving = "net saving" if move.payback.one_off_cost else "saving"
    fewer = [s for s in path.steps if s.change and s.changes < len(move.payback.changes)]
    shares = [(step, (move.today.cost - step.point.cost) / full) for step in fewer]
    enough = next((n for n, (_, share) in enumerate(shares) if share >= MOST_OF_IT), len(fewer) - 1)
    for step, share in [pair for n, pair in enumerate(shares) if n in (0, enough)]:
        if share > 1:
            yield f"{_step_in_words(step)} saves {move.money((share - 1) * full)} a year more."
        elif share >= 0.01:
            yield f"{_step_in_words(step)} gets {math.floor(100 * share)}% of the {saving}."


def _step_in_words(step: PathStep) -> str:
    if step.change is None or not step.changes:
        return "Resizing and reassigning at today's sites"
    if step.changes > 2:
        return f"Making only {step.changes} site changes"
    moves = {"opening": step.change.opened, "closing": step.change.closed}
    told = [f"{verb} {listed([*map(shortened, dcs)])}" for verb, dcs in moves.items() if dcs]
    return _sentence(f"{' and '.join(told)} as the only site change{'s' * (step.changes > 1)}")


def _assumed_of_today(move: _Move) -> Iterator[str]:
    instance = move.case.instance
    unknown = {
        "size": len(instance.levels) > len(instance.dcs),
        "supplier": instance.suppliers is not None and len(instance.suppliers) > 1,
    }
    if move.today is not None and (what := [name for name, is_so in unknown.items() if is_so]):
        yield f"Each of today's DCs is taken to have the cheapest {listed(what)} for its load."


def _service(move: _Move) -> Iterator[str]:
    case, today, instance = move.case, move.today, move.case.instance
    if today is not None and (change := service_sentence(today, case)):
        yield change
    else:
        phrase = service_phrase(service_of(instance, case.pricing))
        yield f"{_sentence(phrase)}{', as today' if today else ''}."
    for target in instance.constraints.service_targets:
        reached, *before = (
            share_in_words(share_reached(instance, c.pricing, target)) for c in (case, today) if c
        )
        against = f", against {before[0]} today" if before else ""
        wanted = target.in_words(instance.settings.units)
        yield f"The target of {wanted} is met: {reached}{against}."


def _sentence(words: str) -> str:
    return words[:1].upper() + words[1:]
