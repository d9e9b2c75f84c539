"""Tightening the Lagrangian bound by branching: on DCs first, then options, then lanes."""

import heapq
import itertools
import math
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.ascent import MOST_STEPS, Ascent, Pace, ascent_from, climb
from locinv.solvers.bounds.branching import Brancher, Part
from locinv.solvers.bounds.cuts import Cut
from locinv.solvers.bounds.elimination import narrow_options, probe
from locinv.solvers.bounds.region import Region, choices_in, whole_region
from locinv.solvers.bounds.relaxation import Relaxation, relax
from locinv.solvers.bounds.root import Root, raise_root
from locinv.solvers.bounds.rounding import suggest
from locinv.solvers.bounds.scales import knapsack_tolerance, steps_per_slice, target_for
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, solution_of
from locinv.solvers.tracks import Track

MOST_BYTES = 400e6  # held by waiting nodes
DIVE_DEPTH = 0.25  # a dive ends this far into the gap

# A node's ascent ends once its step is small, and a period closes less than this share of its gap.
PACE, LEAST_GAIN, LAST_STEP = Pace(2.0, 0.91, design_share=0.08), 0.05, 0.25


class Node(NamedTuple):
    bound: float
    order: int
    part: Part
    multipliers: Floats


class Tree:
    def __init__(self, run: Run, hints: Hints, seed: int) -> None:
        self.run, self.hints = run, hints
        self.root: Root | None = None  # once its bound has been raised
        self.best_multipliers: tuple[Floats | None, Sequence[Cut]] = None, ()  # the root's so far
        self._waiting: list[Node] = []
        self._closed_at = math.inf  # the least bound of all that has been ruled out
        self._noted = -math.inf
        self._rng = np.random.default_rng(seed)
        self._order = itertools.count()

    def track(self) -> Track:
        run = self.run
        root = self.root = yield from raise_root(run, self.hints, self._rng, self._note)
        self._brancher = Brancher(run.problem, root.lanes)
        region = whole_region(run.problem, root.lanes)
        first = Node(root.bound, next(self._order), Part(region, 0.0), root.multipliers)
        children = self._branch(first, root.relaxed, root.ascent)
        while True:
            # Diving reaches whole designs, and taking the lowest node raises the bound.
            diving = bool(children) and (children[0].bound < self._dive_limit())
            node = children.pop(0) if diving else None
            for child in children:
                heapq.heappush(self._waiting, child)
            if node is None and self._waiting:
                node = heapq.heappop(self._waiting)
            self._publish(node.bound if node else math.inf)
            held = len(self._waiting) * (region.lanes.nbytes + root.multipliers.nbytes)
            if node is None or held > MOST_BYTES:
                return
            yield
            children = yield from self._visit(node, root)

    def _note(self, root: Root) -> None:
        if root.bound > self._noted:
            self._noted, self.best_multipliers = root.bound, (root.multipliers, root.cuts)
            self.hints.multipliers = root.multipliers

    def _dive_limit(self) -> float:
        lowest = self._waiting[0].bound if self._waiting else math.inf
        return lowest + DIVE_DEPTH * (self._cutoff - lowest) if lowest < self._cutoff else math.inf

    @property
    def _cutoff(self) -> float:
        return min(self.run.cutoff, self.run.ceiling)

    def _visit(self, node: Node, root: Root) -> Generator[None, None, list[Node]]:
        run, region = self.run, node.part.region
        if node.bound >= self._cutoff:
            return self._close(node.bound)
        if self._settle(region):
            return []
        relaxed = relax(run.problem, root.lanes, region, root.relaxed.cuts, root.cover)
        ascent = ascent_from(relaxed, node.multipliers, PACE)
        relaxed = yield from self._climb(relaxed, ascent, node)
        bound = max(node.bound, ascent.bound)
        self._brancher.learn(node.part, min(bound, self._cutoff) - node.bound)
        return self._branch(node._replace(bound=bound), relaxed, ascent)

    def _settle(self, region: Region) -> bool:
        """Close a region if it holds no assignment, or one whose best design can be priced."""
        problem, lanes = self.run.problem, self._brancher.lanes
        choices = choices_in(region, lanes)
        if choices.min() == 0:
            return True
        if choices.max() > 1:
            return False
        is_open = None
        if problem.sides.if_open.any():  # which empty DCs to open is then left to branching
            if (region.may_close & region.options.any(axis=1)).any():
                return False
            is_open = ~region.may_close
        left = np.flatnonzero(region.lanes)
        only = solution_of(problem, lanes.dc[left[np.argsort(lanes.customer[left])]], is_open)
        self.run.offer(only)
        self._close(only.cost)
        return True

    def _branch(self, node: Node, relaxed: Relaxation, ascent: Ascent) -> list[Node]:
        if node.bound >= self._cutoff:
            return self._close(node.bound)
        suggest(self.run, self.hints, relaxed.lanes, ascent, self._rng)
        cutoff, multipliers = self._cutoff, ascent.multipliers
        probing = probe(relaxed, multipliers, cutoff - node.bound)
        if node.order == 0:
            self.hints.value = probing.floor
        region = self._brancher.tidy(narrow_options(node.part.region, probing, cutoff))
        for bounds in (probing.if_closed, probing.if_option):
            self._close(bounds[bounds >= cutoff].min(initial=math.inf))
        parts = self._brancher.split(region, ascent)
        if not parts and not self._settle(region):
            self._close(node.bound)  # only lanes that are not listed are left to decide
        return [Node(node.bound, -next(self._order), part, ascent.average) for part in parts]

    def _climb(
        self, relaxed: Relaxation, ascent: Ascent, node: Node
    ) -> Generator[None, None, Relaxation]:
        run, steps = self.run, steps_per_slice(relaxed.lanes)
        for _ in range(MOST_STEPS // PACE.period):
            before = ascent.bound
            relaxed = relaxed._replace(tolerance=knapsack_tolerance(run, max(node.bound, before)))
            for done in range(0, PACE.period, steps):
                target = target_for(run, ascent)
                climb(relaxed, ascent, min(steps, PACE.period - done), target, self._cutoff)
                self._publish(max(node.bound, ascent.bound))
                if ascent.bound >= self._cutoff:
                    return relaxed
                yield
            slow = ascent.bound - before <= LEAST_GAIN * (target - ascent.bound)
            if slow and ascent.step < LAST_STEP:
                break
        return relaxed

    def _close(self, bound: float) -> list[Node]:
        self._closed_at = min(self._closed_at, bound)
        return []

    def _publish(self, in_hand: float) -> None:
        waiting = self._waiting[0].bound if self._waiting else math.inf
        self.run.prove(min(in_hand, waiting, self._closed_at))
