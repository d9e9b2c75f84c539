"""A comparison told in sentences. They are plain text, and claim only what is proven."""

import math
from collections.abc import Iterator, Sequence

from locinv.analysis.capacity import rule_warning
from locinv.analysis.comparison import (
    Case,
    CostChange,
    Difference,
    always_open,
    cost_change,
    difference,
    kept_network,
    mixes_causes,
    split,
    targets_of,
)
from locinv.analysis.names import short_names, shortened
from locinv.analysis.payback import payback
from locinv.analysis.service import service_of, shown_share
from locinv.analysis.targets import share_reached
from locinv.model import Result, Scenario
from locinv.model.costs import CATEGORIES
from locinv.model.targets import share_in_words
from locinv.model.wording import listed

TOO_CLOSE = "too close to call"
CATEGORY_WORDS = {
    "fixed": "fixed costs",
    "outbound": "outbound transport",
    "inbound": "inbound transport",
    "ordering": "ordering",
    "cycle_stock": "cycle stock",
    "safety_stock": "safety stock",
    "delay": "late delivery",
    "handling": "handling",
    "opening": "opening sites",
    "closing": "closing sites",
}


def measured_from(reference: Case) -> str:
    """What the reference is, for wherever differences are shown."""
    changed = reference.scenario != Scenario()
    if reference.result is None:
        what = ", priced under the same scenario" if changed else ", priced on the unchanged data"
    else:
        what = "" if changed else ": the best design for the unchanged data"
    return f"Differences are measured from “{reference.name}”{what}."


def story(reference: Case, other: Case) -> list[str]:
    """What happens to the cost, why, and what happens to the network and its service."""
    change = difference(reference.design, other.design, other.instance)
    sentences = [
        cost_sentence(reference, other),
        split_sentence(reference, other),
        _causes(reference, other),
        network_sentence(change),
        _one_off(reference, other),
        moves_sentence(change, other),
        service_sentence(reference, other),
        *_targets(reference, other),
        _rule(reference, other),
    ]
    return [sentence for sentence in sentences if sentence]


def verdict(reference: Case, other: Case) -> str:
    """Whether the difference in cost is more than the solvers' error."""
    change, money = cost_change(reference, other), other.instance.settings.units.money
    if change.real:
        low, high = sorted((abs(change.least), abs(change.most)))
        if reference.settled and other.settled:
            return "The difference is real: both costs are proven to within 0.01%."
        amount = f"between {money(math.floor(low))} and {money(math.ceil(high))} a year"
        what = "extra cost" if change.found > 0 else "saving"
        return f"The difference is real: with perfect solving the {what} would be {amount}."
    if reference.settled and other.settled:
        return "The two cost the same, to within 0.01%. That is proven."
    doubt = f"The difference is {TOO_CLOSE}"
    if not (reference.floor and other.floor):
        return f"{doubt}: the solver has not yet shown how good either design is."
    reach = (
        f"{_signed(math.floor(change.least), other)} to {_signed(math.ceil(change.most), other)}"
    )
    return f"{doubt}: with perfect solving it could be anything from {reach}."


def cost_sentence(reference: Case, other: Case) -> str:
    change = cost_change(reference, other)
    if round(change.found) == 0:
        return f"“{other.name}” costs the same as “{reference.name}”."
    size, way = abs(change.found), "more" if change.found > 0 else "less"
    share = f" ({size / reference.cost:.2%})" if reference.cost else ""
    costs = (
        f"“{other.name}” costs {_money(size, other)} a year{share} {way} than “{reference.name}”"
    )
    return f"{costs}." if change.real else f"As solved, {costs}, which is {TOO_CLOSE}."


def split_sentence(reference: Case, other: Case) -> str:
    """How much of a difference from today's network is redesign, and how much the scenario."""
    if not mixes_causes(reference, other):
        return ""
    parts = split(reference, other)
    if parts is None:
        return "That mixes the gain from redesigning the network with the scenario's own effect."
    return (
        f"Redesigning today's network with no other change {_comes_to(parts.redesign, other)}, and "
        f"the scenario itself {_comes_to(parts.effect, other)}."
    )


def keeping(reference: Case, other: Case) -> str:
    """What it would cost to leave the reference's network as it is, beside re-optimising."""
    kept, network = kept_network(reference, other), f"the network of “{reference.name}”"
    if kept is None:
        return f"These conditions rule out {network}: a customer, DC, level or lane of it is gone."
    if not kept.feasible:
        first, *more = kept.violations
        rest = f" In all it breaks {len(more) + 1} rules." if more else ""
        return f"Keeping {network} unchanged is not possible. {first.message}{rest}"
    cost = _money(kept.total_cost, other)
    opening = f"Keeping {network} would cost {cost} a year under these conditions"
    saving = kept.total_cost - other.cost
    if round(saving) == 0:
        return f"{opening}, and no cheaper design was found."
    if saving < 0:
        less = _money(-saving, other)
        return f"{opening}, which is {less} less than the design shown for “{other.name}”."
    return f"{opening}. Changing it saves {_money(saving, other)} ({saving / kept.total_cost:.2%})."


