"""What a table must have, and the problem to report when it does not."""

from locinv.data.answers import FILLABLE
from locinv.data.columns import COLUMNS, NO_LIMIT
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.detect.unmatched_columns import ask_which, could_be
from locinv.data.problems import Remedy


def require_column(table: Table, name: str, context: Context, alternatives: str = "") -> bool:
    """Whether the column is there. If not, that is a problem, and likely headers are offered."""
    if name in table:
        return True
    column, match, fillable = COLUMNS[name], table.match, name in FILLABLE
    remedies: list[Remedy] = []
    if match is not None and match.table != "orders" and not match.role:
        likely = could_be(match, column)
        if likely or not fillable or name == "demand":
            remedies += ask_which(match, column, likely)
        remedies.append(Remedy("columns", "HEADER", f"{match.table}.{name}"))
    remedies += [Remedy("fill", "VALUE", name)] * fillable
    remedies += [Remedy("fill", NO_LIMIT, name)] * (name == "capacity")
    fix = f"{column.label}: {column.help} Add it, or say which column holds it"
    fix += ", or give one value for all rows." if fillable else "."
    message = f"There is no column {alternatives}{name}."
    if match is None:
        message, fix = f"No file gives the DCs' {name}.", f"{column.label}: {column.help}"
    context.findings.problems.append(table.problem(message, fix, *remedies))
    return False


def require_rows(table: Table, fix: str, context: Context) -> bool:
    if not len(table):
        context.findings.problems.append(table.problem("The table has no rows.", fix))
    return len(table) > 0
