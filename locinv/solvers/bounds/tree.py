"""Tightening the Lagrangian bound by branching: on DCs first, then levels, then lanes."""

import heapq
import itertools
import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.ascent import MOST_STEPS, Ascent, ascent_from, climb
from locinv.solvers.bounds.branching import Brancher, Part
from locinv.solvers.bounds.elimination import forecast, narrow_levels
from locinv.solvers.bounds.region import lanes_of, whole_region
from locinv.solvers.bounds.relaxation import Relaxation, relax
from locinv.solvers.bounds.rounding import rounded
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, solution_of
from locinv.solvers.tracks import Track

MOST_BYTES = 400e6  # held by waiting nodes
MOST_COST_RATIO = 100.0  # of a design to the bound, unless it pays a prohibitive cost
DIVE_DEPTH = 0.25  # a dive ends this far into the gap


class Effort(NamedTuple):
    """How hard to climb at a node."""

    step: float
    patience: int  # steps over which the gain is judged
    least_gain: float  # as a share of the gap left
    last_step: float  # a larger step may still pay, whatever the gain


ROOT = Effort(step=0.3, patience=30, least_gain=0.02, last_step=0.02)
BRANCH = Effort(step=0.3, patience=16, least_gain=0.05, last_step=math.inf)


class Node(NamedTuple):
    bound: float
    order: int
    part: Part
    prices: Floats


class Tree:
    def __init__(self, run: Run, hints: Hints, seed: int) -> None:
        self.run, self.hints = run, hints
        self.lanes = lanes_of(run.problem)
        self.root: Node | None = None  # once its bound has been raised
        self._waiting: list[Node] = []
        self._closed_at = math.inf  # the least bound of all that has been ruled out
        self._rng = np.random.default_rng(seed)
        self._brancher = Brancher(run.problem, self.lanes)
        self._order = itertools.count()
        # Steps of the ascent in one slice of work.
        self._steps = int(np.clip(200_000 // (len(self.lanes.dc) + 1000), 1, 30))

    def track(self) -> Track:
        run = self.run
        region = whole_region(run.problem, self.lanes)
        node: Node | None = Node(
            run.floor, next(self._order), Part(region, 0.0), _first_prices(run)
        )
        for visit in itertools.count():
            if node is None:
                break
            children = yield from self._visit(node, BRANCH if visit else ROOT)
            # Diving reaches whole designs, and taking the lowest node raises the bound.
            diving = bool(children) and (children[0].bound < self._dive_limit())
            node = children.pop(0) if diving else None
            for child in children:
                heapq.heappush(self._waiting, child)
            if node is None and self._waiting:
                node = heapq.heappop(self._waiting)
            self._publish(node.bound if node else math.inf)
            if len(self._waiting) * (region.lanes.nbytes + run.problem.demand.nbytes) > MOST_BYTES:
                return
            yield

    def _target(self, ascent: Ascent) -> float:
        """The bound to size the steps for. With no design known, it may have no limit."""
        if self.run.best is not None:
            return _plausible_cost(self.run, ascent.bound)
        return 1.2 * max(ascent.bound, float(np.abs(ascent.prices).sum())) + 1e-9

    def _tolerance(self, bound: float) -> float:
        """What each knapsack may give away: together, a small part of the gap that is left."""
        if (best := self.run.best) is None:
            return 0.0
        gap = np.clip(best.cost - bound, 0, 0.02 * _plausible_cost(self.run, bound))
        return float(0.02 * gap / np.count_nonzero(best.level >= 0))

    def _dive_limit(self) -> float:
        lowest = self._waiting[0].bound if self._waiting else math.inf
        return lowest + DIVE_DEPTH * (self._cutoff - lowest) if lowest < self._cutoff else math.inf

    @property
    def _cutoff(self) -> float:
        return min(self.run.cutoff, self.run.ceiling)

    def _visit(self, node: Node, effort: Effort) -> Generator[None, None, list[Node]]:
        problem = self.run.problem
        if node.bound >= self._cutoff:
            return self._close(node.bound)
        left = np.flatnonzero(node.part.region.lanes)
        choices = np.bincount(self.lanes.customer[left], minlength=len(node.prices))
        if choices.min() == 0:
            return []
        if choices.max() == 1:
            only = solution_of(problem, self.lanes.dc[left[np.argsort(self.lanes.customer[left])]])
            self.run.offer(only)
            return self._close(only.cost)
        relaxed = relax(problem, self.lanes, node.part.region, self._tolerance(node.bound))
        ascent = ascent_from(relaxed, node.prices, effort.step)
        yield from self._climb(relaxed, ascent, node, effort)
        bound = max(node.bound, ascent.bound)
        self._brancher.learn(node.part, min(bound, self._cutoff) - node.bound)
        if effort is ROOT:
            self.root = node._replace(bound=bound, prices=ascent.prices)
        if bound >= self._cutoff:
            return self._close(bound)

        self._suggest(relaxed, ascent)
        cutoff = self._cutoff
        ahead = forecast(relaxed, ascent.prices, cutoff - bound)
        if effort is ROOT:
            self.hints.value = ahead.floor
        region = narrow_levels(node.part.region, ahead, cutoff)
        for bounds in (ahead.if_closed, ahead.if_level):
            self._close(bounds[bounds >= cutoff].min(initial=math.inf))
        return [
            Node(bound, -next(self._order), part, ascent.prices)
            for part in self._brancher.split(region, ascent)
        ]

    def _climb(self, relaxed: Relaxation, ascent: Ascent, node: Node, effort: Effort) -> Track:
        for _ in range(MOST_STEPS // effort.patience):
            before = ascent.bound
            relaxed = relaxed._replace(tolerance=self._tolerance(max(node.bound, before)))
            for done in range(0, effort.patience, self._steps):
                target = self._target(ascent)
                climb(
                    relaxed, ascent, min(self._steps, effort.patience - done), target, self._cutoff
                )
                self._publish(max(node.bound, ascent.bound))
                if ascent.bound >= self._cutoff:
                    return
                yield
            if effort is ROOT:
                self._suggest(relaxed, ascent)
            slow = ascent.bound - before <= effort.least_gain * (target - ascent.bound)
            if slow and ascent.step < effort.last_step:
                return

    def _suggest(self, relaxed: Relaxation, ascent: Ascent) -> None:
        layout = rounded(relaxed, ascent, self._rng)
        if (layout.dc_of >= 0).all():
            self.run.offer(solution_of(self.run.problem, layout.dc_of))
        self.hints.drafts.append(layout)

    def _close(self, bound: float) -> list[Node]:
        self._closed_at = min(self._closed_at, bound)
        return []

    def _publish(self, in_hand: float) -> None:
        waiting = self._waiting[0].bound if self._waiting else math.inf
        self.run.prove(min(in_hand, waiting, self._closed_at))


def _first_prices(run: Run) -> Floats:
    """Each customer's cheapest lane, and its share of the DCs' costs in the best design."""
    problem = run.problem
    prices: Floats = problem.lane_cost.min(axis=1)
    overhead = (_plausible_cost(run, 0.0) if run.best else run.floor) - prices.sum()
    if run.best is None:
        overhead = overhead or 1000.0  # at prices of zero, no step would have any length
    share = problem.demand / problem.demand.sum() if problem.demand.any() else 1 / len(prices)
    return np.asarray(prices + 0.8 * overhead * share)


def _plausible_cost(run: Run, bound: float) -> float:
    """The best design's cost, or less if that is too far above the bound to set any scale."""
    return min(run.cost, MOST_COST_RATIO * max(bound, run.bound, run.floor) or math.inf)
