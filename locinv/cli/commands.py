"""From the words of a command line to an exit status."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version

from locinv.cli import (
    check,
    console,
    convert,
    dashboard,
    generate,
    interrupts,
    solve,
    streams,
    sweep,
)
from locinv.model import InputError


def run(argv: Sequence[str] | None) -> int:
    parser = argparse.ArgumentParser(
        prog="locinv",
        description="What-ifs for distribution networks. With no command, opens the dashboard: "
        "locinv [PATH] [--port N] [--host NAME] [--no-browser]",
        epilog="Exit status: 0 success, 1 unfinished, 2 bad input, 3 no feasible design, "
        "130 interrupted.",
    )
    parser.add_argument("--version", action="version", version=f"locinv {version('locinv')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (dashboard, solve, sweep, check, convert, generate):
        command.register(commands)

    words = list(sys.argv[1:] if argv is None else argv)
    try:
        if not words or words[0] not in (*commands.choices, "-h", "--help", "--version"):
            words = dashboard.by_default(words, list(commands.choices))
        args = parser.parse_args(words)
        with streams.output(json_only=getattr(args, "json", False), for_good=argv is None):
            status: int = args.run(args)
        for failure in streams.failures:
            raise InputError(f"Standard output cannot be written: {failure.strerror}.")
    except InputError as error:
        console.complain(error)
        return console.BAD_INPUT
    except KeyboardInterrupt:
        return interrupts.INTERRUPTED
    return status
