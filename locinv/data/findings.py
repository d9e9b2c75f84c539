"""All that the reader has to say about the files, apart from the instance."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from locinv.data.answers import CHOICES
from locinv.data.problems import Problem, Remedy
from locinv.model.arrays import Floats
from locinv.model.units import Units


class Question(NamedTuple):
    """An answer that these files call for. It is still listed once it has been given."""

    answer: str  # a field of `Answers`
    label: str
    key: str | None = None  # for the answers that are mappings
    options: Mapping[str, str] | None = None  # each value in words; without them, it is typed
    default: str | float | None = None  # what holds if it is not given
    help: str = ""


SKIP_INCOMPLETE = Question(
    "skip_incomplete",
    "Leave out what cannot be used",
    help="Order lines with no date, quantity or customer, demands that are no figure, and places "
    "that are not found. What is left out is listed.",
)


class Unused(NamedTuple):
    """A file, a sheet, a column or another part of a sheet, from which nothing is read."""

    file: str
    column: str = ""  # empty for the whole file or sheet
    why: str = ""
    part: Literal["", "title", "rows"] = ""  # if it is neither a column nor the whole


class PlaceMatch(NamedTuple):
    """How a place that has no coordinates in the files was found."""

    table: str
    place: str  # as the files have it, and as `Answers.places` names it
    method: str
    matched: str  # empty if it was not found
    doubt: str
    alternatives: tuple[tuple[str, str], ...]  # each a name, and its "latitude, longitude"
    demand_share: float


class WeeklyTotals(NamedTuple):
    starts: NDArray[np.datetime64]
    totals: Floats
    period: Literal["week", "month"]


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    questions: dict[tuple[str, str | None], Question] = field(default_factory=dict)
    starter_values: dict[str, float] = field(default_factory=dict)
    places: list[PlaceMatch] = field(default_factory=list)
    weekly_totals: WeeklyTotals | None = None
    units: Units = field(default_factory=Units)  # in which the instance will be shown

    def guess(self, assumption: str, fix: str, *remedies: Remedy) -> None:
        """Assume what the user has not said: it is a warning now, and stays on record."""
        self.assumptions.append(assumption)
        self.warnings.append(Problem(assumption, fix, remedies=remedies))

    def ask(self, question: Question) -> None:
        options = question.options or CHOICES.get(question.answer)
        self.questions[question.answer, question.key] = question._replace(options=options)


def unused_in_words(unused: Iterable[Unused]) -> list[str]:
    """A line for each file or sheet, and for each title or set of rows.

    >>> unused_in_words([Unused("a.csv", "Notes"), Unused("a.csv", "Old", "it is empty")])
    ['a.csv: columns Notes, Old (it is empty)']
    """
    lines, columns = list[str](), dict[str, list[str]]()
    for file, column, why, part in unused:
        if column:
            columns.setdefault(file, []).append(f"{column} ({why})" if why else column)
        else:
            lines.append(f"{file}: {why}" if part else f"{file} ({why})" if why else file)
    listed = (f"{f}: column{'s' * (len(c) > 1)} {', '.join(c)}" for f, c in columns.items())
    return [*listed, *lines]
