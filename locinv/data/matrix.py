"""Lanes given as a matrix, with the DCs down the side or across the top."""

import numpy as np

from locinv.data import headers
from locinv.data.columns import COLUMNS, CUSTOMER, DC
from locinv.data.figures import Context, Selection, read_figures
from locinv.data.identifiers import Names, refuse_repeats
from locinv.data.layout import Match
from locinv.data.problems import Remedy
from locinv.data.records import TOTAL, refuse_overflow
from locinv.data.sheet import equals, matches
from locinv.model.arrays import Bools, Floats, Ints

_NO_LANE = r"(?i)-|–|—|x|n/a|none"
_LABEL_COLUMNS = 3  # row numbers or empty columns may come before the names


def read_matrix(
    context: Context, match: Match, dcs: Names, customers: Names
) -> tuple[Ints, Ints, Floats]:
    """The DC, the customer and the figure of each lane, in the order of the DCs' table."""
    grid, top = match.sheet.grid, match.layout.header_row
    side = _label_column(match, dcs, customers)
    row, column = grid.filled_cells()
    body = (row > top) & (column > side) & (column < len(match.layout.headers))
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
    """The last of the first few columns that holds names and is not itself headed by one."""
    known, layout = {*dcs.ids, *customers.ids}, match.layout
    side, most = 0, 0
    for j, header in enumerate(layout.headers[:_LABEL_COLUMNS]):
        if j and header in known:
            break
        if (count := sum(name in known for name in layout.sample(j))) >= max(most, 1):
            side, most = j, count
    return side


def _dcs_go_down(down: Selection, across: Selection, dcs: Names, customers: Names) -> bool | None:
    """By the names; where DCs and customers share them, by the answer or the corner cell."""

    def known(rows: Names, columns: Names) -> int:
        found = (rows.find(down.cells.text), columns.find(across.cells.text))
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
    totals: Bools = matches(text, TOTAL) & (names.find(text) < 0)
    labels.warn(totals, "{} is left out: it looks like a total.", "")
    if not isinstance(labels.columns, int):
        nameless = equals(text, "")
        labels.warn(nameless, "The column is left out: it has no header.", "")
        totals |= nameless
    columns = labels.columns if isinstance(labels.columns, int) else labels.columns[~totals]
    kept = Selection(labels.context, labels.match, labels.rows[~totals], columns)
    rows = np.full(len(totals), -1)
    rows[~totals] = names.resolve(kept)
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
