"""What every page measures differences from: the baseline, unless the user picks another."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import streamlit as st

from locinv.analysis.changes import name_of
from locinv.analysis.comparison import TODAY, Case
from locinv.analysis.editing import fitted, simplified
from locinv.jobs import Job
from locinv.model import Instance, Scenario
from locinv.model.units import Units
from locinv.ui import session
from locinv.ui.controls import bind
from locinv.ui.whatifs.solving import solve_once
from locinv.workspace import Saved

_BASELINE_KEY, _TODAY_KEY = "baseline", "today"


class Choice(NamedTuple):
    """Something to measure from, or to compare."""

    key: str  # a saved scenario's is its id, which outlasts renaming
    scenario: Scenario
    saved: Saved | None = None

    @property
    def name(self) -> str:
        return name_of(self.scenario)

    @property
    def is_today(self) -> bool:
        return self.key == _TODAY_KEY


def choices() -> list[Choice]:
    """The baseline, under the user's name for it if it is saved; today's network; the rest."""
    instance, saved = session.instance(), session.saved()
    unchanged = next((s for s in saved if simplified(s.scenario, instance) == Scenario()), None)
    found = [Choice(_BASELINE_KEY, unchanged.scenario if unchanged else Scenario(), unchanged)]
    if todays_case(instance) is not None and all(entry.name != TODAY for entry in saved):
        found.append(Choice(_TODAY_KEY, Scenario(TODAY)))
    return found + [Choice(str(s.id), s.scenario, s) for s in saved if s is not unchanged]


def chosen() -> Choice:
    offered = choices()
    return next((choice for choice in offered if choice.key == session.tab().reference), offered[0])


def picker() -> None:
    keys, name = {choice.name: choice.key for choice in choices()}, chosen().name
    st.selectbox(
        "Measure differences from",
        keys,
        index=[*keys].index(name),
        help="The baseline is the best design for the unchanged data. The choice holds on every "
        "page and in the reports.",
        **bind("reference", name, lambda picked: session.tab().set_reference(keys[picked])),
    )


def case() -> Case | None:
    """The reference, unless it has no design, or none yet."""
    return case_of(chosen())


def case_of(choice: Choice) -> Case | None:
    if choice.is_today:
        return today()
    best = session.tab().known.get(choice.scenario)
    if best is None or best.result.design is None:
        return None
    return Case.solved(choice.scenario, best.result)


def today() -> Case | None:
    """Today's network on the unchanged data, with the baseline as its redesign."""
    if (network := todays_case(session.instance())) is None:
        return None
    return replace(network, instance=session.instance(), redesigned=case_of(choices()[0]))


def todays_case(instance: Instance) -> Case | None:
    """Today's network, priced on data that may have a scenario applied."""
    return _todays_case(instance, instance.settings.units)


@lru_cache(maxsize=8)
def _todays_case(instance: Instance, units: Units) -> Case | None:
    """Instances are equal whatever their units, so the cache needs those too."""
    return Case.today(instance, Scenario())


def ensure_solved() -> Job | None:
    """Search for the baseline and the reference if that has not been done. The job, if any."""
    tab, wanted = session.tab(), [choices()[0].scenario]
    if (scenario := chosen().scenario) not in wanted and fitted(scenario, tab.instance) == scenario:
        wanted.append(scenario)
    due = [s for s in wanted if (best := tab.known.get(s)) is None or not best.searched]
    if tab.solve is not None and tab.scenario in due:  # the tab's own solve has had its turn
        if tab.solving:
            return tab.solve.job
        due.remove(tab.scenario)
    return solve_once("reference", due) if due else None
