"""The search over which DCs to open, and at what size.

Each step takes a draft that the bound suggests, or shakes the current design in one area. A draft
that still looks good once it is balanced is annealed, and may become the current design.
"""

import math

import numpy as np

from locinv.model.arrays import Bools, Floats
from locinv.solvers.heuristic.balance import Area
from locinv.solvers.heuristic.drafts import blank, completed, greedy_assignment
from locinv.solvers.heuristic.settling import Settler, area_of
from locinv.solvers.heuristic.shake import Shaker
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, Layout, Solution, solution_of
from locinv.solvers.tracks import Track

MANY_LANES = 100_000
HINT_SHARE = 0.2  # of the steps, while there are hints

# In multiples of `Search._unproven`.
NOISE = 0.5  # in the choice among shakes
SHAKE_LEEWAY, HINT_LEEWAY = 0.2, 3.0  # for a draft to be annealed
ACCEPTANCE = 0.1  # for a dearer design to become the current one
MOST_STRAY = 1.0  # of the current design from the best


class Search:
    def __init__(self, run: Run, hints: Hints, seed: int) -> None:
        self.run, self.problem, self.hints = run, run.problem, hints
        self.rng = np.random.default_rng(seed)
        self.settler, self.shaker = Settler(run, self.rng), Shaker(run.problem, self.rng)
        self.current: Solution | None = None
        self.price: Floats = np.zeros(len(run.problem.must_open))  # of capacity in the current one

    def begin(self, start: Layout | None) -> None:
        """Find a first design quickly."""
        if start is not None:
            if (start.dc_of >= 0).all():
                self._consider(solution_of(self.problem, start.dc_of), self.price)
            self._settle_whole(start, stages=15, rounds=1)
        if self.current is not None:
            return
        problem = self.problem
        if problem.lane_cost.size < MANY_LANES:
            self._settle_whole(blank(problem, 1.0, self.rng), stages=10, rounds=1)
            return
        # Settling takes a while here, so it gets fewer DCs, and a plain design goes out first.
        needed = 0.0 if problem.storage else problem.demand.sum()
        share = max(1.3 * needed / (problem.capacity.max(axis=1).sum() or 1.0), 0.2)
        draft = completed(problem, blank(problem, share, self.rng), self.rng)
        self._consider(
            solution_of(problem, greedy_assignment(problem, draft.level >= 0)), self.price
        )
        self.run.report()
        if not self.run.interrupted:
            self._settle_whole(draft, stages=10, rounds=2)

    def track(self) -> Track:
        while True:
            self.current = self.current or self.run.best
            if self.hints.drafts and self.rng.random() < HINT_SHARE:
                self._settle_whole(self.hints.drafts.pop(), stages=75, rounds=4)
            elif self.current is None:
                self._settle_whole(
                    blank(self.problem, 2 * self.rng.random(), self.rng), stages=250, rounds=1
                )
            else:
                self._shake(self.current)
            yield

    def _settle_whole(self, draft: Layout, stages: int, rounds: int) -> None:
        draft = completed(self.problem, draft, self.rng)
        area = area_of(draft, np.flatnonzero(draft.level >= 0), self.price)
        self.settler.fit_scales(area.dcs)
        to_beat = math.inf if self.current is None else self.current.cost
        estimate = self.settler.balance(area, draft.level < 0, passes=20, rounds=rounds)
        if estimate < to_beat + self._doubt(HINT_LEEWAY):
            hold_levels = self.current is not None and self.rng.random() < 0.5
            self._anneal(area, np.full(len(area.level), hold_levels), stages, to_beat)

    def _shake(self, current: Solution) -> None:
        draft, dcs = self.shaker.shake(current, self.hints.value, self._doubt(NOISE))
        area, changed = area_of(draft, dcs, self.price), draft.level != current.level
        if len(kept := dcs[current.level[dcs] >= 0]):
            area.price[changed & (current.level < 0)] = np.median(area.price[kept])
        lanes = self.problem.lane_cost[area.customers, current.dc_of[area.customers]]
        to_beat = current.dc_cost[np.union1d(dcs, np.flatnonzero(changed))].sum() + lanes.sum()

        # Balancing upsets a tight packing, so an unchanged area is sometimes annealed as it is.
        if changed.any() or self.rng.random() < 0.5:
            estimate = self.settler.balance(area, (draft.level < 0) & ~changed, passes=12, rounds=2)
            if not estimate < to_beat + self._doubt(SHAKE_LEEWAY):
                return
        self._anneal(area, area.level != current.level, 50, float(to_beat))

    def _anneal(self, area: Area, held: Bools, stages: int, to_beat: float) -> None:
        if self.settler.anneal(area, held, stages, to_beat):
            self._consider(solution_of(self.problem, area.dc_of), area.price)

    def _consider(self, candidate: Solution, price: Floats) -> None:
        """Accept a slightly dearer design now and then, but never stray far from the best."""
        if candidate.cost == math.inf:
            return
        self.run.offer(candidate)
        if self.current is None or candidate.cost < self.current.cost + self._doubt(ACCEPTANCE):
            self.current, self.price = candidate, price
        if self.current.cost > self.run.cost + MOST_STRAY * self._unproven():
            self.current = self.run.best

    def _doubt(self, mean: float) -> float:
        return mean * self.rng.exponential() * self._unproven()

    def _unproven(self) -> float:
        """How much a change to a few DCs might still save: their part of the gap."""
        if (best := self.run.best) is None:
            return 0.0
        gap = np.clip(best.cost - self.run.bound, 0.0, 0.01 * best.cost)
        return float(gap / np.count_nonzero(best.level >= 0) ** 0.75)