def keeping_sites(result: Result, other: Case) -> str:
    """What the reference's DCs can do under the other's conditions, given `same_sites`' result."""
    if result.infeasible_because:
        return (
            f"Moving customers between the same DCs is not enough. {result.infeasible_because[0]}"
        )
    if result.total_cost is None:
        return "No way was found to cope by moving customers between the same DCs."
    cost = _money(result.total_cost, other)
    opening = f"With the same DCs and levels, and customers free to move: {cost}"
    extra = result.total_cost - other.cost
    if round(extra) == 0:
        return f"{opening}, the same as redesigning."
    way = "more" if extra > 0 else "less"
    real = cost_change(other, Case.solved(other.scenario, result)).real
    doubt = "" if real else f" and {TOO_CLOSE}"
    return f"{opening}, which is {_money(abs(extra), other)} {way} than redesigning{doubt}."


def safe_sites(cases: Sequence[Case]) -> str:
    """Which sites are chosen whatever the scenario."""
    aside = "" if all(case.result for case in cases) else ", apart from today's network"
    if always := always_open(cases):
        return f"Open in every scenario{aside}: {listed([*short_names(always).values()])}."
    return "No site is open in every scenario."


def network_sentence(change: Difference) -> str:
    short = short_names([*change.opened, *change.closed, *change.resized, *change.resupplied])
    resized = [
        f"{short[dc]} from {shortened(old)} to {shortened(new)}"
        for dc, (old, new) in change.resized.items()
    ]
    opened, closed = ([short[dc] for dc in dcs] for dcs in (change.opened, change.closed))
    resupplied = [
        f"{short[dc]} from {shortened(new)}" for dc, (_, new) in change.resupplied.items()
    ]
    steps = {"Opens": opened, "Closes": closed, "Resizes": resized, "Now supplies": resupplied}
    told = " ".join(f"{verb} {listed(names)}." for verb, names in steps.items() if names)
    return told or "The same DCs stay open, at the same levels."


def _money(value: float, case: Case) -> str:
    return case.instance.settings.units.money(round(value))


def _signed(value: float, case: Case) -> str:
    return "+" * (value >= 0) + _money(value, case)


def _comes_to(change: CostChange, case: Case) -> str:
    if round(change.found) == 0:
        return "changes nothing"
    found = f"{'adds' if change.found > 0 else 'saves'} {_money(abs(change.found), case)} a year"
    return found if change.real else f"{found} ({TOO_CLOSE})"


def _one_off(reference: Case, other: Case) -> str:
    before, after = (payback(c.instance, c.pricing, None).one_off_cost for c in (reference, other))
    if round(after - before) == 0:
        return ""
    return (
        f"Opening and closing sites costs {_money(after, other)} once, against "
        f"{_money(before, other)}. The yearly costs include that, spread over the payback years."
    )


def _targets(reference: Case, other: Case) -> Iterator[str]:
    units = other.instance.settings.units
    for target in targets_of([reference, other]):
        old, new = (share_reached(c.instance, c.pricing, target) for c in (reference, other))
        before, after = share_in_words(old), share_in_words(new)
        if before != after:
            way = "rises" if new > old else "falls"
            yield f"Delivery {target.limit_in_words(units)} {way} from {before} to {after}."


def _rule(reference: Case, other: Case) -> str:
    if reference.instance.settings.capacity_rule == other.instance.settings.capacity_rule:
        return ""
    return " ".join(rule_warning(c.scenario, c.instance) for c in (reference, other)).strip()


def _causes(reference: Case, other: Case) -> str:
    before, after = reference.pricing.costs, other.pricing.costs
    shifts = [(getattr(after, n) - getattr(before, n), CATEGORY_WORDS[n]) for n in CATEGORIES]
    (rise, rising), (fall, falling) = max(shifts), min(shifts)
    parts = [
        *([f"rise is in {rising} ({_signed(rise, other)})"] if round(rise) > 0 else []),
        *([f"fall is in {falling} ({_signed(fall, other)})"] if round(fall) < 0 else []),
    ]
    return f"The largest {', and the largest '.join(parts)}." if parts else ""


def moves_sentence(change: Difference, other: Case) -> str:
    if not change.flows:
        return "No customer changes DC."
    total, count = other.instance.customers.demand.sum(), change.customers_moved
    share = f", with {change.demand_moved / total:.1%} of demand" if total else ""
    return f"{count:,} {'customer changes' if count == 1 else 'customers change'} DC{share}."


def service_sentence(reference: Case, other: Case) -> str:
    before, after = (service_of(case.instance, case.pricing) for case in (reference, other))
    if before.on_time_share is not None and after.on_time_share is not None:
        subject, form = f"{after.demand_counted.capitalize()} delivered on time", "{:.1%}"
        old, new = shown_share(before.on_time_share), shown_share(after.on_time_share)
    elif before.transit_days is not None and after.transit_days is not None:
        subject, form = "The average transit", "{:,.2f} days"
        old, new = round(before.transit_days, 2), round(after.transit_days, 2)
    else:
        return ""
    way = "rises" if new > old else "falls"
    return "" if new == old else f"{subject} {way} from {form.format(old)} to {form.format(new)}."
