"""What one cell can mean as a date, once its time of day is cut off."""

import re
from datetime import date, timedelta
from typing import Literal, NamedTuple

from locinv.data.detect.calendar_words import FILLERS, fold, months, weekdays

Form = Literal["year first", "year last", "month name", "serial", "week", "month"]

YEARS = range(1900, 2100)  # beyond them lie placeholders such as 9999-12-31, and codes
LAST_SHORT_YEAR = 68  # 68 is 2068 and 69 is 1969, as in POSIX
_SERIALS = range(20_000, 73_051)  # 1954 to 2099
_SERIAL_ZERO = date(1899, 12, 30)
_LONGEST = 60  # characters

_WEEKDAY = re.compile(r"([^\W\d]+)(?:-feira)?[.,\s]+(.+)")
_WEEK_AFTER = re.compile(r"(\d{4})[-/ ]?(?:w|wk|cw|kw|week) ?(\d\d?)(?:-?([1-7]))?")
_WEEK_BEFORE = re.compile(r"(?:w|wk|cw|kw|week) ?(\d\d?)[-/., ]+(\d{4})")
_CJK = re.compile(r"(\d{4}) ?年 ?(\d\d?) ?月(?: ?(\d\d?) ?日)?(?: ?\(.+\))?")
_FIELDS = re.compile(r"[0-9]+|[^-/.,'’:°\s0-9]+")


class Reading(NamedTuple):
    """`day` is a cell's only meaning. With the year last it has up to three instead."""

    form: Form
    day: date | None = None
    day_first: date | None = None
    month_first: date | None = None
    year_first: date | None = None  # 24-01-31
    short_year: bool = False


def read_date(text: str) -> Reading | None:
    """None if the text is no date.

    >>> read_date("Wednesday, January 31st, 2024").day
    datetime.date(2024, 1, 31)
    """
    if len(text) > _LONGEST:
        return None
    text = fold(text).strip()
    if (front := _WEEKDAY.fullmatch(text)) and front[1] in weekdays():
        # "mar" is both Tuesday and March, so it is a weekday only before a whole date.
        rest = _possible(_reading(front[2]))
        if rest and rest.form not in ("month", "serial"):
            return rest
    return _possible(_reading(text))


def _possible(reading: Reading | None) -> Reading | None:
    if reading and (reading.day or reading.day_first or reading.month_first or reading.year_first):
        return reading
    return None


def _reading(text: str) -> Reading | None:
    if text.isascii() and text.isdigit():
        return _digits(text)
    if found := _WEEK_AFTER.fullmatch(text):
        return _week(*found.groups())
    if found := _WEEK_BEFORE.fullmatch(text):
        return _week(found[2], found[1])
    if found := _CJK.fullmatch(text):
        return _numbers([field for field in found.groups() if field])
    fields = [field for field in _FIELDS.findall(text) if field not in FILLERS]
    words = [field for field in fields if not (field.isascii() and field.isdigit())]
    if not words:
        return _numbers(fields) if text[:1].isdigit() else None
    if len(fields) == 2 and len(fields[0]) <= 2:  # 31-Jan is a day without its year
        return None
    if len(words) == 1 and words[0] in months():
        return _named(months()[words[0]], [field for field in fields if field != words[0]])
    return None


def _digits(text: str) -> Reading | None:
    if len(text) == 5 and int(text) in _SERIALS:
        return Reading("serial", _SERIAL_ZERO + timedelta(int(text)))
    if len(text) == 6:
        return _numbers([text[:4], text[4:]])
    if len(text) == 8:
        return _possible(_numbers([text[:4], text[4:6], text[6:]])) or _numbers(
            [text[:2], text[2:4], text[4:]]
        )
    return None


def _numbers(fields: list[str]) -> Reading | None:
    match fields:
        case [year, month] if len(year) == 4:
            return Reading("month", _day(year, month, "1"))
        case [month, year] if len(year) == 4:
            return Reading("month", _day(year, month, "1"))
        case [year, month, day] if len(year) == 4:
            return Reading("year first", _day(year, month, day))
        case [first, second, year]:
            return Reading(
                "year last",
                day_first=_day(year, second, first),
                month_first=_day(year, first, second),
                year_first=_day(first, second, year),
                short_year=len(year) == 2,
            )
    return None


def _named(month: int, numbers: list[str]) -> Reading | None:
    match numbers:
        case [year]:
            return Reading("month", _day(year, str(month), "1"), short_year=len(year) == 2)
        case [year, day] if len(year) == 4:
            return Reading("month name", _day(year, str(month), day))
        case [day, year]:
            return Reading("month name", _day(year, str(month), day), short_year=len(year) == 2)
    return None


def _week(year: str, week: str, weekday: str | None = None) -> Reading | None:
    if int(year) not in YEARS:
        return None
    try:
        day = date.fromisocalendar(int(year), int(week), int(weekday or 1))
    except ValueError:
        return None
    return Reading("year first" if weekday else "week", day)


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if number <= LAST_SHORT_YEAR else 1900
    try:
        return date(number, int(month), int(day)) if number in YEARS else None
    except ValueError:
        return None
