"""The search over which DCs to open, and at what size.

Each step takes a draft that the bound suggests, or changes the current design in one area: by
crossover with an earlier draft, or at random. A draft that still looks good once it is balanced is
repacked or annealed, and may become current.
"""

import math

import numpy as np

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.heuristic.area import Area, area_of
from locinv.solvers.heuristic.crossover import Crossover
from locinv.solvers.heuristic.drafts import blank, completed, greedy_assignment
from locinv.solvers.heuristic.perturbation import Perturbation
from locinv.solvers.heuristic.reassignment import Reassigner
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft, Hints, Solution, solution_of
from locinv.solvers.tracks import Track

MANY_LANES = 100_000
REPACK_SHARE = 0.9  # of the areas that need packing; the rest are annealed
HINT_SHARE = 0.2  # of the steps, while there are hints
CROSSOVER_SHARE = 0.3  # of the other steps
CROSSOVER_CUSTOMERS = 1000  # with fewer, perturbations make better use of the time

# In multiples of `Search._unproven`.
PERTURBATION_NOISE, CROSSOVER_NOISE = 0.8, 0.3  # in the choice among changes
PERTURBATION_LEEWAY, HINT_LEEWAY = 0.2, 3.0  # for a draft to be annealed
REPACK_LEEWAY = 0.2  # before repacking gives up
ACCEPTANCE = 0.1  # for a dearer design to become the current one
MOST_DRIFT = 1.0  # of the current design from the best


