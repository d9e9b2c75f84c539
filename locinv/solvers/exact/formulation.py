"""One round's Pyomo model: (1) with (4) or (7), its square roots under-estimated.

To suit HiGHS's tolerances, costs are counted in `unit`s, and loads as shares of their most.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo

from locinv.model.arrays import Bools, Floats, Ints
from locinv.solvers.dc_cost import SLACK
from locinv.solvers.exact.approximation import Approximation, breakpoints
from locinv.solvers.exact.reduction import Reduction
from locinv.solvers.solution import Solution

MOST_UNITS = 1e7  # a design costs about 1e4


class Root(NamedTuple):
    """A DC's √D or √V, which `block.estimate` times √top stands in for."""

    block: Any
    dc: int
    customers: Ints
    serves: list[Any]  # their Y
    load: Floats  # their μ or σ²
    points: Floats

    @property
    def top(self) -> float:
        return float(self.points[-1]) or 1.0


class Formulation:
    def __init__(
        self,
        reduction: Reduction,
        approximation: Approximation,
        unit: float,
        error: float,
        checkpoint: Callable[[], None],
    ) -> None:
        self.checkpoint = checkpoint  # called between DCs; it may raise to abandon the work
        self.problem, self.approximation = approximation.problem, approximation
        self.reduction, self.unit, self.error = reduction, unit, error
        lanes, region = reduction.lanes, reduction.region
        self.lanes: Ints = np.flatnonzero(region.lanes)
        self.levels: Ints = np.argwhere(region.levels)
        self.roots: list[Root] = []

        model = self.model = pyo.ConcreteModel()
        model.serves = pyo.Var(self.lanes.tolist(), domain=pyo.Binary)  # Y
        model.opens = pyo.Var([*map(tuple, self.levels.tolist())], domain=pyo.Binary)  # U
        model.dc = pyo.Block(np.unique(self.levels[:, 0]).tolist(), rule=self._build_dc)
        model.cost = pyo.Objective(expr=sum(dc.cost for dc in model.dc.values()))

        choices: list[list[Any]] = [[] for _ in self.problem.demand]
        for lane, serves in model.serves.items():
            choices[lanes.customer[lane]].append(serves)
        model.one_dc = pyo.Constraint(range(len(choices)), rule=lambda _, k: sum(choices[k]) == 1)
        dc_count = sum(model.opens.values())
        model.dc_count = pyo.Constraint(expr=(region.min_dcs, dc_count, region.max_dcs))
        model.already_priced = pyo.ConstraintList()
        for dc_of in approximation.excluded:
            if len(used := self.lanes[self._uses(dc_of)]) == len(dc_of):
                model.already_priced.add(sum(model.serves[i] for i in used) <= len(used) - 1)

    def values_at(self, solution: Solution) -> Iterator[tuple[Any, float]]:
        """The binary variables' values for a design."""
        model = self.model
        yield from zip(model.serves.values(), self._uses(solution.dc_of), strict=True)
        yield from ((opens, solution.level[j] == n) for (j, n), opens in model.opens.items())
        for root in self.roots:
            load = root.load[solution.dc_of[root.customers] == root.dc].sum()
            segment = np.searchsorted(root.points[1:-1], load)
            for s, within in root.block.within.items():
                yield within, s == segment and solution.level[root.dc] >= 0

    def _in_units(self, costs: Floats) -> Floats:
        """Lowering a prohibitive cost keeps the bound valid, and HiGHS's arithmetic sound."""
        return np.minimum(costs / self.unit, MOST_UNITS)

    def _uses(self, dc_of: Ints) -> Bools:
        lanes = self.reduction.lanes
        return np.asarray(dc_of[lanes.customer[self.lanes]] == lanes.dc[self.lanes])

    def _build_dc(self, dc: Any, j: int) -> None:
        self.checkpoint()
        problem, reduction, known = self.problem, self.reduction, self.approximation
        lanes = self.lanes[reduction.lanes.dc[self.lanes] == j]
        customers = reduction.lanes.customer[lanes]
        levels = np.flatnonzero(reduction.region.levels[j])
        serves = [self.model.serves[lane] for lane in lanes]
        opens = [self.model.opens[j, n] for n in levels]
        capacity, is_open = problem.capacity[j, levels], sum(opens)

        dc.one_level = pyo.Constraint(expr=(int(not reduction.region.may_close[j]), is_open, 1))
        dc.only_if_open = pyo.Constraint(range(len(serves)), rule=lambda _, i: serves[i] <= is_open)

        # Rule (4) limits D. Rule (7) limits V, since the safety stock must fit.
        demand, variance = problem.demand[customers], problem.variance[customers]
        size, limit = demand, capacity * SLACK**2
        if problem.storage:
            factor = problem.safety_factor[j]
            size, limit = (variance, (limit / factor) ** 2) if factor else (0 * variance, limit)
        if size.sum() > limit[0]:
            limit = np.minimum(limit, size.sum())
            scale = limit[-1] or size.max()
            dc.fits = pyo.Constraint(expr=_dot(size / scale, serves) <= _dot(limit / scale, opens))

        dc.root = pyo.Block(range(2))
        weights = known.weights(j, float(np.median(known.storage_prices[j])))
        for i, (load, exact_at) in enumerate(
            [(demand, known.demands), (variance, known.variances)]
        ):
            limits = set(limit.tolist()) if load is size and weights[i] else set()
            top = _most(load, size, limit[-1])
            points = breakpoints(exact_at[j] | limits, top, weights[i], self.error)
            self.roots.append(Root(dc.root[i], j, customers, serves, load, points))
            _build_root(self.roots[-1], is_open)
            if limits:
                _tie_to_levels(self.roots[-1], limit, opens)

        dc.stock_cost = pyo.Var(domain=pyo.NonNegativeReals)
        dc.stock_cuts = pyo.ConstraintList()
        roots = [math.sqrt(root.top) * root.block.estimate for root in self.roots[-2:]]
        for price in known.storage_prices[j]:
            cut = _dot(np.array(known.weights(j, price)) / self.unit, roots)
            dc.stock_cuts.add(dc.stock_cost >= cut - _dot(price * capacity / self.unit, opens))

        fixed_cost = _dot(self._in_units(problem.fixed_cost[j, levels]), opens)
        lane_cost = _dot(self._in_units(reduction.lanes.cost[lanes]), serves)
        dc.cost = pyo.Expression(expr=fixed_cost + lane_cost + dc.stock_cost)


