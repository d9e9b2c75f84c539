"""Which of a scenario's rules leave no feasible design, found by dropping them in turn.

This is the deletion filter of Chinneck and Dravnieks, run on halves of the list first.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from locinv.model import Constraints, Instance
from locinv.model.wording import counted, listed


class Rule(NamedTuple):
    field: str  # of `Constraints`, or "status"
    key: str | None  # the customer or DC, where the field has an entry for each
    value: Any
    words: str


# True and False are proven; None is not known. The number is how many more tests may follow.
Test = Callable[[Instance, int], bool | None]


class Conflict(NamedTuple):
    rules: list[Rule]  # proven: no design keeps them all
    irreducible: bool  # proven: without any one of them, some design keeps the others

    def sentence(self) -> str:
        words = listed([rule.words for rule in self.rules])
        if len(self.rules) == 1:
            relief = " Without it, a design exists." * self.irreducible
            return f"No design can keep the rule {words}.{relief}"
        relief = "Drop any one of them, and the others can be kept."
        if not self.irreducible:
            relief = "There was no time to check whether fewer of them conflict too."
        return f"These {len(self.rules):,} rules conflict: {words}. {relief}"


def find_conflict(instance: Instance, is_feasible: Test) -> Conflict | None:
    """Narrow down the rules of an instance that is proven infeasible.

    No rules are left if the data alone has no design. None if that could not be settled.
    """
    plain, kept = _without_costs(instance), rules_of(instance)
    if not kept:
        return Conflict([], True)
    without_rules = is_feasible(_with_only(plain, []), 2)
    if without_rules is False:
        return Conflict([], True)
    irreducible, waiting = True, _halves(kept)
    if len(kept) == 1:
        return Conflict(kept, True) if without_rules else None
    while waiting:
        dropped = waiting.pop()
        gone = set(dropped)
        rest = [rule for rule in kept if rule not in gone]
        feasible = is_feasible(_with_only(plain, rest), len(waiting) + 1) if rest else without_rules
        if feasible is False:
            kept = rest
        elif feasible and len(dropped) > 1:
            waiting += _halves(dropped)
        elif feasible is None:
            irreducible = False
    return Conflict(kept, irreducible) if without_rules or irreducible else None


def rules_of(instance: Instance) -> list[Rule]:
    """The rules about single customers and DCs come first, and so are the first to be dropped."""
    given, dcs = instance.constraints, instance.dcs
    rules = [
        *(Rule("pins", k, dc, f"“{k} is pinned to {dc}”") for k, dc in given.pins.items()),
        *(
            Rule("status", dc, status, f"“{dc} must be {status}”")
            for dc, status in zip(dcs.ids, dcs.status, strict=True)
            if status != "candidate"
        ),
        *(
            Rule("held_levels", dc, level, f"“{dc} is held at level {level}”")
            for dc, level in given.held_levels.items()
        ),
    ]
    if least := given.min_dcs:
        rules.append(Rule("min_dcs", None, least, f"“at least {counted(least, 'DC')}” (min_dcs)"))
    if (most := given.max_dcs) is not None:
        rules.append(Rule("max_dcs", None, most, f"“at most {counted(most, 'DC')}” (max_dcs)"))
    if (days := given.max_transit_days) is not None:
        words = f"“transit of at most {days:g} day{'s' * (days != 1)}” (max_transit_days)"
        rules.append(Rule("max_transit_days", None, days, words))
    if (changes := given.max_site_changes) is not None:
        words = f"“at most {counted(changes, 'site change')}” (max_site_changes)"
        rules.append(Rule("max_site_changes", None, changes, words))
    rules += [Rule("suppliers_off", None, s, f"“{s} is switched off”") for s in given.suppliers_off]
    for target in given.service_targets:
        words = f"“{target.in_words(instance.settings.units)}”"
        rules.append(Rule("service_targets", None, target, words))
    return rules


def _halves(rules: list[Rule]) -> list[list[Rule]]:
    middle = len(rules) // 2
    return [rules[middle:], rules[:middle]]


def _with_only(instance: Instance, rules: Sequence[Rule]) -> Instance:
    fields: dict[str, Any] = {"changes_from": instance.constraints.changes_from}
    for rule in rules:
        if isinstance(getattr(instance.constraints, rule.field, None), tuple):
            fields[rule.field] = (*fields.get(rule.field, ()), rule.value)
        elif rule.key is None:
            fields[rule.field] = rule.value
        else:
            fields.setdefault(rule.field, {})[rule.key] = rule.value
    status = fields.pop("status", {})
    dcs = replace(instance.dcs, status=tuple(status.get(j, "candidate") for j in instance.dcs.ids))
    return instance.changed(dcs=dcs, constraints=Constraints(**fields))


def _without_costs(instance: Instance) -> Instance:
    """The same designs are feasible. With nothing but its lanes to pay for, one is soon found."""
    free, levels, inbound = np.zeros(len(instance.dcs)), instance.levels, instance.inbound
    dcs = replace(instance.dcs, opening_cost=None, closing_cost=None)
    return instance.changed(
        dcs=replace(dcs, holding_cost=free, order_cost=free, shipment_cost=free),
        levels=replace(levels, fixed_cost=np.zeros(len(levels))),
        inbound=inbound and replace(inbound, shipment_cost=np.zeros(len(inbound))),
    )
