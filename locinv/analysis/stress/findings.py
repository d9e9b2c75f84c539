"""What losing a DC, or ignoring stock and delay, comes to: in sentences of plain text."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from locinv.analysis.capacity import has_limits
from locinv.analysis.comparison import difference
from locinv.analysis.names import short_names
from locinv.analysis.service import service_of, service_phrase
from locinv.analysis.stress.dc_loss import DcLoss, DcLosses
from locinv.analysis.stress.joint_value import JointValue
from locinv.analysis.stress.running import solved
from locinv.model.costs import CATEGORIES
from locinv.model.side_constraints import SHARE_TOLERANCE
from locinv.model.targets import share_in_words
from locinv.model.units import Units
from locinv.model.wording import counted, listed

_STOCK = ("ordering", "cycle_stock", "safety_stock")
COST_GROUPS = {
    "sites and transport": tuple(name for name in CATEGORIES if name not in (*_STOCK, "delay")),
    "stock (ordering and holding)": _STOCK,
    "late delivery": ("delay",),
}


class Finding(NamedTuple):
    headline: str
    text: str


def loss_findings(losses: DcLosses) -> list[Finding]:
    """The worst loss, the mildest, and how far the figures can be trusted."""
    findings, units = [], losses.result.instance.settings.units
    if losses.ranked:
        worst, mildest = losses.ranked[0], losses.ranked[-1]
        short = short_names([worst.dc, mildest.dc])
        findings.append(
            Finding(f"Losing {short[worst.dc]} hurts most", loss_sentence(worst, units))
        )
        if mildest is not worst:
            findings.append(
                Finding(f"{short[mildest.dc]} is easiest to lose", loss_sentence(mildest, units))
            )
        findings += [*_room_to_spare(losses), *_targets(losses), _proof(losses)]
    if losses.stopped:
        tried = counted(len(losses.ranked), "DC")
        findings.append(Finding("Stopped early", f"Only {tried} tried, the smallest first."))
    return findings


def loss_sentence(loss: DcLoss, units: Units) -> str:
    if not loss.moved and not loss.unserved:
        return "It has no demand to move."
    if not loss.moved:
        return f"No other open DC can take any of its {units.quantity(loss.demand)} a year."
    way = "more" if loss.extra_cost >= 0 else "less"
    extra = units.money(round(abs(loss.extra_cost)))
    text = f"Moving {counted(len(loss.moved), 'customer')} costs {extra} a year {way}"
    if loss.extra_late_demand >= 0.5:
        text += f" and makes {loss.extra_late_demand:,.0f} more {units.plural} late"
    if loss.unserved:
        return (
            f"{units.quantity(loss.unserved_demand)} a year go unserved, at "
            f"{counted(len(loss.unserved), 'customer')}. {text}."
        )
    text += ", with everyone still served."
    if loss.fixed_cost > loss.extra_cost:
        text += f" That is less than its fixed cost of {units.money(round(loss.fixed_cost))}."
    return text


def _room_to_spare(losses: DcLosses) -> Iterator[Finding]:
    short = sum(bool(loss.unserved) for loss in losses.ranked)
    dcs = solved(losses.result)[1].dcs
    capacity, demand = dcs.capacity.sum(), dcs.demand.sum()
    settings = losses.result.instance.settings
    if short and settings.capacity_rule == "throughput" and math.isfinite(capacity):
        yield Finding(
            f"{short} of {len(losses.ranked)} leave demand unserved",
            f"The open DCs are {demand / capacity:.0%} full, with "
            f"{settings.units.quantity(capacity - demand)} a year to spare among them. A scenario "
            "with a larger level at one of them shows what more room costs.",
        )


def _targets(losses: DcLosses) -> Iterator[Finding]:
    instance = losses.result.instance
    for n, target in enumerate(instance.constraints.service_targets):
        shares = {loss.dc: loss.target_shares[n] for loss in losses.ranked}
        missed = sum(share < target.share - SHARE_TOLERANCE for share in shares.values())
        worst = min(shares, key=shares.__getitem__)
        yield Finding(
            f"{missed} of {len(shares)} miss a service target"
            if missed
            else "A target still holds",
            f"The target is {target.in_words(instance.settings.units)}. Without {worst}, it is "
            f"{share_in_words(shares[worst])}. Customers are moved to be served at all and at "
            "the least cost, not to meet the target.",
        )


def _proof(losses: DcLosses) -> Finding:
    units = losses.result.instance.settings.units
    unproven = [loss for loss in losses.ranked if not loss.proven]
    if not unproven:
        return Finding(
            "Every reassignment is proven best",
            "To within 0.01%, none serves more demand, or the same customers for less.",
        )
    demand = max(loss.unserved_demand - loss.least_unserved for loss in unproven)
    savings = [
        None if loss.least_extra_cost is None else loss.extra_cost - loss.least_extra_cost
        for loss in unproven
    ]
    doubts = [f"serve up to {demand + 0.5:,.0f} more {units.plural}"] if demand >= 0.5 else []
    if None in savings:
        doubts.append("cost less")
    elif (saving := max(filter(None, savings), default=0.0)) >= 0.5:
        doubts.append(f"cost up to {units.money(math.ceil(saving))} a year less")
    return Finding(
        f"{len(losses.ranked) - len(unproven)} of {len(losses.ranked)} are proven best",
        f"For the loss of {listed([loss.dc for loss in unproven])}, a better reassignment might "
        f"{' or '.join(doubts) or 'exist, though by less than one unit'}.",
    )


def joint_findings(value: JointValue) -> list[Finding]:
    """Whether the joint model saves anything, and where."""
    findings = [_verdict(value)]
    if not value.same_design:
        findings += [*_causes(value), _networks(value)]
    if value.result.instance.settings.capacity_rule == "storage" and has_limits(
        value.result.instance
    ):
        resized = f" That changed {listed(value.resized)}." if value.resized else ""
        findings.append(
            Finding(
                "Storage needs a second step",
                "Plain facility location knows nothing of shelf space. It is told only that safety "
                f"stock must fit, and each DC then gets the level that suits its stock.{resized}",
            )
        )
    if value.stopped:
        findings.append(Finding("Stopped early", "The plain design is the best found by then."))
    return findings


def _verdict(value: JointValue) -> Finding:
    plain, error = value.pricings[0], value.solver_error

    def money(amount: float) -> str:
        return value.result.instance.settings.units.money(round(amount))

    if value.same_design:
        proven = value.plain_search.status == "optimal"
        return Finding(
            "Not here: both pick the same design",
            "Fixed and transport costs alone lead to the same DCs, levels and assignment"
            f"{'.' if proven else ', as far as the search could tell.'}",
        )
    if value.saving < -0.5:
        return Finding(
            "The plain design is cheaper, so yours is not the best possible",
            f"It costs {money(-value.saving)} a year less with everything counted. Prove your "
            "design with the exact method, which will do at least as well.",
        )
    saves = f"{money(max(value.saving, 0))} a year, or {max(value.share_saved, 0):.2%}"
    if error is None:
        return Finding(
            "Too early to tell",
            f"The joint design saves {saves}, but the solver has not yet shown how close either "
            "design is to its best.",
        )
    if not value.clear:
        return Finding(
            "Too close to call",
            f"The joint design saves {saves}. The two solves together could be out by "
            f"{money(error)}, so that may not be real.",
        )
    return Finding(
        f"Yes: it saves {saves}",
        f"With stock and delay counted, the plain design costs {money(plain.total_cost)} a year. "
        f"The saving is larger than the two solves' gaps, which come to {money(error)}.",
    )


def _causes(value: JointValue) -> Iterator[Finding]:
    plain, joint = (pricing.costs for pricing in value.pricings)
    money = value.result.instance.settings.units.money
    extra = {
        group: round(sum(getattr(plain, name) - getattr(joint, name) for name in names))
        for group, names in COST_GROUPS.items()
    }
    saves = [f"{money(-cost)} on {group}" for group, cost in extra.items() if cost < 0]
    pays = [f"{money(cost)} more for {group}" for group, cost in extra.items() if cost > 0]
    parts = [f"{verb} {' and '.join(on)}" for verb, on in (("saves", saves), ("pays", pays)) if on]
    if parts:
        yield Finding("Where the money goes", f"The plain design {', but '.join(parts)}.")


def _networks(value: JointValue) -> Finding:
    (plain, plain_price), (joint, joint_price) = solved(value.plain), solved(value.result)
    theirs, ours = (
        service_phrase(service_of(value.result.instance, p)) for p in (plain_price, joint_price)
    )
    text = f"It opens {counted(len(plain.levels), 'DC')} against {len(joint.levels)}."
    if theirs != ours:
        text += f" In it {theirs}; in the joint design {ours}."
    for verb, one, other in (("adds", plain, joint), ("does without", joint, plain)):
        if only := [dc for dc in one.levels if dc not in other.levels]:
            text += f" It {verb} {listed(only)}."
    if others := list(difference(joint, plain, value.result.instance).resupplied):
        text += f" It buys from another supplier at {listed(others)}."
    return Finding("The plain network", text)
