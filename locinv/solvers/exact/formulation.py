"""One round's Pyomo model: (1) with (4) or (7), its square roots under-estimated."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyomo.environ as pyo

from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import SLACK
from locinv.solvers.exact.approximation import Approximation, breakpoints
from locinv.solvers.exact.reduction import Reduction
from locinv.solvers.solution import Solution, loads


class Formulation:
    """Costs are in `unit`s and loads are shares of their most, to suit HiGHS's tolerances."""

    def __init__(
        self, reduction: Reduction, approximation: Approximation, unit: float, error: float
    ) -> None:
        self.problem, self.approximation = approximation.problem, approximation
        self.reduction, self.unit, self.error = reduction, unit, error
        lanes, region = reduction.lanes, reduction.region
        self.lanes: Ints = np.flatnonzero(region.lanes)
        self.levels: list[tuple[int, int]] = [
            (j, n) for j, n in np.argwhere(region.levels).tolist()
        ]
        dcs = np.flatnonzero(region.levels.any(axis=1)).tolist()

        model = self.model = pyo.ConcreteModel()
        model.serves = pyo.Var(self.lanes.tolist(), domain=pyo.Binary)  # Y
        model.opens = pyo.Var(self.levels, domain=pyo.Binary)  # U
        model.dc = pyo.Block(dcs, rule=self._build_dc)

        choices: list[list[Any]] = [[] for _ in self.problem.demand]
        for lane, serves in model.serves.items():
            choices[lanes.customer[lane]].append(serves)
        model.one_dc = pyo.Constraint(range(len(choices)), rule=lambda _, k: sum(choices[k]) == 1)
        model.dc_count = pyo.Constraint(
            expr=(region.min_dcs, sum(model.opens.values()), region.max_dcs)
        )
        model.already_priced = pyo.ConstraintList()
        for dc_of in approximation.excluded:
            used = self.lanes[self._uses(dc_of)]
            if len(used) == len(dc_of):
                model.already_priced.add(sum(model.serves[i] for i in used) <= len(used) - 1)
        model.cost = pyo.Objective(expr=sum(model.dc[j].cost for j in dcs))

    def values_at(self, solution: Solution) -> Iterator[tuple[Any, float]]:
        """The binary variables' values for a design."""
        model = self.model
        yield from zip(model.serves.values(), self._uses(solution.dc_of), strict=True)
        yield from ((opens, solution.level[j] == n) for (j, n), opens in model.opens.items())
        demand, variance = loads(self.problem, solution.dc_of)
        for j, dc in model.dc.items():
            for root, load in ((dc.root_demand, demand[j]), (dc.root_variance, variance[j])):
                segment = np.searchsorted(root.points[1:-1], load) if solution.level[j] >= 0 else -1
                yield from ((within, s == segment) for s, within in root.within.items())

    def _uses(self, dc_of: Ints) -> Any:
        lanes = self.reduction.lanes
        return dc_of[lanes.customer[self.lanes]] == lanes.dc[self.lanes]

    def _build_dc(self, dc: Any, j: int) -> None:
        problem, model, reduction = self.problem, self.model, self.reduction
        lanes = self.lanes[reduction.lanes.dc[self.lanes] == j]
        customers, levels = (
            reduction.lanes.customer[lanes],
            np.flatnonzero(reduction.region.levels[j]),
        )
        serves, opens = [model.serves[i] for i in lanes], [model.opens[j, n] for n in levels]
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
            dc.capacity = pyo.Constraint(
                expr=_dot(size / scale, serves) <= _dot(limit / scale, opens)
            )

        estimate = self.approximation
        dc.root_demand, dc.root_variance = pyo.Block(), pyo.Block()
        roots = (
            (dc.root_demand, demand, estimate.demands[j]),
            (dc.root_variance, variance, estimate.variances[j]),
        )
        typical = estimate.weights(j, float(np.median(estimate.storage_prices[j])))
        for (root, load, exact_at), weight in zip(roots, typical, strict=True):
            natural = set(limit.tolist()) if load is size and weight else set()
            top = _most(load, size, limit[-1])
            _build_root(
                root,
                breakpoints(exact_at | natural, top, weight, self.error),
                load,
                serves,
                is_open,
            )
            if natural:  # a segment beyond a level's limit needs a larger level
                dc.room = pyo.ConstraintList()
                for n in range(1, len(levels)):
                    beyond = [w for s, w in root.within.items() if root.points[s] >= limit[n - 1]]
                    if beyond:
                        dc.room.add(sum(beyond) <= sum(opens[n:]))

        dc.stock_cost = pyo.Var(domain=pyo.NonNegativeReals)
        dc.stock_cuts = pyo.ConstraintList()
        for price in estimate.storage_prices[j]:
            weights = np.array(estimate.weights(j, price)) / self.unit
            cut = _dot(weights, [dc.root_demand.estimate, dc.root_variance.estimate])
            dc.stock_cuts.add(dc.stock_cost >= cut - _dot(price * capacity / self.unit, opens))

        lane_cost = reduction.lanes.cost[lanes] / self.unit
        fixed_cost = problem.fixed_cost[j, levels] / self.unit
        dc.cost = pyo.Expression(
            expr=_dot(fixed_cost, opens) + _dot(lane_cost, serves) + dc.stock_cost
        )

        # With these, the LP relaxation is as strong as the Lagrangian one.
        if reduction.prices is not None and reduction.floor is not None and 1:
            earned = _dot(reduction.prices[customers] / self.unit, serves)
            floor = _dot(reduction.floor[j, levels] / self.unit - 1e-6, opens)
            dc.lagrangian_cut = pyo.Constraint(expr=dc.cost - earned >= floor)


def _build_root(root: Any, points: Floats, load: Floats, serves: list[Any], is_open: Any) -> None:
    """`root.estimate` is the secant under √(Σ load·Y), on the segment that a binary picks."""
    top, segments = points[-1] or 1.0, range(len(points) - 1)
    root.points = points
    root.within = pyo.Var(segments, domain=pyo.Binary)
    root.along = pyo.Var(segments, bounds=(0, 1))
    within, along = list(root.within.values()), list(root.along.values())
    root.one_segment = pyo.Constraint(expr=sum(within) == is_open)
    root.on_segment = pyo.Constraint(segments, rule=lambda _, s: along[s] <= within[s])

    def interpolated(values: Floats) -> Any:
        return _dot(values[:-1], within) + _dot(np.diff(values), along)

    root.covers_load = pyo.Constraint(expr=interpolated(points / top) >= _dot(load / top, serves))
    root.estimate = pyo.Expression(expr=interpolated(np.sqrt(points)))


def _most(load: Floats, size: Floats, limit: float) -> float:
    """No more load than this fits within a limit on size."""
    if load is size:
        return min(float(load.sum()), limit)
    order = np.argsort(-np.divide(load, size, out=np.full(len(load), math.inf), where=size > 0))
    whole = np.searchsorted(np.cumsum(size[order]), limit, "right")
    return float(load[order][: whole + 1].sum())


def _dot(factors: Floats, variables: list[Any]) -> Any:
    return pyo.quicksum(a * x for a, x in zip(factors.tolist(), variables, strict=True))
