"""An instance boiled down to the arrays that the solvers work on.

A design costs the constant, its lanes, and for each open DC what its option costs at its load.
Throughout the solvers, j is a DC, k a customer, n one of a DC's options and c a side constraint.
"""

from typing import NamedTuple

import numpy as np

from locinv.model import Instance
from locinv.model.allowed import Allowed, allowed_in
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.costs import total, yearly_if_closed, yearly_if_open
from locinv.model.side_constraints import side_constraints
from locinv.solvers.lanes import LaneCosts, all_lanes
from locinv.solvers.options import Options, options_of
from locinv.solvers.side_constraints import Sides, sides_of

# Closing costs are in the constant, and are taken off the open DCs' costs. Where they dwarf the
# rest, rounding could lift a bound, so the constant gives up this share of them.
CANCELLATION = 1e-13


class LocationProblem(NamedTuple):
    demand: Floats  # [k] μ
    variance: Floats  # [k] σ²
    lanes: LaneCosts
    options: Options  # [j, n]
    option_count: Ints  # [j] zero for a DC that cannot open
    must_open: Bools  # [j]
    min_dcs: int
    max_dcs: int
    sides: Sides
    constant: float  # what every design pays

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of customers and of DCs."""
        return len(self.demand), len(self.must_open)

    @property
    def capacity(self) -> Floats:
        return self.options["capacity"]

    @property
    def fixed_cost(self) -> Floats:
        return self.options["fixed_cost"]

    @property
    def has_option(self) -> Bools:
        return self.options["level_row"] >= 0

    @property
    def storage(self) -> bool:
        return bool(self.options[0, 0]["storage"])

    @property
    def throughput(self) -> Floats:
        """[k] what a customer takes of a DC's capacity, where that adds up; otherwise zero."""
        return np.zeros_like(self.demand) if self.storage else self.demand

    @property
    def size(self) -> Floats:
        """[k] the load that capacity limits: μ under rule (4), and σ² under rule (7)."""
        return self.variance if self.storage else self.demand

    def lane_cost(self, dc_of: Ints) -> Floats:
        """[k] under an assignment."""
        return self.lanes.at(np.arange(len(dc_of)), dc_of)

    def side_excess(self, dc_of: Ints, is_open: Bools) -> Floats:
        """[c] by how much a design breaks each side constraint; negative if it has room."""
        sides = self.sides
        if not len(sides.limit):
            return sides.limit
        counts = sides.counts(sides.bits(self.lanes, np.arange(len(dc_of)), dc_of))
        return np.asarray(
            (counts & (dc_of >= 0)) @ self.demand + sides.if_open @ is_open - sides.limit
        )


def problem_of(instance: Instance, lanes: LaneCosts | None = None) -> LocationProblem:
    """With every lane, unless some are given."""
    customers, rules, dc_count = instance.customers, instance.constraints, len(instance.dcs)
    allowed = allowed_in(instance)
    lanes = lanes or all_lanes(instance, allowed)
    sides = sides_of([side.constraint for side in side_constraints(instance)], lanes, dc_count)
    if_closed = total(yearly_if_closed(instance)) + np.zeros(dc_count)
    must_open = allowed.must_open | _never_worth_closing(instance, allowed, sides, if_closed)
    if_closed[must_open] = 0.0
    options = options_of(instance, allowed, if_closed)
    return LocationProblem(
        demand=np.array(customers.demand, dtype=np.float64),
        variance=np.array(customers.variance, dtype=np.float64),
        lanes=_within_limits(lanes, sides, customers.demand),
        options=options,
        option_count=(options["level_row"] >= 0).sum(axis=1),
        must_open=must_open,
        min_dcs=int(rules.min_dcs),
        max_dcs=int(min(rules.max_dcs or dc_count, dc_count)),
        sides=sides,
        constant=float(if_closed.sum()) * (1 - CANCELLATION),
    )


def _never_worth_closing(
    instance: Instance, allowed: Allowed, sides: Sides, if_closed: Floats
) -> Bools:
    """[j] it costs no more to keep empty than to close, and no rule gains from closing it."""
    if_empty = np.full(len(if_closed), np.inf)
    np.minimum.at(if_empty, allowed.options.dc, total(yearly_if_open(instance, allowed.options)))
    uncounted = (instance.constraints.max_dcs or len(if_closed)) >= allowed.can_open.sum()
    harmless = (sides.if_open <= 0).all(axis=0) & uncounted
    return np.asarray(harmless & (if_closed > 0) & (if_empty <= if_closed))


def _within_limits(lanes: LaneCosts, sides: Sides, demand: Floats) -> LaneCosts:
    """Without the lanes that alone break a target, as every late one does at a share of 100%."""
    on_lanes = ~sides.if_open.any(axis=1)
    too_large = (demand[:, None] > sides.limit) & on_lanes
    if not too_large.any():
        return lanes
    bits = too_large @ (1 << np.arange(len(sides.limit)))
    return lanes._replace(cost=np.where(sides.counted & bits[:, None], np.inf, lanes.cost))
