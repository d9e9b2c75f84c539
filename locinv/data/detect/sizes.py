"""Checking a sheet against the limits before it is parsed."""

from locinv.data import limits
from locinv.data.answers import MATRICES
from locinv.data.detect.match import Match
from locinv.data.formats.sheet import HEAD_ROWS
from locinv.data.problems import DataError
from locinv.model import InputError


def admit(match: Match, *, parse: bool = True) -> bool:
    """Check the size of a sheet, and only then parse it."""
    findings = match.context.findings
    if not match.layout.headers:
        findings.problems.append(match.problem("It is empty.", "Export it again, or leave it out."))
        return False
    if _has_too_many_rows(match):
        most, remedy = _most_rows(match), limits.ROWS[match.table][1]
        what = {"dcs": "DCs", "orders": "order lines"}.get(match.table, match.table)
        raise DataError(
            match.problem(f"It has more than {most:,} {what}, which is the limit.", remedy)
        )
    try:
        return not parse or match.grid is not None
    except DataError as error:
        findings.problems += error.problems
        return False


def within_limits(match: Match) -> bool:
    """For a sheet that is only being tried out: whether it can be parsed."""
    try:
        return not _has_too_many_rows(match) and match.grid is not None
    except InputError:
        return False


def _most_rows(match: Match) -> int:
    """Customers may still be added up or grouped."""
    return limits.MAX_PLACES if match.table == "customers" else limits.ROWS[match.table][0]


def _has_too_many_rows(match: Match) -> bool:
    is_matrix = match.role in MATRICES
    allowance = sum(i < match.layout.first_row for i in match.sheet.head)
    if is_matrix:
        allowance = limits.MAX_CUSTOMERS + limits.MAX_DCS + HEAD_ROWS
    return match.sheet.holds_more_than(_most_rows(match) + allowance, cells=is_matrix)
