"""What was learnt from a large network with its customers grouped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.bounds.cuts import Cut
from locinv.solvers.problem import LocationProblem
from locinv.solvers.solution import Draft, Solution


class Outline(NamedTuple):
    problem: LocationProblem  # a customer for each group
    group: Ints  # [k]
    solution: Solution
    price: Floats  # [j] of capacity
    multipliers: Floats | None  # the groups', then the side constraints' and the cuts'
    cuts: Sequence[Cut]

    def draft(self) -> Draft:
        """Each customer goes with its group, so the DCs' loads are as they were."""
        return Draft(self.solution.dc_of[self.group], self.solution.option.copy())

    def multipliers_for(self, whole: LocationProblem) -> Floats | None:
        """A customer's own lane, and its share of what its group is paid on top of that."""
        if self.multipliers is None:
            return None
        of_groups, of_sides = np.split(self.multipliers, [self.problem.shape[0]])
        on_top = (of_groups - self.problem.lane_cost(self.solution.dc_of))[self.group]
        share = (whole.demand + 1e-9) / np.bincount(self.group, whole.demand + 1e-9)[self.group]
        own = whole.lane_cost(self.solution.dc_of[self.group])
        own = np.where(np.isfinite(own), own, whole.lanes.cheapest())
        of_cuts = of_sides[len(of_sides) - len(self.cuts) :]
        return np.concatenate([own + share * on_top, of_sides[: len(whole.sides.limit)], of_cuts])

    def cuts_for_customers(self) -> list[Cut]:
        """A cut speaks only of its customers' total demand, so it holds for a group's members."""
        return [
            cut._replace(customers=np.flatnonzero(np.isin(self.group, cut.customers)))
            for cut in self.cuts
        ]
