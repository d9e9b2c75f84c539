"""The rows of one table: which hold data, and each column's values in the model's units."""

from collections.abc import Mapping

import numpy as np

from locinv.data.answers import FILLABLE, KILOMETRES, PERIODS
from locinv.data.columns import COLUMNS, TABLES
from locinv.data.detect import headers
from locinv.data.detect.layout import Match
from locinv.data.problems import Remedy
from locinv.data.validate.non_data_rows import find_strays
from locinv.data.validate.numeric_checks import Context, Selection, read_figures
from locinv.model.arrays import Bools, Floats, Ints

_LARGEST_LIKELY_SHARE = 3.0
_DAYS = {"minute": 1 / 1440, "hour": 1 / 24, "day": 1.0, "week": 7.0, "month": 365 / 12,
         "quarter": 365 / 4, "year": 365.0}  # fmt: skip
_FACTORS: dict[str, Mapping[str, float]] = {"rate": PERIODS, "days": _DAYS, "length": KILOMETRES}


class Records:
    def __init__(self, context: Context, match: Match) -> None:
        self.context, self.match, self.findings = context, match, context.findings
        self.rows = np.arange(match.layout.header_row + 1, len(match.sheet.grid))
        filled = {name: self.select(name).filled for name in match.columns}
        self.rows = self.rows[np.logical_or.reduce([np.zeros(len(self), bool), *filled.values()])]
        # An optional column with nothing in it is as good as absent.
        self._present = [
            column.name
            for column in TABLES[match.table]
            if column.name in filled
            and (column.required or filled[column.name].any() or not len(self))
        ]
        if (key := TABLES[match.table][0].name) in self:
            columns = {name: self.select(name) for name in self._present}
            self.rows = self.rows[~find_strays(columns, key)]
        refuse_overflow(context, match, self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, column: str) -> bool:
        return column in self._present

    def select(self, column: str, where: Bools | Ints | slice = slice(None)) -> Selection:
        return Selection(self.context, self.match, self.rows[where], self.match.columns[column])

    def texts(self, column: str) -> tuple[str, ...]:
        return tuple(self.select(column).cells.text.to_pylist())

    def unit(self, column: str) -> str | None:
        """The unit that the column's header gives."""
        if column not in self:
            return None
        return headers.unit_of(self.match.header(column), COLUMNS[column].measure)

    def as_written(self, column: str, where: Bools | slice = slice(None)) -> Floats:
        """The column's figures, in the unit of its header; or the one value given in its place."""
        if column not in self:
            return self._filled_in(column)[where]
        values = read_figures(self.select(column, where), COLUMNS[column])
        if "%" in self.match.header(column):
            return self._percentages(column, values)
        magnitude = headers.magnitude_of(self.match.header(column))
        if magnitude != 1:
            self.assume(column, f"is multiplied by {magnitude:,.0f}, as its header says")
        return values * magnitude

    def figures(self, column: str, where: Bools | slice = slice(None)) -> Floats:
        """The column's figures per year, in days or in kilometres."""
        values, unit = self.as_written(column, where), self.unit(column)
        factor, words = conversion(column, unit)
        if factor != 1:
            self.assume(column, words)
        return values * factor

    def assume(self, column: str, what: str) -> None:
        header, label = self.match.header(column), self.match.sheet.label
        self.findings.assumptions.append(f"Column {header} of {label} {what}.")

    def require(self, column: str, alternatives: str = "") -> bool:
        """Whether the column is there. If not, that is a problem."""
        if column not in self:
            fillable = column in FILLABLE
            remedies = [Remedy("columns", "HEADER", f"{self.match.table}.{column}")]
            remedies += [Remedy("fill", "VALUE", column)] * fillable
            fix = f"{COLUMNS[column].label}: {COLUMNS[column].help} Add it, or say which column "
            fix += "holds it, or give one value for all rows." if fillable else "holds it."
            message = f"There is no column {alternatives}{column}."
            self.findings.problems.append(self.match.problem(message, fix, *remedies))
        return column in self

    def require_rows(self, fix: str) -> bool:
        if not len(self):
            self.findings.problems.append(self.match.problem("The table has no rows.", fix))
        return len(self) > 0

    def can_fill(self, column: str) -> bool:
        """Whether the user has given one value for a column that is absent."""
        self.findings.questions.setdefault(column, None)
        return column in self.context.answers.fill

    def _percentages(self, column: str, values: Floats) -> Floats:
        """Under a header with a percent sign, 30 is 30%; but so is a spreadsheet's 0.3."""
        definition = COLUMNS[column]
        if not definition.share:
            message = f"The header says percent, but {column} is no share of anything."
            fix = f"Convert it, and take the sign out. {definition.label}: {definition.help}"
            position = self.match.columns[column]
            self.findings.problems.append(self.match.problem(message, fix, column=position))
        elif (values > _LARGEST_LIKELY_SHARE).any():
            self.assume(column, "is in percent")
            return values / 100
        return values

    def _filled_in(self, column: str) -> Floats:
        if not self.can_fill(column):
            self.require(column)
            return np.full(len(self), np.nan)
        value = float(self.context.answers.fill[column])
        each = {"customers": "customer", "lanes": "lane"}.get(self.match.table, "DC")
        self.findings.assumptions.append(
            f"{COLUMNS[column].label} is {value:,.10g} for every {each}."
        )
        return np.full(len(self), value)


def conversion(column: str, unit: str | None) -> tuple[float, str]:
    """The factor from a unit to the model's, and how to say so."""
    measure = COLUMNS[column].measure
    if measure is None or unit is None:
        return 1.0, ""
    factor = float(_FACTORS[measure][unit])
    given, wanted = {
        "rate": (f"per {unit}", "a year"),
        "days": (f"in {unit}s", "days"),
        "length": ({"m": "in metres", "mi": "in miles"}.get(unit, "in kilometres"), "kilometres"),
    }[measure]
    return factor, f"is {given}, and is multiplied by {factor:.4g} for {wanted}"


def refuse_overflow(context: Context, match: Match, rows: Ints) -> None:
    """In a text file, a row longer than the header has had its cells shifted."""
    grid, width = match.sheet.grid, len(match.layout.headers)
    if match.sheet.delimiter is None:
        return
    long = rows[np.diff(grid.starts)[rows] > width]
    before = np.concatenate([[0], np.cumsum(grid.filled)]) if len(long) else grid.starts
    spilt = before[grid.starts[long + 1]] > before[grid.starts[long] + width]
    Selection(context, match, long, width).refuse(
        spilt,
        "The row has more cells than the header, so they may be in the wrong columns.",
        f'Put quotation marks round a cell that holds "{match.sheet.delimiter}", or add a header.',
    )
