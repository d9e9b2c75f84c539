"""A sheet that is read as one of the tables, and cells of it that know where they are."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from locinv.data.answers import Answers
from locinv.data.detect.layout import Layout
from locinv.data.detect.units import Basis
from locinv.data.findings import Findings
from locinv.data.formats.grid import Cells, Grid
from locinv.data.formats.sheet import Sheet
from locinv.data.problems import MOST_LISTED, Problem, Remedy, quote
from locinv.model.arrays import Bools, Ints

OnProgress = Callable[[str, float], object]  # what is being done, and the share of it that is done


@dataclass
class Context:
    """What every part of one import shares."""

    answers: Answers
    findings: Findings
    on_progress: OnProgress = lambda step, share: None
    # Nobody is there to ask, so a doubt that may well be harmless is a warning, not a problem.
    unattended: bool = False
    roles: dict[Layout, str] = field(default_factory=dict)  # every sheet, in order
    matches: list["Match"] = field(default_factory=list)
    basis: Basis = field(default_factory=Basis)
    assumed_goods: str | None = None  # another column's unit, where demand names none
    value_currency: str | None = None  # of the goods' value, which no cost need share

    @property
    def may_choose(self) -> bool:
        """Whether the reader may pick among the user's columns and tables. Not where it also fills
        in what is missing, which would hide a wrong choice."""
        filling = self.answers.assume or self.answers.leave_out
        return self.unattended and not filling and not self.of("orders")

    def of(self, table: str) -> list["Match"]:
        return [match for match in self.matches if match.table == table]


@dataclass(eq=False)
class Match:
    context: Context
    layout: Layout
    table: str
    columns: dict[str, int] = field(default_factory=dict)  # a column's name → its position
    chosen: frozenset[str] = frozenset()  # the columns that the user has matched or left out
    role: str = ""  # if the sheet is a matrix, or has the levels across it
    units: dict[str, int] = field(default_factory=dict)  # a column → the one with each row's unit
    # Columns laid across the sheet: a column → the position of each level or period.
    across: dict[str, dict[str, int]] = field(default_factory=dict)
    excluded: dict[int, str] = field(default_factory=dict)  # position → a pattern of rows to skip
    # The column that it shares with another sheet, by the label of the sheet that is joined on.
    shared_keys: dict[str, int] = field(default_factory=dict)
    is_piece: bool = False  # it adds columns to another sheet of its table
    has_streets: bool = False  # its column of towns holds whole addresses
    blank_costs_are_zero: bool = False  # as in the tool that exported it
    serving: dict[int, str] = field(default_factory=dict)  # position → what else it is used for
    left_out: dict[int, str] = field(default_factory=dict)  # position → why it is not used

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    @cached_property
    def grid(self) -> Grid:
        if self.table != "orders":
            return self.sheet.grid
        step, wanted = f"Reading {self.sheet.label}", self.used
        return self.sheet.columns(
            wanted, self.layout.header_row, lambda share: self.context.on_progress(step, share)
        )

    @property
    def used(self) -> set[int]:
        across = (j for positions in self.across.values() for j in positions.values())
        mappings = (self.columns, self.units, self.shared_keys)
        return {*(j for m in mappings for j in m.values()), *across, *self.excluded, *self.serving}

    @property
    def spare(self) -> list[int]:
        """The positions of the headers that nothing is read from, for no known reason."""
        taken = self.used | self.left_out.keys()
        return [j for j in range(len(self.layout.headers)) if j not in taken]

    def header(self, column: str) -> str:
        return self.layout.titles[self.columns[column]]

    def leave_out(self, column: str, why: str) -> None:
        if column in self.columns:
            self.left_out[self.columns.pop(column)] = why
            self.units.pop(column, None)

    def note_by_values(self, position: int, what: str) -> None:
        column = f"Column {self.layout.titles[position]} of {self.sheet.label}"
        self.context.findings.assumptions.append(f"{column} holds {what}, going by its values.")

    def problem(
        self,
        message: str,
        fix: str,
        *remedies: Remedy,
        row: int | None = None,
        column: int | None = None,
        value: str | None = None,
    ) -> Problem:
        """A problem in this sheet, at a row and a column that count from 0."""
        title = "" if column is None else self.layout.title(column)
        number = None if row is None else int(row) + 1
        return Problem(message, fix, self.sheet.label, self.table, number, title, value, remedies)


@dataclass(frozen=True)
class Selection:
    match: Match
    rows: Ints
    columns: Ints | int

    @property
    def findings(self) -> Findings:
        return self.match.context.findings

    @property
    def cells(self) -> Cells:
        return self.match.grid.cells(self.rows, self.columns)

    @property
    def filled(self) -> Bools:
        return self.match.grid.filled(self.rows, self.columns)

    @property
    def where(self) -> str:
        """As a sentence about all its cells begins."""
        label = self.match.sheet.label
        if isinstance(self.columns, int) and self.match.table != "settings":
            return f"Column {self.match.layout.title(self.columns)} of {label}"
        return (
            f"Row {self.rows[0] + 1} of {label}" if len(self.rows) == 1 else f"The table in {label}"
        )

    def only(self, which: Bools | Ints) -> "Selection":
        columns = self.columns if isinstance(self.columns, int) else self.columns[which]
        return replace(self, rows=self.rows[which], columns=columns)

    def problem(self, i: int, message: str, fix: str, *remedies: Remedy) -> Problem:
        """About the i-th cell. `{}` in the message stands for its value."""
        column = self.columns if isinstance(self.columns, int) else int(self.columns[i])
        value = self.match.grid.cells(self.rows[i : i + 1], column).text[0].as_py()
        message = message.replace("{}", quote(value), 1)
        row = int(self.rows[i])
        return self.match.problem(message, fix, *remedies, row=row, column=column, value=value)

    def refuse(
        self, bad: Bools, message: str, fix: str | Callable[[int], str], *remedies: Remedy
    ) -> None:
        found, problems = np.flatnonzero(bad), self.findings.problems
        for i in found[:MOST_LISTED].tolist():
            problems.append(
                self.problem(i, message, fix if isinstance(fix, str) else fix(i), *remedies)
            )
        if len(found) > MOST_LISTED:
            more = f"{len(found) - MOST_LISTED:,} more cells have this problem, from here on."
            problems.append(self.problem(int(found[MOST_LISTED]), more, "", *remedies))

    def warn(self, odd: Bools, message: str, fix: str, *remedies: Remedy) -> None:
        """One warning, at the first of the odd cells."""
        if count := int(odd.sum()):
            message += f" The same goes for {count - 1:,} more." * (count > 1)
            self.findings.warnings.append(self.problem(int(odd.argmax()), message, fix, *remedies))
