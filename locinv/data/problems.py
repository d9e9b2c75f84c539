"""A problem in the files: where it is, and what would settle it."""

from dataclasses import dataclass
from typing import NamedTuple

from locinv.model import InputError

MOST_LISTED = 50  # of one kind in one column; the rest are counted
LONGEST_QUOTED = 60
_NUMBERS = ("fill", "multiply", "units_per_load", "group_nearby", "group_postal", "candidates")


class Remedy(NamedTuple):
    """An answer that would settle a problem without editing the files."""

    answer: str  # a field of `Answers`
    value: str | bool  # in capitals, it stands for one that only the user knows
    key: str | None = None  # for the answers that are mappings


@dataclass(frozen=True)
class Problem:
    """Something wrong or suspicious, where it is, and what to do. All of it is plain text."""

    message: str
    fix: str = ""
    file: str = ""
    table: str = ""
    row: int | None = None  # as a spreadsheet numbers it
    column: str = ""
    value: str | None = None
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        file = self.file if self.table in self.file.lower() else f"{self.file} ({self.table})"
        place = (file, self.row and f"row {self.row}", self.column and f"column {self.column}")
        where = ", ".join(part for part in place if part)
        return f"{where}{': ' if where else ''}{self.message} {self.fix}".strip()


class DataError(InputError):
    """Files that cannot be used, with every problem found in them."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(f"{problem}{_arguments(problem)}" for problem in self.problems)


class DataWarning(UserWarning):
    """Something in the files that was accepted, and may not be what was meant.

    `read` gives it through Python's `warnings`, so it can be silenced or made an error:

    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", DataWarning)
    """


def problems_of(error: InputError) -> tuple[Problem, ...]:
    return error.problems if isinstance(error, DataError) else (Problem(str(error)),)


def quote(value: str) -> str:
    """A user's text for a one-line message.

    >>> print(quote("two\\nlines"))
    "two\\nlines"
    """
    shown = value if len(value) <= LONGEST_QUOTED else f"{value[:LONGEST_QUOTED]}…"
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in shown) + '"'


def _arguments(problem: Problem) -> str:
    arguments = []
    for answer, value, key in problem.remedies:
        given = value if answer in _NUMBERS and value != "none" else repr(value)
        arguments.append(f"{answer}={given}" if key is None else f"{answer}={{{key!r}: {given}}}")
    return f" [{' or '.join(arguments)}]" if arguments else ""
