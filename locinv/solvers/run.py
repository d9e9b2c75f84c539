"""One solve's clock, best design and best bound, shared by the threads that work on it."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from locinv.model import OPTIMAL_GAP, Instance, Progress, Result, price
from locinv.solvers.limits import Limits
from locinv.solvers.problem import problem_of
from locinv.solvers.solution import Solution, design_of

REPORT_SECONDS = 0.05
# While the answer still feels instant, look for the very optimum, not one within the gap of it.
FUSSY_SECONDS, FUSSY_GAP = 0.3, 1e-7
ROUNDING = 1e-10  # relative; a smaller improvement is none


class Run:
    def __init__(
        self,
        instance: Instance,
        limits: Limits,
        on_progress: Callable[[Progress], None],
        started: float,
    ) -> None:
        self.instance, self.limits = instance, limits
        self.problem = problem_of(instance)
        self.best: Solution | None = None
        self.bound = -math.inf  # infinite once infeasibility is proven
        self.round = 0
        self.notes: list[str] = []
        self.started, self._on_progress = started, on_progress
        self._lock = threading.Lock()
        self._halted = False
        self._history: list[Progress] = []
        self._reported: Solution | None = None
        self._next_report = 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return self.limits.seconds - self.seconds

    @property
    def cost(self) -> float:
        return math.inf if self.best is None else self.best.cost

    @property
    def cutoff(self) -> float:
        """A bound this high proves the gap that was asked for."""
        gap = self.limits.gap * 0.999
        if gap < OPTIMAL_GAP and self.limits.iterations is None and self.seconds < FUSSY_SECONDS:
            gap = min(gap, FUSSY_GAP)
        return self.cost * (1 - max(gap, ROUNDING))

    @property
    def interrupted(self) -> bool:
        self._halted = self._halted or self.seconds_left <= 0 or self.limits.should_stop()
        return self._halted

    @property
    def over(self) -> bool:
        return self.bound >= self.cutoff or self.interrupted

    def halt(self) -> None:
        self._halted = True

    def offer(self, solution: Solution) -> None:
        """Keep a solution if it is the best so far."""
        with self._lock:
            if solution.cost < self.cost * (1 - ROUNDING):
                self.best = solution

    def prove(self, bound: float) -> None:
        """Record that no design costs less than `bound`."""
        with self._lock:
            self.bound = max(self.bound, bound)

    def report(self, *, final: bool = False) -> None:
        """Pass on any news, without spending more than a tenth of the time on it."""
        now, best = self.seconds, self.best
        if now < self._next_report and not final:
            return
        last = self._history[-1] if self._history else Progress(0.0, None, None)
        design, cost = None, last.total_cost
        if best is not None and best is not self._reported:
            design = design_of(self.instance, self.problem, best)
            cost, self._reported = price(self.instance, design).total_cost, best
        news = Progress(now, cost, self._bound_below(cost), self.round)
        if news != replace(last, seconds=now) or (final and self._history):
            self._history.append(news)
            self._on_progress(replace(news, design=design))
            self._next_report = now + max(REPORT_SECONDS, now / 100, 10 * (self.seconds - now))

    def result(self, method: str) -> Result:
        self.report(final=True)
        best = self._reported
        infeasible = best is None and self.bound == math.inf
        return Result(
            instance=self.instance,
            method=method,
            design=best and design_of(self.instance, self.problem, best),
            lower_bound=self._history[-1].lower_bound if self._history else None,
            seconds=self.seconds,
            history=tuple(self._history),
            infeasible_because=(_NO_PACKING,) if infeasible else (),
            notes=tuple(self.notes),
        )

    def _bound_below(self, cost: float | None) -> float | None:
        if not math.isfinite(self.bound):
            return None
        # Forgive rounding only: a bound that is really too high must fail the result's check.
        if cost is not None and cost < self.bound <= cost * (1 + 1e-7):
            return cost
        return max(self.bound, 0.0)


_NO_PACKING = (
    "Every way of giving each customer one DC overloads a DC or breaks a constraint. "
    "Add capacity or lanes, or loosen the constraints."
)
