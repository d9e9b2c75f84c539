"""Lanes given as a matrix, with the DCs down the side or across the top, as a row for each."""

import numpy as np
import pyarrow as pa

from locinv.data.answers import MATRICES
from locinv.data.columns import COLUMNS, CUSTOMER, DC
from locinv.data.detect import headers
from locinv.data.detect.contents import NOT_GIVEN
from locinv.data.detect.figures import read_figures
from locinv.data.detect.identifiers import Names, codes_of, refuse_repeats
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.non_data_rows import TOTAL
from locinv.data.detect.rows import refuse_overflow
from locinv.data.detect.stated_units import sheet_units
from locinv.data.detect.table import Table
from locinv.data.findings import Question
from locinv.data.formats.grid import Texts, matches, texts_of
from locinv.data.problems import Remedy
from locinv.data.text import words
from locinv.model.arrays import Bools, Floats, Ints

_NO_LANE = rf"{NOT_GIVEN}|[xX]|(?i:inf|infinity|∞)"
_ROWS = Question("matrix_rows", "The matrix's rows are")


def read_matrix(match: Match, dcs: Names, customers: Names) -> Table:
    """With no table of DCs, `dcs` is empty, and the side that is not the customers names them."""
    grid, layout = match.sheet.grid, match.layout
    side = _label_column(match, dcs, customers)
    match.left_out |= _extra_columns(match, side, dcs, customers)
    row, column = grid.filled_cells()
    body = (row >= layout.first_row) & (column != side) & (column < len(layout.headers))
    body &= ~np.isin(column, list(match.left_out))
    row, column = row[body], column[body]
    down = Selection(match, np.flatnonzero(np.bincount(row)), side)
    columns = np.flatnonzero(np.bincount(column))
    across = Selection(match, np.full(len(columns), layout.first_row - 1), columns)
    match.serving |= dict.fromkeys([side, *columns.tolist()], "a part of the matrix")
    refuse_overflow(match, down.rows)

    dcs_down = _dcs_go_down(down, across, dcs, customers)
    keys = ("customer", "dc") if dcs_down is False else ("dc", "customer")
    known = {"dc": dcs, "customer": customers}
    of_row, of_column = np.full(len(grid), -1), np.full(len(layout.headers), -1)
    of_row[down.rows] = np.where(_usable(down, known[keys[0]]), np.arange(len(down.rows)), -1)
    of_column[columns] = np.where(_usable(across, known[keys[1]]), np.arange(len(columns)), -1)
    usable = (of_row[row] >= 0) & (of_column[column] >= 0)
    usable &= ~matches(grid.cells(row, column).text, _NO_LANE)
    row, column = row[usable], column[usable]

    figure = COLUMNS[MATRICES[match.role]]
    cells = Selection(match, row, column)
    read = read_figures(cells, figure, sheet_units(match, figure, side))
    table = Table("lanes", len(row), match, {figure.name: read.values}, {figure.name: cells})
    table.length_unit = read.length
    for name, labels, which in zip(
        keys, (down, across), (of_row[row], of_column[column]), strict=True
    ):
        table[name] = pa.DictionaryArray.from_arrays(which.astype(np.int32), labels.cells.text)
        table.cells[name] = labels.only(which)

    if dcs_down is None and not _is_symmetric(
        table["dc"], table["customer"], read.values, customers
    ):
        _ask_for_rows(match)
    if gaps := (of_row >= 0).sum() * (of_column >= 0).sum() - len(row):
        match.context.findings.guess(
            f"Pairs with no figure in the matrix in {match.sheet.label} ({gaps:,}) are not lanes.",
            "Fill in any that can be used.",
        )
    return table


def _label_column(match: Match, dcs: Names, customers: Names) -> int:
    """The column that holds the most names and is not itself headed by one."""
    known, layout = {*dcs.ids, *customers.ids}, match.layout
    counts = {
        j: sum(name in known for name in layout.sample(j))
        for j, header in enumerate(layout.headers)
        if j == 0 or header not in known
    }
    # Row numbers may pass for names too, but they come first.
    most = max(counts.values())
    return next((j for j in (1, *counts) if counts.get(j) == most > 0), 0)


def _extra_columns(match: Match, side: int, dcs: Names, customers: Names) -> dict[int, str]:
    """Columns of row numbers, remarks and the like. A misspelt name is not among them."""
    layout, text, extra = match.layout, texts_of(match.layout.headers), {}
    for j in np.flatnonzero((dcs.find(text) < 0) & (customers.find(text) < 0)).tolist():
        sample = layout.sample(j)
        numeric = any(value.lstrip("$€£ ")[:1].isdigit() for value in sample)
        worded = sample and not numeric and not matches(texts_of(sample), _NO_LANE).all()
        if j != side and (j < side or not layout.headers[j] or worded):
            extra[j] = "it is headed by no DC or customer"
    return extra


def _dcs_go_down(down: Selection, across: Selection, dcs: Names, customers: Names) -> bool | None:
    """By the names; where DCs and customers share them, by the answer or the corner cell."""

    def known(rows: Names, columns: Names) -> float:
        found = (rows.find(down.cells.text), columns.find(across.cells.text))
        return sum(float((side >= 0).sum()) for side in found)

    if known(dcs, customers) != known(customers, dcs):
        return known(dcs, customers) > known(customers, dcs)
    context = down.match.context
    if context.answers.matrix_rows:
        context.findings.ask(_ROWS)
        context.findings.assumptions.append(
            f"The rows of the matrix in {down.match.sheet.label} are the "
            f"{'DCs' if context.answers.matrix_rows == 'dcs' else 'customers'}."
        )
        return context.answers.matrix_rows == "dcs"
    corner = "".join(down.match.layout.headers[down.columns : down.columns + 1])
    first = "".join(words(corner)[:1])  # "DC \ Customer" names the rows first
    is_dc, is_customer = (bool(headers.rank(first, column)) for column in (DC, CUSTOMER))
    return is_dc if is_dc != is_customer else None


def _usable(labels: Selection, names: Names) -> Bools:
    """Which labels head lanes. Totals do not, and those that are not known are reported."""
    text = labels.cells.text
    rows = names.find(text) if names else codes_of(text)
    totals = matches(text, TOTAL) & (names.find(text) < 0)
    labels.warn(totals, "{} is left out: it looks like a total or an average.", "")
    if names:
        names.resolve(labels.only((rows < 0) & ~totals))
    refuse_repeats(labels, rows, f"The {names.what} {{}} is a duplicate.")
    return (rows >= 0) & ~totals


def _is_symmetric(dc: Texts, customer: Texts, values: Floats, names: Names) -> bool:
    """Which way round a matrix is does not matter if it is the same both ways."""
    a: Ints = names.find(dc)
    b: Ints = names.find(customer)
    there, back = np.lexsort((a, b)), np.lexsort((b, a))
    return (
        np.array_equal(a[there], b[back])
        and np.array_equal(b[there], a[back])
        and np.array_equal(values[there], values[back], equal_nan=True)
    )


def _ask_for_rows(match: Match) -> None:
    match.context.findings.ask(_ROWS)
    match.context.findings.problems.append(
        match.problem(
            "The names do not show whether the matrix's rows are the DCs or the customers.",
            "Say which, or type dc or customer in its corner.",
            Remedy("matrix_rows", "dcs"),
            Remedy("matrix_rows", "customers"),
        )
    )
