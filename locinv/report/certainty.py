"""How sure a recommendation is, and what it assumes, in sentences."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from locinv.analysis.comparison import TODAY, Case
from locinv.analysis.decide import Alternatives, Decision, Regrets
from locinv.analysis.names import short_names, shortened
from locinv.analysis.starter_effects import Effect, at_stake, by_importance, matters
from locinv.analysis.stress import DcLoss, DcLosses, StressTest
from locinv.charts.formats import percent
from locinv.data.starter_values import other_assumptions
from locinv.model import Scenario
from locinv.model.wording import counted, listed, three_figures
from locinv.report.starter_values import share_in_words, starters_of

MOST_VALUES = 3  # starter values that are given in full; the report's last part has them all


class Checks(NamedTuple):
    """What else has been found out about the recommended design."""

    scenarios: Sequence[Case] = ()  # those that it was compared with
    effects: Sequence[Effect] = ()  # of halving and doubling every starter value
    tests: Sequence[StressTest] = ()
    decisions: Sequence[Decision] = ()


def certainty(case: Case, checks: Checks) -> Iterator[str]:
    """Of the design being the best for its own scenario."""
    if case.result is not None:
        subject = "The design is" if case.floor or case.result.status == "optimal" else "There is"
        scope = "Within this scenario's rules, " * (case.scenario != Scenario())
        yield f"{scope}{subject.lower() if scope else subject} {case.result.guarantee()}."
    if case.floor and not case.settled:
        more = three_figures(case.cost - case.floor, math.ceil)
        yield f"No other could save more than a further {_money(case, more)} a year."
    for decision in checks.decisions:
        if isinstance(decision, Alternatives):
            yield from _runner_up(case, decision)


def risks(case: Case, checks: Checks) -> Iterator[str]:
    """How the design fares if another scenario comes true, or a DC is lost."""
    regrets = [found for found in checks.decisions if isinstance(found, Regrets) and found.finished]
    for found in regrets:
        yield from _regret(case, found)
    others = [other for other in checks.scenarios if other.result and other is not case]
    if others and not regrets:
        yield _across(case, others)
    for test in checks.tests:
        if isinstance(test, DcLosses) and test.ranked and not test.stopped:
            yield _worst_loss(case, test.ranked[0])


def assumed(case: Case, effects: Sequence[Effect]) -> Iterator[str]:
    starters = starters_of(case.instance)
    labels = {s.name: s.label[0].lower() + s.label[1:] for s in starters}
    if starters:
        values = [f"{labels[s.name]} {s.text}" for s in starters[:MOST_VALUES]]
        yield f"Starter values stand in for what the data lacks: {'; '.join(values)}."
        if rest := [labels[s.name] for s in starters[MOST_VALUES:]]:
            yield f"Also assumed: {', '.join(rest)}."
        stakes = {n: at_stake(pair) for n, pair in by_importance(effects).items() if matters(pair)}
        if stakes:
            told = ", ".join(f"{labels[name]} ({_stake(share)})" for name, share in stakes.items())
            yield f"Other sites would save this much on halving or doubling: {told}."
        elif not effects:
            yield "Whether other values would change the sites has not been tested."
        elif all(effect.verdict == "same" for effect in effects):
            yield "Halving or doubling any one of them leaves the sites as they are."
        else:
            yield "Halving or doubling any one of them was not proven to change the sites."
    else:
        yield "No missing cost or demand was filled in."
    if notes := other_assumptions(case.instance):
        yield f"See Assumptions for {counted(len(notes), 'note')} on the data."


def _stake(share: float) -> str:
    return "these would not cope" if share == math.inf else share_in_words(share)


def _across(case: Case, others: Sequence[Case]) -> str:
    few = {1: "the other scenario", 2: "both other scenarios"}
    scenarios = few.get(len(others), f"all {len(others)} other scenarios")
    sites = sorted(case.design.levels)
    doubtful = [dc for dc in sites if any(dc not in other.design.levels for other in others)]
    if not doubtful:
        return f"Each of its sites is also chosen in {scenarios}."
    if len(doubtful) == len(sites):
        return f"None of its sites is chosen in {scenarios}."
    names = listed([*short_names(doubtful).values()])
    return f"Apart from {names}, its sites are also chosen in {scenarios}."


def _runner_up(case: Case, found: Alternatives) -> Iterator[str]:
    sites = case.design.levels.keys()
    other = next((point for point in found.points if point.levels.keys() != sites), None)
    if other is None:
        return
    extra = round(other.cost - case.cost)
    parts = {"with": other.levels.keys() - sites, "without": sites - other.levels.keys()}
    how = " and ".join(
        f"{word} {listed([*map(shortened, sorted(dcs))])}" for word, dcs in parts.items() if dcs
    )
    if extra < 0:
        yield f"A cheaper network is known: {how}, it costs {_money(case, -extra)} a year less."
    else:
        yield f"The next best sites found, {how}, cost {_money(case, extra)} a year more."


def _regret(case: Case, found: Regrets) -> Iterator[str]:
    """Of this design's own network first, as the one that holds up best may be another."""
    own = (n for n, network in enumerate(found.networks) if network.levels == case.design.levels)
    if (row := next(own, None)) is None or len(found.networks) == 1:
        yield found.summary()
        return
    if failed := found.failed(row):
        proven = np.isinf(found.table().iloc[row]).sum() == len(failed)
        fails = "cannot cope" if proven else "was not found to cope"
        yield f"This network {fails} with {listed(failed)}."
    else:
        yield f"This network copes with every scenario compared, {_at_worst(case, found, row)}."
    close = ", though that is too close to call" * bool(found.rivals)
    if (choice := found.choice) is None:
        yield "None of the networks compared was found to cope with every scenario."
    elif choice is found.networks[row]:
        yield f"It holds up best{close}."
    else:
        name = TODAY if choice.name == TODAY else f"The network of “{choice.name}”"
        yield f"{name} holds up best{close}: {_at_worst(case, found, found.ranking[0])}."


def _at_worst(case: Case, found: Regrets, row: int) -> str:
    if round(worst := float(found.found[row].max())) == 0:
        return "at the least cost in each"
    return f"at worst {_money(case, worst)} a year above a scenario's cheapest"


def _worst_loss(case: Case, loss: DcLoss) -> str:
    if loss.unserved:
        share = percent(loss.unserved_demand / float(case.instance.customers.demand.sum()))
        harm = f"{share} of demand would go unserved"
    else:
        more = "more" if loss.extra_cost >= 0 else "less"
        harm = (
            f"serving its customers would cost {_money(case, abs(loss.extra_cost))} a year {more}"
        )
    return f"Losing {shortened(loss.dc)} would hurt most: {harm}."


def _money(case: Case, value: float) -> str:
    return case.instance.settings.units.short_money(value)
