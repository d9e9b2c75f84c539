"""The flags that commands share, and what they stand for."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, get_args

from locinv.cli import reading
from locinv.cli.destination import check_out
from locinv.data.problems import DataError
from locinv.data.scenario_file import scenario_from_json
from locinv.model import OPTIMAL_GAP, CapacityRule, InputError, Instance, Scenario, z_of
from locinv.resources import SAMPLE_DATA
from locinv.solvers import METHODS, Annealing
from locinv.solvers.api import PAPER_METHODS

if TYPE_CHECKING:
    from locinv.data.reading import Reading

    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object


def add_data(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    where = "a file, a folder of files or a zip; or a sample, such as sample_data/tiny"
    parser.add_argument(
        "path", type=_data_path, nargs="?" if optional else None, metavar="PATH", help=where
    )
    reading.add_flags(parser)


def _data_path(text: str) -> Path:
    """An installed copy has the samples too, under the names that they have in a checkout."""
    path = Path(text)
    if path.parent == Path(SAMPLE_DATA.name) and not path.parent.exists():
        return SAMPLE_DATA / path.name
    return path


def add_changes(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("changes (these override the data and the scenario file)")
    group.add_argument("--scenario", type=_data_path, metavar="FILE", help="an exported scenario")
    group.add_argument("--delay-penalty", type=float, metavar="S", help="per unit per day late")
    safety = group.add_mutually_exclusive_group()
    safety.add_argument("--z", type=float, help="the safety factor")
    safety.add_argument("--service-level", type=float, metavar="ALPHA", help="such as 0.975")
    group.add_argument("--capacity-rule", choices=get_args(CapacityRule))
    group.add_argument("--capacity-scale", type=float, metavar="X", help="multiplies capacities")


def add_solver(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("solver")
    group.add_argument("--method", choices=METHODS, default="heuristic", help="default: heuristic")
    group.add_argument(
        "--transfer-move",
        action="store_true",
        help="add our fifth move to the paper's methods: one customer to any other DC",
    )
    group.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="default: 2; exact and outer: 60"
    )
    group.add_argument(
        "--gap",
        type=float,
        default=OPTIMAL_GAP,
        metavar="FRACTION",
        help="stop once this gap is proven (default: %(default)s)",
    )
    group.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    return group


def annealing_of(args: argparse.Namespace) -> Annealing | None:
    if args.transfer_move and args.method not in PAPER_METHODS:
        methods = ", ".join(PAPER_METHODS)
        raise InputError(
            f"--transfer-move needs one of the paper's methods as --method: {methods}."
        )
    return Annealing(transfer_move=True) if args.transfer_move else None


def add_output(parser: argparse.ArgumentParser, out_help: str) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON on standard output")
    group.add_argument("--out", type=Path, metavar="PATH", help=out_help)
    group.add_argument("--quiet", action="store_true", help="print no progress")


def load(args: argparse.Namespace) -> Instance:
    return accept(args, reading.examine(args))


def accept(args: argparse.Namespace, read: "Reading") -> Instance:
    from locinv.data.formats.sources import files_at

    reading.tell(read.findings)
    if read.instance is None:
        raise DataError(*read.findings.problems)
    files, used = files_at(args.path)[0], {sheet.file for sheet in read.sheets if sheet.columns}
    # The sheets of a zip go by their own names, so every zip counts as used.
    held = (path for name, path in files.items() if name in used or name.lower().endswith(".zip"))
    check_out(args, [args.path, *held])
    return read.instance


def scenario_of(args: argparse.Namespace) -> Scenario:
    scenario = Scenario()
    if args.scenario is not None:
        try:
            scenario = scenario_from_json(args.scenario.read_bytes())
        except OSError as error:
            raise InputError(f"{args.scenario} cannot be read: {error.strerror}.") from error
    changes: dict[str, Any] = {
        "delay_penalty": args.delay_penalty,
        "z": args.z if args.service_level is None else z_of(args.service_level),
        "capacity_rule": args.capacity_rule,
        "capacity_scale": args.capacity_scale,
    }
    return replace(scenario, **{name: v for name, v in changes.items() if v is not None})
