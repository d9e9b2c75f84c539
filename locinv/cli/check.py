"""`locinv check`: say how the files are read, and list every problem."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from locinv.cli import options
from locinv.cli.console import BAD_INPUT, NO_DESIGN, OK, describe, print_json, say
from locinv.data.problems import Problem, problems_of
from locinv.model import InputError, Instance, explain_infeasibility
from locinv.model.wording import counted

if TYPE_CHECKING:
    from locinv.data.detect.layout import Match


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
        reading = options.examine(args)
    except InputError as error:
        if args.json:
            print_json(_NOTHING_READ | {"problems": list(map(_entry, problems_of(error)))})
        raise
    findings, instance = reading.findings, reading.instance
    causes = [] if instance is None else explain_infeasibility(scenario.apply(instance))

    if args.json:
        print_json(
            {
                "valid": instance is not None,
                "problems": [_entry(problem) for problem in findings.problems],
                "warnings": [_entry(warning) for warning in findings.warnings],
                "assumptions": findings.assumptions,
                "infeasible_because": causes,
            }
        )
    else:
        for match in reading.matching.matches:
            print(_how_read(match))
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


_NOTHING_READ = {"valid": False, "warnings": [], "assumptions": [], "infeasible_because": []}


def _entry(problem: Problem) -> dict[str, Any]:
    return {key: value for key, value in asdict(problem).items() if key != "remedies"}


def _how_read(match: "Match") -> str:
    columns = (
        name if match.header(name) == name else f"{name} from {match.header(name)}"
        for name in sorted(match.columns, key=match.columns.__getitem__)
    )
    what = f"a matrix of {match.matrix}" if match.matrix else ", ".join(columns)
    return f"{match.table}: {match.sheet.label} ({match.sheet.form}): {what or 'no columns'}"


def _verdict(instance: Instance | None, problems: int, causes: list[str]) -> str:
    if instance is None:
        return f"{counted(problems, 'problem')} to fix."
    size = (
        f"{counted(len(instance.customers), 'customer')}, {counted(len(instance.dcs), 'DC')} and "
        f"{counted(len(instance.routes.dc), 'lane')}"
    )
    return f"The data is valid: {size}{', but no feasible design exists' * bool(causes)}."
