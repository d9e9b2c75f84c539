"""`locinv sweep`: solve at every combination of some parameters' values."""

import argparse
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from locinv.analysis.capacity import rule_warning
from locinv.analysis.editing import simplified
from locinv.analysis.parameters import (
    MOST_POINTS,
    NAMES,
    Value,
    Values,
    grid,
    scenario_at,
    spaced,
    wording,
)
from locinv.cli.console import COMPILING, NO_DESIGN, OK, UNFINISHED, print_json, say
from locinv.cli.interrupts import interruptible
from locinv.cli.options import (
    Commands,
    add_changes,
    add_data,
    add_output,
    add_solver,
    annealing_of,
    load,
    scenario_of,
)
from locinv.model import InputError, Instance, Scenario
from locinv.model.errors import require_count

if TYPE_CHECKING:
    from locinv.analysis.sweep import Point

TABLE_KINDS = (".csv", ".xlsx")


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "sweep",
        help="solve at every combination of some parameters' values",
        description="Solve at every combination of some parameters' values.",
    )
    add_data(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=VALUES",
        help="a list such as z=1.28,1.96, or FROM:TO:POINTS such as demand_scale=0.8:1.2:5. "
        f"Repeat it for a grid. Names: {NAMES}",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="local processes (one a core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler instead")
    add_changes(parser)
    add_solver(parser)
    add_output(parser, "write a table with a row for each point, as .csv or .xlsx")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    points, scenario = grid(**_axes(args.vary)), scenario_of(args)
    for values in points:
        scenario_at(scenario, values)  # refuse a bad value before any worker starts
    if args.out is not None and args.out.suffix.lower() not in TABLE_KINDS:
        raise InputError(f"--out must end in {' or '.join(TABLE_KINDS)}, not {args.out.name}.")
    annealing_of(args)  # likewise refuse a flag that does not suit the method
    instance = load(args)
    for rule in {scenario_at(scenario, values).capacity_rule for values in points}:
        if warning := rule_warning(simplified(Scenario(capacity_rule=rule), instance), instance):
            say(f"warning: {warning}")
    with interruptible() as stop, _sweep(args, instance, scenario, points, stop) as found:
        try:  # the file first, as printing waits for its reader
            if args.out is not None:
                _write(instance, found, args.out)
        finally:
            (_print_json if args.json else _print)(instance, found)
    if len(found) < len(points):
        say(f"Only {len(found)} of {len(points)} points were solved.")
        return UNFINISHED
    return OK if any(point.design is not None for point in found) else NO_DESIGN


@contextmanager
def _sweep(
    args: argparse.Namespace,
    instance: Instance,
    scenario: Scenario,
    points: Sequence[Values],
    should_stop: Callable[[], bool],
) -> Iterator[list["Point"]]:
    """All the points, or those that were done when the user or the workers gave up.

    They come before the workers have left, so that a second Ctrl-C meanwhile loses none.
    """
    from locinv.analysis.sweep import sweep
    from locinv.analysis.workers import WorkersLostError, dask_workers, local_workers
    from locinv.solvers import is_compiled, warm_up

    found: list[Point] = []

    def note(so_far: list["Point"]) -> None:
        found[:] = so_far
        if not args.quiet:
            say(f"{len(found)} of {len(points)} points solved")

    if args.workers is not None:
        require_count("--workers", args.workers, least=1)
    if args.scheduler is None and not is_compiled():
        if not args.quiet:
            say(COMPILING)
        warm_up(args.method)  # here, or each worker would do the same work
    place = local_workers(args.workers) if args.scheduler is None else dask_workers(args.scheduler)
    options = {name: getattr(args, name) for name in ("method", "time_limit", "gap", "seed")}
    options |= {"annealing": annealing_of(args), "on_progress": note, "should_stop": should_stop}
    leaving = ExitStack()
    try:
        with ExitStack() as running:
            sweep(instance, points, scenario, workers=running.enter_context(place), **options)
            leaving = running.pop_all()
    except WorkersLostError as error:
        say(str(error))
    with leaving:
        yield found


def _axes(texts: Sequence[str]) -> dict[str, Sequence[Value]]:
    axes: dict[str, Sequence[Value]] = {}
    for text in texts:
        name, _, values = text.partition("=")
        name = name.strip().replace("-", "_")
        if name in axes:
            raise InputError(f"--vary names {name} twice. List all its values at once.")
        try:
            axes[name] = _values(name, values)
        except (ValueError, OverflowError):
            raise InputError(
                f"Cannot read --vary {text}. Write a list, such as z=1.28,1.96, or FROM:TO:POINTS "
                f"with 2 to {MOST_POINTS:,} points, such as demand_scale=0.8:1.2:5."
            ) from None
    return axes


def _values(name: str, text: str) -> Sequence[Value]:
    if ":" in text:
        low, high, count = text.split(":")
        if not (2 <= int(count) <= MOST_POINTS and math.isfinite(float(high) - float(low))):
            raise ValueError(text)
        return spaced(name, float(low), float(high), int(count))
    parse = str.strip if name == "capacity_rule" else int if name.endswith("dcs") else float
    return [*dict.fromkeys(parse(value) for value in text.split(","))]


def _print_json(instance: Instance, points: Sequence["Point"]) -> None:
    print_json([{"parameters": p.parameters, **p.result(instance).to_dict()} for p in points])


def _print(instance: Instance, points: Sequence["Point"]) -> None:
    labels = [wording(point.parameters) for point in points]
    width = max(map(len, labels), default=0)
    for label, point in zip(labels, points, strict=True):
        result = point.result(instance)
        brief = replace(result, infeasible_because=result.infeasible_because[-1:])
        print(f"{label:{width}}  {brief.summary()}")


def _write(instance: Instance, points: Sequence["Point"], path: Path) -> None:
    from locinv.data.export.spreadsheets import csv_bytes, workbook_bytes
    from locinv.data.export.writing import save
    from locinv.report.sweeps import sweep_table

    table = sweep_table(instance, points)
    save(
        path,
        csv_bytes(table) if path.suffix.lower() == ".csv" else workbook_bytes({"sweep": table}),
    )
