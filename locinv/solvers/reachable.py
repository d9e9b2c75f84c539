"""How much of a service target can be reached: the same problem, with missed demand as its cost."""

import math
import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from locinv.model import Design, Instance, ServiceTarget, explain_infeasibility
from locinv.model.side_constraints import misses
from locinv.model.targets import share_in_words
from locinv.model.units import Units
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.large import prepare
from locinv.solvers.limits import Limits
from locinv.solvers.options import COSTS
from locinv.solvers.problem import LocationProblem
from locinv.solvers.run import Run
from locinv.solvers.solution import design_of

PRECISION = 1e-3  # shares are worded to a tenth of a percent


class Reachable(NamedTuple):
    target: ServiceTarget
    share: float  # of demand, which `design` delivers within the target's limit
    at_most: float  # proven: no design that keeps the other rules delivers more
    design: Design  # it takes no account of cost

    def sentence(self, units: Units) -> str:
        reached = f"{share_in_words(self.share)} of demand {self.target.limit_in_words(units)}"
        if self.at_most - self.share < PRECISION:
            return f"The most that can be reached is {reached}."
        most = share_in_words(self.at_most, up=True)
        return f"A design exists with {reached}, and none has more than {most}."


def most_reachable(instance: Instance, target: ServiceTarget, limits: Limits) -> Reachable | None:
    """Under all the instance's other rules. None if no design that keeps those was found."""
    started, rules = time.perf_counter(), instance.constraints
    others = tuple(t for t in rules.service_targets if replace(t, share=target.share) != target)
    instance = instance.changed(constraints=replace(rules, service_targets=others))
    if explain_infeasibility(instance):
        return None
    problem = _counting_misses(instance, prepare(instance, limits, started, None, 0)[0], target)
    run = Run(problem, replace(limits, gap=max(limits.gap, PRECISION)), started)
    Heuristic(run, None, seed=0).carry_on()
    if run.best is None:
        return None
    demand = float(problem.demand.sum()) or math.inf
    share, at_most = 1 - run.cost / demand, 1 - max(run.bound, 0.0) / demand
    return Reachable(target, share, at_most, design_of(instance, problem, run.best))


def _counting_misses(
    instance: Instance, problem: LocationProblem, target: ServiceTarget
) -> LocationProblem:
    lanes, options = problem.lanes, problem.options.copy()
    for name in COSTS:
        options[name][problem.has_option] = 0.0
    cost = lanes.cost.copy()
    customer, slot = np.nonzero(np.isfinite(cost))
    missed = misses(instance, target, customer, lanes.dcs(customer, slot))
    cost[customer, slot] = problem.demand[customer] * missed
    lanes = lanes._replace(cost=cost, unlisted=np.where(np.isfinite(lanes.unlisted), 0.0, np.inf))
    return problem._replace(lanes=lanes, options=options, constant=0.0)
