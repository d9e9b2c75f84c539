"""Talking to a terminal: results go to standard output, and all else to standard error."""

import io
import json
import shlex
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from locinv.data.problems import Problem, Remedy, problems_of
from locinv.model import InputError

OK, BAD_INPUT, NO_DESIGN, INTERRUPTED = 0, 2, 3, 130
COMPILING = "Compiling the solver. This happens once, and takes about half a minute."

_FLAGS = {"tables": "--table", "columns": "--column", "header_rows": "--header-row"}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def print_json(content: object) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def describe(problem: Problem) -> str:
    """The problem, with the flags that would settle it."""
    flags = " or ".join(map(_flag, problem.remedies))
    return f"{problem} [{flags}]" if flags else str(problem)


def complain(error: InputError) -> None:
    for problem in problems_of(error):
        say(f"error: {describe(problem)}")


def tolerate_any_text() -> None:
    """A console that cannot show a customer's name prints an escape instead of failing."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """Gives a `should_stop` that the first Ctrl-C sets. A second one ends the program."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _flag(remedy: Remedy) -> str:
    flag = _FLAGS.get(remedy.answer, f"--{remedy.answer.replace('_', '-')}")
    if remedy.value is True:
        return flag
    value = remedy.value if remedy.key is None else f"{remedy.key}={remedy.value}"
    return f"{flag} {shlex.quote(str(value))}"
