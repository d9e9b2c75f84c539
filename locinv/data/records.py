"""The rows of one table: which hold data, and each column's values in the model's units."""

import math
from collections.abc import Mapping

import numpy as np

from locinv.data import headers
from locinv.data.answers import FILLABLE, KILOMETRES, PERIODS
from locinv.data.columns import COLUMNS, TABLES
from locinv.data.figures import Context, Selection, read_figures
from locinv.data.layout import Match
from locinv.data.numbers import Numerals
from locinv.data.problems import Remedy
from locinv.data.sheet import equals, matches
from locinv.model.arrays import Bools, Floats, Ints

TOTAL = r"(?i)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|somme)( ?:| \(.*\))?"
_REMARK = r"(?s)[*(©`].*|.*: .*|(\S+\s+){4,}.*"
_IF_DATA = "If it is data, complete it or rename it."
_DAYS = {"minute": 1 / 1440, "hour": 1 / 24, "day": 1.0, "week": 7.0, "month": 365 / 12,
         "quarter": 365 / 4, "year": 365.0}  # fmt: skip
_FACTORS: dict[str, Mapping[str, float]] = {"rate": PERIODS, "days": _DAYS, "length": KILOMETRES}


class Records:
    def __init__(self, context: Context, match: Match) -> None:
        self.context, self.match, self.findings = context, match, context.findings
        self.rows = np.arange(match.layout.header_row + 1, len(match.sheet.grid))
        filled = {name: self._filled(j) for name, j in match.columns.items()}
        used = np.logical_or.reduce([np.zeros(len(self.rows), bool), *filled.values()])
        self.rows = self.rows[used]
        filled = {name: cells[used] for name, cells in filled.items()}
        required = {column.name for column in TABLES[match.table] if column.required}
        # An optional column with nothing in it is as good as absent.
        self._present = {
            name for name in filled if name in required or filled[name].any() or not len(self)
        }
        if len(self._present) > 1:
            self.rows = self.rows[~self._strays({name: filled[name] for name in self._present})]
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

    def _filled(self, column: int) -> Bools:
        grid = self.match.sheet.grid
        return grid.filled[grid.position(self.rows, column)]

    def _strays(self, filled: dict[str, Bools]) -> Bools:
        """Rows that are no data: a repeated header, a total, and notes above or below the table."""
        key = TABLES[self.match.table][0].name
        if key not in filled or not filled[key].any():
            return np.zeros(len(self), bool)
        names, count = self.select(key), np.sum(list(filled.values()), axis=0)
        text, partial = names.cells.text, count < len(filled)
        repeated = self._repeated_headers(key)

        data = np.flatnonzero(filled[key] & (count > 1))
        outside = np.ones(len(self), bool)
        if len(data):
            outside[data[0] : data[-1] + 1] = False
        gaps = self.rows - np.arange(len(self))  # the empty rows above each
        apart = gaps > (gaps[data[-1]] if len(data) else np.inf)
        total, nameless = matches(text, TOTAL), outside & ~filled[key]
        remark = (count == 1) & (apart | (outside & matches(text, _REMARK)) | matches(text, "#.*"))
        adds_up = self._sums(total | nameless, ~(total | nameless | remark | repeated))
        sums = (total & partial) | adds_up
        notes = ~sums & (remark | (nameless & (2 * count <= len(filled))))
        names.warn(notes, "The row is left out: it looks like a note, not like data.", _IF_DATA)
        names.warn(sums & total, "The row {} is left out: it looks like a total.", _IF_DATA)
        names.warn(sums & ~total, "The row is left out: it looks like a total.", _IF_DATA)
        message = "The row {} is read as data, since it is not the sum of the others."
        names.warn(total & ~sums, message, "Delete it if it is a total.")
        return np.asarray(repeated | notes | sums)

    def _repeated_headers(self, key: str) -> Bools:
        repeated = np.ones(len(self), bool)
        for name in (key, *sorted(self._present - {key})):
            rows, header = (
                np.flatnonzero(repeated),
                self.match.layout.headers[self.match.columns[name]],
            )
            repeated[rows] = equals(self.select(name, rows).cells.text, header)
        return repeated

    def _sums(self, totals: Bools, others: Bools) -> Bools:
        """Which of the rows called totals hold the sum of the others in some column."""
        sums = np.zeros(len(self), bool)
        for name in self._present if totals.any() else ():
            if COLUMNS[name].kind == "number":
                numerals = Numerals(self.select(name).cells)
                for mark in [numerals.mark] if numerals.mark else ["point", "comma"]:
                    values = numerals.values(mark)
                    whole = math.fsum(values[others & np.isfinite(values)] / len(self)) * len(self)
                    sums |= np.isclose(values, whole, rtol=1e-3) & (whole != 0)
        return sums & totals & bool(others.sum() > 1)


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
