"""Measure the solvers against their targets.

    python -m benchmarks.solvers FOLDER [--only PART,PART] [--fresh SEED] [--seeds N]

FOLDER is described in `benchmarks.instances`. With --fresh, every instance is drawn anew at the
same size, and errors are measured from a proven bound, which overstates them. The parts `rivals`
and `cones` need the extra `benchmarks`.
"""

import argparse
import math
import resource
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.instances import GENERATED, Case, Folder, vast_fixed_costs
from locinv import Result, sample, solve
from locinv.data.generate import generate

SAMPLES = ("tiny", "paper_50x15", "us_cities", "europe_storage", "us_redesign")


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool


@cache
def solved(case: Case, method: str, seconds: float, seed: int) -> Result:
    result = solve(case.instance, method, time_limit=seconds, seed=seed)
    print(case.name, method, seed, result.summary(), f"{result.seconds:.1f} s", file=sys.stderr)
    return result


def cost_of(result: Result) -> float:
    return math.inf if result.total_cost is None else result.total_cost


def gap_of(result: Result) -> float:
    return math.inf if result.gap is None else result.gap


def errors(cases: list[Case], seconds: float, seeds: int) -> list[float]:
    return [
        cost_of(solved(case, "heuristic", seconds, seed))
        / (case.best_known or solved(case, "exact", 30, 0).lower_bound or math.nan)
        - 1
        for case in cases
        for seed in range(seeds)
    ]


def error_row(what: str, found: list[float], most_mean: float, most: float = math.inf) -> Row:
    target = f"mean error ≤ {most_mean:.2%}" + f", worst ≤ {most:.1%}" * (most < math.inf)
    measured = f"mean {mean(found):z.3%}, worst {max(found):z.3%}"
    return Row(what, target, measured, mean(found) <= most_mean and max(found) <= most)


def gap_row(
    what: str, cases: list[Case], method: str, seconds: int, target: float, seeds: int = 1
) -> Row:
    results = [solved(case, method, seconds, seed) for case in cases for seed in range(seeds)]
    gap, slowest = max(map(gap_of, results)), max(result.seconds for result in results)
    on_time = slowest <= max(1.1 * seconds, seconds + 0.5)
    wanted = f"gap ≤ {target:.2%}" if target < 1 else "a design and a bound"
    measured = f"{'worst ' * (len(results) > 1)}gap {gap:.3%}, {slowest:.1f} s"
    return Row(what, f"{wanted} in {seconds} s", measured, gap <= target and on_time)


def large(folder: Folder, seeds: int) -> Iterator[Row]:
    case = folder.plane(10_000, 500)
    yield gap_row("10,000×500", [case], "heuristic", 30, 0.003)
    yield gap_row("10,000×500", [case], "heuristic", 2, 0.03, seeds)
    early = max(cost_of(solved(case, "heuristic", 2, seed)) for seed in range(seeds))
    dearer = early / cost_of(solved(case, "heuristic", 30, 0)) - 1
    yield Row("10,000×500, 2 s against 30 s", "within 1%", f"worst {dearer:.2%}", dearer <= 0.01)
    yield gap_row("2,000×200", [folder.plane(2000, 200)], "heuristic", 30, 0.0015)
    for size, seconds, target in (((3000, 300), 30, 0.015), ((2500, 2000), 10, 1.0)):
        name, instance = "{:,}×{:,}".format(*size), generate(*size, folder.fresh or 1, "geographic")
        case = Case(name, "geographic", instance, None)
        yield gap_row(f"{name} geographic", [case], "heuristic", seconds, target)


def largest(folder: Folder, seeds: int) -> Iterator[Row]:
    yield gap_row("50,000×1,000", [folder.plane(50_000, 1000)], "heuristic", 60, 0.01)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    yield Row("The same, peak memory", "4 GB", f"{gigabytes:.1f} GB", gigabytes <= 4)


def tight(folder: Folder, seeds: int) -> Iterator[Row]:
    cases = folder.cases("delmaire")
    yield error_row("Delmaire, 2 s", errors(cases, 2, seeds), 0.003, 0.003)
    yield gap_row("Delmaire", cases, "heuristic", 2, 0.02, seeds)
    vast = [Case("vast fixed costs", "", vast_fixed_costs(seed), None) for seed in range(seeds)]
    yield gap_row("Fixed costs that dwarf all else", vast, "heuristic", 2, 0.01)


