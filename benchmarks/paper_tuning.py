"""Choose the defaults of the paper's methods by random experiments, as the paper does.

    python -m benchmarks.paper_tuning [--candidates 24] [--threads 2]

Each method, with and without the transfer move, gets as many candidates and as many neighbours.
No instance or run shares its seed with `paper_tables`. Prints the table for `paper/defaults.py`.
"""

import argparse
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import cache
from itertools import product
from statistics import mean
from unittest.mock import patch

import numpy as np

from benchmarks.paper_tables import cost_of, one_run
from locinv import Instance, solve
from locinv.data.generate import generate
from locinv.solvers import warm_up
from locinv.solvers.paper.defaults import DEFAULTS, Defaults
from locinv.solvers.random_numbers import log_uniform

SIZES = ((8, 4), (20, 5), (40, 12), (90, 23))
FIRST_SEEDS, FINAL_SEEDS = range(100, 103), range(103, 113)
FINALISTS = 4
NEIGHBOURS = 5000  # per customer and run
RANGES = {
    "initial_share": (0.01, 2.0),
    "freezing_share": (0.001, 0.3),
    "tenure": (0.1, 10.0),
    "sample": (0.5, 100.0),
}
TUNED = {
    "sa-ts": ("initial_share", "freezing_share", "tenure"),
    "sa": ("initial_share", "freezing_share"),
    "ts": ("tenure", "sample"),
}


@cache
def drawn(size: tuple[int, int], seed: int) -> tuple[Instance, float]:
    """An instance, and the default heuristic's cost to measure from."""
    instance = generate(*size, seed=seed, style="paper")
    return instance, cost_of(solve(instance, iterations=50))


def tune(method: str, transfer_move: bool, count: int, pool: Executor) -> tuple[float, Defaults]:
    """The best candidate with its mean error. A few finalists are tried on further instances."""

    def error(size: tuple[int, int], seed: int) -> float:
        instance, least = drawn(size, seed)
        return cost_of(one_run(instance, method, transfer_move, NEIGHBOURS, seed)) / least - 1

    def scored(candidate: Defaults, seeds: range) -> tuple[float, Defaults]:
        with patch.dict(DEFAULTS, {(method, transfer_move): candidate}):
            return mean(pool.map(lambda case: error(*case), product(SIZES, seeds))), candidate

    rng, candidates = np.random.default_rng(0), []
    for _ in range(count):
        values = {name: float(f"{log_uniform(rng, *span):.2g}") for name, span in RANGES.items()}
        candidates.append(Defaults(**{name: values[name] for name in TUNED[method]}))
    ranked = sorted(scored(candidate, FIRST_SEEDS) for candidate in candidates)
    return min(scored(candidate, FINAL_SEEDS) for _, candidate in ranked[:FINALISTS])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--candidates", type=int, default=24)
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    with ThreadPoolExecutor(arguments.threads) as pool:
        for transfer_move, method in product((True, False), TUNED):
            warm_up(method)
            error, best = tune(method, transfer_move, arguments.candidates, pool)
            values = ", ".join(f"{name}={getattr(best, name):g}" for name in TUNED[method])
            print(f'("{method}", {transfer_move}): Defaults({values}),  # {error:.2%}', flush=True)


if __name__ == "__main__":
    main()
