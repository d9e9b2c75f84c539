"""The `locinv` command. Each subcommand is a module with `register` and `run`.

All are imported at every start, so they import what needs pandas only when they run.
"""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout

from locinv.cli import interrupts


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status.

    With no `argv` this is the program itself, which takes over Ctrl-C and the standard streams for
    the rest of the process.
    """
    if argv is None:
        interrupts.exit_on_ctrl_c()

        from locinv.cli import streams

        streams.take_over()

    # Only now, as a library may print as it is imported, and takes long enough to be interrupted.
    with redirect_stdout(sys.stderr):
        from locinv.cli import commands

    return commands.run(argv)
