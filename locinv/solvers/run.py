"""One solve's clock, best design and best bound, shared by the threads that work on it."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace

from locinv.model import OPTIMAL_GAP
from locinv.model.rounds import BoundSource, Breakpoints, Round
from locinv.solvers.cost_range import cost_floor, dearest_cost
from locinv.solvers.limits import Limits
from locinv.solvers.outline import Outline
from locinv.solvers.problem import LocationProblem
from locinv.solvers.solution import Solution

# While the answer still feels instant, look for the very optimum, not one within the gap of it.
EARLY_SECONDS, EARLY_GAP = 0.3, 1e-7
ROUNDING = 1e-10  # relative; a smaller improvement is none
BOUND_TOLERANCE = 1e-7  # relative; a bound further above a design's cost is wrong
LEAST_ROOM = 1e-17  # as a share of a capacity; no smaller difference exists in floating point


class Run:
    def __init__(
        self,
        problem: LocationProblem,
        limits: Limits,
        started: float,
        on_news: Callable[["Run"], None] = lambda run: None,
        outline: Callable[[], Outline | None] = lambda: None,
    ) -> None:
        self.problem, self.limits, self.started = problem, limits, started
        self.outline = outline  # the first call may take a good part of the time
        self.floor, self.ceiling = cost_floor(problem), dearest_cost(problem, LEAST_ROOM)
        self.best: Solution | None = None
        self.round = 0
        self.rounds: tuple[Round, ...] = ()  # their DCs go by row number, as text
        self.awaits_outer = False  # only a bound from the outer approximation ends the run
        self.notes: list[str] = []
        self._bounds: dict[BoundSource, float] = {"lagrangian": -math.inf, "outer": -math.inf}
        self.outer_refuted = False  # a design has turned up that costs less than HiGHS's bound
        self._on_news = on_news
        self._lock = threading.RLock()
        self._halted = False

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
    def bound(self) -> float:
        """Infinite once infeasibility is proven."""
        return max(self._bounds.values())

    @property
    def outer_bound(self) -> float:
        return self._bounds["outer"]

    @property
    def bound_source(self) -> BoundSource:
        """The outer approximation's, if that is the highest but for HiGHS's tolerances."""
        return "outer" if self.outer_bound >= self.bound * (1 - BOUND_TOLERANCE) else "lagrangian"

    @property
    def cutoff(self) -> float:
        """A bound this high proves the gap that was asked for."""
        gap = self.limits.gap * 0.999
        if gap < OPTIMAL_GAP and self.limits.iterations is None and self.seconds < EARLY_SECONDS:
            gap = min(gap, EARLY_GAP)
        return self.cost * (1 - max(gap, ROUNDING))

    @property
    def interrupted(self) -> bool:
        self._halted = self._halted or self.seconds_left <= 0 or self.limits.should_stop()
        return self._halted

    @property
    def over(self) -> bool:
        waiting = self.awaits_outer and self.best is not None and self.bound_source != "outer"
        return (self.bound >= self.cutoff and not waiting) or self.interrupted

    def halt(self) -> None:
        self._halted = True

    def offer(self, solution: Solution) -> None:
        """Keep a solution if it is the best so far."""
        with self._lock:
            if solution.cost < self.cost * (1 - ROUNDING):
                if self._bounds["outer"] > solution.cost * (1 + BOUND_TOLERANCE):
                    self.refute_outer_bound()
                self.best = solution

    def prove(self, bound: float, source: BoundSource = "lagrangian") -> None:
        """Record that no design costs less than `bound`. Above the dearest, that leaves none."""
        with self._lock:
            if not (source == "outer" and self.outer_refuted):
                bound = min(math.inf if bound >= self.ceiling else bound, self.cost)
                self._bounds[source] = max(self._bounds[source], bound)

    def refute_outer_bound(self) -> None:
        with self._lock:
            self._bounds["outer"], self.outer_refuted = -math.inf, True
            self.rounds = tuple(replace(played, lower_bound=None) for played in self.rounds)

    def begin_round(self, lanes: int, dcs: Mapping[str, Breakpoints]) -> None:
        with self._lock:
            self.rounds += (self._as_of_now(Round(None, None, 0.0, lanes, dcs, finished=False)),)

    def end_round(self) -> None:
        """Of the one under way, if any."""
        with self._lock:
            if self.rounds and not (last := self.rounds[-1]).finished:
                self.rounds = (*self.rounds[:-1], self._as_of_now(replace(last, finished=True)))

    def _as_of_now(self, played: Round) -> Round:
        bound = self.outer_bound if math.isfinite(self.outer_bound) else None
        cost = self.best.cost if self.best else None
        return replace(played, lower_bound=bound, total_cost=cost, seconds=self.seconds)

    def report(self) -> None:
        """Let the caller hear of any news. Only on the caller's thread."""
        self._on_news(self)
