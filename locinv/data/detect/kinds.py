"""One list of all locations, with a column that says which are customers and which are DCs."""

import re

from locinv.data.detect.headers import WIDEST_SEARCHED
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Match
from locinv.data.text import stem_set, stems

_HEADERS = stem_set("type kind role category")
_KINDS = {
    "customers": r"customer|client|store|shop|retailer|market|demand(?: point)?",
    "dcs": r"dc|warehouse|depot|hub|facility|candidate|distribution cent(?:re|er)",
    "suppliers": r"supplier|vendor|plant|factory|port",
}


def kinds_column(layout: Layout) -> int | None:
    """Its position, if it names both customers and DCs, and nothing unknown."""
    for j, header in enumerate(layout.headers[:WIDEST_SEARCHED]):
        if _HEADERS.intersection(stems(header)):
            kinds = {_kind(value) for value in layout.sample(j)}
            if None not in kinds and kinds >= {"customers", "dcs"}:
                return j
    return None


def choose_kind(match: Match, position: int) -> None:
    """Only a sheet that gives both tables is divided: a customer may be a retailer's warehouse."""
    if match.context.roles[match.layout] == "both":
        others = "|".join(words for table, words in _KINDS.items() if table != match.table)
        match.excluded[position] = f"(?i)(?:{others})s?"
        match.columns = {name: j for name, j in match.columns.items() if j != position}


def _kind(value: str) -> str | None:
    found = (table for table, words in _KINDS.items() if re.fullmatch(f"(?i)(?:{words})s?", value))
    return next(found, None)