def _build_root(root: Root, is_open: Any) -> None:
    """The estimate lies on or above the secant of the segment that a binary picks."""
    block, points, segments = root.block, root.points / root.top, range(len(root.points) - 1)
    block.estimate = pyo.Var(domain=pyo.NonNegativeReals)
    block.within = pyo.Var(segments, domain=pyo.Binary)
    block.along = pyo.Var(segments, bounds=(0, 1))
    within, along = list(block.within.values()), list(block.along.values())

    def interpolated(values: Floats) -> Any:
        return _dot(values[:-1], within) + _dot(np.diff(values), along)

    load = _dot(root.load / root.top, root.serves)
    block.one_segment = pyo.Constraint(expr=sum(within) == is_open)
    block.on_segment = pyo.Constraint(segments, rule=lambda _, s: along[s] <= within[s])
    block.covers_load = pyo.Constraint(expr=interpolated(points) >= load)
    block.secant = pyo.Constraint(expr=block.estimate >= interpolated(np.sqrt(points)))
    block.needs_level = pyo.ConstraintList()


def _tie_to_levels(root: Root, limit: Floats, opens: list[Any]) -> None:
    """A segment beyond a level's limit needs a larger level."""
    for n in range(1, len(opens)):
        beyond = [w for s, w in root.block.within.items() if root.points[s] >= limit[n - 1]]
        if beyond:
            root.block.needs_level.add(sum(beyond) <= sum(opens[n:]))


def _most(load: Floats, size: Floats, limit: float) -> float:
    """No more load than this fits within a limit on size."""
    if load is size:
        return min(float(load.sum()), limit)
    order = np.argsort(-np.divide(load, size, out=np.full(len(load), math.inf), where=size > 0))
    whole = np.searchsorted(np.cumsum(size[order]), limit, "right")
    return float(load[order][: whole + 1].sum())


def _dot(factors: Floats, variables: list[Any]) -> Any:
    return pyo.quicksum(a * x for a, x in zip(factors.tolist(), variables, strict=True))
