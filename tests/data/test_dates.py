from datetime import date, timedelta

import numpy as np
import pyarrow as pa
import pytest

from locinv.data.detect.dates import looks_like_dates, parse_dates
from locinv.data.detect.times import distinct_dates


def parse(*cells, order=None):
    return parse_dates(pa.array(cells, pa.string()), order)


def iso(dates):
    return dates.days.astype(str).tolist()


LAST_OF_JANUARY = """
2024-01-31 | 2024-01-31T23:59:59.123Z | 2024-01-31 23:30:00-08:00 | 2024-01-31T00:10+0530
2024-01-31+01:00 | 2024/1/31 | 2024. 01. 31. | 2024-01-31-14.30.00.000000 | 2024-01-31 9:05 UTC
31/01/2024 | 1/31/2024 | 31.1.2024 | 31-01-24 | 1/31/24 2:05 PM | 1/31/2024, 12:00:00 a.m.
31.01.2024 14.30 | 31/01/2024 à 14:30 | 31/01/2024 14h30 | 14:30 31/01/2024 | 1/31/2024 3pm
20240131 | 20240131.0 | 20240131143000 | 20240131T143000Z | 31012024 | 45322 | 45322.99 | 45322,5
31 Jan 2024 | January 31st, 2024 | 31-Jan-24 | 31JAN2024:14:30:00 | the 31st of January 2024
Jan. 31, '24 | Wed, 31 Jan 2024 14:30:00 GMT | Wednesday, January 31, 2024 at 2:30 PM
Wed Jan 31 14:30:00 2024 | Wed Jan 31 14:30:00 CEST 2024 | Wed 1/31/24 | 31-Jan-24 14:30
Wed Jan 31 2024 14:30:00 GMT+0100 (Central European Time) | Mi., 31. Jänner 2024 | 31 janv. 2024
miércoles, 31 de enero de 2024 | quarta-feira, 31 de janeiro de 2024 | 31 gennaio 2024
31 stycznia 2024 r. | 2024. január 31. | 31 января 2024 г. | 31. tammikuuta 2024
2024年1月31日 | ２０２４年１月３１日 14:30 | 2024年1月31日 14時30分
2024/1/31 下午 2:30 | 2024-W05-3
"""


@pytest.mark.parametrize("line", LAST_OF_JANUARY.strip().splitlines())
def test_dates_as_people_write_them(line):
    for cell in line.split(" | "):
        dates = parse(f" {cell} ", cell)
        assert iso(dates) == ["2024-01-31"] * 2, cell
        assert (dates.ambiguous, dates.conflict, dates.resolution) == (None, None, "day")


def test_month_names_that_are_alike():
    cells = {
        "mar. 30 janv. 2024": "2024-01-30",
        "Mar 30, 2024": "2024-03-30",
        "3 Mrz 24": "2024-03-03",
        "1er juin 2024": "2024-06-01",
        "1 juil. 2024": "2024-07-01",
        "1 jui 2024": "NaT",
        "1 août 2024": "2024-08-01",
        "1. června 2024": "2024-06-01",
        "1. července 2024": "2024-07-01",
        "1 out 2024": "2024-10-01",
        "1 Sept 2024": "2024-09-01",
        "1 marraskuuta 2024": "2024-11-01",
    }
    assert iso(parse(*cells)) == list(cells.values())


def test_what_is_no_date():
    cells = [None, "", "n/a", "30/02/2024", "2024-13-01", "0000-00-00", "9999-12-31", "12", "2024"]
    cells += ["14:30", "1.5", "10.1.12.5", "SO-20240131", "2023-W53", "Total", "٣٣٣٣٣", "9" * 5000]
    cells += ["31-Jan", "31/01"]  # no year
    dates = parse(*cells)
    assert iso(dates) == ["NaT"] * len(cells)
    assert (dates.ambiguous, dates.conflict, dates.note) == (None, None, "")
    assert parse().days.dtype == parse("").days.dtype == np.dtype("datetime64[D]")


def test_one_cell_settles_the_order_of_the_column():
    assert iso(parse("02/03/2024", "13/03/2024")) == ["2024-03-02", "2024-03-13"]
    american = parse("01/01/2024", "02/03/2024", "03/13/2024")
    assert iso(american) == ["2024-01-01", "2024-02-03", "2024-03-13"]
    assert american.ambiguous is None
    assert american.note == "Dates are read month first: 02/03/2024 is 3 February 2024."


