"""Unread columns that set a limit which the model lacks, or mark rows that should not count."""

import re
from collections.abc import Iterator

import numpy as np

from locinv.data.columns import COLUMNS, SUPPLIER
from locinv.data.detect.contents import NO, STATUSES
from locinv.data.detect.headers import WIDEST_SEARCHED
from locinv.data.detect.match import Match
from locinv.data.detect.unmatched_columns import could_be
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.text import stem_set, stems

_LEAST = stem_set("min minimum")
_SWITCHES = stem_set("active enabled include included available allowed status")
_OFF = (*NO, *STATUSES["closed"].split())
_NO_DEMAND = re.compile(r"(?i)return(ed)?|cancell?ed|credit (note|memo)|inbound|receipt")


def report_unread_rules(match: Match) -> Iterator[Problem]:
    if match.role or match.table in ("settings", "assumptions", "locations"):
        return
    for j in could_be(match, COLUMNS["capacity"]):
        if match.table in ("suppliers", "inbound", "lanes"):
            message = f"It is left out: the model sets no limit on the {match.table}."
        elif match.table in ("dcs", "levels") and _LEAST & set(stems(match.layout.headers[j])):
            message = "It is left out: the model sets no minimum for a DC."
        else:
            continue
        yield match.problem(message, "Check the design against it.", column=j)
    if match.table == "dcs" and match.context.of("suppliers") and not match.context.of("inbound"):
        for rank, j in match.layout.candidates([SUPPLIER]).get("supplier", []):
            if j in match.spare and not rank.vague:
                message = "It is left out, so any supplier may serve any DC."
                yield match.problem(message, "List the allowed pairs in inbound.csv.", column=j)
    for j in match.spare[:WIDEST_SEARCHED] if match.table != "dcs" else ():
        off, on = _off_and_on(match, j)
        if off and on:
            message = f"It is left out, so the rows with {quote(off[0])} count like the others."
            remedy = Remedy("only", on[0], match.layout.titles[j])
            yield match.problem(message, "If they should not, say so.", remedy, column=j)


def _off_and_on(match: Match, position: int) -> tuple[list[str], list[str]]:
    """A column's values. Of an order history, the unread columns are known only by their head."""
    layout = match.layout
    if match.table == "orders":
        values = list(dict.fromkeys(layout.sample(position)))
        off = [value for value in values if _NO_DEMAND.fullmatch(value)]
    elif _SWITCHES.intersection(stems(layout.headers[position])):
        rows = np.arange(layout.first_row, len(match.grid))
        values = match.grid.cells(rows, position).text.unique().to_pylist()
        off = [value for value in values if value.lower() in _OFF]
    else:
        return [], []
    return off, [value for value in values if value and value not in off]
