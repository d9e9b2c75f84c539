"""Columns that are left out although they look as if they were meant to be read."""

import difflib

from locinv.data.columns import TABLES, Column
from locinv.data.detect import headers
from locinv.data.detect.layout import Match
from locinv.data.problems import Findings, Problem, Remedy, quote

_ALIKE = 0.8


def doubt_columns(match: Match, findings: Findings) -> None:
    texts = [] if match.matrix else match.layout.headers[: headers.WIDEST_SEARCHED]
    spare = [j for j, text in enumerate(texts) if text and j not in match.columns.values()]
    for column in TABLES[match.table]:
        for j in spare if column.name not in match.chosen else ():
            if column.name in match.columns:
                _second_candidate(match, column, j, findings)
            elif difflib.get_close_matches(
                headers.key(texts[j]), [headers.key(column.name)], 1, _ALIKE
            ):
                message = f"It is left out, though it looks like {column.name}."
                fix = "If that is what it holds, rename it or say so."
                findings.warnings.append(_problem(match, column, j, message, fix))


def _second_candidate(match: Match, column: Column, j: int, findings: Findings) -> None:
    """A tie is a problem. A close second is a warning, unless the first has the column's name."""
    texts = match.layout.headers
    first = headers.rank(texts[match.columns[column.name]], column)
    _, second = headers.match_columns([texts[j]], TABLES[match.table]).get(column.name, (0, None))
    if first is None or second is None or second.vague:
        return
    message = f"Both this and {quote(match.header(column.name))} could be {column.name}."
    if first == second:
        fix = "Rename or delete one, or say which to read."
        findings.problems.append(_problem(match, column, j, message, fix))
    elif column.kind == "number" and (first.synonym or first.dropped):
        fix = "The other is read; say so if it should be this one."
        findings.warnings.append(_problem(match, column, j, message, fix))


def _problem(match: Match, column: Column, j: int, message: str, fix: str) -> Problem:
    remedy = Remedy("columns", match.layout.titles[j], f"{match.table}.{column.name}")
    return match.problem(message, fix, remedy, column=j)
