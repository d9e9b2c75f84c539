"""What one browser tab has open: a study, its working scenario, and the solve that answers it."""

import time
from collections import deque

from locinv.analysis.best import best_of
from locinv.analysis.editing import fitted
from locinv.analysis.selection import Selection
from locinv.jobs.solving import Effort, Solve
from locinv.model import OPTIMAL_GAP, Instance, Result, Scenario
from locinv.ui.visitor import Visitor
from locinv.ui.workers import pool
from locinv.workspace import Study
from locinv.workspace.best_known import Best, BestKnown

SEARCH = Effort("heuristic", time_limit=2.0, gap=OPTIMAL_GAP, seed=0)
PROOF = Effort("exact", time_limit=60.0, gap=OPTIMAL_GAP, seed=0)
LANES_A_SECOND = 30_000  # a large network gets longer to search, up to half a minute
KEEP_EVERY_SECONDS = 5.0
MOST_UNDONE = 100


class TabState:
    """Every change goes to the workspace at once, so a reload or a restart loses nothing."""

    def __init__(self, visitor: Visitor, study: Study) -> None:
        self.visitor, self.workspace, self.study = visitor, visitor.workspace, study
        self.instance = self.workspace.instance(study)
        self.known = BestKnown(self.workspace, study, self.instance)
        self.selected: Selection | None = None  # what was last picked on the map
        self.lassoing = False
        self.searches = 0  # how often something was typed into the map's box
        self.earlier: deque[Scenario] = deque(maxlen=MOST_UNDONE)  # what Undo goes back to
        self.previous: Result | None = None  # the last design shown for other inputs

        working = self.workspace.working(study.id)
        self.scenario = fitted(working.scenario if working else Scenario(), self.instance)
        self.applied = self.scenario.apply(self.instance)
        if working is None or working.scenario != self.scenario:
            self.workspace.set_working(study.id, self.scenario)
        self._stored: Best | None = self.known.get(self.scenario)
        self._kept_at = time.monotonic()

        running = visitor.solves.get(study.id)  # from before a reload
        ours = running is not None and running.job.active and running.instance == self.applied
        self.solve = running if ours else None

        preferred = self.workspace.preferences(study.id)
        self.search = Effort(*preferred.get("search", _search_for(self.instance)))
        self.proof = Effort(*preferred.get("proof", PROOF))
        self.reference: str | None = preferred.get("reference")  # a key of `ui.reference`

    @property
    def solving(self) -> bool:
        return self.solve is not None and self.solve.job.active

    @property
    def best(self) -> Result | None:
        """The best known for the present inputs, even while a solve is improving on it."""
        if self.solve is not None:
            return self.solve.best
        return None if self._stored is None else self._stored.result

    def set_scenario(self, scenario: Scenario, result: Result | None = None) -> None:
        applied = scenario.apply(self.instance)
        if scenario != self.scenario:
            self.earlier.append(self.scenario)
            self._keep_best()
            self._put_aside()
            self.applied = applied
        self.workspace.set_working(self.study.id, scenario)
        self.scenario = scenario
        if result is not None:
            self.known.keep(scenario, result)
        if (stored := self.known.get(scenario)) is not None:
            self.known.keep(scenario, stored.result, searched=stored.searched)
        self.catch_up()

    def select_or_drop(self, picked: Selection) -> None:
        """A second click on the same thing lets go of it."""
        self.selected = None if picked == self.selected else picked

    def catch_up(self) -> None:
        """Take on whatever better a sweep, a comparison or another tab has found."""
        if self.solving or (stored := self.known.get(self.scenario)) is None:
            return
        if self.solve is None or best_of(stored.result, self.solve.best) is not self.solve.best:
            self._stored, self.solve = stored, None

    def keep_progress(self) -> None:
        """Store a long solve's best now and then, in case the server ends before it does."""
        if self.solving and time.monotonic() > self._kept_at + KEEP_EVERY_SECONDS:
            self._keep_best()

    def set_efforts(self, search: Effort, proof: Effort) -> None:
        self._prefer(search=search, proof=proof)
        self.search, self.proof = search, proof

    def set_reference(self, key: str) -> None:
        self._prefer(reference=key)
        self.reference = key

    def follow(self, study: Study) -> bool:
        """Take on the study's new name or data. True if the scenario lost changes thereby."""
        edited, before = study.data != self.study.data, self.scenario
        self.instance = self.workspace.instance(study)
        self.known = BestKnown(self.workspace, study, self.instance)
        self.study, self.scenario = study, fitted(before, self.instance)
        self.applied = self.scenario.apply(self.instance)
        if edited:
            self._put_aside()
            self.set_scenario(self.scenario)
        elif not self.solving:
            self._stored, self.solve = self.known.get(self.scenario), None
        return self.scenario != before

    def ensure_solved(self) -> None:
        """Start a search unless one has run for these inputs, or has been tried."""
        if self.solve is None:
            due = self._stored is None or not self._stored.searched
        else:
            due = self.solve.job.state == "cancelled"  # by another tab
        if due:
            self.start(self.search)

    def start(self, effort: Effort) -> None:
        """Solve the working scenario, from the last design."""
        earlier, known, scenario = self.best, self.known, self.scenario
        if self.solve is not None:
            self.solve.job.cancel()

        def keep(result: Result) -> None:
            known.keep(scenario, result)
            known.share([scenario, Scenario()])  # or a lucky search would pass for a saving

        designs = (result.design for result in (earlier, self.previous) if result is not None)
        self.solve = self.visitor.solves[self.study.id] = Solve(
            self.applied,
            effort,
            start=next(filter(None, designs), None),
            earlier=earlier,
            owner=self.visitor,
            keep=keep,
        )
        self._kept_at = time.monotonic()
        pool().submit(self.solve.job)

    def _keep_best(self) -> None:
        """A solve that has ended has seen to this itself."""
        if self.solve is not None and self.solving:
            self.known.keep(self.scenario, self.solve.best, searched=False)
        elif self.solve is None and self._stored is not None:
            self.known.keep(self.scenario, self._stored.result, searched=self._stored.searched)
        self._kept_at = time.monotonic()

    def _put_aside(self) -> None:
        """The inputs have changed: the last design stays on the map until there is a new one."""
        if self.best is not None and self.best.design is not None:
            self.previous = self.best
        if self.solve is not None:
            self.solve.job.cancel()
        self._stored = self.solve = None

    def _prefer(self, **choices: object) -> None:
        kept = self.workspace.preferences(self.study.id)
        self.workspace.set_preferences(self.study.id, kept | choices)


def _search_for(instance: Instance) -> Effort:
    lanes = len(instance.lanes or ()) or len(instance.customers) * len(instance.dcs)
    seconds = min(max(SEARCH.time_limit, round(lanes / LANES_A_SECOND)), 30)
    return SEARCH._replace(time_limit=float(seconds))
