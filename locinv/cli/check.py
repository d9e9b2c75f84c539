"""`locinv check`: say how the files are read, and list every problem."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from locinv.cli import options, reading
from locinv.cli.console import BAD_INPUT, NO_DESIGN, OK, describe, print_json, say
from locinv.data.findings import unused_in_words
from locinv.data.problems import Problem, problems_of
from locinv.model import InputError, Instance, explain_infeasibility
from locinv.model.wording import counted

if TYPE_CHECKING:
    from locinv.data.sheet_summaries import SheetSummary


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="validate the data, and list every problem",
        description="Read the data as solve would, and look for causes of infeasibility.",
    )
    parser.add_argument("--json", action="store_true", help="print JSON on standard output")
    options.add_changes(parser)
    options.add_data(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    scenario = options.scenario_of(args)
    try:
        read = reading.examine(args)
    except InputError as error:
        if args.json:
            print_json(_NOTHING_READ | {"problems": list(map(_entry, problems_of(error)))})
        raise
    findings, instance = read.findings, read.instance
    causes = [] if instance is None else explain_infeasibility(scenario.apply(instance))

    if args.json:
        print_json(
            {
                "valid": instance is not None,
                "problems": [_entry(problem) for problem in findings.problems],
                "warnings": [_entry(warning) for warning in findings.warnings],
                "assumptions": findings.assumptions,
                "infeasible_because": causes,
                "unused_columns": [
                    {"file": u.file, "column": u.column, "why": u.why}
                    for u in findings.unused
                    if u.column
                ],
                "unused_files": [
                    {"file": u.file, "part": u.part or "all", "why": u.why}
                    for u in findings.unused
                    if not u.column
                ],
                "starter_values": dict(instance.starter_values) if instance else {},
                "places": [match._asdict() for match in findings.places],
            }
        )
    else:
        for line in (line for sheet in read.sheets for line in _how_read(sheet)):
            print(line)
        for line in unused_in_words(findings.unused):
            print(f"not used: {line}")
        for assumption in findings.assumptions:
            print(f"assumed: {assumption}")
        print(end="", flush=True)
        for kind, listed in (("warning", findings.warnings), ("error", findings.problems)):
            for problem in listed:
                say(f"{kind}: {describe(problem)}")
        for cause in causes:
            print(f"infeasible: {cause}")
        print(_verdict(instance, len(findings.problems), causes))
    return BAD_INPUT if instance is None else NO_DESIGN if causes else OK


_NOTHING_READ = {
    "valid": False,
    "warnings": [],
    "assumptions": [],
    "infeasible_because": [],
    "unused_columns": [],
    "unused_files": [],
    "starter_values": {},
    "places": [],
}


def _entry(problem: Problem) -> dict[str, Any]:
    return {key: value for key, value in asdict(problem).items() if key != "remedies"}


def _how_read(sheet: "SheetSummary") -> Iterator[str]:
    for table, columns in sheet.columns.items():
        named = (
            name if title == name else f"{name} from {title}" for name, title in columns.items()
        )
        what = ", ".join([*named, *sheet.also_read])
        yield f"{table}: {sheet.label} ({sheet.form}): {what or 'no columns'}"


def _verdict(instance: Instance | None, problems: int, causes: list[str]) -> str:
    if instance is None:
        return f"{counted(problems, 'problem')} to fix."
    size = (
        f"{counted(len(instance.customers), 'customer')}, {counted(len(instance.dcs), 'DC')} and "
        f"{counted(instance.lane_count, 'lane')}"
    )
    return f"The data is valid: {size}{', but no feasible design exists' * bool(causes)}."
