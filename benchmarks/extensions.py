"""The solvers on networks with every extension: the sample, and generated ones of 2,000 × 200.

python benchmarks/extensions.py [sample] [large] [products] [--seeds 1 2 3]
"""

import argparse
import time
from dataclasses import replace

import numpy as np

from locinv import Instance, Scenario, generate, solve
from locinv.data.samples import SAMPLES, read_sample
from locinv.model import Products, ServiceTarget
from locinv.solvers import warm_up

SAMPLE = "us_redesign"
SLIDERS = {
    "as it opens": {},
    "penalty 10": {"delay_penalty": 10.0},
    "service level 99.5%": {"z": 2.576},
    "capacity ×1.3": {"capacity_scale": 1.3},
    "demand ×1.2": {"demand_scale": 1.2},
    "target 95%": {"service_targets": (ServiceTarget(0.95, within_days=2),)},
}
TARGETS = (ServiceTarget(0.97, within_days=2), ServiceTarget(0.85, within_km=500))


def row(name: str, instance: Instance, method: str, seconds: float, seed: int = 0) -> None:
    result = solve(instance, method, time_limit=seconds, seed=seed)
    first = next((step.seconds for step in result.history if step.total_cost), np.nan)
    figures = (
        f"{result.total_cost or np.nan:,.0f} | {np.nan if result.gap is None else result.gap:.3%}"
    )
    print(f"| {name} | {method} | {first:.2f} s | {figures} | {result.seconds:.1f} s |", flush=True)


def sample(seeds: list[int]) -> None:
    data, scenario = read_sample(SAMPLE), SAMPLES[SAMPLE].scenario
    for name, changes in SLIDERS.items():
        row(name, replace(scenario, **changes).apply(data), "heuristic", 2, seeds[0])  # type: ignore[arg-type]
    row("as it opens", scenario.apply(data), "exact", 60, seeds[0])
    row("without the target", data, "exact", 60, seeds[0])


def large(seeds: list[int]) -> None:
    """About 67 DCs exist and 60 of the 200 would do. Each run has two targets and a site limit."""
    for seed in seeds:
        data = generate(2000, 200, seed, "study")
        rules = Scenario(service_targets=TARGETS, max_site_changes=30)
        row(f"2,000 × 200, seed {seed}", rules.apply(data), "heuristic", 30)


def products(seeds: list[int]) -> None:
    """The same work, so the time shows what the number of products costs."""
    data = read_sample(SAMPLE)
    for count in (8, 100_000):
        shares = np.random.default_rng(seeds[0]).pareto(1.0, count) ** 2
        instance = replace(data, products=Products(tuple(map(str, range(count))), shares))
        started = time.perf_counter()
        solve(instance, iterations=1)
        print(f"{count:,} products: first design in {time.perf_counter() - started:.3f} s")


if __name__ == "__main__":
    parts = {"sample": sample, "large": large, "products": products}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*parts], help=", ".join(parts))
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    arguments = parser.parse_args()
    warm_up("heuristic")
    warm_up("exact")
    print("| Network | Method | First design | Cost | Gap | Time |\n|---|---|--:|--:|--:|--:|")
    for part in arguments.parts:
        parts[part](arguments.seeds)
