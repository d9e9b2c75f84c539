"""Postal codes as spreadsheets leave them, and the places that they may stand for."""

import re
from bisect import bisect_left, bisect_right
from functools import cache, lru_cache
from typing import NamedTuple

from locinv.places.gazetteer import Entry, codes, country_facts

EXACT = "postal code"
ZERO_RESTORED = "postal code with its leading zero restored"
PREFIX = "postal prefix"
SIMILAR = "similar postal code"

LISTS_RANGES = {"BR", "CL"}  # only the first code of each town is listed
POLISH = re.compile(r"\d\d-\d{3}")
BRITISH = {"GB", "GG", "IM", "JE"}
SHORTEST_PREFIX = 2
REACH_KM = 40

_NUMERIC = re.compile(r"(?:[A-Z]{1,3}[- ]?(?=\d\d\d))?(\d[\d .-]*?)(?: ?CEDEX.*)?")
_NUMERIC_WITH_LETTERS = {
    "NL": re.compile(r"(?:NL[- ]?)?(\d{1,4})(?: ?[A-Z]{2})?"),
    "AR": re.compile(r"[A-Z]?(\d{1,4})(?:[A-Z]{3})?"),
}
_DISTRICT = {
    **dict.fromkeys(BRITISH, re.compile(r"([A-Z]{1,2}(?:\d[A-Z\d]?)?)(?:[ -]?\d[A-Z]{2}| \d)?")),
    "CA": re.compile(r"([A-Z]\d[A-Z]?)(?:[ -]?\d[A-Z]\d)?"),
    "IE": re.compile(r"([A-Z]\d[\dW])(?:[ -]?[A-Z\d]{4})?"),
    "MT": re.compile(r"([A-Z]{3})(?: ?\d{2,4})?"),
}


class Reading(NamedTuple):
    """One thing that a written code may mean."""

    code: str
    method: str
    place: Entry
    reach_km: float = REACH_KM  # how far from `place` an address with this code may well lie


def tidy(text: str) -> str:
    """A code without what a spreadsheet adds to it.

    >>> tidy(" 2134.0"), tidy("'sw1a 1aa")
    ('2134', 'SW1A 1AA')
    """
    text = text.strip().lstrip("'").upper()
    whole, point, fraction = text.rpartition(".")
    return whole if point and fraction in ("0", "00") else text


@cache
def digits_of(country: str) -> int | None:
    """The length of the country's codes: 0 if they have letters, None if none are listed."""
    digits: int | None = country_facts()[country].get("digits")
    return digits


def standard(code: str, country: str) -> str:
    """The part of a tidy code that can be looked up, or "" if the country has no such codes.

    >>> standard("2134-1234", "US"), standard("D-10115", "DE"), standard("M11AE", "GB")
    ('02134', '10115', 'M1')
    """
    digits = digits_of(country)
    if digits == 0:
        if country not in _DISTRICT:
            return code.replace(" ", "").replace("-", "")
        found = _DISTRICT[country].fullmatch(code)
        return found[1] if found else ""
    if not code.isdecimal():
        found = _NUMERIC_WITH_LETTERS.get(country, _NUMERIC).fullmatch(code)
        if not found:
            return ""
        if country == "US" and (plus_four := re.fullmatch(r"(\d{3,5})[ -]\d{4}", found[1])):
            return plus_four[1].zfill(5)
        code = re.sub(r"\D", "", found[1])
    if country == "US" and 7 <= len(code) <= 9:
        return code.zfill(9)[:5]
    return code if digits is None or len(code) <= digits else ""


def is_prefix(code: str, country: str, longest: int) -> bool:
    """Whether a short code is a prefix, and not one that lost its zeros.

    It is if even the table's `longest` code is two digits short, as three-digit ZIP codes are.
    """
    return max(len(code), longest) <= (digits_of(country) or 0) - 2


def readings(written: str, country: str, longest: int) -> list[Reading]:
    """What a tidy code may mean in a country, the likeliest first."""
    digits, code = digits_of(country), standard(written, country)
    if digits is None or not code:
        return []
    if len(code) >= digits:
        return _whole(code, country, EXACT) or (not digits and _prefix(code, country)) or []
    restored = _whole(code.zfill(digits), country, ZERO_RESTORED) if code[0] != "0" else []
    if is_prefix(code, country, longest):
        # Among three-digit prefixes, 21 is 021.
        return _prefix(code.zfill(longest), country) + restored
    if country == "BR" and len(code) == 5:
        return _prefix(code, country) or _whole(code + "000", country, PREFIX)
    return restored + (_prefix(code, country) if len(code) <= digits - 2 else [])


def similar(written: str, country: str) -> list[Reading]:
    """For a code that is not listed, the middle of those that start most like it."""
    code = standard(written, country).zfill(digits_of(country) or 0)
    for length in range(len(code) - 1, max(SHORTEST_PREFIX, len(code) - 3) - 1, -1):
        if code.strip("0") and (found := _prefix(code[:length], country)):
            return [found[0]._replace(method=SIMILAR)]
    return []


def _whole(code: str, country: str, method: str) -> list[Reading]:
    table, digits = codes(country), digits_of(country)
    # Of some countries' long codes only the first digits are kept.
    key = code[: len(table.keys[0])] if digits else code
    row = bisect_right(table.keys, key) - 1
    if row < 0:
        return []
    listed = table.keys[row]
    if listed == key:
        # A rural Canadian district, whose second character is 0, spans hundreds of km.
        reach = 400 if country == "CA" and key[1] == "0" else REACH_KM
        return [Reading(code, method, table.entry(row), reach)]
    if country in LISTS_RANGES and listed[0] == key[0]:
        return [Reading(code, PREFIX, table.entry(row), 80)]
    if country in BRITISH and key[-1].isalpha() and listed == key[:-1]:
        return [Reading(code, method, table.entry(row))]
    return []


@lru_cache(maxsize=20_000)
def _prefix(prefix: str, country: str) -> list[Reading]:
    table = codes(country)
    # The British area B holds B1 but not BA1.
    last = "9~" if country in BRITISH and prefix.isalpha() else "~"
    start, stop = bisect_left(table.keys, prefix), bisect_left(table.keys, prefix + last)
    if start == stop:
        return []
    locations = table.locations[start:stop]
    ordered = locations.copy()
    ordered.sort(axis=0)
    middle = int(((locations - ordered[len(ordered) // 2]) ** 2).sum(axis=1).argmin())
    return [Reading(prefix, PREFIX, table.entry(start + middle), 150)]


@cache
def countries_with_codes() -> list[str]:
    return [country for country in country_facts() if digits_of(country) is not None]


def whole_readings(written: str, country: str) -> list[Reading]:
    """The readings that are evidence for a country: a listed code, short of one zero at most."""
    digits, code = digits_of(country), standard(written, country)
    if digits is None or not code or len(code) < digits - 1 or (not digits and code.isdecimal()):
        return []
    if len(code) >= digits:
        return _whole(code, country, EXACT)
    return _whole("0" + code, country, ZERO_RESTORED) if code[0] != "0" else []