class Search:
    def __init__(self, run: Run, hints: Hints, seed: int | list[int]) -> None:
        self.run, self.problem, self.hints = run, run.problem, hints
        self.rng = np.random.default_rng(seed)
        self.reassigner = Reassigner(run, self.rng)
        self.reach = self.reassigner.reach
        self.perturbation = Perturbation(run.problem, self.reach, self.rng)
        self.crossover = Crossover(run.problem, self.rng)
        self.current: Solution | None = None
        self._outlined: Draft | None = None  # whole groups of customers, still to be parted
        # `Area.price` in the current design.
        self.price: Floats = np.zeros(run.problem.shape[1] + len(run.problem.sides.limit))

    def begin(self, start: Draft | None) -> None:
        """Find a first design quickly."""
        problem, run = self.problem, self.run
        large = math.prod(problem.shape) >= MANY_LANES
        if start is not None:
            if (start.dc_of >= 0).all():
                self._consider(solution_of(problem, start.dc_of), self.price)
            if self.current is None or not (large and run.interrupted):
                self._reassign_all(start, stages=15, rounds=1)
        if not large:
            if self.current is None:
                self._reassign_all(blank(problem, 1.0, self.rng), stages=10, rounds=1)
            if self.current is None and run.interrupted:
                self._plain_design()
            return

        # Reassigning takes a while here, so it gets fewer DCs, and a plain design goes out first.
        draft = None
        if self.current is None and not len(problem.lanes.group):
            draft = self._plain_design()
        run.report()
        if (self.current is None or not run.interrupted) and (outline := run.outline()):
            draft, self.price[: problem.shape[1]] = outline.draft(), outline.price
            self._consider(solution_of(problem, draft.dc_of), self.price)
            self._outlined = draft
        elif not run.interrupted and (draft or self.current is None):
            self._reassign_all(draft or self._plain_design(), stages=10, rounds=2)
        if self.current is None and draft is None:
            self._plain_design()

    def _plain_design(self) -> Draft:
        """Try a greedy assignment to random DCs, and return those."""
        problem = self.problem
        largest = problem.capacity.max(axis=1).sum() or 1.0
        share = max(1.3 * problem.throughput.sum() / largest, 0.2)
        draft = completed(problem, self.reach, blank(problem, share, self.rng), self.rng)
        dc_of = greedy_assignment(problem, draft.option >= 0)
        self._consider(solution_of(problem, dc_of), self.price)
        return draft

    def track(self) -> Track:
        customers, dcs = self.problem.shape
        if self._outlined is not None:
            self._reassign_all(self._outlined, stages=10, rounds=2)
            yield
        while True:
            self.current = self.current or self.run.best
            if self.hints.multipliers is not None:
                self.price[dcs:] = self.hints.multipliers[customers:][: len(self.price) - dcs]
            if (
                self.hints.drafts
                and self.rng.random() < HINT_SHARE
                and (draft := self.hints.take())
            ):
                self._reassign_all(draft, stages=75, rounds=1 if self.rng.random() < 0.5 else 4)
            elif self.current is None:
                self._reassign_all(
                    blank(self.problem, 2 * self.rng.random(), self.rng), stages=250, rounds=1
                )
            else:
                self._reassign_area(self.current, *self._changed(self.current))
            yield

    def _reassign_all(self, draft: Draft, stages: int, rounds: int) -> None:
        draft = completed(self.problem, self.reach, draft, self.rng)
        area = area_of(draft, np.flatnonzero(draft.option >= 0), self.price)
        self.reassigner.fit_scales(area.dcs)
        to_beat = math.inf if self.current is None else self.current.cost - self.problem.constant
        estimate = self.reassigner.balance(area, draft.option < 0, passes=20, rounds=rounds)
        if estimate < to_beat + self._allowance(HINT_LEEWAY):
            hold_options = self.current is not None and self.rng.random() < 0.5
            self._assign(area, np.full(len(area.option), hold_options), stages, to_beat)
        if estimate < math.inf and len(area.dc_of) >= CROSSOVER_CUSTOMERS:
            self.crossover.parents.append(Draft(area.dc_of, area.option))

    def _changed(self, current: Solution) -> tuple[Draft, Ints]:
        crossover, multipliers = self.crossover, self.hints.multipliers
        if crossover.parents and multipliers is not None and self.rng.random() < CROSSOVER_SHARE:
            noise = self._allowance(CROSSOVER_NOISE)
            if drawn := crossover.draw(current, multipliers, self.reassigner.unit_price, noise):
                return drawn
        noise = self._allowance(PERTURBATION_NOISE)
        return self.perturbation.draw(current, self.hints.value, noise)

    def _reassign_area(self, current: Solution, draft: Draft, dcs: Ints) -> None:
        area, changed = area_of(draft, dcs, self.price), draft.option != current.option
        if len(kept := dcs[current.option[dcs] >= 0]):
            area.price[np.flatnonzero(changed & (current.option < 0))] = np.median(area.price[kept])
        lanes = self.problem.lanes.at(area.customers, current.dc_of[area.customers])
        to_beat = current.dc_cost[np.union1d(dcs, np.flatnonzero(changed))].sum() + lanes.sum()

        # Balancing upsets a tight packing, so an unchanged area is sometimes annealed as it is.
        if changed.any() or self.rng.random() < 0.5:
            estimate = self.reassigner.balance(
                area, (draft.option < 0) & ~changed, passes=12, rounds=2
            )
            if not estimate < to_beat + self._allowance(PERTURBATION_LEEWAY):
                return
        self._assign(area, area.option != current.option, 50, float(to_beat))

    def _assign(self, area: Area, held: Bools, stages: int, to_beat: float) -> None:
        reassigner = self.reassigner
        if (
            self.current is not None
            and reassigner.needs_packing(area)
            and self.rng.random() < REPACK_SHARE
        ):
            fits = reassigner.repack(area, to_beat + self._allowance(REPACK_LEEWAY))
        else:
            fits = reassigner.anneal(area, held, stages, to_beat)
        if fits:
            self._consider(solution_of(self.problem, area.dc_of), area.price)

    def _consider(self, candidate: Solution, price: Floats) -> None:
        """Accept a slightly dearer design now and then, but never drift far from the best."""
        if candidate.cost == math.inf:
            return
        self.run.offer(candidate)
        if self.current is None or candidate.cost < self.current.cost + self._allowance(ACCEPTANCE):
            self.current, self.price = candidate, price
        if self.current.cost > self.run.cost + MOST_DRIFT * self._unproven():
            self.current = self.run.best

    def _allowance(self, mean: float) -> float:
        return mean * self.rng.exponential() * self._unproven()

    def _unproven(self) -> float:
        """How much a change to a few DCs might still save: their part of the gap."""
        if (best := self.run.best) is None:
            return 0.0
        gap = np.clip(best.cost - self.run.bound, 0.0, 0.01 * best.cost)
        return float(gap / np.count_nonzero(best.option >= 0) ** 0.75)
