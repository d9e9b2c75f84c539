"""The paper's Tables 1 and 2, at its sizes, on instances drawn by its recipe.

    python -m benchmarks.paper_tables [--runs 20] [--neighbours 5000] [--exact-seconds 10]

Each run of each heuristic visits the same number of neighbours per customer.
"""

import argparse
from concurrent.futures import ThreadPoolExecutor
from statistics import mean

from locinv import Instance, Result, solve
from locinv.data.generate import generate
from locinv.solvers import warm_up
from locinv.solvers.api import PAPER_METHODS
from locinv.solvers.paper.method import VISITS

# Customers and DCs, with the hybrid's error in per cent in the paper's Table 1.
TABLE_1 = {
    (4, 2): 0.0, (6, 3): 0.0, (7, 3): 0.0, (8, 4): 0.0, (9, 4): 0.0, (20, 5): 0.0, (30, 8): 0.67,
    (40, 12): 0.72, (50, 15): 1.03, (60, 17): 1.01, (70, 19): 1.14, (80, 21): 1.21, (90, 23): 1.28,
    (100, 25): None, (120, 30): None, (150, 35): None, (180, 38): None,
}  # fmt: skip
# And with the costs of the hybrid, SA and TS in its Table 2.
TABLE_2 = {
    (30, 8): (122280, 133764, 133957), (40, 12): (177693, 179658, 179563),
    (50, 15): (220417, 223732, 224044), (60, 17): (272456, 276261, 277169),
    (70, 19): (307425, 313595, 315816), (80, 21): (366826, 374543, 377198),
    (90, 23): (411894, 421197, 423865), (100, 25): (450224, 461452, 465376),
    (120, 30): (534793, 544818, 546362), (150, 35): (672364, 685235, 687024),
    (180, 38): (792200, 809144, 811215), (200, 40): (853423, 872816, 878943),
    (230, 43): (961958, 986096, 995364), (250, 45): (1039612, 1068794, 1080246),
    (280, 48): (1154184, 1192313, 1213854), (300, 50): (1235617, 1284570, 1312826),
}  # fmt: skip


def cost_of(result: Result) -> float:
    return float("inf") if result.total_cost is None else result.total_cost


def runs_of(
    instance: Instance, method: str, runs: int, neighbours: int
) -> tuple[list[float], float]:
    """The cost of each run, and the mean seconds. Two go at once, one on each core."""
    budget = max(neighbours * len(instance.customers) // VISITS, 1)
    warm_up(method)
    with ThreadPoolExecutor(2) as pool:
        results = list(
            pool.map(lambda s: solve(instance, method, iterations=budget, seed=s), range(runs))
        )
    return list(map(cost_of, results)), mean(result.seconds for result in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--neighbours", type=int, default=5000, help="per customer, in each run")
    parser.add_argument("--exact-seconds", type=float, default=10)
    arguments = parser.parse_args()

    first, second, differences = [], [], []
    for size in TABLE_1 | TABLE_2:
        instance, label = generate(*size, seed=1, style="paper"), "{}×{}".format(*size)
        methods = PAPER_METHODS if size in TABLE_2 else ["sa-ts"]
        found = {m: runs_of(instance, m, arguments.runs, arguments.neighbours) for m in methods}
        hybrid, seconds = mean(found["sa-ts"][0]), found["sa-ts"][1]
        if size in TABLE_1:
            exact, ours = (
                solve(instance, "exact", time_limit=arguments.exact_seconds),
                solve(instance),
            )
            errors = [
                c / cost_of(exact) - 1 for c in (hybrid, min(found["sa-ts"][0]), cost_of(ours))
            ]
            theirs = "–" if TABLE_1[size] is None else f"{TABLE_1[size]:.2f}%"
            first.append(
                f"| {label} | {exact.total_cost:,.0f} | {exact.gap:.2%} | {exact.seconds:.1f} "
                f"| {errors[0]:z.2%} | {errors[1]:z.2%} | {seconds:.2f} "
                f"| {theirs} | {errors[2]:z.2%} |"
            )
        if size in TABLE_2:
            above = [mean(found[method][0]) / hybrid - 1 for method in ("sa", "ts")]
            above += [cost / TABLE_2[size][0] - 1 for cost in TABLE_2[size][1:]]
            second.append(f"| {label} | {hybrid:,.0f} | {' | '.join(f'{x:+.2%}' for x in above)} |")
            differences.append(above)

    print("| Size | Exact cost | Gap | Seconds | Hybrid, mean error | Best run | Seconds a run "
          "| Paper's error | Default heuristic |")  # fmt: skip
    print("|---" + "|--:" * 8 + "|", *first, "", sep="\n")
    print("| Size | Hybrid, mean cost | SA | TS | Paper's SA | Paper's TS |")
    means = " | ".join(f"{mean(column):+.2%}" for column in zip(*differences, strict=True))
    print("|---" + "|--:" * 5 + "|", *second, f"| Mean | | {means} |", sep="\n")
    held = sum(0 < sa < ts for sa, ts, *_ in differences)
    print(f"\nThe ranking hybrid, SA, TS holds at {held} of {len(differences)} sizes.")


if __name__ == "__main__":
    main()
