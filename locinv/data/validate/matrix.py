"""Lanes given as a matrix, with the DCs down the side or across the top."""

import numpy as np
import pyarrow as pa

from locinv.data.columns import COLUMNS, CUSTOMER, DC
from locinv.data.detect import headers
from locinv.data.detect.layout import Match
from locinv.data.formats.sheet import matches
from locinv.data.problems import Remedy
from locinv.data.validate.identifiers import Names, refuse_repeats
from locinv.data.validate.non_data_rows import TOTAL
from locinv.data.validate.numeric_checks import Context, Selection, read_figures
from locinv.data.validate.records import refuse_overflow
from locinv.model.arrays import Floats, Ints

_NO_LANE = r"(?i)-|–|—|x|n/a|none"


def read_matrix(
    context: Context, match: Match, dcs: Names, customers: Names
) -> tuple[Ints, Ints, Floats]:
    """The DC, the customer and the figure of each lane, in the order of the DCs' table."""
    grid, top = match.sheet.grid, match.layout.header_row
    side = _label_column(match, dcs, customers)
    row, column = grid.filled_cells()
    body = (row > top) & (column != side) & (column < len(match.layout.headers))
    body &= ~np.isin(column, _extra_columns(context, match, side, dcs, customers))
    row, column = row[body], column[body]
    down = Selection(context, match, np.flatnonzero(np.bincount(row)), side)
    columns = np.flatnonzero(np.bincount(column))
    across = Selection(context, match, np.full(len(columns), top), columns)
    refuse_overflow(context, match, down.rows)

    dcs_down = _dcs_go_down(down, across, dcs, customers)
    of_row = np.full(len(grid), -1)
    of_row[down.rows] = _resolve(down, customers if dcs_down is False else dcs)
    of_column = np.full(len(match.layout.headers), -1)
    of_column[columns] = _resolve(across, dcs if dcs_down is False else customers)
    usable = (of_row[row] >= 0) & (of_column[column] >= 0)
    usable &= ~matches(grid.cells(row, column).text, _NO_LANE)
    row, column = row[usable], column[usable]
    values = read_figures(Selection(context, match, row, column), COLUMNS[str(match.matrix)])

    dc, customer = of_row[row], of_column[column]
    if dcs_down is False:
        dc, customer = customer, dc
    order = np.lexsort((customer, dc))
    if dcs_down is None:
        _require_symmetry(context, match, dcs, customers, (dc, customer, values))
    if gaps := (of_row >= 0).sum() * (of_column >= 0).sum() - len(row):
        context.findings.guess(
            f"Pairs with no figure in the matrix in {match.sheet.label} ({gaps:,}) are not lanes.",
            "Fill in any that can be used.",
        )
    return dc[order], customer[order], values[order]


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


def _extra_columns(
    context: Context, match: Match, side: int, dcs: Names, customers: Names
) -> list[int]:
    """Columns of row numbers, remarks and the like. A misspelt name is not among them."""
    layout, text = match.layout, pa.array(match.layout.headers, pa.string())
    extra = []
    for j in np.flatnonzero(
        (dcs.find_header(text) < 0) & (customers.find_header(text) < 0)
    ).tolist():
        sample = layout.sample(j)
        numeric = any(value.lstrip("$€£ ")[:1].isdigit() for value in sample)
        if j != side and (j < side or not layout.headers[j] or (sample and not numeric)):
            extra.append(j)
            if j > side and sample:
                message = "The column is left out: it is headed by no DC or customer."
                context.findings.warnings.append(match.problem(message, "", column=j))
    return extra


def _dcs_go_down(down: Selection, across: Selection, dcs: Names, customers: Names) -> bool | None:
    """By the names; where DCs and customers share them, by the answer or the corner cell."""

    def known(rows: Names, columns: Names) -> int:
        found = (rows.find(down.cells.text), columns.find_header(across.cells.text))
        return sum(int((side >= 0).sum()) for side in found)

    if known(dcs, customers) != known(customers, dcs):
        return known(dcs, customers) > known(customers, dcs)
    context = down.context
    if context.answers.matrix_rows:
        context.findings.questions["matrix_rows"] = None
        context.findings.assumptions.append(
            f"The rows of the matrix in {down.match.sheet.label} are the "
            f"{'DCs' if context.answers.matrix_rows == 'dcs' else 'customers'}."
        )
        return context.answers.matrix_rows == "dcs"
    corner = "".join(down.match.layout.headers[down.columns : down.columns + 1])
    first = "".join(headers.words(corner)[:1])  # "DC \ Customer" names the rows first
    is_dc, is_customer = (bool(headers.rank(first, column)) for column in (DC, CUSTOMER))
    return is_dc if is_dc != is_customer else None


def _resolve(labels: Selection, names: Names) -> Ints:
    """The row in `names` of each label, leaving out totals."""
    text = labels.cells.text
    down = isinstance(labels.columns, int)
    rows = names.find(text) if down else names.find_header(text)
    totals = matches(text, TOTAL) & (rows < 0)
    labels.warn(totals, "{} is left out: it looks like a total.", "")
    names.resolve(labels.only((rows < 0) & ~totals))
    refuse_repeats(labels, rows, f"The {names.what} {{}} is a duplicate.")
    return rows


def _require_symmetry(
    context: Context, match: Match, dcs: Names, customers: Names, lanes: tuple[Ints, Ints, Floats]
) -> None:
    """Which way round a matrix is does not matter if it is the same both ways."""
    dc, customer, values = lanes
    names = {name: i for i, name in enumerate({*dcs.ids, *customers.ids})}
    a = np.array([names[name] for name in dcs.ids])[dc]
    b = np.array([names[name] for name in customers.ids])[customer]
    there, back = np.lexsort((a, b)), np.lexsort((b, a))
    if not (
        np.array_equal(a[there], b[back])
        and np.array_equal(b[there], a[back])
        and np.array_equal(values[there], values[back], equal_nan=True)
    ):
        context.findings.questions["matrix_rows"] = None
        context.findings.problems.append(
            match.problem(
                "The names do not show whether the matrix's rows are the DCs or the customers.",
                "Say which, or type dc or customer in its corner.",
                Remedy("matrix_rows", "dcs"),
                Remedy("matrix_rows", "customers"),
            )
        )
