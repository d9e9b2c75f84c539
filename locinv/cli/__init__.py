"""The `locinv` command. Each subcommand is a module with `register` and `run`.

All are imported at every start, so they import what needs pandas only when they run.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from locinv.model import InputError


def main(argv: Sequence[str] | None = None) -> int:
    # Worker processes import this module too, and need none of the commands.
    from locinv.cli import check, console, dashboard, generate, solve, sweep

    parser = argparse.ArgumentParser(
        prog="locinv",
        description="What-ifs for distribution networks. With no command, opens the dashboard: "
        "locinv [PATH] [--port N] [--host NAME] [--no-browser]",
        epilog="Exit status: 0 success, 2 bad input, 3 no feasible design.",
    )
    parser.add_argument("--version", action="version", version=f"locinv {version('locinv')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (dashboard, solve, sweep, check, generate):
        command.register(commands)

    words = list(sys.argv[1:] if argv is None else argv)
    console.tolerate_any_text()
    try:
        if not words or words[0] not in (*commands.choices, "-h", "--help", "--version"):
            words = dashboard.by_default(words, list(commands.choices))
        args = parser.parse_args(words)
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        console.complain(error)
        return console.BAD_INPUT
    except KeyboardInterrupt:
        return console.INTERRUPTED
    except BrokenPipeError:  # as after `| head`; Python would complain again on its way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return console.OK
    return status
