"""The stage as a whole: sheets in, and tables of text and figures out."""

from locinv.data.answers import BY_LEVEL, MATRICES
from locinv.data.columns import KEYS
from locinv.data.detect.across import read_dcs_across, read_levels_across, read_periods_across
from locinv.data.detect.coordinates import settle_coordinates
from locinv.data.detect.identifiers import Names
from locinv.data.detect.match import Context
from locinv.data.detect.matching import match_sheets
from locinv.data.detect.matrix import read_matrix
from locinv.data.detect.records import read_records
from locinv.data.detect.settings import read_settings
from locinv.data.detect.table import Table
from locinv.data.detect.tableau import without_tableaux
from locinv.data.detect.unmatched_columns import report_rivals
from locinv.data.formats.sheet import Sheet
from locinv.data.problems import DataError


def detect_tables(sheets: list[Sheet], context: Context) -> list[Table]:
    """Each is read whatever is wrong with the others, so that all problems show at once."""
    match_sheets(without_tableaux(sheets), context)
    tables: list[Table] = []
    # Demand comes first, as its unit is the one that all other quantities must have.
    for match in sorted(
        context.matches, key=lambda m: not {"demand", "quantity"} & m.columns.keys()
    ):
        report_rivals(match)
        if match.table == "settings":
            tables.append(read_settings(match))
        elif match.role not in MATRICES:
            try:
                table = read_records(match)
            except DataError as error:  # an order history is parsed only now
                context.findings.problems += error.problems
                context.matches.remove(match)
                continue
            if match.table == "customers":
                read_periods_across(table)
            elif match.across and match.table == "inbound":
                table = read_dcs_across(table)
            elif match.across:
                tables += read_levels_across(table)
            if match.role not in BY_LEVEL and not (match.table == "levels" and match.across):
                tables.append(table)
    settle_coordinates(context, tables)

    customers, dcs = (
        _names(tables, table, what) for table, what in (("customers", "customer"), ("dcs", "DC"))
    )
    if customers:
        tables += [read_matrix(m, dcs, customers) for m in context.matches if m.role in MATRICES]
    return tables


def _names(tables: list[Table], name: str, what: str) -> Names:
    key = KEYS[name]
    own = [t for t in tables if t.name == name and t.match and not t.match.is_piece]
    others = [t for t in tables if t.name == ("orders" if name == "customers" else "levels")]
    for table in (t for t in (*own, *others) if key in t):
        return Names(what, table[key].unique().cast("string").to_pylist(), table.label)
    return Names(what, (), "")
