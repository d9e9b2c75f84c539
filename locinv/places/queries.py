"""A row's cells, sorted into town, region, postal code and country."""

import re
from typing import NamedTuple

from locinv.places.areas import find_areas, find_country
from locinv.places.postal import tidy
from locinv.places.spelling import name_key

_CODE = re.compile(
    r"(?<![\w-])(?:"
    r"[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}"  # British
    r"|[A-Z]\d[A-Z] ?\d[A-Z]\d"  # Canadian
    r"|\d{4} ?[A-Z]{2}(?= [A-Z'][a-z])"  # Dutch
    r"|(?:[A-Z]{1,2}-)?(?:\d{2,5}-\d{3,4}|\d{3} \d\d|\d{4,9})(?:\.0)?"
    r")(?![\w-])"
)
_DISTRICT_NUMBER = re.compile(r"(?: cedex)?(?: \d{1,2}(?:e|er|[eè]me)?)?$", re.IGNORECASE)
_SEPARATOR = re.compile(r"[,;()]")
_LAST_CAPITALS = re.compile(r"(.*[a-z]\S*) ([A-Z]{2,3})")
_DIGIT = re.compile(r"\d")
_BLANKS = {"-", "--", "?", "n/a", "#n/a", "nan", "null", "none", "unknown"}


class Query(NamedTuple):
    town: str
    key: str  # of the town
    region: str  # or a country, as in "Paris, France"
    code: str
    country: str
    code_from_town: bool = False  # the code stood in the town's cell, so it may be any number


def parse(city: str, region: str, postal_code: str, country: str) -> Query:
    """Take apart a town's cell that holds more than the town.

    >>> parse("Memphis, TN 38103, USA", "", "", "")[:5]
    ('Memphis', 'memphis', 'TN', '38103', 'USA')
    """
    cells = city.strip(), region.strip(), postal_code.strip(), country.strip()
    town, region, code, country = ["" if cell.lower() in _BLANKS else cell for cell in cells]
    code = tidy(code) if code.strip("0") else ""
    from_town = False
    if _DIGIT.search(town) and (found := _CODE.search(town)):
        town = f"{town[: found.start()]},{town[found.end() :]}"
        code, from_town = code or tidy(found[0]), not code
    if _SEPARATOR.search(town):
        town, *rest = [part.strip() for part in _SEPARATOR.split(town) if part.strip()] or [""]
        if (
            from_town
            and not rest
            and city.lstrip().upper().startswith(f"{code},")
            and find_country(town)
        ):
            town, country, from_town = "", country or town, False  # "75001, France"
        if len(rest) > 1 and find_country(rest[-1]):
            last = rest.pop()
            country = country or last
        if rest and not region:
            region = rest[-1]
    if " " in town:
        town = _DISTRICT_NUMBER.sub("", town)
        if not region and (found := _LAST_CAPITALS.fullmatch(town)) and find_areas(found[2]):
            town, region = found.groups()
    return Query(town, name_key(town), region, code, country, from_town)
