"""What a header means: which column it names, and in what units."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from locinv.data.columns import TABLES, Column, Measure


def _spelt(**spellings: str) -> dict[str, str]:
    return {word: unit for unit, words in spellings.items() for word in (unit, *words.split())}


_TIMES = _spelt(
    minute="minutes mins",
    hour="hours hr hrs",
    day="days daily",
    week="weeks weekly wk wks",
    month="months monthly mo",
    quarter="quarters quarterly",
    year="years yearly annual annum yr yrs",
)
_SHORT_TIMES = {"min": "minute", "h": "hour", "w": "week"}  # units only when in brackets
_LENGTHS = _spelt(
    km="kms kilometre kilometres kilometer kilometers",
    m="metre metres meter meters",
    mi="mile miles mileage",
)
_UNITS: dict[Measure | None, dict[str, str]] = {
    "rate": {word: unit for word, unit in _TIMES.items() if unit not in ("minute", "hour")},
    "days": _TIMES,
    "length": _LENGTHS,
    None: {},
}
_MAGNITUDES = {"000": 1e3, "000s": 1e3, "thousand": 1e3, "thousands": 1e3, "million": 1e6,
               "millions": 1e6}  # fmt: skip
_FILLER = {"per", "in", "unit", "units", "pcs", "usd", "eur", "gbp", "deg", "degrees", *_MAGNITUDES}
_ID_WORDS = ("id", "code", "no", "nr", "number", "name")
_OWNERS = {"customer", "dc", "warehouse", "site", "depot", "facility", "lane"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST_HEADER = 120
WIDEST_SEARCHED = 200  # columns, when looking for the header row


class Rank(NamedTuple):
    """How well a header names a column. Less is better."""

    vague: bool
    synonym: int  # 0 is the column's own name
    dropped: int  # how much of the header had to be left out


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("LeadTime_days (σ²)")
    ('lead', 'time', 'days', 'σ2')
    """
    text = unicodedata.normalize("NFKC", text[:_LONGEST_HEADER])
    return tuple(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text).lower()))


def key(text: str) -> str:
    """Text without case, spacing or punctuation."""
    return "".join(words(text))


def rank(header: str, column: Column) -> Rank | None:
    names = _names(column)
    ranks = [
        Rank(*names[reading], dropped)
        for dropped, reading in enumerate(_readings(header, column.kind, column.measure))
        if reading in names
    ]
    return min(ranks, default=None)


def match_columns(headers: Sequence[str], columns: Sequence[Column]) -> dict[str, tuple[int, Rank]]:
    """The position of each column that the headers name. A header serves one column only."""
    candidates = [
        # A header goes to the column that explains most of it: "Demand (std)" is not demand.
        (min(ranks, key=lambda pair: (pair[0].vague, pair[0].dropped)), position)
        for position, header in enumerate(headers)
        if (ranks := [(r, column.name) for column in columns if (r := rank(header, column))])
    ]
    found: dict[str, tuple[int, Rank]] = {}
    for (how_well, name), position in sorted(candidates):
        found.setdefault(name, (position, how_well))
    return found


def recognised(row: Sequence[str]) -> int:
    """How many of a table's columns this row would name as a header; one counts as none."""
    cells = [cell for cell in row[:WIDEST_SEARCHED] if cell[:1].isalpha() and _names_any(cell)]
    if not cells:
        return 0
    counts = ((len(match_columns(cells, columns)), len(columns)) for columns in TABLES.values())
    return max((count for count, of in counts if count >= min(2, of)), default=0)


def unit_of(header: str, measure: Measure | None) -> str | None:
    """
    >>> unit_of("Weekly demand", "rate"), unit_of("Distance (miles)", "length")
    ('week', 'mi')
    """
    units = _UNITS[measure]
    for word in _bracketed(header) if measure == "days" else ():
        if word in _SHORT_TIMES:
            return _SHORT_TIMES[word]
    return next((units[word] for word in reversed(words(header)) if word in units), None)


def magnitude_of(header: str) -> float:
    """
    >>> magnitude_of("Fixed cost ($000)"), magnitude_of("Demand (k units)")
    (1000.0, 1000.0)
    """
    if "k" in _bracketed(header):
        return 1e3
    return next((_MAGNITUDES[word] for word in words(header) if word in _MAGNITUDES), 1.0)


def _bracketed(header: str) -> tuple[str, ...]:
    return words(" ".join(_BRACKETS.findall(header)))


@cache
def _names(column: Column) -> dict[str, tuple[bool, int]]:
    names: dict[str, tuple[bool, int]] = {}
    for vague, listed in ((False, f"{column.name},{column.synonyms}"), (True, column.vague)):
        for name in filter(None, map(key, listed.split(","))):
            names.setdefault(name, (vague, len(names)))
    return names


@cache
def _all_names() -> dict[tuple[str, Measure | None], set[str]]:
    names: dict[tuple[str, Measure | None], set[str]] = {}
    for column in chain(*TABLES.values()):
        names.setdefault((column.kind, column.measure), set()).update(_names(column))
    return names


@lru_cache(maxsize=16384)
def _names_any(cell: str) -> bool:
    return any(names.intersection(_readings(cell, *how)) for how, names in _all_names().items())


@lru_cache(maxsize=16384)
def _readings(header: str, kind: str, measure: Measure | None) -> tuple[str, ...]:
    """The header whole, then with less and less of what only qualifies it."""
    whole, bare = words(header), words(_BRACKETS.sub(" ", header[:_LONGEST_HEADER]))
    if kind != "number":
        ends = ["".join(bare).removesuffix(word) for word in _ID_WORDS]
        return ("".join(whole), "".join(bare), *ends)
    # Units that cannot be converted make it something else: "Cost ($/km)" is no lane's cost.
    foreign = _LENGTHS.keys() | (_TIMES.keys() if measure == "rate" else ())
    if set(whole) & foreign - _UNITS[measure].keys():
        return ("".join(whole),)
    per_annum = measure == "rate" and bare[-2:] == ("p", "a")
    if per_annum or bare[-2:] in (("per", "order"), ("per", "shipment")):
        bare = bare[:-2]
    core = [word for word in bare if word not in _FILLER and word not in _UNITS[measure]]
    unowned = core[1:] if core and core[0] in _OWNERS else core
    return tuple("".join(reading) for reading in (whole, bare, core, unowned))
