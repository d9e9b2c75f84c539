"""`locinv [PATH]`: open the dashboard."""

import argparse
import difflib
from pathlib import Path

from locinv.cli import reading
from locinv.cli.console import OK, say
from locinv.cli.interrupts import succeed_on_ctrl_c
from locinv.cli.options import Commands, accept, add_data
from locinv.model import InputError, Instance

NAME = "dashboard"


def register(commands: Commands) -> None:
    parser = commands.add_parser(NAME, help="open the dashboard (the default)")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free from 8501")
    parser.add_argument(
        "--host",
        default="localhost",
        metavar="NAME",
        help="the address to listen on (default: localhost, so for this computer only)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_data(parser, optional=True)
    parser.set_defaults(run=run)


def by_default(words: list[str], commands: list[str]) -> list[str]:
    """The arguments with this command in front, unless they start with another one, mistyped."""
    if words and not Path(words[0]).exists():
        for meant in difflib.get_close_matches(words[0], commands, 1, 0.7):
            raise InputError(f"{words[0]} is no command, file or folder. Did you mean {meant}?")
    return [NAME, *words]


def run(args: argparse.Namespace) -> int:
    from locinv.ui.launch import Unsettled, launch

    given: Instance | Unsettled | None = None
    if args.path is not None:
        read = reading.examine(args)
        if any(problem.remedies for problem in read.findings.problems):
            say(f"{args.path} leaves some questions open. The dashboard asks them.")
            given = Unsettled(args.path.resolve(), reading.answers_of(args))
        else:
            given = accept(args, read)
    succeed_on_ctrl_c()
    launch(given, args.host, args.port, open_browser=not args.no_browser)
    return OK
