"""The flags that commands share, and what they stand for."""

import argparse
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, get_args

from locinv.cli.console import describe, say
from locinv.cli.destination import check_out
from locinv.data.answers import CHOICES, ROLES, Answers
from locinv.data.problems import DataError
from locinv.data.scenario_file import scenario_from_json
from locinv.model import OPTIMAL_GAP, CapacityRule, InputError, Instance, Scenario, z_of
from locinv.solvers import METHODS

if TYPE_CHECKING:
    from locinv.data.reading import Reading

    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object

_CHOICE_HELP = {
    "decimal": "the decimal mark, where numbers like 1,234 do not show it",
    "demand_per": "the period of the demand column (default: its header's, or a year)",
    "distance_unit": "the unit of the lanes' distances",
    "matrix_rows": "what a matrix's rows are, where the names do not show it",
}


def add_data(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    where = "a folder of tables, a zip of them, or a workbook"
    parser.add_argument(
        "path", type=Path, nargs="?" if optional else None, metavar="PATH", help=where
    )
    group = parser.add_argument_group("reading the files")

    def add_pairs(flag: str, dest: str, form: str, value: Callable[[str], Any], text: str) -> None:
        pair = _pair(form, value)
        group.add_argument(flag, dest=dest, type=pair, action="append", metavar=form, help=text)

    add_pairs("--table", "tables", "FILE=TABLE", str, f"what a file holds: {', '.join(ROLES)}")
    add_pairs("--column", "columns", "TABLE.COLUMN=HEADER", str, "where to read a column from")
    add_pairs("--fill", "fill", "NAME=VALUE", float, "one value for a missing column, or a setting")
    add_pairs("--header-row", "header_rows", "FILE=ROW", int, "the row that holds the headers")
    group.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, as cp1250")
    for name, choices in CHOICES.items():
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, choices=list(choices), help=_CHOICE_HELP[name])
    group.add_argument("--flip-longitude", action="store_true", help="degrees west are positive")
    group.add_argument("--swap-coordinates", action="store_true", help="lat and lon are swapped")


def add_changes(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("changes (these override the data and the scenario file)")
    group.add_argument("--scenario", type=Path, metavar="FILE", help="an exported scenario")
    group.add_argument("--delay-penalty", type=float, metavar="S", help="per unit per day late")
    safety = group.add_mutually_exclusive_group()
    safety.add_argument("--z", type=float, help="the safety factor")
    safety.add_argument("--service-level", type=float, metavar="ALPHA", help="such as 0.975")
    group.add_argument("--capacity-rule", choices=get_args(CapacityRule))
    group.add_argument("--capacity-scale", type=float, metavar="X", help="multiplies capacities")


def add_solver(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("solver")
    group.add_argument("--method", choices=METHODS, default="heuristic", help="default: heuristic")
    group.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: 2; exact: 60")
    group.add_argument(
        "--gap",
        type=float,
        default=OPTIMAL_GAP,
        metavar="FRACTION",
        help="stop once this gap is proven (default: %(default)s)",
    )
    group.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")


def add_output(parser: argparse.ArgumentParser, out_help: str) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON on standard output")
    group.add_argument("--out", type=Path, metavar="PATH", help=out_help)
    group.add_argument("--quiet", action="store_true", help="print no progress")


def examine(args: argparse.Namespace) -> "Reading":
    from locinv.data.reading import examine_path

    given = {answer.name: getattr(args, answer.name) for answer in fields(Answers)}
    answers: dict[str, Any] = {
        name: dict(v) if isinstance(v, list) else v for name, v in given.items() if v
    }
    return examine_path(args.path, Answers(**answers))


def load(args: argparse.Namespace) -> Instance:
    reading = examine(args)
    for warning in reading.findings.warnings:
        say(f"warning: {describe(warning)}")
    if reading.instance is None:
        raise DataError(*reading.findings.problems)
    check_out(args, [args.path, *(args.path / m.sheet.file for m in reading.matching.matches)])
    return reading.instance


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


def _pair(form: str, value: Callable[[str], Any]) -> Callable[[str], tuple[str, Any]]:
    def parse(text: str) -> tuple[str, Any]:
        try:
            name, given = text.split("=", 1)
            return name, value(given)
        except ValueError:
            raise argparse.ArgumentTypeError(f"{text!r} is not of the form {form}") from None

    return parse
