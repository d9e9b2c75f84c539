"""A solve as a job, with the best design known at every moment."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from locinv.analysis.best import best_of
from locinv.jobs.job import Job
from locinv.model import Design, Instance, Progress, Result
from locinv.solvers import solve


class Effort(NamedTuple):
    """How a solve is to be done: the arguments of `solve` that a user sets."""

    method: str
    time_limit: float
    gap: float
    seed: int


class Solve:
    """Whatever becomes of the worker, the designs and bounds that it has reported are kept."""

    def __init__(
        self,
        instance: Instance,
        effort: Effort,
        *,
        start: Design | None = None,
        earlier: Result | None = None,
        owner: object = None,
        keep: Callable[[Result], None] = lambda result: None,
    ) -> None:
        self.instance, self.effort = instance, effort
        self._earlier, self._keep = earlier, keep
        self._latest: tuple[int, Result] | None = None
        function = partial(solve, instance, start=start, **effort._asdict())
        interactive = effort.method == "heuristic"
        self.job = Job(function, owner=owner, interactive=interactive, on_end=self._ended)

    @property
    def best(self) -> Result:
        """The outcome so far; its status is "unknown" until the first design arrives."""
        value, updates = self.job.value, self.job.updates[:]
        version = -1 if value else len(updates)
        if self._latest is None or self._latest[0] != version:
            result = replace(value, instance=self.instance) if value else self._so_far(updates)
            self._latest = version, best_of(self._earlier, result)
        return self._latest[1]

    def await_design(self, seconds: float) -> None:
        """Wait for the first design, but only until the solve is `seconds` old."""
        while self.job.age < seconds and self.best.design is None:
            if self.job.wait(0.01):
                return

    def _so_far(self, updates: list[Progress]) -> Result:
        last = updates[-1] if updates else Progress(0.0, None, None)
        return Result(
            self.instance,
            self.effort.method,
            design=next((step.design for step in reversed(updates) if step.design), None),
            lower_bound=last.lower_bound,
            seconds=last.seconds,
            history=tuple(
                replace(step, design=None, rounds=(), bound_source=None) for step in updates
            ),
            bound_source=last.bound_source,
            rounds=next((step.rounds for step in reversed(updates) if step.rounds), ()),
        )

    def _ended(self, job: Job) -> None:
        if job.state != "cancelled" and self.best.status != "unknown":
            self._keep(self.best)
