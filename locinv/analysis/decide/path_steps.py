"""The steps from today's network to the best one, and what is known about them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from locinv.analysis.comparison import Difference, site_difference
from locinv.analysis.decide.evidence import Evidence, at_most
from locinv.analysis.point import Point
from locinv.model import OPTIMAL_GAP, Scenario
from locinv.model.units import Units
from locinv.model.wording import counted, listed

MOST_OF_IT = 0.8  # of the full saving


class PathStep(NamedTuple):
    limit: int | None  # on site changes; None for the last step, which has none
    point: Point
    change: Difference | None  # from today's sites; None with no design
    saving: float | None  # a year, from `PathFromToday.origin`
    share: float | None  # of the full saving; None if there is none

    @property
    def changes(self) -> int:
        """How many it makes."""
        return 0 if self.change is None else len(self.change.opened) + len(self.change.closed)

    @property
    def label(self) -> str:
        if self.limit is None:
            return f"No limit: {counted(self.changes, 'change')}"
        return counted(self.limit, "site change") if self.limit else "Today's sites"


@dataclass(frozen=True, eq=False, repr=False)
class PathFromToday:
    """Costs are yearly, with any one-off costs spread over the payback years."""

    scenario: Scenario
    existing: tuple[str, ...]  # the DCs that are open today
    today: Point | None  # as it is run, if the data says and it keeps the scenario's rules
    today_breaks: str  # a rule that it does not keep
    limits: tuple[int, ...]  # that were to be tried
    points: tuple[Point, ...]  # one for each limit that was, and then the best with no limit
    units: Units

    @property
    def finished(self) -> bool:
        return len(self.points) > len(self.limits)

    @property
    def share_done(self) -> float:
        return len(self.points) / (len(self.limits) + 1)

    @property
    def origin(self) -> Point | None:
        """What savings are measured from: today's network, or else the first step with a design."""
        return self.today or next((point for point in self.points if point.design), None)

    @property
    def steps(self) -> list[PathStep]:
        if (origin := self.origin) is None or not self.points:
            return []
        full, steps = origin.cost - self.points[-1].cost, []
        for point in self.points:
            change = saving = share = None
            if point.design is not None:
                # Where today's levels are not known, none counts as changed.
                before = {dc: point.levels.get(dc, "") for dc in self.existing}
                before |= self.today.levels if self.today else {}
                change, saving = site_difference(before, point.levels), origin.cost - point.cost
                share = saving / full if full > OPTIMAL_GAP * origin.cost else None
            steps.append(PathStep(point.scenario.max_site_changes, point, change, saving, share))
        return steps

    def table(self) -> pd.DataFrame:
        """A row for each step."""
        rows = [
            {
                "step": step.label,
                "site_changes": step.changes if step.change else None,
                "total_cost": step.point.cost if step.change else None,
                "lower_bound": step.point.lower_bound,
                "yearly_saving": step.saving,
                "share_of_saving": step.share,
                "on_time_share": step.point.service and step.point.service.on_time_share,
                "opens": step.change and "; ".join(step.change.opened),
                "closes": step.change and "; ".join(step.change.closed),
            }
            for step in self.steps
        ]
        return pd.DataFrame(rows).dropna(axis=1, how="all")

    def summary(self) -> str:
        """The full saving, and how few changes capture most of it."""
        if not (steps := self.steps):
            return "No step has been solved."
        last = steps[-1]
        if last.share is None or last.saving is None:
            if self.today is None and last.changes and self.finished:
                return f"The best network found makes {counted(last.changes, 'site change')}."
            return "No saving was found." if self.finished else "No saving has been found so far."
        saves = f"saves {self.units.money(round(last.saving))} a year"
        if not last.changes:
            return f"Today's sites are the best found. Resizing and reassigning alone {saves}."
        text = f"The best network found {saves}, with {counted(last.changes, 'site change')}."
        enough = next(step for step in steps if (step.share or 0) >= MOST_OF_IT)
        if enough.changes >= last.changes or enough.share is None:
            return text
        share = f"{math.floor(100 * enough.share)}% of that"
        if not enough.changes:
            return f"{text} Resizing and reassigning at today's sites captures {share}."
        return f"{text} With only {enough.changes}, you get {share}."

    def origin_note(self) -> str:
        """What the savings are measured from."""
        if self.today is not None:
            return "Savings are measured from today's network as it is run, in the same scenario."
        first = next((step.label for step in self.steps if step.change), "")
        cause = "The data does not say which DC serves each customer today."
        if self.today_breaks:
            cause = f"Today's network breaks a rule of this scenario. {self.today_breaks}"
        return f"{cause} Savings are measured from the first step that has a design: “{first}”."

    def evidence(self) -> Evidence:
        return Evidence(tuple(self._proven()), tuple(self._not_proven()))

    def _proven(self) -> Iterator[str]:
        solved = [point for point in self.points if point.design]
        if not solved or (origin := self.origin) is None:
            return
        yield "Each step keeps every rule of the scenario, at the cost shown."
        if all(point.floor for point in solved):
            slack = at_most(max(point.cost - point.floor for point in solved), self.units)
            most = at_most(origin.cost - solved[-1].floor, self.units)
            yield f"With as many changes, no network beats a step by more than {slack} a year."
            yield f"With any number of changes, no network saves more than {most} a year."
        if impossible := [step.limit or 0 for step in self.steps if step.point.infeasible_because]:
            fewest = counted(max(impossible) + 1, "site change")
            yield f"Keeping the scenario's rules takes at least {fewest}."

    def _not_proven(self) -> Iterator[str]:
        if not self.finished:
            yield f"The search ended after {len(self.points)} of {len(self.limits) + 1} steps."
        if unknown := [s.label for s in self.steps if not (s.change or s.point.infeasible_because)]:
            yield f"That there is no design at {listed(unknown)}: none was found in the time."
        if any(p.floor < p.cost * (1 - OPTIMAL_GAP) for p in self.points if p.design):
            yield "That every step is the very best for its number: more time may find better."
        made = [(s, {*s.change.opened, *s.change.closed}) for s in self.steps if s.change]
        undoing = [f"“{step.label}”" for (_, a), (step, b) in pairwise(made) if not a <= b]
        if undoing:
            yield (
                "That the steps can be taken one after another. Each is solved for its own "
                f"number, and a change of the step before is undone at {listed(undoing)}."
            )
        yield (
            "That a step is as easy as its count of changes. Resizing a DC and moving customers "
            "are not counted as changes, and are given no one-off cost."
        )

    def __repr__(self) -> str:
        return f"<PathFromToday: {self.summary()}>"
