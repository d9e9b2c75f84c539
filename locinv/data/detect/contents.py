"""Whether a column's first values fit the meaning that its header suggests."""

import re
from collections.abc import Sequence

from locinv.data.columns import NO_LIMIT, Column
from locinv.data.detect import headers
from locinv.data.detect.dates import looks_like_dates
from locinv.data.formats.grid import ERRORS
from locinv.data.text import stem_set, stems
from locinv.model.tables import Status

NOT_GIVEN = rf"(?i:{NO_LIMIT}|n/?a|n\.a\.|null|nan|-+|–|—)"
UNLIMITED = rf"(?i:{NO_LIMIT}|no[ _]?limit|unlimited|uncapacitated|inf|infinity|infinite|∞)"
POINT = (
    r"(?i)(?:srid=\d+;)?\s*(?P<wkt>point)?\s*[(\[]?\s*"
    r"(?P<first>[nsew]?\s*[-+−]?\d[\d.]*(?:[°º][\d\s.'′’\"″”]*)?(?:\s*[nsew])?)(?:\s*[,;/]\s*|\s+)"
    r"(?P<second>[nsew]?\s*[-+−]?\d[\d.]*(?:[°º][\d\s.'′’\"″”]*)?\s*[nsew]?)\s*[)\]]?"
)
STATUSES: dict[Status, str] = {
    "candidate": "candidate consider potential optional possible proposed existing new active",
    "open": "open mandatory forced required mustopen",
    "closed": "closed close exclude excluded forbidden inactive",
}
YES, NO = ("1", "true", "yes", "y", "x", "ja"), ("0", "false", "no", "n", "nein")
EXISTING = {
    **dict.fromkeys((*YES, "existing", "current", "open"), True),
    **dict.fromkeys((*NO, "", "new", "potential", "candidate", "proposed", "closed"), False),
}
_MONEY_WORDS = stem_set("cost rent lease price charge fee freight rate tariff kosten coût costo")
_FIGURE = re.compile(rf"[^\w]*(?:[A-Za-z]{{1,3}}[^\w]*)?\d.*|{ERRORS}|{NOT_GIVEN}|{UNLIMITED}|\W+")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-/.]\d\d?[-/.]\d{4}\b.*|\d\d?/\d\d?/\d\d\b.*")


def fits(column: Column, header: str, sample: Sequence[str]) -> bool:
    """Under the column's own name anything fits: each cell that is wrong is then reported."""
    naming = headers.naming(header, column)
    if column.name == "handling_cost" and naming and naming.rank.vague:  # a bare "Cost" is fixed
        return is_figures(sample) and any(t.per and t.kind == "goods" for t in naming.terms)
    if not sample or (naming and naming.exact and column.name != "point"):
        return True
    if column.kind == "date":
        return looks_like_dates(sample)
    if column.name == "point":
        return _mostly(sample, POINT)
    if column.name == "existing":
        return all(value.lower() in EXISTING for value in sample)
    if column.kind != "number" or column.name == "up_to_km":
        return True
    if not any(map(_FIGURE.fullmatch, sample)) or _mostly(sample, _DATE.pattern):
        return False
    named_as_money = len(header) == 1 or not _MONEY_WORDS.isdisjoint(stems(header))
    return not (column.measure.money and is_flag(sample) and not named_as_money)


def is_flag(sample: Sequence[str]) -> bool:
    return bool(sample) and all(value.lower().removesuffix(".0") in YES + NO for value in sample)


def is_figures(sample: Sequence[str]) -> bool:
    given = [value for value in sample if not re.fullmatch(NOT_GIVEN, value)]
    return _mostly(given, r"\W*(?:[A-Z]{3} ?)?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s*\D{0,12}")


def is_money(sample: Sequence[str]) -> bool:
    return _mostly(sample, r".*[$€£¥₹].*")


def is_statuses(sample: Sequence[str]) -> bool:
    known = " ".join(STATUSES.values()).split()
    return bool(sample) and all(value.lower() in known for value in sample)


def _mostly(sample: Sequence[str], pattern: str) -> bool:
    return 2 * sum(bool(re.fullmatch(pattern, value)) for value in sample) > len(sample)
