"""The paper's Tables 1 and 2, at its sizes, with its moves and with the transfer move added.

    python -m benchmarks.paper_tables [--runs 10] [--neighbours 10000] [--seed 1] [--threads 2]
        [--first-table-to CUSTOMERS]

Instances are drawn by its recipe. Each run of each heuristic visits the same number of neighbours
per customer, so the errors do not depend on the machine.
"""

import argparse
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from statistics import mean
from typing import NamedTuple

from locinv import Annealing, Instance, Result, solve
from locinv.data.generate import generate
from locinv.solvers import warm_up
from locinv.solvers.api import PAPER_METHODS
from locinv.solvers.paper.method import VISITS

FORMS = {False: "as printed", True: "with transfer"}
NAMES = {"sa-ts": "hybrid", "sa": "SA", "ts": "TS"}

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


class Outcome(NamedTuple):
    exact: Result | None  # for the sizes of Table 1
    runs: dict[tuple[str, bool], list[Result]]  # by method, and whether it has the transfer move

    def mean_cost(self, method: str, transfer_move: bool) -> float:
        return mean(map(cost_of, self.runs[method, transfer_move]))


Outcomes = dict[tuple[int, int], Outcome]


def cost_of(result: Result) -> float:
    return float("inf") if result.total_cost is None else result.total_cost


def one_run(
    instance: Instance, method: str, transfer_move: bool, neighbours: int, seed: int
) -> Result:
    budget = max(neighbours * len(instance.customers) // VISITS, 1)
    annealing = Annealing(transfer_move=transfer_move)
    return solve(instance, method, iterations=budget, seed=seed, annealing=annealing)


def outcome_at(size: tuple[int, int], arguments: argparse.Namespace) -> Outcome:
    instance = generate(*size, seed=arguments.seed, style="paper")
    compared = size in TABLE_2 and not arguments.first_table_to
    with ThreadPoolExecutor(arguments.threads) as pool:
        started = {
            key: [
                pool.submit(one_run, instance, *key, arguments.neighbours, seed)
                for seed in range(arguments.runs)
            ]
            for key in product(PAPER_METHODS if compared else ["sa-ts"], FORMS)
        }
    runs = {key: [run.result() for run in futures] for key, futures in started.items()}
    exact = solve(instance, "exact", threads=arguments.threads) if size in TABLE_1 else None
    outcome = Outcome(exact, runs)
    means = (f"{outcome.mean_cost(*key):,.0f}" for key in runs)
    print("{}×{}:".format(*size), *means, exact.summary() if exact else "", file=sys.stderr)
    return outcome


def first_table(outcomes: Outcomes) -> Iterator[str]:
    errors = [f"{which}, {form}" for form in FORMS.values() for which in ("Mean error", "Best run")]
    yield from _heading(["Exact cost", "Gap", *errors, "Seconds a run", "Paper's error"])
    for size in filter(outcomes.__contains__, TABLE_1):
        (exact, runs), theirs = outcomes[size], TABLE_1[size]
        assert exact is not None
        cells = [f"{exact.total_cost:,.0f}", f"{exact.gap:.2%}"]
        for transfer_move in FORMS:
            costs = [cost_of(run) for run in runs["sa-ts", transfer_move]]
            cells += [f"{cost / cost_of(exact) - 1:z.2%}" for cost in (mean(costs), min(costs))]
        cells.append(f"{mean(run.seconds for run in runs['sa-ts', True]):.2f}")
        yield _row("{}×{}".format(*size), [*cells, "–" if theirs is None else f"{theirs:.2f}%"])


def second_table(outcomes: Outcomes) -> Iterator[str]:
    columns = [name for form in FORMS.values() for name in (f"Hybrid, {form}", "SA", "TS")]
    yield from _heading([*columns, "Paper's SA", "Paper's TS"])
    excesses = []
    for size, theirs in TABLE_2.items():
        forms = [[outcomes[size].mean_cost(m, form) for m in PAPER_METHODS] for form in FORMS]
        excess = [cost / costs[0] - 1 for costs in (*forms, theirs) for cost in costs[1:]]
        excesses.append(excess)
        yield _excess_row("{}×{}".format(*size), [f"{costs[0]:,.0f}" for costs in forms], excess)
    yield _excess_row("Mean", ["", ""], [mean(column) for column in zip(*excesses, strict=True)])


def rankings(outcomes: Outcomes) -> Iterator[str]:
    for transfer_move, form in FORMS.items():
        orders = [
            sorted(NAMES, key=lambda method: outcomes[size].mean_cost(method, transfer_move))
            for size in TABLE_2
        ]
        wins = ", ".join(f"{NAMES[m]} at {sum(order[0] == m for order in orders)}" for m in NAMES)
        held = f"{orders.count([*NAMES])} of {len(orders)} sizes"
        yield f"{form.capitalize()}: the ranking hybrid, SA, TS holds at {held}. Best: {wins}."


def _excess_row(label: str, hybrids: list[str], excess: list[float]) -> str:
    cells = [f"{share:+z.2%}".replace("-", "−") for share in excess]
    return _row(label, [hybrids[0], *cells[:2], hybrids[1], *cells[2:]])


def _heading(columns: list[str]) -> list[str]:
    return [_row("Size", columns), "|---" + "|--:" * len(columns) + "|"]


def _row(label: str, cells: Iterable[str]) -> str:
    return f"| {label} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--neighbours", type=int, default=10_000, help="per customer and run")
    parser.add_argument("--seed", type=int, default=1, help="of the instances")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--first-table-to", type=int, metavar="CUSTOMERS", help="and no other")
    arguments = parser.parse_args()
    for method in PAPER_METHODS:
        warm_up(method)
    most = arguments.first_table_to
    sizes = [size for size in TABLE_1 if size[0] <= most] if most else [*TABLE_1 | TABLE_2]
    outcomes = {size: outcome_at(size, arguments) for size in sizes}
    for part in [first_table] if most else [first_table, second_table, rankings]:
        print(*part(outcomes), "", sep="\n")


if __name__ == "__main__":
    main()
