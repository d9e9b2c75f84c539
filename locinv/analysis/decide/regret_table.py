"""What each network costs under each scenario, and which of them holds up best."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from locinv.analysis.comparison import TODAY
from locinv.analysis.decide.evidence import Evidence, at_most
from locinv.analysis.point import Point
from locinv.model import OPTIMAL_GAP, Scenario
from locinv.model.arrays import Floats
from locinv.model.units import Units
from locinv.model.wording import counted, listed


class Network(NamedTuple):
    name: str  # of the first scenario that has it
    levels: Mapping[str, str]  # open DC → level
    also_of: tuple[str, ...] = ()  # the other scenarios that have the same sites and levels


@dataclass(frozen=True, eq=False, repr=False)
class Regrets:
    """A regret is what a network costs a year above the cheapest of them in the same scenario.

    The arrays have a row for each network and a column for each scenario. They are infinite where
    a network has no design.
    """

    compared: tuple[Scenario, ...]  # as asked for
    site_rules: bool
    networks: tuple[Network, ...]
    scenarios: tuple[Scenario, ...]  # the distinct conditions among those compared
    points: tuple[Point | None, ...]  # row by row; None until solved
    units: Units

    def point(self, network: int, scenario: int) -> Point | None:
        return self.points[network * len(self.scenarios) + scenario]

    @property
    def finished(self) -> bool:
        return bool(self.points) and None not in self.points

    @property
    def share_done(self) -> float:
        return sum(point is not None for point in self.points) / max(len(self.points), 1)

    @cached_property
    def costs(self) -> Floats:
        return self._grid([np.inf if point is None else point.cost for point in self.points])

    @cached_property
    def found(self) -> Floats:
        """The regrets, by the designs found."""
        return _excess(self.costs, self.costs)

    @cached_property
    def least(self) -> Floats:
        """Proven: with perfect solving, each regret is at least this."""
        return _excess(self._floors, self.costs)

    @cached_property
    def most(self) -> Floats:
        """Proven: and at most this."""
        return _excess(self.costs, self._floors)

    @property
    def ranking(self) -> list[int]:
        """The rows: those that cope with the most scenarios first, then by worst regret."""
        copes = np.isfinite(self.found)
        worst = np.where(copes, self.found, 0).max(axis=1, initial=0)
        return sorted(range(len(self.networks)), key=lambda n: (-copes[n].sum(), worst[n]))

    @property
    def choice(self) -> Network | None:
        """The one with the least worst regret. None if unfinished, or if none always copes."""
        if not self.finished or np.isinf(self.found[self.ranking[0]]).any():
            return None
        return self.networks[self.ranking[0]]

    @property
    def rivals(self) -> list[Network]:
        """The others that perfect solving could give a smaller worst regret, by over 0.01%."""
        first, *others = self.ranking
        tolerance = OPTIMAL_GAP * np.where(np.isfinite(self.costs), self.costs, 0).max()
        beaten = self.least.max(axis=1) >= self.most[first].max() - tolerance
        return [self.networks[n] for n in others if not beaten[n]]

    def table(self) -> pd.DataFrame:
        """The regrets. Infinite where a network is proven not to cope; missing where not known."""
        known = np.isfinite(self.costs) | np.isinf(self._floors)
        names = pd.Index([network.name for network in self.networks], name="network")
        columns = [scenario.name for scenario in self.scenarios]
        return pd.DataFrame(np.where(known, self.found, np.nan), names, columns)

    def summary(self) -> str:
        if not self.finished:
            done = sum(point is not None for point in self.points)
            return f"{done} of {len(self.points)} pairs are priced, so no network is named."
        first, *others = self.ranking
        name = self.networks[first].name
        subject = name if name == TODAY else f"The network of “{name}”"
        if self.choice is None:
            failed = self.failed(first)
            if len(failed) == len(self.scenarios):
                return "No network was found to cope with any of the scenarios."
            return (
                "No network was found to cope with every scenario. "
                f"{subject} comes closest: it fails in {listed(failed)}."
            )
        if not others:
            return "Every scenario has the same sites and levels, so there is nothing to regret."
        worst, column = self.found[first].max(), self.scenarios[int(self.found[first].argmax())]
        close = listed([f"“{network.name}”" for network in self.rivals])
        doubt = f" Against {close}, that is too close to call." * bool(close)
        if len(self.scenarios) == 1:
            return (
                f"{subject} is the cheapest on the figures of “{column.name}”. No scenario changes "
                f"a figure, so none puts the networks to a test.{doubt}"
            )
        if round(worst) == 0:
            return f"{subject} holds up best: it is the cheapest in every scenario.{doubt}"
        alone = np.isinf(self._floors[others]).any(axis=1).all()
        verdict = "is the only one that copes with every scenario" if alone else "holds up best"
        return (
            f"{subject} {verdict}. At worst, in “{column.name}”, it costs "
            f"{self.units.money(round(worst))} a year more than the cheapest there.{doubt}"
        )

    def failed(self, network: int) -> list[str]:
        """The names, in quotes, of the scenarios in which a row has no design."""
        columns = np.flatnonzero(np.isinf(self.costs[network]))
        return [f"“{self.scenarios[column].name}”" for column in columns]

    def evidence(self) -> Evidence:
        return Evidence(tuple(self._proven()), tuple(self._not_proven()))

    @cached_property
    def _floors(self) -> Floats:
        return self._grid([0.0 if point is None else point.floor for point in self.points])

    def _grid(self, values: list[float]) -> Floats:
        return np.reshape(values, (len(self.networks), len(self.scenarios)))

    def _proven(self) -> Iterator[str]:
        priced = np.isfinite(self.costs)
        if priced.any():
            yield "Each cost is that of a design with these sites and levels, within the rules."
        if priced.any() and self._floors.all():
            error = max(
                (self.most[priced] - self.found[priced]).max(),
                (self.found[priced] - self.least[priced]).max(),
            )
            yield f"Perfect solving would move no regret by more than {at_most(error, self.units)}."
        if np.isinf(self._floors).any():
            yield "Where a network cannot cope, no assignment of the customers would let it."
        if self.choice is not None and len(self.networks) > 1 and not self.rivals:
            yield "None of the others has a smaller worst regret, to 0.01% of the cost."

    def _not_proven(self) -> Iterator[str]:
        if self.choice is not None and self.rivals:
            names = listed([f"“{network.name}”" for network in self.rivals])
            yield f"That it beats {names}: the difference is less than the solver can tell apart."
        unknown = [p for p in self.points if p and not (p.design or p.infeasible_because)]
        if unknown:
            yield (
                f"That the network fails in {counted(len(unknown), 'pair')} where no assignment "
                "was found in the time allowed."
            )
        yield (
            "That no other network would hold up better. Only these are tried, and only under "
            "these scenarios, however likely each is."
        )

    def __repr__(self) -> str:
        return f"<Regrets: {self.summary()}>"


def _excess(own: Floats, rivals: Floats) -> Floats:
    """By how much each of `own` exceeds the least of `rivals` in its column's other rows."""
    excess = np.full(own.shape, np.inf)
    for row, column in np.argwhere(np.isfinite(own)):
        least = np.delete(rivals[:, column], row).min(initial=np.inf)
        excess[row, column] = max(own[row, column] - least, 0.0)
    return excess
