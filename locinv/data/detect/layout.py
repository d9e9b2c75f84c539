"""Where a sheet's header is, what stands above it, and where its data starts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from xlsxwriter.utility import xl_col_to_name

from locinv.data.columns import COLUMNS, SETTINGS, TABLES, Column
from locinv.data.detect import contents, headers
from locinv.data.detect.headers import Rank
from locinv.data.detect.unit_words import terms, tokens
from locinv.data.formats.sheet import Sheet
from locinv.data.text import stem_set, stems
from locinv.model import InputError

_NO_UNIT = "-"  # in a row of units


@dataclass(frozen=True, eq=False)
class Layout:
    sheet: Sheet
    header_row: int  # from 0
    two_rows: bool = False  # the next row goes on with the header, or gives its units

    @classmethod
    def of(cls, sheet: Sheet, given_row: int | None) -> "Layout":
        head = sheet.head
        if given_row is not None and given_row - 1 not in head:
            raise InputError(
                f"Row {given_row} of {sheet.label} is empty or too far down for a header."
            )
        row = _find_header(head) if given_row is None else given_row - 1
        if sheet.has_column_names:
            return cls(sheet, row)
        if _continues(head, row):
            return cls(sheet, row, two_rows=True)
        if given_row is None and _groups(head.get(row - 1, []), head.get(row, [])):
            return cls(sheet, row - 1, two_rows=True)
        return cls(sheet, row)

    @property
    def first_row(self) -> int:
        return self.header_row + 1 + self.two_rows

    @property
    def headers(self) -> list[str]:
        return self._header_cells[0]

    @property
    def groups(self) -> list[str]:
        """For each column, the words above its header that are no part of its name."""
        return self._header_cells[1]

    @property
    def title_cells(self) -> list[str]:
        above = (row for i, row in self.sheet.head.items() if i < self.header_row)
        return [text for row in above if (text := " ".join(filter(None, row)))]

    @cached_property
    def titles(self) -> list[str]:
        """A name for each column that tells it from all the others."""
        count = Counter(self.headers)
        return [
            header if header and count[header] == 1 else f"{header} [{xl_col_to_name(j)}]".lstrip()
            for j, header in enumerate(self.headers)
        ]

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else f"[{xl_col_to_name(column)}]"

    def sample(self, column: int) -> list[str]:
        """The first values under a header."""
        rows = (row for i, row in self.sheet.head.items() if i >= self.first_row)
        return [row[column] for row in rows if column < len(row) and row[column]]

    def candidates(self, columns: Sequence[Column]) -> dict[str, list[tuple[Rank, int]]]:
        """For each column, the positions whose header and values both fit it, the best first."""
        texts = self.headers[: headers.WIDEST_SEARCHED]
        return headers.candidates(
            texts, columns, lambda j, column: contents.fits(column, texts[j], self.sample(j))
        )

    def plainly_named(self, columns: Sequence[Column]) -> set[str]:
        return {name for name, ranked in self.candidates(columns).items() if not ranked[0][0].vague}

    def is_called(self, words: str) -> bool:
        """Whether the sheet's name has one of these words."""
        return not stem_set(words).isdisjoint(stems(self.sheet.name))

    @property
    def has_rows(self) -> bool:
        return any(row >= self.first_row for row in self.sheet.head)

    @cached_property
    def _header_cells(self) -> tuple[list[str], list[str]]:
        upper = self.sheet.head.get(self.header_row, [])
        if not self.two_rows:
            return upper, [""] * len(upper)
        cells, spanning = list[tuple[str, str]](), ""
        for top, below in zip_longest(upper, self.sheet.head[self.header_row + 1], fillvalue=""):
            below = "" if below == _NO_UNIT else below
            spanning = top or (spanning if below else "")  # a merged cell holds its text once
            both = f"{spanning} ({below})" if spanning and below else spanning or below
            ours = "_" in below and below in COLUMNS
            alone = spanning and (ours or (_names_a_column(below) and not _names_a_column(both)))
            cells.append((below, spanning) if alone and not _is_unit(below) else (both, ""))
        return [header for header, _ in cells], [group for _, group in cells]


def _find_header(head: dict[int, list[str]]) -> int:
    """The row that names the most columns; failing that, the first that spans the table."""
    known = {i: headers.recognised(row) for i, row in head.items()}
    if any(known.values()):
        best = max(known, key=known.__getitem__)
        return best - 1 if _continues(head, best - 1) and known[best - 1] else best
    filled = {i: sum(map(bool, row)) for i, row in head.items()}
    widest = max(filled.values(), default=0)
    enough = max(widest - 1, min(widest, 2))  # the corner of a matrix may be empty
    return next((i for i, count in filled.items() if count >= enough), 0)


def _continues(head: dict[int, list[str]], row: int) -> bool:
    """Whether the next row holds units or names of columns where the rows below hold figures."""
    if row not in head or row + 1 not in head or head[row + 1] == head[row]:
        return False
    if _is_a_setting(head[row], head[row + 1]):
        return False
    below = [cells for i, cells in head.items() if i > row + 1]
    over_figures = [
        cell
        for j, cell in enumerate(head[row + 1][: headers.WIDEST_SEARCHED])
        if cell and contents.is_figures([cells[j] for cells in below if cells[j : j + 1] > [""]])
    ]
    if any(contents.is_figures([cell]) and not _is_unit(cell) for cell in over_figures):
        return False
    if over_figures and not head[row + 1][0] and set(head[row + 1]) <= {"", _NO_UNIT}:
        return True
    telling = sum(_is_unit(cell) or _names_a_column(cell) for cell in over_figures)
    return telling > 0 and (2 * telling >= len(over_figures) or not head[row + 1][0])


def _is_a_setting(header: list[str], row: list[str]) -> bool:
    """The value of a currency is a unit, and stands above other settings' figures."""
    named = headers.candidates(header, TABLES["settings"])
    if len(named) < 2 or (j := named["setting"][0][1]) >= len(row):
        return False
    return bool(headers.candidates([row[j]], SETTINGS))


def _groups(above: list[str], header: list[str]) -> bool:
    """Whether the row above has labels over groups of columns, and is not a title."""
    starts = [j for j, cell in enumerate(above) if cell]
    if not starts or starts[-1] >= len(header) or any(contents.is_figures([c]) for c in above):
        return False
    fills_a_gap = any(not header[j] and _names_a_column(above[j]) for j in starts)
    return fills_a_gap or any(
        j > 0 and len(above[j]) > 1 and _says_something(above[j]) for j in starts
    )


def _says_something(label: str) -> bool:
    units = (term for term in terms(tokens(label)) if term.kind not in ("word", "number"))
    return _names_a_column(label, plainly=True) or any(units)


def _is_unit(cell: str) -> bool:
    found = terms(tokens(cell))
    if cell.replace(",", "").replace(".", "").isdigit() and cell != "000":
        return False
    counts = any(term.kind == "number" for term in found)
    return not counts and any(term.kind != "word" for term in found)


def _names_a_column(header: str, *, plainly: bool = False) -> bool:
    """With nothing left over. A name's brackets may say anything, so they count as left over."""
    for column in COLUMNS.values():
        rank = headers.rank(header, column)
        whole = rank and not rank.unclear and (column.kind == "number" or "(" not in header)
        if rank and whole and not (plainly and rank.vague):
            return True
    return False
