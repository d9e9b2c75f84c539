"""The one way into every method."""

import contextlib
import math
import os
import time
from collections.abc import Callable
from functools import cache

from locinv.compiled import cache_folder
from locinv.model import (
    OPTIMAL_GAP,
    Design,
    InputError,
    Instance,
    Progress,
    Result,
    Scenario,
    explain_infeasibility,
)
from locinv.model.errors import require_count
from locinv.model.instance import require_instance
from locinv.solvers.conflict import rules_of
from locinv.solvers.limits import Annealing, Limits

METHODS = {
    "heuristic": "Default heuristic",
    "exact": "Exact method",
    "outer": "Outer approximation alone",
    "sa-ts": "Paper's hybrid (SA-TS)",
    "sa": "Paper's simulated annealing",
    "ts": "Paper's tabu search",
}
PAPER_METHODS = ("sa-ts", "sa", "ts")
EXACT_METHODS = ("exact", "outer")
EXACT_SECONDS, HEURISTIC_SECONDS = 60.0, 2.0


def solve(
    instance: Instance,
    method: str = "heuristic",
    *,
    time_limit: float | None = None,
    gap: float = OPTIMAL_GAP,
    seed: int = 0,
    start: Design | None = None,
    iterations: int | None = None,
    threads: int = 2,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    annealing: Annealing | None = None,
) -> Result:
    """Find a cheap design, and prove how far from the cheapest it can be.

    Args:
        instance: The network, as from `read`, with any scenario applied.
        method: One of `METHODS`.
        time_limit: Seconds, not counting compilation: 2 by default, or 60 for "exact" and "outer".
        gap: Stop once (cost − bound) / cost is proven to be this small.
        seed: Another one gives another search.
        start: A design to improve. It may come from another scenario, and need not be feasible.
        iterations: A budget of work in place of the default time limit. Runs with the same seed
            and budget give the same result.
        threads: How many cores to use. Beyond two, each adds a search for designs. The paper's
            methods use at most two.
        on_progress: Called on the caller's thread whenever the cost or the bound improves.
        should_stop: Asked every few milliseconds, from any thread. True ends the solve with the
            best design so far.
        annealing: Parameters of the paper's three methods.

    >>> import locinv
    >>> result = locinv.solve(locinv.sample("tiny"), "exact")
    >>> result.status, result.lower_bound <= result.total_cost
    ('optimal', True)
    """
    _require_method(method)
    require_count("seed", seed, least=0)
    if annealing is not None and method not in PAPER_METHODS:
        raise InputError(f"annealing applies to {', '.join(PAPER_METHODS)}, not to {method}.")
    require_instance(instance)
    if time_limit is None:
        default = EXACT_SECONDS if method in EXACT_METHODS else HEURISTIC_SECONDS
        time_limit = default if iterations is None else math.inf
    limits = Limits(time_limit, gap, iterations, threads, should_stop or (lambda: False))

    started = time.perf_counter()
    causes = explain_infeasibility(instance)
    if causes and len(rules_of(instance)) < 2:
        seconds = time.perf_counter() - started
        return Result(instance, method, None, seconds=seconds, infeasible_because=tuple(causes))
    checked = time.perf_counter()
    warm_up("heuristic" if causes else method)
    started += time.perf_counter() - checked

    from locinv.solvers.infeasibility import with_conflict_named
    from locinv.solvers.large import prepare
    from locinv.solvers.methods import run_method
    from locinv.solvers.reporting import Reporter
    from locinv.solvers.run import Run
    from locinv.solvers.solution import draft_of

    if causes:
        result = Result(instance, method, None, infeasible_because=tuple(causes))
    else:
        problem, outline = prepare(instance, limits, started, start, seed)
        reporter = Reporter(instance, on_progress or _ignore)
        run = Run(problem, limits, started, reporter.report, outline)
        draft = None if start is None else draft_of(instance, problem, start)
        run_method(method, run, draft, seed, annealing or Annealing())
        result = reporter.result(run, method)
    return with_conflict_named(result, limits, started) if result.infeasible_because else result


def _ignore(progress: Progress) -> None:
    pass


@cache
def warm_up(method: str = "heuristic") -> None:
    """Compile or load what a method needs, so that a solve starts at once."""
    _require_method(method)
    from locinv.solvers.compiling import compile_method, compile_on_two_cores

    if not is_compiled():
        compile_on_two_cores()
    compile_method(method)
    with contextlib.suppress(OSError):
        (cache_folder() / "compiled").touch()


def is_compiled() -> bool:
    """False while the default heuristic still needs its one-off compilation."""
    return os.access(cache_folder() / "compiled", os.F_OK)


def _require_method(method: object) -> None:
    if isinstance(method, Scenario):
        raise InputError("A scenario is no method. Solve scenario.apply(instance).")
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Choose from {', '.join(METHODS)}.")
