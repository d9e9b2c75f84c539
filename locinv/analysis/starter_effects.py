"""Which starter values matter: whether halving or doubling each one changes the sites."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, Literal, NamedTuple

from locinv.analysis.comparison import CostChange
from locinv.data.starter_values import with_starter_value
from locinv.model import OPTIMAL_GAP, Design, InputError, Instance, Result, Scenario
from locinv.solvers import solve

FACTORS = (0.5, 2.0)
# What a user would look up first comes first, as the results stream.
_FIRST = ("fixed_cost", "cost_per_unit_km", "holding_cost")

Verdict = Literal["changes", "within the gaps", "same", "no design"]


class Effect(NamedTuple):
    """One starter value times one factor, and what becomes of a design's sites."""

    name: str
    factor: float
    verdict: Verdict
    opened: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()
    # What keeping the sites would cost over the best design found, with customers reassigned.
    regret: CostChange | None = None  # None if they cannot cope
    cost: float | None = None  # of the best design found

    @property
    def regret_share(self) -> float:
        """The regret over the cost. Infinite where the sites were not found to cope."""
        return math.inf if self.regret is None else self.regret.found / (self.cost or 1.0)


def trials(instance: Instance) -> list[tuple[str, float]]:
    """Each starter value with each factor. One that is 0 has no half and no double."""
    names = dict.fromkeys((*_FIRST, *instance.starter_values))
    return [(n, factor) for n in names if instance.starter_values.get(n) for factor in FACTORS]


def starter_effects(
    instance: Instance,
    design: Design,
    scenario: Scenario | None = None,
    *,
    on_progress: Callable[[Effect], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **solver_options: Any,
) -> list[Effect]:
    """`design` is the one found for `instance` under `scenario`. One value varies at a time."""
    search = partial(solve, start=design, should_stop=should_stop, **solver_options)
    found = []
    for name, factor in trials(instance):
        try:
            varied = with_starter_value(instance, name, factor * instance.starter_values[name])
        except InputError:  # beyond what the figure can be
            continue
        effect = _effect(name, factor, (scenario or Scenario()).apply(varied), design, search)
        if should_stop and should_stop():
            break
        found.append(effect)
        if on_progress:
            on_progress(effect)
    return found


def by_importance(effects: Iterable[Effect]) -> dict[str, list[Effect]]:
    """Each value's effects. The value that it would cost most to have wrong comes first."""
    grouped: dict[str, list[Effect]] = {}
    for effect in sorted(effects, key=_weight, reverse=True):
        grouped.setdefault(effect.name, []).append(effect)
    return {name: sorted(pair, key=lambda effect: effect.factor) for name, pair in grouped.items()}


def matters(effects: Iterable[Effect]) -> bool:
    return any(effect.verdict in ("changes", "no design") for effect in effects)


def at_stake(effects: Iterable[Effect]) -> float:
    """The largest share of the cost that a proven change of sites would save."""
    return max((effect.regret_share for effect in effects if matters([effect])), default=0.0)


def _effect(
    name: str, factor: float, varied: Instance, design: Design, search: Callable[[Instance], Result]
) -> Effect:
    best = search(varied)
    if best.design is None or best.total_cost is None:
        return Effect(name, factor, "no design" if best.infeasible_because else "within the gaps")
    cost, floor = best.total_cost, best.lower_bound or 0.0
    before, after = design.levels.keys(), best.design.levels.keys()
    kept = best if before == after else search(_with_only(varied, design))
    sites = tuple(sorted(after - before)), tuple(sorted(before - after))
    if kept.total_cost is None:
        verdict: Verdict = "changes" if kept.infeasible_because else "within the gaps"
        return Effect(name, factor, verdict, *sites, None, cost)
    if kept.total_cost <= cost:  # nothing better than the present sites was found
        cost = kept.total_cost
        verdict = "same" if cost - floor <= OPTIMAL_GAP * cost else "within the gaps"
        return Effect(name, factor, verdict, regret=CostChange(0.0, 0.0, cost - floor), cost=cost)
    regret = CostChange.between(cost, floor, kept.total_cost, kept.lower_bound or 0.0)
    verdict = "changes" if regret.least > 0 else "within the gaps"
    return Effect(name, factor, verdict, *sites, regret, cost)


def _with_only(instance: Instance, design: Design) -> Instance:
    """Its DCs open, at any level, and all others closed."""
    status = tuple("open" if dc in design.levels else "closed" for dc in instance.dcs.ids)
    return instance.changed(dcs=replace(instance.dcs, status=status))  # type: ignore[arg-type]


def _weight(effect: Effect) -> tuple[bool, float]:
    return matters([effect]), effect.regret_share
