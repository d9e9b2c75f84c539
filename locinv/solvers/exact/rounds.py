"""Solve the outer approximation, make it exact where its answer lay, and solve it again."""

import math

import numpy as np

from locinv.model.arrays import Floats
from locinv.solvers.bounds.root import Root
from locinv.solvers.exact.approximation import Approximation
from locinv.solvers.exact.bridge import Listener, MipError, solve_mip
from locinv.solvers.exact.formulation import Formulation
from locinv.solvers.exact.matrix import Matrix
from locinv.solvers.exact.reduction import Reduction, reduced
from locinv.solvers.run import BOUND_TOLERANCE, Run
from locinv.solvers.solution import Draft, Hints, solution_of

LOOSENESS = 0.3  # a round aims to leave this share of the gap that it found
# On a large model, early rounds keep to the designs that look best, where HiGHS is quick.
MANY_LANES, FIRST_REACH = 1500, 0.15
# HiGHS's tolerances are absolute, so a bound far below the size that costs were scaled by is noise.
LEAST_BOUND = 0.01  # of that size
MOST_UNITS = 1e7  # for any one cost, where a design costs 1e4
REFUTED = "its bound lay above the cost of a known design, and is not used"
TOO_LARGE = "The exact model is too large to help here, so the bound is the heuristic's."


class _AbandonedError(Exception):
    """The run ended while a model was being built."""


def play_rounds(run: Run, root: Root | None, hints: Hints) -> None:
    approximation = Approximation(run.problem)
    narrow = FIRST_REACH
    while not run.over:
        reach, reduction = 1.0, reduced(run, root, 1.0)
        if run.bound < run.cutoff and (not reduction or reduction.region.lanes.sum() > MANY_LANES):
            reach, reduction = narrow, reduced(run, root, narrow)
        if reduction is None:
            run.notes.append(TOO_LARGE)
            return
        if run.interrupted:
            return
        run.round += 1
        cost, seconds = run.cost, math.inf if reach == 1 else max(run.seconds / 2, 4.0)
        try:
            _play(run, reduction, approximation, hints, seconds)
            if run.outer_refuted:
                raise MipError(REFUTED)
        except _AbandonedError:
            return
        except MipError as error:
            if not run.interrupted:
                run.notes.append(f"HiGHS failed in round {run.round}: {error}.")
            return
        finally:
            run.end_round()
        if run.cost > cost - 0.05 * (cost - run.bound):  # nothing much lies within this reach
            narrow = min(narrow * 1.5, 1.0)


def _play(
    run: Run, reduction: Reduction, approximation: Approximation, hints: Hints, seconds: float
) -> None:
    problem, best = run.problem, run.best
    size = run.cost if best else max(run.floor, run.bound) or 1.0
    gap = min(run.cost - max(run.bound, 0.0), 0.1 * size)
    aim = max(LOOSENESS * gap, 0.9 * (run.cost - max(run.cutoff, run.bound)) if best else 0.0)
    dc_count = np.count_nonzero(best.option >= 0) if best else len(problem.must_open)
    least_error = 0.01 * aim / dc_count
    if best:
        approximation.refine(Draft(best.dc_of, best.option), least_error)

    def checkpoint() -> None:
        if run.over:
            raise _AbandonedError

    unit = size * 1e-4
    formulation = Formulation(
        reduction, approximation, unit, aim / dc_count, most_units=MOST_UNITS, checkpoint=checkpoint
    )
    matrix = Matrix(formulation.model, checkpoint)
    run.begin_round(len(formulation.lanes), formulation.breakpoints())
    serves = matrix.columns(formulation.model.serves.values())
    opens = matrix.columns(formulation.model.opens.values())
    answers: list[Draft] = []

    def on_solution(values: Floats) -> None:
        answers.append(answer := formulation.design_at(values[serves], values[opens]))
        run.offer(solution_of(problem, answer.dc_of))
        run.offer(solution_of(problem, answer.dc_of, answer.option >= 0))
        hints.drafts.append(Draft(answer.dc_of.copy(), answer.option))

    def on_bound(bound: float) -> None:
        bound *= unit
        if (held := run.best) and (held is best or held.cost < reduction.cutoff):
            priced = any(np.array_equal(held.dc_of, dc_of) for dc_of, _ in approximation.excluded)
            if bound > held.cost * (1 + 100 * BOUND_TOLERANCE) and not priced:
                run.refute_outer_bound()  # the model holds that design, at no more than its cost
        if bound >= LEAST_BOUND * size:
            # It says nothing of what the model leaves out: designs from the cutoff up, or priced.
            run.prove(min(bound, reduction.cutoff), "outer")

    def outdated() -> bool:
        """A much better design lets far more be ruled out."""
        return best is not None and best.cost - run.cost > 0.4 * gap

    listener = Listener(on_bound, on_solution, lambda: run.over or run.outer_refuted or outdated())
    start, seconds = best and formulation.values_at(best), min(seconds, run.seconds_left)
    finished = solve_mip(matrix, start, listener, seconds=seconds, gap=aim / size)
    refined = [approximation.refine(answer, least_error) for answer in answers[-5:]]
    # An answer that only HiGHS's tolerances allow would come back in every round.
    short = min(run.cost, reduction.cutoff) - run.outer_bound > 1.01 * aim
    if finished and answers and short and not any(refined):
        approximation.excluded.append(answers[-1])
