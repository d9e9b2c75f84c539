"""One solve of a sweep or a decision, in a form that is light to pass on and to store."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from locinv.analysis.comparison import Case, CostChange
from locinv.analysis.parameters import Values
from locinv.analysis.service import Service, service_of
from locinv.model import Design, Instance, Pricing, Result, Scenario, price
from locinv.model.rounds import BoundSource
from locinv.solvers import solve


@dataclass(frozen=True, eq=False)
class Point:
    """The answer to one scenario. It leaves out the instance, which many points share."""

    parameters: Values  # what a sweep has set; empty elsewhere
    scenario: Scenario
    method: str
    design: Design | None
    pricing: Pricing | None
    service: Service | None
    lower_bound: float | None
    seconds: float
    infeasible_because: tuple[str, ...]
    notes: tuple[str, ...]
    bound_source: BoundSource | None = None

    @classmethod
    def of(cls, scenario: Scenario, result: Result, parameters: Values | None = None) -> "Point":
        return cls(
            parameters or {},
            scenario,
            result.method,
            result.design,
            result.pricing,
            service_of(result.instance, result.pricing) if result.pricing else None,
            result.lower_bound,
            result.seconds,
            result.infeasible_because,
            result.notes,
            result.bound_source,
        )

    @classmethod
    def infeasible(cls, scenario: Scenario, *causes: str) -> "Point":
        """For a scenario that is seen to have no design without solving it."""
        return cls({}, scenario, "", None, None, None, None, 0.0, causes, ())

    @property
    def levels(self) -> Mapping[str, str]:
        """Open DC → level. Empty with no design."""
        return {} if self.design is None else self.design.levels

    @property
    def cost(self) -> float:
        """A year. Infinite with no design."""
        return float("inf") if self.pricing is None else self.pricing.total_cost

    @property
    def floor(self) -> float:
        """The least that it is proven to cost. Infinite if it is proven to have no design."""
        return float("inf") if self.infeasible_because else min(self.lower_bound or 0.0, self.cost)

    def change_from(self, cost: float, floor: float) -> CostChange | None:
        """From a case that has this cost, and could at best have `floor`. None with no design."""
        if self.pricing is None:
            return None
        return CostChange.between(cost, floor, self.cost, self.floor)

    def with_design(self, design: Design, applied: Instance) -> "Point":
        """The point with another design, priced on the instance as its scenario has it."""
        pricing = price(applied, design)
        return replace(self, design=design, pricing=pricing, service=service_of(applied, pricing))

    def result(self, instance: Instance) -> Result:
        """The point as a full result, given the instance with no scenario applied."""
        return Result(
            self.scenario.apply(instance),
            self.method,
            self.design,
            self.lower_bound,
            self.seconds,
            infeasible_because=self.infeasible_because,
            notes=self.notes,
            bound_source=self.bound_source,
        )

    def case(self, instance: Instance) -> Case:
        """The point as one side of a comparison."""
        return Case.solved(self.scenario, self.result(instance))


def solve_point(
    instance: Instance, scenario: Scenario, parameters: Values | None = None, **options: Any
) -> Point:
    """One task. It is the same in this process, in another and on a cluster."""
    return Point.of(scenario, solve(scenario.apply(instance), **options), parameters)
