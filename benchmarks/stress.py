"""Time the three stress tests on the samples, and check the simulation's confidence intervals.

python -m benchmarks.stress
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from locinv import Result, Scenario, lose_each_dc, read, simulate, solve, value_of_joint_model
from locinv.analysis.stress import DcLosses, Simulation, StressTest
from locinv.data.samples import DEFAULT_SAMPLE
from locinv.resources import SAMPLE_DATA

TARGET_SECONDS, SEEDS = 10, 300
SAMPLES = (DEFAULT_SAMPLE, "europe_storage")
TESTS: dict[str, Callable[[Result], StressTest]] = {
    "Simulate": simulate,
    "Simulate, lead times ± 30%, correlation 0.3": partial(
        simulate, lead_time_cv=0.3, correlation=0.3
    ),
    "Simulate, lumpy demand": partial(simulate, lumpy=True),
    "Lose a DC": lose_each_dc,
    "Is the joint model worth it?": value_of_joint_model,
}


def main() -> None:
    results = {name: solve(read(SAMPLE_DATA / name)) for name in SAMPLES}
    simulate(results[DEFAULT_SAMPLE], years=1)  # compiles
    print(f"Target: under {TARGET_SECONDS} s each on {DEFAULT_SAMPLE}.\n")
    print("| Sample | Test | Seconds | Outcome |\n|---|---|--:|---|")
    for name, result in results.items():
        for label, test in TESTS.items():
            started = time.perf_counter()
            found = test(result)
            print(f"| {name} | {label} | {time.perf_counter() - started:.1f} | {outcome(found)} |")
    print(f"\nIntervals that hold the prediction, over {SEEDS} seeds on {DEFAULT_SAMPLE}:\n")
    print("| Service level | Years | Intervals | Of service level | Of fill rate |")
    print("|--:|--:|--:|--:|--:|")
    for service_level, years in ((0.975, 2000), (0.999, 500)):
        coverage(results[DEFAULT_SAMPLE], service_level, years)


def outcome(test: StressTest) -> str:
    if isinstance(test, Simulation):
        predicted, simulated, margin = test.network.service_level
        return f"service level {simulated:.2%} ± {margin:.2%}, predicted {predicted:.2%}"
    if isinstance(test, DcLosses):
        return f"{sum(loss.proven for loss in test.ranked)} of {len(test.ranked)} proven best"
    return f"saves {test.share_saved:.2%}, {'beyond' if test.clear else 'within'} the gaps"


def coverage(result: Result, service_level: float, years: int) -> None:
    """For normal demand the predicted shares are exact, so 95% of intervals should hold them."""
    instance = Scenario(service_level=service_level).apply(result.instance)
    kept = Result(instance, "kept", result.design)
    runs = (simulate(kept, years=years, seed=seed) for seed in range(SEEDS))
    held = np.array([[e.agrees for e in dc.measures[:2]] for r in runs for dc in r.dcs.values()])
    margin = 1.96 * np.sqrt(0.95 * 0.05 / len(held))  # of the measurement itself
    shares = " | ".join(f"{share:.1%} ± {margin:.1%}" for share in held.mean(axis=0))
    print(f"| {service_level:.1%} | {years:,} | {len(held):,} | {shares} |")


if __name__ == "__main__":
    main()
