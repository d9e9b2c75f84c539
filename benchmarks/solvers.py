"""Measure the solvers against their targets.

    python -m benchmarks.solvers FOLDER [--only heuristic,gap,exact,scip,large] [--fresh SEED]

FOLDER holds instance folders named FAMILY-..., and best_known.csv with the columns instance and
best_known. With --fresh, the generated families are drawn anew at the same sizes; errors are then
measured from the proven bound, so they are overstated. SCIP needs the extra `benchmarks`.
"""

import argparse
import resource
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import pandas as pd

from locinv import Instance, Result, read, solve
from locinv.data.generate import generate

GENERATED = ("paper", "storage", "pooling")
SEEDS = range(5)


class Case(NamedTuple):
    name: str
    family: str
    instance: Instance
    best_known: float | None

    @property
    def customers(self) -> int:
        return len(self.instance.customers)


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool


def cases_in(folder: Path, fresh: int | None) -> Iterator[Case]:
    for name, best in pd.read_csv(folder / "best_known.csv")[["instance", "best_known"]].to_numpy():
        family, instance = name.split("-")[0], read(folder / name)
        size = len(instance.customers), len(instance.dcs)
        if fresh is None:
            yield Case(name, family, instance, best)
        elif family in GENERATED:
            name = f"{family}-{size[0]}x{size[1]} seed {fresh}"
            yield Case(name, family, generate(*size, seed=fresh, style=family), None)


@cache
def solved(case: Case, method: str, seconds: float, seed: int = 0) -> Result:
    result = solve(case.instance, method, time_limit=seconds, seed=seed)
    print(case.name, method, seed, result.summary(), f"{result.seconds:.1f} s", file=sys.stderr)
    return result


def errors(case: Case) -> list[float]:
    reference = case.best_known or solved(case, "exact", 60).lower_bound
    assert reference is not None
    costs = [solved(case, "heuristic", 2, seed).total_cost or float("inf") for seed in SEEDS]
    return [cost / reference - 1 for cost in costs]


def heuristic(cases: list[Case]) -> Iterator[Row]:
    for family in GENERATED:
        found = [error for case in cases if case.family == family for error in errors(case)]
        yield Row(
            f"Heuristic, 2 s, {family} family",
            "mean error ≤ 0.1%, worst ≤ 0.3%",
            f"mean {mean(found):z.3%}, worst {max(found):z.3%}",
            mean(found) <= 0.001 and max(found) <= 0.003,
        )
    if found := [error for case in cases if case.family not in GENERATED for error in errors(case)]:
        yield Row(
            "Heuristic, 2 s, published instances",
            "always feasible, mean error ≤ 0.3%",
            f"mean {mean(found):z.3%}, worst {max(found):z.3%}",
            mean(found) <= 0.003,
        )


def gap_of(result: Result) -> float:
    return float("inf") if result.gap is None else result.gap


def worst_gap(what: str, cases: list[Case], method: str, seconds: int, target: float) -> Row:
    results = [solved(case, method, seconds) for case in cases]
    gap, slowest = max(map(gap_of, results)), max(r.seconds for r in results)
    measured = f"worst gap {gap:.3%}, longest {slowest:.1f} s"
    return Row(what, f"≤ {target:.2%} in {seconds} s", measured, gap <= target)


def gap(cases: list[Case]) -> Iterator[Row]:
    for families, target in ((["paper"], 0.005), (["storage", "pooling"], 0.015)):
        chosen = [case for case in cases if case.family in families]
        yield worst_gap(
            f"Heuristic's own gap, {' and '.join(families)}", chosen, "heuristic", 5, target
        )


def exact(cases: list[Case]) -> Iterator[Row]:
    paper = [case for case in cases if case.family == "paper"]
    small = [case for case in paper if case.customers <= 90]
    others = [case for case in cases if case.family in ("storage", "pooling")]
    yield worst_gap("Exact, paper up to 90×23", small, "exact", 30, 0.0001)
    yield worst_gap("Exact, paper up to 300×50", paper, "exact", 60, 0.001)
    yield worst_gap("Exact, storage and pooling", others, "exact", 60, 0.005)


def scip(cases: list[Case]) -> Iterator[Row]:
    from benchmarks.cone_model import solve_with_scip

    for case in cases:
        if case.family in GENERATED and case.customers >= 90:
            cost, bound = solve_with_scip(case.instance, 60)
            ours = solved(case, "heuristic", 2).total_cost or float("inf")
            our_gap = gap_of(solved(case, "exact", 60))
            theirs = "no design"
            if cost < float("inf"):
                theirs = f"{cost / ours - 1:+z.3%} on our cost, gap {1 - bound / cost:.3%}"
            yield Row(
                f"Against SCIP, {case.name}",
                "no dearer at 2 s; a fifth of its gap",
                f"SCIP: {theirs}; our gap {our_gap:.3%}",
                ours <= cost * (1 + 1e-9) and our_gap <= (1 - bound / cost) / 5,
            )


def large(seed: int) -> Iterator[Row]:
    result = solve(generate(3000, 300, seed=seed, style="geographic"), time_limit=30)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    yield Row(
        "Heuristic, 3,000×300 geographic",
        "gap ≤ 1.5% in 30 s, under 2 GB",
        f"gap {gap_of(result):.2%} in {result.seconds:.1f} s, {gigabytes:.2f} GB",
        gap_of(result) <= 0.015 and gigabytes < 2,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="large,heuristic,gap,exact,scip")
    parser.add_argument("--fresh", type=int, metavar="SEED")
    arguments = parser.parse_args()

    cases = list(cases_in(arguments.folder, arguments.fresh))
    parts = {part.__name__: part(cases) for part in (heuristic, gap, exact, scip)}
    parts["large"] = large(arguments.fresh or 1)
    print("| What | Target | Measured | Met |\n|---|---|---|---|")
    for row in (row for name in arguments.only.split(",") for row in parts[name]):
        print(f"| {row.what} | {row.target} | {row.measured} | {'yes' if row.met else '**no**'} |")


if __name__ == "__main__":
    main()
