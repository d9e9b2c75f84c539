"""From a run's arrays to the progress and the result that the caller sees."""

import math
from collections.abc import Callable
from dataclasses import replace

from locinv.model import Design, Instance, Pricing, Progress, Result, price
from locinv.model.rounds import BoundSource, Round
from locinv.solvers.cost_range import dearest_cost
from locinv.solvers.idle_customers import idle_dc_notes, with_idle_customers_placed
from locinv.solvers.run import BOUND_TOLERANCE, Run
from locinv.solvers.solution import Solution, design_of

REPORT_SECONDS = 0.05
USUAL_ROOM = 1e-3  # as a share of a DC's storage
NO_PACKING = "Every way of giving each customer one DC overloads a DC or breaks a constraint."


class Reporter:
    def __init__(self, instance: Instance, on_progress: Callable[[Progress], None]) -> None:
        self.instance, self._on_progress = instance, on_progress
        self._history: list[Progress] = []
        self._solution: Solution | None = None
        self._design: Design | None = None
        self._pricing: Pricing | None = None
        self._rounds: tuple[Round, ...] = ()
        self._source: BoundSource | None = None
        self._next_report = 0.0

    def report(self, run: Run, *, final: bool = False) -> None:
        """Pass on any news, without spending more than a tenth of the time on it."""
        now = run.seconds
        if now < self._next_report and not final:
            return
        last = self._history[-1] if self._history else Progress(0.0, None, None)
        design = self._new_design(run)
        cost = None if self._pricing is None else self._pricing.total_cost
        news = Progress(now, cost, _bound_to_show(run, cost), run.round)
        rounds = () if run.rounds is self._rounds else self._new_rounds(run)
        if news != replace(last, seconds=now) or rounds or (final and self._history):
            self._history.append(news)
            self._source = None if news.lower_bound is None else run.bound_source
            details = replace(news, design=design, rounds=rounds, bound_source=self._source)
            self._on_progress(details)
            self._next_report = now + max(REPORT_SECONDS, now / 100, 10 * (run.seconds - now))

    def result(self, run: Run, method: str) -> Result:
        run.end_round()
        self.report(run, final=True)
        infeasible = self._design is None and run.bound == math.inf
        notes = () if self._pricing is None else idle_dc_notes(self.instance, self._pricing)
        return Result(
            instance=self.instance,
            method=method,
            design=self._design,
            lower_bound=self._history[-1].lower_bound if self._history else None,
            seconds=run.seconds,
            history=tuple(self._history),
            infeasible_because=(NO_PACKING,) if infeasible else (),
            notes=(*notes, *run.notes),
            bound_source=self._source,
            rounds=self._new_rounds(run),
        )

    def _new_rounds(self, run: Run) -> tuple[Round, ...]:
        """With the DCs' names, and no bound above the cost by rounding."""
        self._rounds, ids = run.rounds, self.instance.dcs.ids
        cost = math.inf if self._pricing is None else self._pricing.total_cost
        return tuple(
            replace(
                played,
                lower_bound=played.lower_bound and min(played.lower_bound, cost),
                dcs={ids[int(j)]: points for j, points in played.dcs.items()},
            )
            for played in self._rounds
        )

    def _new_design(self, run: Run) -> Design | None:
        if (best := run.best) is None or best is self._solution:
            return None
        shown = with_idle_customers_placed(self.instance, run.problem, best)
        run.offer(shown)  # it is cheaper if a DC could close
        self._solution = shown if run.best is shown else best
        self._design = design_of(self.instance, run.problem, shown)
        self._pricing = price(self.instance, self._design)
        return self._design


def _bound_to_show(run: Run, cost: float | None) -> float | None:
    bound = run.bound
    if not math.isfinite(bound):
        return None
    if cost is None:
        # Under the storage rule a bound can pass all ordinary costs long before it proves that
        # there is no design. It is then no number to show.
        usual = not run.problem.storage or bound < dearest_cost(run.problem, USUAL_ROOM)
        return max(bound, 0.0) if usual else None
    # Forgive rounding only: a bound that is really too high must fail the result's check.
    return cost if cost < bound <= cost * (1 + BOUND_TOLERANCE) + 1e-15 else max(bound, 0.0)
