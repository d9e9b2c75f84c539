"""Talking to a terminal: results go to standard output, and all else to standard error."""

import json
import shlex
import sys

from locinv.cli.streams import results
from locinv.data.problems import Problem, Remedy, problems_of
from locinv.model import InputError

OK, UNFINISHED, BAD_INPUT, NO_DESIGN = 0, 1, 2, 3
COMPILING = "Compiling the solver. This happens once, and takes about 20 s."

_FLAGS = {
    "tables": "--table",
    "columns": "--column",
    "header_rows": "--header-row",
    "places": "--place",
}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def print_json(content: object) -> None:
    print(json.dumps(content, indent=2, allow_nan=False), file=results())


def describe(problem: Problem) -> str:
    """The problem, with the flags that would settle it."""
    flags = " or ".join(map(_flag, problem.remedies))
    return f"{problem} [{flags}]" if flags else str(problem)


def complain(error: InputError) -> None:
    for problem in problems_of(error):
        say(f"error: {describe(problem)}")


def _flag(remedy: Remedy) -> str:
    flag = _FLAGS.get(remedy.answer, f"--{remedy.answer.replace('_', '-')}")
    if remedy.value is True:
        return flag
    value = remedy.value if remedy.key is None else f"{remedy.key}={remedy.value}"
    return f"{flag} {_quoted(str(value))}"


def _quoted(word: str) -> str:
    """In double quotes where every shell reads them alike, as cmd.exe keeps single ones."""
    if shlex.quote(word) == word:
        return word
    if sys.platform != "win32" and set(word) & set('"$`\\!'):
        return shlex.quote(word)
    return '"{}"'.format(word.replace('"', '""'))
