"""How sure a recommendation is, and what it assumes, in sentences."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locinv.analysis.comparison import Case
from locinv.analysis.decide import Alternatives, Decision, Regrets
from locinv.analysis.names import short_names, shortened
from locinv.analysis.starter_effects import Effect, at_stake, by_importance, matters
from locinv.analysis.stress import DcLosses, StressTest
from locinv.analysis.stress.findings import loss_findings
from locinv.data.starter_values import other_assumptions
from locinv.model import Scenario
from locinv.model.wording import counted, listed
from locinv.report.starter_values import share_in_words, starters_of

MOST_VALUES = 3  # starter values that are given in full; the report's last part has them all


class Checks(NamedTuple):
    """What else has been found out about the recommended design."""

    scenarios: Sequence[Case] = ()  # those that it was compared with
    effects: Sequence[Effect] = ()  # of halving and doubling every starter value
    tests: Sequence[StressTest] = ()
    decisions: Sequence[Decision] = ()


def certainty(case: Case, checks: Checks) -> Iterator[str]:
    if case.result is not None:
        subject = "The design is" if case.floor or case.result.status == "optimal" else "There is"
        scope = "Within this scenario's rules, " * (case.scenario != Scenario())
        yield f"{scope}{subject.lower() if scope else subject} {case.result.guarantee()}."
    if case.floor and not case.settled:
        more = case.instance.settings.units.money(math.ceil(case.cost - case.floor))
        yield f"No other design could save more than a further {more} a year."
    if others := [other for other in checks.scenarios if other.result and other is not case]:
        yield _across(case, others)
    for decision in checks.decisions:
        if isinstance(decision, Regrets) and decision.finished:
            yield decision.summary()
        elif isinstance(decision, Alternatives):
            yield from _runner_up(case, decision)
    for test in checks.tests:
        if isinstance(test, DcLosses) and test.ranked and not test.stopped:
            yield ". ".join(loss_findings(test)[0])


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
        yield "No figure is a starter value."
    if notes := other_assumptions(case.instance):
        yield f"Assumptions, below, has {counted(len(notes), 'note')} on the data."


def _stake(share: float) -> str:
    return "these would not cope" if share == math.inf else share_in_words(share)


def _across(case: Case, others: Sequence[Case]) -> str:
    scenarios = "the other scenario" if len(others) == 1 else f"all {len(others)} other scenarios"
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
    cost = f"{found.units.money(abs(extra))} a year {'more' if extra >= 0 else 'less'}"
    yield f"The best other set of sites found, {how}, costs {cost}."
