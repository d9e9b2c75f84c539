"""One round's Pyomo model: (1) with (4) or (7), its square roots under-estimated.

To suit HiGHS's tolerances, costs are counted in `unit`s, and loads as shares of their most.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyomo.environ as pyo

from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.rounds import Breakpoints
from locinv.solvers.dc_cost import most_sizes, root_weights
from locinv.solvers.exact.approximation import Approximation, breakpoints
from locinv.solvers.exact.reduction import Reduction
from locinv.solvers.exact.secants import Secants, build_secants, dot
from locinv.solvers.options import TERMS
from locinv.solvers.solution import Draft, Solution, loads

ROW_SLACK = 1e-7  # so that rounding lets no cut exclude a design that meets it exactly
MOST_IN_A_CUT = 1e5  # units; larger factors, as from prohibitive costs, upset HiGHS's tolerances


class Formulation:
    def __init__(
        self,
        reduction: Reduction,
        approximation: Approximation,
        unit: float,
        error: float,
        *,
        most_units: float = math.inf,
        checkpoint: Callable[[], None] = lambda: None,
    ) -> None:
        """Each square root may be out by about `error`.

        A cost above `most_units` is lowered to it, which keeps the bound valid. `checkpoint` is
        called between DCs, and may raise to abandon the work.
        """
        self.problem, self.approximation = approximation.problem, approximation
        self.reduction, self.unit, self.error = reduction, unit, error
        self.most_units = most_units
        lanes, region = reduction.lanes, reduction.region
        self.lanes: Ints = np.flatnonzero(region.lanes & (region.options.sum(axis=1) > 0)[lanes.dc])
        self.options: Ints = np.argwhere(region.options)
        self.secants: list[Secants] = []

        model = self.model = pyo.ConcreteModel()
        model.serves = pyo.Var(self.lanes.tolist(), domain=pyo.Binary)  # Y
        model.opens = pyo.Var([*map(tuple, self.options.tolist())], domain=pyo.Binary)  # U
        model.dc = pyo.Block(np.unique(self.options[:, 0]).tolist())
        for j, dc in model.dc.items():  # not as a rule, whose exceptions Pyomo would log
            checkpoint()
            self._build_dc(dc, j)
        dc_costs = sum(dc.cost for dc in model.dc.values())
        model.cost = pyo.Objective(expr=self.problem.constant / unit + dc_costs)

        choices: list[list[Any]] = [[] for _ in self.problem.demand]
        for lane, serves in model.serves.items():
            choices[lanes.customer[lane]].append(serves)
        model.one_dc = pyo.Constraint(range(len(choices)), rule=lambda _, k: sum(choices[k]) == 1)
        dc_count = sum(model.opens.values())
        model.dc_count = pyo.Constraint(expr=(region.min_dcs, dc_count, region.max_dcs))
        self._add_cover()
        self._add_side_constraints()
        self._add_capacity_cuts()
        self._exclude_what_is_priced()

    def values_at(self, solution: Solution) -> Iterator[tuple[Any, float]]:
        """The binary variables' values for a design."""
        model = self.model
        yield from zip(model.serves.values(), self._uses(solution.dc_of), strict=True)
        yield from ((opens, solution.option[j] == n) for (j, n), opens in model.opens.items())
        load = dict(zip(("demand", "variance"), loads(self.problem, solution.dc_of), strict=True))
        for secants in self.secants:
            segment = np.searchsorted(secants.points[1:-1], load[secants.of][secants.dc])
            in_use = solution.option[secants.dc] in secants.options
            yield from (
                (within, in_use and s == segment) for s, within in secants.block.within.items()
            )

    def design_at(self, serves: Floats, opens: Floats) -> Draft:
        """From the values of Y and U."""
        used, lanes = self.lanes[serves > 0.5], self.reduction.lanes
        dc_of, option = (np.full(count, -1) for count in self.problem.shape)
        dc_of[lanes.customer[used]] = lanes.dc[used]
        dcs, options = self.options[opens > 0.5].T
        option[dcs] = options
        return Draft(dc_of, option)

    def breakpoints(self) -> dict[str, Breakpoints]:
        """For each DC in the model, by its row."""
        points: dict[tuple[int, str], set[float]] = defaultdict(set)
        for secants in self.secants:
            if secants.priced:
                points[secants.dc, secants.of].update(secants.points.tolist())
        return {
            str(j): Breakpoints(*(tuple(sorted(points[j, of])) for of in Breakpoints._fields))
            for j in self.model.dc
        }

    def _in_units(self, costs: Floats) -> Floats:
        return np.minimum(costs / self.unit, self.most_units)

    def _uses(self, dc_of: Ints) -> Bools:
        lanes = self.reduction.lanes
        return np.asarray(dc_of[lanes.customer[self.lanes]] == lanes.dc[self.lanes])

    def _add_cover(self) -> None:
        """The open capacity covers the demand. Other rows imply it, but HiGHS cuts on this one."""
        problem, model = self.problem, self.model
        if demand := problem.throughput.sum():
            share = np.minimum(most_sizes(problem.options[*self.options.T]) / demand, 1.0)
            model.cover = pyo.Constraint(expr=dot(share, list(model.opens.values())) >= 1)

    def _add_side_constraints(self) -> None:
        model, sides, lanes = self.model, self.problem.sides, self.reduction.lanes
        variables = [*model.serves.values(), *model.opens.values()]
        on_lanes = (
            sides.counts(lanes.bits[self.lanes]) * self.problem.demand[lanes.customer[self.lanes]]
        )
        model.sides = pyo.ConstraintList()
        for row, limit in zip(
            np.hstack([on_lanes, sides.if_open[:, self.options[:, 0]]]), sides.limit, strict=True
        ):
            scale = np.abs(row).max() or 1.0
            model.sides.add(dot(row / scale, variables) <= limit / scale)

    def _add_capacity_cuts(self) -> None:
        model, lanes, demand = self.model, self.reduction.lanes, self.problem.demand
        dc, customer = lanes.dc[self.lanes], lanes.customer[self.lanes]
        variables = [*model.serves.values(), *model.opens.values()]
        model.capacity_cuts = pyo.ConstraintList()
        for cut in self.reduction.cuts:
            credit = np.zeros(self.problem.options.shape)
            credit[cut.dcs] = cut.credit
            ships = demand[customer] * np.isin(dc, cut.dcs) * np.isin(customer, cut.customers)
            row = np.append(ships, -credit[*self.options.T]) / cut.remainder
            if len(used := np.flatnonzero(row)):
                left = dot(row[used], [variables[i] for i in used])
                model.capacity_cuts.add(left <= cut.limit / cut.remainder + ROW_SLACK)

    def _add_lagrangian_cut(self, dc: Any, j: int, lanes: Ints, allowed: Ints) -> None:
        """From the DC's knapsacks. With these the linear relaxation starts at their bound."""
        gain, floor = self.reduction.gain, self.reduction.floor
        if gain is None or floor is None:
            return
        lanes = lanes[gain[lanes] > 0]
        row = np.append(gain[lanes], floor[j, allowed]) / self.unit
        if np.abs(row).max() < MOST_IN_A_CUT:
            serves, opens = self.model.serves, self.model.opens
            variables = [*(serves[lane] for lane in lanes), *(opens[j, n] for n in allowed)]
            dc.lagrangian = pyo.Constraint(expr=dc.stock_cost + ROW_SLACK >= dot(row, variables))

    def _exclude_what_is_priced(self) -> None:
        model = self.model
        model.already_priced = pyo.ConstraintList()
        for dc_of, option in self.approximation.excluded:
            if len(used := self.lanes[self._uses(dc_of)]) == len(dc_of):
                changes = sum(1 - model.serves[lane] for lane in used)
                if self.problem.sides.if_open.any():  # other open DCs may then cost less
                    sign = np.where(option[self.options[:, 0]] >= 0, -1.0, 1.0)
                    changes += dot(sign, list(model.opens.values())) + np.sum(option >= 0)
                model.already_priced.add(changes >= 1)

    def _build_dc(self, dc: Any, j: int) -> None:
        problem, reduction = self.problem, self.reduction
        lanes = self.lanes[reduction.lanes.dc[self.lanes] == j]
        customers, allowed = (
            reduction.lanes.customer[lanes],
            np.flatnonzero(reduction.region.options[j]),
        )
        options = problem.options[j, allowed]
        serves = [self.model.serves[lane] for lane in lanes]
        opens = [self.model.opens[j, n] for n in allowed]

        is_open = sum(opens)
        dc.one_option = pyo.Constraint(expr=(int(not reduction.region.may_close[j]), is_open, 1))
        dc.only_if_open = pyo.Constraint(range(len(serves)), rule=lambda _, i: serves[i] <= is_open)

        # Rule (4) limits D. Rule (7) limits V, since the safety stock must fit.
        size = problem.size[customers]
        limits = np.minimum(most_sizes(options), size.sum())
        if size.sum() > limits.min():
            scale = limits.max() or size.max()
            dc.fits = pyo.Constraint(expr=dot(size / scale, serves) <= dot(limits / scale, opens))

        dc.stock_cost = pyo.Var(domain=pyo.NonNegativeReals)
        if any(options[term].any() for term in ("unit_cost", "cost_per_order", "safety_rate")):
            self._build_stock_cost(dc, j, allowed, customers, serves, limits)
        self._add_lagrangian_cut(dc, j, lanes, allowed)
        fixed_cost = dot(self._in_units(options["fixed_cost"]), opens)
        lane_cost = dot(self._in_units(reduction.lanes.cost[lanes]), serves)
        dc.cost = pyo.Expression(expr=fixed_cost + lane_cost + dc.stock_cost)

    def _add_polymatroid_cuts(
        self, dc: Any, j: int, allowed: Ints, customers: Ints, serves: list[Any]
    ) -> None:
        """A root is submodular, so its increments in any order of the customers lie below it."""
        problem, options = self.problem, self.problem.options[j, allowed]
        demand, variance = problem.demand[customers], problem.variance[customers]
        opens, seen = [self.model.opens[j, n] for n in allowed], set()
        for rank in self.approximation.rankings(j, customers):
            order = np.argsort(rank, kind="stable")
            if order.tobytes() in seen:
                continue
            seen.add(order.tobytes())
            rises = np.diff(np.sqrt(np.cumsum([demand[order], variance[order]], axis=1)), prepend=0)
            for price in {0.0, self.approximation.latest_price[j]}:
                weights = np.min([root_weights(option, price) for option in options], axis=0)
                row = weights @ rises + options["unit_cost"].min() * demand[order]
                row = np.append(row, -price * options["capacity"]) / self.unit
                if np.abs(row).max(initial=0.0) < MOST_IN_A_CUT:
                    variables = [*(serves[i] for i in order), *opens]
                    dc.rows.add(dc.stock_cost + ROW_SLACK >= dot(row, variables))

    def _build_stock_cost(
        self, dc: Any, j: int, allowed: Ints, customers: Ints, serves: list[Any], limits: Floats
    ) -> None:
        """Options with the same terms share their secants. Between them, those carry the load."""
        problem, known = self.problem, self.approximation
        prices, options = known.storage_prices[j], problem.options[j, allowed]
        terms = np.unique(options[TERMS].tolist(), axis=0, return_inverse=True)[1].ravel()
        dc.secants, dc.rows = pyo.Block(range(terms.max() + 1), range(2)), pyo.ConstraintList()
        cuts: list[Any] = [0.0] * len(prices)
        for kind in range(terms.max() + 1):
            own = terms == kind
            option, opens = options[own][0], [self.model.opens[j, n] for n in allowed[own]]
            weights = root_weights(option, float(np.median(prices)))
            for i, (of, exact_at) in enumerate(
                [("demand", known.demands), ("variance", known.variances)]
            ):
                load = getattr(problem, of)
                tied = limits[own] if load is problem.size and weights[i] else None
                top = _most(load[customers], problem.size[customers], limits[own].max())
                given = exact_at[j] | set(() if tied is None else tied.tolist())
                points = breakpoints(given, top, weights[i], self.error, known.segments)
                block, priced = dc.secants[kind, i], weights[i] > 0
                self.secants.append(Secants(block, j, allowed[own], of, points, priced))
                build_secants(self.secants[-1], opens, tied)

            pair = self.secants[-2:]
            handling = self._in_units(option["unit_cost"] * pair[0].top) * pair[0].load
            for i, price in enumerate(prices):
                factors = np.sqrt([secants.top for secants in pair]) * root_weights(option, price)
                cuts[i] += dot(factors / self.unit, [secants.root for secants in pair]) + handling
                cuts[i] -= dot(price * options["capacity"][own] / self.unit, opens)
        for cut in cuts:
            dc.rows.add(dc.stock_cost >= cut)
        self._add_polymatroid_cuts(dc, j, allowed, customers, serves)
        for of in ("demand", "variance"):
            parts = [s for s in self.secants[-len(dc.secants) :] if s.of == of]
            top = max(secants.top for secants in parts)
            carried = sum(secants.top / top * secants.load for secants in parts)
            dc.rows.add(carried >= dot(getattr(problem, of)[customers] / top, serves))


def _most(load: Floats, size: Floats, limit: float) -> float:
    """No more load than this fits within a limit on size."""
    if np.array_equal(load, size):
        return min(float(load.sum()), limit)
    order = np.argsort(-np.divide(load, size, out=np.full(len(load), math.inf), where=size > 0))
    whole = np.searchsorted(np.cumsum(size[order]), limit * (1 + 1e-12), "right")
    return float(load[order][: whole + 1].sum())
