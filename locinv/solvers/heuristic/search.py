"""The search over which DCs to open, and at what size.

Each step takes a draft that the bound suggests, or shakes the current design in one area. A draft
that still looks good once it is balanced is annealed, and may become the current design.
"""

import math

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.solvers.heuristic.balance import Area
from locinv.solvers.heuristic.drafts import completed
from locinv.solvers.heuristic.settling import Settler
from locinv.solvers.heuristic.shake import Shaker
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, Layout, Solution, solution_of
from locinv.solvers.tracks import Track


class Search:
    def __init__(self, run: Run, hints: Hints, seed: int) -> None:
        self.run, self.problem, self.hints = run, run.problem, hints
        self.rng = np.random.default_rng(seed)
        self.settler, self.shaker = Settler(run.problem, self.rng), Shaker(run.problem, self.rng)
        self.current: Solution | None = None
        self.price: Floats = np.zeros(len(run.problem.must_open))  # of capacity in the current one

    def begin(self, start: Layout | None) -> None:
        """Find a first design quickly."""
        if start is not None:
            if (start.dc_of >= 0).all():
                self._consider(solution_of(self.problem, start.dc_of), self.price)
            self._polish(start, stages=15)
        if self.current is None:
            self._polish(self._blank(share_open=1.0), stages=10)

    def track(self) -> Track:
        rng = self.rng
        while True:
            if self.hints.drafts and rng.random() < 0.2:
                self._polish(self.hints.drafts.pop(), 75)
            elif self.current is None:
                self._polish(self._blank(share_open=2 * rng.random()), stages=250)
            else:
                self._shake(self.current)
            yield

    def _blank(self, share_open: float) -> Layout:
        top = self.problem.level_count - 1
        level = np.where(self.rng.random(len(top)) < share_open, top, -1)
        return Layout(np.full(len(self.problem.demand), -1), level)

    def _polish(self, draft: Layout, stages: int) -> None:
        draft = completed(self.problem, draft, self.rng)
        dcs = np.flatnonzero(draft.level >= 0)
        self.settler.fit_scales(dcs)
        area = self.settler.area(draft, dcs, self.price)
        held = (draft.level >= 0) & (self.current is not None and self.rng.random() > 0.5)
        cost = math.inf if self.current is None else self.current.cost
        self._settle(area, held, 60, stages, cost, 3)

    def _shake(self, current: Solution) -> None:
        noise = 0.5 * self.rng.exponential() * self._doubt()
        draft, dcs = self.shaker.shake(current, self.hints.value, noise)
        changed = draft.level != current.level
        area = self.settler.area(draft, dcs, self.price)
        if len(kept := dcs[current.level[dcs] >= 0]):
            area.price[changed & (current.level < 0)] = np.median(area.price[kept])
        involved = changed.copy()
        involved[dcs] = True
        lanes = self.problem.lane_cost[area.customers, current.dc_of[area.customers]]
        cost = float(current.dc_cost[involved].sum() + lanes.sum())
        if not changed.any() and self.rng.random() < 0.5:
            self._consider(self.settler.anneal(area, changed, 50, cost), area.price)
            return
        self._settle(area, changed, 20, 50, cost, 0.2)

    def _settle(
        self, area: Area, held: Bools, passes: int, stages: int, to_beat: float, slack: float
    ) -> None:
        estimate = self.settler.balance(area, passes)
        if estimate < math.inf and (
            self.current is None
            or estimate < to_beat + slack * self.rng.exponential() * self._doubt()
        ):
            found = self.settler.anneal(area, held, stages, to_beat)
            self._consider(found, area.price)

    def _consider(self, candidate: Solution | None, price: Floats) -> None:
        """Accept a slightly dearer design now and then, but never stray far from the best."""
        run = self.run
        if candidate is None or candidate.cost == math.inf:
            return
        run.offer(candidate)
        slack = 0.1 * self._doubt()
        if (
            self.current is None
            or candidate.cost < self.current.cost + slack * self.rng.exponential()
        ):
            self.current, self.price = candidate, price
        if self.current.cost > run.cost + 10 * slack:
            self.current = run.best

    def _doubt(self) -> float:
        """How much a change to a few DCs might still save: their part of the unproven gap."""
        best = self.run.best
        assert best is not None
        gap = min(max(best.cost - self.run.bound, 0.0), 0.01 * best.cost)
        return gap / float(np.count_nonzero(best.level >= 0)) ** 0.75