def test_an_order_that_nothing_settles_is_asked_for():
    cells = ("01/01/2024", "02/03/2024", "2024-03-25", "45/03/2024")
    assert parse(*cells).ambiguous == "02/03/2024"
    answered = parse(*cells, order="month-first")
    assert (answered.ambiguous, iso(answered)[1]) == (None, "2024-02-03")
    assert parse("01/01/2024", "02/02/2024").ambiguous is None


def test_cells_that_prove_opposite_orders():
    cells = ("01/02/2024", "01/02/2024", "01/13/2024 9:00", "", "14/01/2024", "01/13/2024")
    assert parse(*cells).conflict == (4, 2)
    assert iso(parse(*cells, order="day-first"))[1:5] == ["2024-02-01", "NaT", "NaT", "2024-01-14"]
    with pytest.raises(ValueError, match="day-first"):
        parse(*cells, order="dmy")


@pytest.mark.parametrize("form", ["%y-%m-%d", "%d-%m-%y", "%m/%d/%y"])
@pytest.mark.parametrize(("count", "step"), [(60, 1), (400, 5), (400, 9)])
def test_a_two_digit_year_is_found_at_either_end(form, count, step):
    days = [date(2003, 1, 20) + timedelta(step * n) for n in range(count)]
    dates = parse(*(day.strftime(form) for day in days))
    assert dates.days.tolist() == days


def test_twenty_years_of_months_are_not_the_days_of_2001():
    dates = parse(*(f"01/{month:02}/{year:02}" for year in range(4, 24) for month in range(1, 13)))
    assert (dates.ambiguous, dates.resolution) == ("01/02/04", "month")


def test_notes_say_what_was_assumed():
    assert parse("2024-01-31T10:00", "31 Jan 2024").note == ""
    assert "45322 is 31 January 2024" in parse("45322.5").note
    assert "1900s" in parse("31/12/99", "01/01/00").note
    assert iso(parse("31/12/99", "01/01/00")) == ["1999-12-31", "2000-01-01"]


@pytest.mark.parametrize(
    ("cells", "first", "resolution"),
    [
        (["2024-01", "Feb 2024", "Mar-24", "04/2024", "202405", "2024年6月"], "01-01", "month"),
        (["2024-01-01", "2024-02-01", "2024-03-01"], "01-01", "month"),
        (["2024-01-31", "2024-02-29", "2024-03-31"], "01-31", "month"),
        (["2024-W05", "2024W09", "KW 11/2024"], "01-29", "week"),
        (["2024-01-05", "2024-01-12", "2024-01-19", "2024-02-02", ""], "01-05", "week"),
        (["2024-01-05", "2024-03-01", "2024-06-07"], "01-05", "day"),  # three Fridays
        (["2024-01-01", "2024-06-01", "2024-12-01"], "01-01", "day"),
        (["Jan 2024", "2024-01-17"], "01-01", "day"),
    ],
)
def test_resolution(cells, first, resolution):
    dates = parse(*cells)
    assert (iso(dates)[0], dates.resolution) == (f"2024-{first}", resolution)
    assert np.isnat(dates.days).sum() == cells.count("")


def test_timestamps_in_slices_and_chunks_leave_only_their_days_to_parse():
    moments = np.datetime64("2024-01-01T00:00:00") + np.arange(0, 30 * 86400, 997)
    texts = pa.array(moments.astype(str).tolist(), pa.large_string())
    assert len(distinct_dates(texts)[0]) == 30
    expected = moments.astype("datetime64[D]")
    assert (parse_dates(texts[700:]).days == expected[700:]).all()
    assert (parse_dates(pa.chunked_array([texts[:9], texts[9:]])).days == expected).all()
    assert (parse_dates(texts.dictionary_encode()).days == expected).all()


def test_looks_like_dates():
    assert looks_like_dates(["1/2/24", "", None, "3/4/24", "5/6/24", "7/8/24", "unknown"])
    assert looks_like_dates(pa.array(["45322", "45400.5"]))
    assert not looks_like_dates(["45322", "45400"], serials=False)
    for other in ([], [""], ["12", "7"], ["1.25", "3.10"], ["10001", "60601", "43215"], ["May"]):
        assert not looks_like_dates(other)