def tbed(folder: Folder, seeds: int) -> Iterator[Row]:
    yield error_row("TBED1, 20 s", errors(folder.cases("tbed1"), 20, 1), 0.0005)


def exact(folder: Folder, seeds: int) -> Iterator[Row]:
    for family, seconds in (("delmaire", 30), ("holmberg", 30), ("yang", 60)):
        yield gap_row(f"Exact, {family.title()}", folder.cases(family), "exact", seconds, 1e-4)
    for family in GENERATED:
        yield gap_row(f"Exact, {family} family", folder.cases(family), "exact", 60, 1e-4)


def outer(folder: Folder, seeds: int) -> Iterator[Row]:
    for name in SAMPLES:
        result = solve(sample(name), "outer", time_limit=60, gap=5e-4)
        own = max((played.lower_bound or 0.0 for played in result.rounds), default=0.0)
        gap = 1 - own / cost_of(result)
        measured = f"gap {gap:z.3%}, {result.seconds:.1f} s, round {len(result.rounds)}"
        yield Row(f"Outer approximation, {name}", "gap ≤ 0.05% in 60 s", measured, gap <= 5e-4)


def heuristic(folder: Folder, seeds: int) -> Iterator[Row]:
    for family in GENERATED:
        cases = folder.cases(family)
        yield error_row(f"Heuristic, 2 s, {family} family", errors(cases, 2, seeds), 0.001, 0.003)
        yield gap_row(f"Its own gap, {family}", cases, "heuristic", 5, 0.005)
    published = folder.cases("holmberg", "delmaire", "orlib", "yang")
    yield error_row("Heuristic, 2 s, published instances", errors(published, 2, seeds), 0.003)


def against(rival: str, case: Case, seconds: int, cost: float, bound: float) -> Row:
    ours = solved(case, "exact", seconds, 0)
    gap = 1 - bound / cost if cost < math.inf else math.inf
    theirs = f"{cost / cost_of(ours) - 1:+z.3%} on our cost, gap {gap:.3%}"
    measured = f"{theirs if cost < math.inf else 'no design'}; our gap {gap_of(ours):.3%}"
    met = cost_of(ours) <= cost * (1 + 1e-4) and gap_of(ours) <= max(gap, 1e-4)
    return Row(f"{rival}, {case.name}", f"ours no worse in {seconds} s", measured, met)


def rivals(folder: Folder, seeds: int) -> Iterator[Row]:
    """On the largest instance of each published family."""
    from benchmarks.textbook import on_highs, on_scip

    for family in ("holmberg", "delmaire", "yang", "tbed1"):
        case = max(folder.cases(family), key=lambda case: case.instance.lane_count)
        for name, rival in (("HiGHS", on_highs), ("SCIP", on_scip)):
            yield against(f"Textbook MIP on {name}", case, 20, *rival(case.instance, 20))


def cones(folder: Folder, seeds: int) -> Iterator[Row]:
    """On the largest instance of each family with stock costs."""
    from benchmarks.cone_model import solve_with_scip

    for family in GENERATED:
        case = max(folder.cases(family), key=lambda case: case.instance.lane_count)
        yield against("Cone model on SCIP", case, 60, *solve_with_scip(case.instance, 60))


def main() -> None:
    parts = {
        part.__name__: part
        for part in (largest, large, tight, tbed, exact, outer, heuristic, rivals, cones)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default=",".join(parts), help="default: %(default)s")
    parser.add_argument("--fresh", type=int, metavar="SEED")
    parser.add_argument("--seeds", type=int, default=3, metavar="N", help="of each run of 2 s")
    arguments = parser.parse_args()

    folder = Folder(arguments.folder, arguments.fresh)
    print("| What | Target | Measured | Met |\n|---|---|---|---|")
    for name in arguments.only.split(","):
        for row in parts[name](folder, arguments.seeds):
            met = "yes" if row.met else "**no**"
            print(f"| {row.what} | {row.target} | {row.measured} | {met} |", flush=True)


if __name__ == "__main__":
    main()
