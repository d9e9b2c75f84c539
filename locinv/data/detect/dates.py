"""A column of dates as people write them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from locinv.data.detect.date_forms import LAST_SHORT_YEAR, Form, Reading, read_date
from locinv.data.detect.times import distinct_dates

Order = Literal["day-first", "month-first"]
Resolution = Literal["day", "week", "month"]
Days = NDArray[np.datetime64]

_MOSTLY = 0.8  # of a sample's filled cells
_LIKELY_SERIAL_YEARS = range(1990, 2051)
_NOTES: dict[Form, str] = {
    "year last": "Dates are read {order}: {text} is {day}.",
    "serial": "Numbers are read as Excel's serial dates: {text} is {day}.",
    "week": "Weeks are read as ISO weeks, from Monday: {text} starts on {day}.",
    "month": "Dates that name no day stand for their month: {text} starts on {day}.",
}


@dataclass(frozen=True, eq=False)
class Dates:
    """While `ambiguous` or `conflict` is set, `days` is provisional: ask before using it."""

    days: Days  # NaT where a cell is empty or no date
    ambiguous: str | None  # a cell that reads either way, if nothing settles the order
    conflict: tuple[int, int] | None  # a cell that must be day-first, and one month-first
    note: str  # how the dates were read; empty if there was only one way
    resolution: Resolution


def parse_dates(texts: pa.Array | pa.ChunkedArray, order: Order | None = None) -> Dates:
    """Read a column of text as days.

    Times and zones are dropped, so the day is the one written. Only distinct dates are parsed.

    One cell such as 31/01/2024 settles the order of day and month for the whole column. A given
    `order` overrides that, and cells that are impossible in it are no dates. A `conflict` is
    reported with or without it.

    >>> dates = parse_dates(pa.array(["02/01/2024 14:30", "31/01/2024", "soon"]))
    >>> dates.days.astype(str).tolist(), dates.note
    (['2024-01-02', '2024-01-31', 'NaT'], 'Dates are read day first: 02/01/2024 is 2 January 2024.')
    """
    if order not in (None, "day-first", "month-first"):
        raise ValueError(f"The order of dates is 'day-first' or 'month-first', not {order!r}.")
    distinct, codes = distinct_dates(texts)
    readings = {i: found for i, text in enumerate(distinct) if (found := read_date(text))}
    year_last = {i: found for i, found in readings.items() if found.form == "year last"}
    days = {i: found.day for i, found in readings.items()}
    ambiguous = conflict = None
    if order is None and _year_comes_first(list(year_last.values())):
        chosen = "year-first"
        days |= {i: found.year_first for i, found in year_last.items()}
    else:
        day_first = [i for i, r in year_last.items() if r.day_first and not r.month_first]
        month_first = [i for i, r in year_last.items() if r.month_first and not r.day_first]
        if day_first and month_first:
            conflict = _first_cell(codes, day_first), _first_cell(codes, month_first)
        elif not (order or day_first or month_first):
            either = (distinct[i] for i, r in year_last.items() if r.day_first != r.month_first)
            ambiguous = next(either, None)
        chosen = order or ("month-first" if len(month_first) > len(day_first) else "day-first")
        for i, found in year_last.items():
            meant, other = found.day_first, found.month_first
            if chosen == "month-first":
                meant, other = other, meant
            days[i] = meant if order else meant or other
    read = {i: day for i, day in days.items() if day}
    values = np.full(len(distinct), np.datetime64("NaT", "D"))
    values[list(read)] = np.array(list(read.values()), "datetime64[D]")
    note = _note([(distinct[i], readings[i], day) for i, day in read.items()], chosen)
    resolution = _resolution(values[list(read)], {readings[i].form for i in read})
    return Dates(values[codes], ambiguous, conflict, note, resolution)


def looks_like_dates(
    sample: pa.Array | pa.ChunkedArray | Sequence[str | None], *, serials: bool = True
) -> bool:
    """Whether most of the filled cells are dates.

    Serial numbers count only from 1990 to 2050. Even so, postal codes and order numbers can pass
    for them: turn `serials` off unless the column's name suggests a date.
    """
    if not isinstance(sample, pa.Array | pa.ChunkedArray):
        sample = pa.array(sample, pa.string())
    distinct, codes = distinct_dates(sample)
    filled = dated = 0
    for text, cells in zip(distinct, np.bincount(codes, minlength=len(distinct)), strict=True):
        found = read_date(text)
        if found and found.day and found.form == "serial":
            found = found if serials and found.day.year in _LIKELY_SERIAL_YEARS else None
        filled += cells if text else 0
        dated += cells if found else 0
    return bool(dated and dated >= _MOSTLY * filled)


def _first_cell(codes: NDArray[np.int32], among: list[int]) -> int:
    return int(np.isin(codes, among).argmax())


def _year_comes_first(readings: list[Reading]) -> bool:
    """Whether dates such as 24-01-31 have their year in front.

    Read from the wrong end, the days of the month become years. The dates then scatter over
    decades, where reading from the front gives a few years.
    """
    years = {found.year_first.year for found in readings if found.year_first}
    if len(readings) < 10 or not all(found.year_first for found in readings):
        return False
    if years == {2001}:  # the first of each month
        return False
    otherwise = {day.year for found in readings if (day := found.day_first or found.month_first)}
    span = max(years) - min(years) + 1
    return not otherwise or (len(otherwise) >= 8 and max(otherwise) - min(otherwise) >= 15 + span)


def _resolution(days: Days, forms: set[Form]) -> Resolution:
    """Workbooks hold months and weeks as whole dates, so their spacing counts as well."""
    if forms == {"month"}:
        return "month"
    if forms == {"week"}:
        return "week"
    days = np.unique(days)
    if len(days) < 3:
        return "day"
    steps = np.diff(days).astype(np.int64)
    if not (steps % 7).any() and np.median(steps) == 7:
        return "week"
    months = days.astype("datetime64[M]")
    same_day = len(np.unique(days - months)) == 1
    last_day = ((days + 1).astype("datetime64[M]") != months).all()
    return "month" if (same_day or last_day) and np.median(steps) <= 31 else "day"


def _note(cells: list[tuple[str, Reading, date]], order: str) -> str:
    sentences = []
    for form, sentence in _NOTES.items():
        if alike := [cell for cell in cells if cell[1].form == form]:
            # 01/01/2024 would not show the order.
            text, _, day = next((cell for cell in alike if cell[2].day != cell[2].month), alike[0])
            words = {"order": order.replace("-", " "), "day": f"{day.day} {day:%B %Y}"}
            sentences.append(sentence.format(text=text, **words))
    if any(found.short_year and day.year < 2000 for _, found, day in cells):
        sentences.append(f"Two-digit years above {LAST_SHORT_YEAR} are in the 1900s.")
    return " ".join(sentences)
