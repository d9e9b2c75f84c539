"""Time sweeps of 20 points on the default sample, run as the Sensitivity page runs them.

python -m benchmarks.sweep
"""

import time

from locinv import read
from locinv.analysis.parameters import PARAMETERS, grid, spaced
from locinv.analysis.sensitivity import switches
from locinv.analysis.sweep import sweep
from locinv.data.samples import DEFAULT_SAMPLE
from locinv.resources import SAMPLE_DATA
from locinv.solvers import warm_up

POINTS, SECONDS_A_POINT = 20, 0.5  # as the Sensitivity page has them
RANGES = {
    "delay_penalty": (0, 19),
    "service_level": (0.8, 0.99),
    "capacity_scale": (0.55, 1.5),
    "demand_scale": (0.55, 1.5),
    "dcs": (5, 24),
}


def main() -> None:
    instance, time_limit = read(SAMPLE_DATA / DEFAULT_SAMPLE), SECONDS_A_POINT
    warm_up()
    print(f"{POINTS} points of at most {time_limit:g} s each.\n")
    print("| Parameter | Range | Seconds | Mean gap | Worst gap | Network changes |")
    print("|---|---|--:|--:|--:|--:|")
    for name, (low, high) in RANGES.items():
        values = grid(**{name: spaced(name, low, high, POINTS)})
        started = time.perf_counter()
        points = sweep(instance, values, time_limit=time_limit)
        seconds = time.perf_counter() - started
        gaps = [gap for point in points if (gap := point.result(instance).gap) is not None]
        parameter, changes = PARAMETERS[name], len([*switches(instance, points)])
        print(
            f"| {parameter.label} | {parameter.text(low)} to {parameter.text(high)} "
            f"| {seconds:.1f} | {sum(gaps) / len(gaps):.2%} | {max(gaps):.2%} | {changes} |"
        )


if __name__ == "__main__":
    main()
