"""What to tell the user once a solve has proven that no design exists."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from locinv.model import Instance, Result, ServiceTarget, explain_infeasibility
from locinv.solvers.conflict import find_conflict, rules_of
from locinv.solvers.heuristic.method import Heuristic
from locinv.solvers.large import prepare
from locinv.solvers.limits import Limits
from locinv.solvers.reachable import most_reachable
from locinv.solvers.reporting import NO_PACKING
from locinv.solvers.run import Run

MOST_SECONDS = 10.0
FAULT_OF_THE_DATA = "Add capacity or lanes."
FAULT_UNKNOWN = "Add capacity or lanes, or loosen the constraints."


def with_conflict_named(result: Result, limits: Limits, started: float) -> Result:
    """Add the rules that conflict, as far as the time left can prove them."""
    deadline = min(started + limits.seconds, time.perf_counter() + MOST_SECONDS)

    def is_feasible(instance: Instance, tests_to_follow: int) -> bool | None:
        if (now := time.perf_counter()) >= deadline or limits.should_stop():
            return None
        if explain_infeasibility(instance):
            return False
        seconds = (deadline - now) / min(tests_to_follow + 1, 3)
        if limits.iterations is not None:
            seconds = limits.seconds
        own = replace(limits, seconds=seconds, threads=1)
        return _is_feasible(instance, own, now)

    conflict, causes = find_conflict(result.instance, is_feasible), result.infeasible_because
    if causes == (NO_PACKING,):
        if conflict is not None and conflict.rules:
            causes = (conflict.sentence(),)
        else:
            blameless = " That is so without the rules too." * bool(rules_of(result.instance))
            advice = f" {FAULT_UNKNOWN}" if conflict is None else f"{blameless} {FAULT_OF_THE_DATA}"
            causes = (NO_PACKING + advice,)
    elif conflict is not None and conflict.rules:
        causes = (*causes, conflict.sentence())
    targets = result.instance.constraints.service_targets
    if conflict is not None:
        targets = tuple(rule.value for rule in conflict.rules if rule.field == "service_targets")
    causes = (*causes, *_what_can_be_reached(result.instance, targets, limits, deadline))
    return replace(result, infeasible_because=causes, seconds=time.perf_counter() - started)


def _what_can_be_reached(
    instance: Instance, targets: Sequence[ServiceTarget], limits: Limits, deadline: float
) -> Iterator[str]:
    for done, target in enumerate(targets):
        seconds = (deadline - time.perf_counter()) / (len(targets) - done)
        if seconds <= 0 or limits.should_stop():
            return
        own = replace(limits, seconds=seconds) if limits.iterations is None else limits
        if reachable := most_reachable(instance, target, own):
            yield reachable.sentence(instance.settings.units)


def _is_feasible(instance: Instance, limits: Limits, started: float) -> bool | None:
    def stop_at_a_design(run: Run) -> None:
        if run.best is not None:
            run.halt()

    problem, outline = prepare(instance, limits, started, None, seed=0)
    run = Run(problem, limits, started, stop_at_a_design, outline)
    Heuristic(run, None, seed=0).carry_on()
    if run.best is not None:
        return True
    return False if run.bound == math.inf else None
