"""A comparison told in sentences. They are plain text, and claim only what is proven."""

import math
from collections.abc import Sequence

from locinv.analysis.comparison import (
    Case,
    Difference,
    always_open,
    cost_change,
    difference,
    kept_network,
)
from locinv.model import Result
from locinv.model.wording import listed

CATEGORY_WORDS = {
    "fixed": "fixed costs",
    "outbound": "outbound transport",
    "inbound": "inbound transport",
    "ordering": "ordering",
    "cycle_stock": "cycle stock",
    "safety_stock": "safety stock",
    "delay": "late delivery",
}


def story(baseline: Case, other: Case) -> list[str]:
    """What happens to the cost, why, and what happens to the network and its service."""
    change = difference(baseline.design, other.design, other.instance)
    sentences = [
        _cost(baseline, other),
        _causes(baseline, other),
        network_sentence(change),
        _moves(change, other),
        _service(baseline, other),
    ]
    return [sentence for sentence in sentences if sentence]


def verdict(baseline: Case, other: Case) -> str:
    """Whether the difference in cost is more than the solvers' error."""
    change = cost_change(baseline, other)
    if change.real:
        low, high = sorted((abs(change.least), abs(change.most)))
        if baseline.settled and other.settled:
            return "The difference is real: the solvers' error is at most 0.01%."
        amount = f"between {math.floor(low):,} and {math.ceil(high):,} a year"
        what = "extra cost" if change.found > 0 else "saving"
        return f"The difference is real: with perfect solving the {what} would be {amount}."
    if baseline.settled and other.settled:
        return "The two cost the same, to within 0.01%. That is proven."
    doubt = "The difference lies within the solvers' gaps, so it may not be real"
    if not (baseline.floor and other.floor):
        return f"{doubt}: there is no bound yet."
    reach = f"{math.floor(change.least):+,} to {math.ceil(change.most):+,}".replace("-", "−")
    return f"{doubt}: with perfect solving it could be anything from {reach}."


def keeping(baseline: Case, other: Case) -> str:
    """What it would cost to leave the baseline's network as it is, beside re-optimising."""
    kept, network = kept_network(baseline, other), f"the network of “{baseline.name}”"
    if kept is None:
        return f"These conditions rule out {network}: a customer, DC, level or lane of it is gone."
    if not kept.feasible:
        first, *more = kept.violations
        rest = f" In all it breaks {len(more) + 1} rules." if more else ""
        return f"Keeping {network} unchanged is not possible. {first.message}{rest}"
    opening = f"Keeping {network} would cost {kept.total_cost:,.0f} a year under these conditions"
    saving = kept.total_cost - other.cost
    if round(saving) == 0:
        return f"{opening}, and no cheaper design was found."
    if saving < 0:
        return f"{opening}, which is {-saving:,.0f} less than the design shown for “{other.name}”."
    return f"{opening}. Changing it saves {saving:,.0f} ({saving / kept.total_cost:.2%})."


def keeping_sites(result: Result, other: Case) -> str:
    """What the baseline's DCs can do under the other's conditions, given `same_sites`' result."""
    if result.infeasible_because:
        return (
            f"Moving customers between the same DCs is not enough. {result.infeasible_because[0]}"
        )
    if result.total_cost is None:
        return "No way was found to cope by moving customers between the same DCs."
    opening = f"With the same DCs and levels, and customers free to move: {result.total_cost:,.0f}"
    extra = result.total_cost - other.cost
    if round(extra) == 0:
        return f"{opening}, the same as re-optimising."
    way = "more" if extra > 0 else "less"
    return f"{opening}, which is {abs(extra):,.0f} {way} than re-optimising."


def safe_sites(cases: Sequence[Case]) -> str:
    """Which sites are chosen whatever the scenario."""
    aside = "" if all(case.result for case in cases) else ", apart from today's network"
    if always := always_open(cases):
        return f"Open in every scenario{aside}: {listed(always)}."
    return "No site is open in every scenario."


def network_sentence(change: Difference) -> str:
    resized = [f"{dc} from {old} to {new}" for dc, (old, new) in change.resized.items()]
    steps = {"Opens": change.opened, "Closes": change.closed, "Resizes": resized}
    told = " ".join(f"{verb} {listed(names)}." for verb, names in steps.items() if names)
    return told or "The same DCs stay open, at the same levels."


def _cost(baseline: Case, other: Case) -> str:
    change = other.cost - baseline.cost
    if round(change) == 0:
        return f"“{other.name}” costs the same as “{baseline.name}”."
    share = f" ({abs(change) / baseline.cost:.2%})" if baseline.cost else ""
    way = "more" if change > 0 else "less"
    return f"“{other.name}” costs {abs(change):,.0f} a year{share} {way} than “{baseline.name}”."


def _causes(baseline: Case, other: Case) -> str:
    before, after = baseline.pricing.costs._asdict(), other.pricing.costs._asdict()
    shifts = [(after[name] - before[name], words) for name, words in CATEGORY_WORDS.items()]
    (rise, rising), (fall, falling) = max(shifts), min(shifts)
    parts = [
        *([f"rise is in {rising} ({rise:+,.0f})"] if round(rise) > 0 else []),
        *([f"fall is in {falling} (−{-fall:,.0f})"] if round(fall) < 0 else []),
    ]
    return f"The largest {', and the largest '.join(parts)}." if parts else ""


def _moves(change: Difference, other: Case) -> str:
    if not change.flows:
        return "No customer changes DC."
    total, count = other.instance.customers.demand.sum(), change.customers_moved
    share = f", with {change.demand_moved / total:.1%} of demand" if total else ""
    return f"{count:,} {'customer changes' if count == 1 else 'customers change'} DC{share}."


def _service(baseline: Case, other: Case) -> str:
    before, after = baseline.pricing.on_time_share, other.pricing.on_time_share
    if f"{before:.1%}" == f"{after:.1%}":
        return ""
    way = "rises" if after > before else "falls"
    return f"Demand delivered on time {way} from {before:.1%} to {after:.1%}."
