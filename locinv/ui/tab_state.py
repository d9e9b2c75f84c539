"""What one browser tab has open: a study, its working scenario, and the solve that answers it."""

from dataclasses import replace
from functools import partial

from locinv.analysis.best import best_of
from locinv.analysis.editing import fitted
from locinv.jobs.solving import Effort, Solve
from locinv.model import OPTIMAL_GAP, Instance, Result, Scenario
from locinv.ui.visitor import Visitor
from locinv.ui.workers import pool
from locinv.workspace import Study

SEARCH = Effort("heuristic", time_limit=2.0, gap=OPTIMAL_GAP, seed=0)
PROOF = Effort("exact", time_limit=60.0, gap=OPTIMAL_GAP, seed=0)
LANES_A_SECOND = 30_000  # a large network gets longer to search, up to half a minute


class TabState:
    """Every change goes to the workspace at once, so a reload or a restart loses nothing."""

    def __init__(self, visitor: Visitor, study: Study) -> None:
        self.visitor, self.workspace, self.study = visitor, visitor.workspace, study
        self.instance = self.workspace.instance(study)
        self.selected: str | None = None  # the DC last clicked on the map
        self.previous: Result | None = None  # the last design shown for other inputs

        working = self.workspace.working(study.id)
        self.scenario = fitted(working.scenario if working else Scenario(), self.instance)
        self.applied = self.scenario.apply(self.instance)
        self._known = working.result if working and working.current else None
        if working is None or working.scenario != self.scenario:
            self.workspace.set_working(study.id, self.scenario)

        running = visitor.solves.get(study.id)  # from before a reload
        ours = running is not None and running.job.active and running.instance == self.applied
        self.solve = running if ours else None

        preferred = self.workspace.preferences(study.id)
        self.search = Effort(*preferred.get("search", _search_for(self.instance)))
        self.proof = Effort(*preferred.get("proof", PROOF))

    @property
    def solving(self) -> bool:
        return self.solve is not None and self.solve.job.active

    @property
    def best(self) -> Result | None:
        """The best known for the present inputs, even while a solve is improving on it."""
        return self._known if self.solve is None else self.solve.best

    def set_scenario(self, scenario: Scenario, result: Result | None = None) -> None:
        applied = scenario.apply(self.instance)
        same = scenario == self.scenario
        self.workspace.set_working(self.study.id, scenario)
        self.scenario = scenario
        if not same:
            self._put_aside()
            self.applied = applied
        for known in (result, *self._saved_results()):
            if known is not None and known.instance == applied and not self.solving:
                self._known, self.solve = best_of(self.best, known), None
        if self.best is not None and self.best.status != "unknown":
            self.workspace.record(self.study, scenario, self.best)

    def set_efforts(self, search: Effort, proof: Effort) -> None:
        self.workspace.set_preferences(self.study.id, {"search": search, "proof": proof})
        self.search, self.proof = search, proof

    def follow(self, study: Study) -> bool:
        """Take on the study's new name or data. True if the scenario lost changes thereby."""
        edited, before = study.data != self.study.data, self.scenario
        self.instance = self.workspace.instance(study)
        self.study, self.scenario = study, fitted(before, self.instance)
        self.applied = self.scenario.apply(self.instance)
        if edited:
            self._put_aside()
            self.set_scenario(self.scenario)
        elif self.best is not None and not self.solving:
            self._known, self.solve = replace(self.best, instance=self.applied), None
        return self.scenario != before

    def ensure_solved(self) -> None:
        """Start a search unless there is an answer, or one has been tried for."""
        cancelled = self.solve is not None and self.solve.job.state == "cancelled"  # by another tab
        if self.best is None or cancelled:
            self.start(self.search)

    def start(self, effort: Effort) -> None:
        """Solve the working scenario, from the last design."""
        earlier = self.best
        if self.solve is not None:
            self.solve.job.cancel()
        designs = (result.design for result in (earlier, self.previous) if result is not None)
        self.solve = self.visitor.solves[self.study.id] = Solve(
            self.applied,
            effort,
            start=next(filter(None, designs), None),
            earlier=earlier,
            owner=self.visitor,
            keep=partial(self.workspace.record, self.study, self.scenario),
        )
        pool().submit(self.solve.job)

    def _put_aside(self) -> None:
        """The inputs have changed: what was the answer is now only something to compare with."""
        if self.best is not None and self.best.design is not None:
            self.previous = self.best
        if self.solve is not None:
            self.solve.job.cancel()
        self._known = self.solve = None

    def _saved_results(self) -> list[Result | None]:
        saved = self.workspace.scenarios(self.study.id)
        return [s.result for s in saved if s.current and s.scenario == self.scenario]


def _search_for(instance: Instance) -> Effort:
    lanes = len(instance.lanes or ()) or len(instance.customers) * len(instance.dcs)
    seconds = min(max(SEARCH.time_limit, round(lanes / LANES_A_SECOND)), 30)
    return SEARCH._replace(time_limit=float(seconds))
