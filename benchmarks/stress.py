"""Time the three stress tests on the samples, and check the simulation's confidence intervals.

python -m benchmarks.stress
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from locinv import Result, lose_each_dc, read, simulate, solve, value_of_joint_model
from locinv.analysis.stress import DcLosses, Simulation, StressTest
from locinv.data.samples import DEFAULT_SAMPLE
from locinv.resources import SAMPLE_DATA

TARGET_SECONDS, SEEDS = 10, 50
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
    coverage(results[DEFAULT_SAMPLE])


def outcome(test: StressTest) -> str:
    if isinstance(test, Simulation):
        predicted, simulated, margin = test.network.service_level
        return f"service level {simulated:.2%} ± {margin:.2%}, predicted {predicted:.2%}"
    if isinstance(test, DcLosses):
        return f"{sum(loss.proven for loss in test.ranked)} of {len(test.ranked)} proven best"
    return f"saves {test.share_saved:.2%}, {'beyond' if test.clear else 'within'} the gaps"


def coverage(result: Result) -> None:
    """For normal demand the predicted shares are exact, so 95% of intervals should hold them."""
    runs = [simulate(result, seed=seed) for seed in range(SEEDS)]
    measures = [dc.measures for run in runs for dc in run.dcs.values()]
    print(f"\n{len(measures)} intervals, from {SEEDS} seeds on {DEFAULT_SAMPLE}:\n")
    print("| Measure | Intervals that hold the prediction | Mean error, points |\n|---|--:|--:|")
    for label, estimates in (
        ("Service level", [each.service_level for each in measures]),
        ("Fill rate", [each.fill_rate for each in measures]),
    ):
        held = np.mean([estimate.agrees for estimate in estimates])
        error = np.mean([estimate.difference for estimate in estimates])
        print(f"| {label} | {held:.1%} | {100 * error:+.4f} |")


if __name__ == "__main__":
    main()
