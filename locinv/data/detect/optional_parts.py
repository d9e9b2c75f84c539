"""Going without an optional file or column that cannot be used, when there is nobody to ask.

Release 0.1.0 read none of them, so a fault in one must not stop a program that it ran. A bad
value under a standard header is still refused: that part was written for the model, and a design
without it would answer another question.
"""

from dataclasses import replace
from typing import NamedTuple

from locinv.data.answers import Answers
from locinv.data.columns import COLUMNS, EXTENSIONS, ONE_OFF
from locinv.data.detect.match import Context
from locinv.data.findings import Findings, Unused
from locinv.data.formats.sheet import SEPARATOR
from locinv.data.formats.sources import Source
from locinv.data.problems import Problem
from locinv.data.text import words

_COLUMNS = ("handling_cost", *ONE_OFF, "existing", "delivery_size")
_NEWER_FORMATS = (".ods", ".xlsb", ".parquet", ".geojson", ".json")


class FaultyParts(NamedTuple):
    """Each with its first problem."""

    sheets: dict[str, Problem]  # by the label of a sheet or a whole file
    columns: dict[str, Problem]  # as `Answers.columns` names them

    def left_out_of(self, source: Source, answers: Answers) -> tuple[Source, Answers]:
        source = replace(
            source,
            sheets=[s for s in source.sheets if self.sheets.keys().isdisjoint({s.label, s.file})],
            problems=[problem for problem in source.problems if problem.file not in self.sheets],
        )
        columns = {**answers.columns, **dict.fromkeys(self.columns, "")}
        return source, replace(answers, columns=columns)

    def report(self, findings: Findings) -> None:
        """Say what was left out, and why, in the findings of the reading that went without."""
        findings.unused += [Unused(label, why="it cannot be used") for label in self.sheets]
        parts = dict(self.sheets)
        for key, problem in self.columns.items():
            parts[f"The column {key.rpartition('.')[2]} of {problem.file}"] = problem
        for part, problem in parts.items():
            note = f"{part} is left out, as it cannot be used."
            findings.assumptions.append(note)
            findings.warnings.append(replace(problem, message=f"{note} {problem.message}"))


def faulty_parts(source: Source, context: Context) -> FaultyParts | None:
    """Never one that the user has asked for."""
    if not context.may_choose:
        return None
    answers = context.answers
    labels = (*(sheet.label for sheet in source.sheets), *(p.file for p in source.problems))
    asked_for = {*answers.tables, *answers.header_rows}
    asked_for |= {key.rpartition(".")[0] for key in answers.columns}
    asked_for |= {m.sheet.label for m in context.matches if m.chosen & m.columns.keys()}
    chosen = {name for match in context.matches for name in match.chosen}
    files = {_file(label) for label in labels} - {_file(label) for label in asked_for}
    newer = sorted(file for file in files if file.lower().endswith(_NEWER_FORMATS))
    tables = (m for m in context.matches if m.is_piece or m.table in (*EXTENSIONS, "locations"))
    optional = {match.sheet.label for match in tables} - asked_for

    parts, problems = FaultyParts({}, {}), context.findings.problems
    well_formed = {m.sheet.label for m in context.matches if m.table in EXTENSIONS}
    well_formed -= {problem.file for problem in problems if not problem.column}
    if any(problem.file in well_formed and problem.column in COLUMNS for problem in problems):
        return None
    for problem in problems:
        # Of two files that give one table, the problem is at one and names the other.
        if involved := [f for f in newer if f == _file(problem.file) or f in problem.message]:
            parts.sheets.setdefault(involved[0], problem)
        elif problem.file in optional:
            parts.sheets.setdefault(problem.file, problem)
        elif column := _optional_column(problem, chosen):
            parts.columns.setdefault(column, problem)
    return parts if parts.sheets or parts.columns else None


def _optional_column(problem: Problem, chosen: set[str]) -> str | None:
    for answer, value, key in problem.remedies:
        name = (key or "").rpartition(".")[2]
        other_status = name == "status" and not value and words(problem.column) != ("status",)
        is_optional = name in _COLUMNS or other_status
        if answer == "columns" and is_optional and name not in {*chosen, problem.column}:
            return key
    return None


def _file(label: str) -> str:
    return label.partition(SEPARATOR)[0]
