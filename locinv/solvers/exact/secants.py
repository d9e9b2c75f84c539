"""The part of a Pyomo model that under-estimates one square root by secants."""

from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo

from locinv.model.arrays import Floats, Ints


class Secants(NamedTuple):
    """A DC's √D or √V while it is at one of some options. Loads count as shares of `top`."""

    block: Any
    dc: int
    options: Ints
    of: str  # "demand" or "variance"
    points: Floats  # the breakpoints
    priced: bool  # whether the root costs anything

    @property
    def top(self) -> float:
        return float(self.points[-1]) or 1.0

    @property
    def load(self) -> Any:
        return self.interpolated(self.points / self.top)

    @property
    def root(self) -> Any:
        """No more than the square root of `load`."""
        return self.interpolated(np.sqrt(self.points / self.top))

    def interpolated(self, values: Floats) -> Any:
        within, along = list(self.block.within.values()), list(self.block.along.values())
        return dot(values[:-1], within) + dot(np.diff(values), along)


def build_secants(secants: Secants, opens: list[Any], limits: Floats | None) -> None:
    """A binary picks the segment. One beyond an option's limit needs a larger option."""
    block, segments = secants.block, range(len(secants.points) - 1)
    within = block.within = pyo.Var(segments, domain=pyo.Binary)
    along = block.along = pyo.Var(segments, bounds=(0, 1))
    block.one_segment = pyo.Constraint(expr=sum(within.values()) == sum(opens))
    block.on_segment = pyo.Constraint(segments, rule=lambda _, s: along[s] <= within[s])
    block.needs_option = pyo.ConstraintList()
    for n, limit in enumerate(() if limits is None else limits[:-1], start=1):
        if beyond := [within[s] for s in segments if secants.points[s] >= limit]:
            block.needs_option.add(sum(beyond) <= sum(opens[n:]))


def dot(factors: Floats, variables: list[Any]) -> Any:
    return pyo.quicksum(a * x for a, x in zip(factors.tolist(), variables, strict=True))
