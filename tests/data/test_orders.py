"""An export of order lines becomes customers."""

import datetime
import statistics

import numpy as np
import pandas as pd
import pytest

from tests.files import (
    instance_of,
    problems_in,
    reading_of,
    replaced,
    text_of,
    warnings_in,
    workbook,
)

FIRST = datetime.date(2025, 1, 6)
WEEKS = 52
TOWNS = {"Ash": ("Denver", "CO", "80202"), "Birch": ("Boston", "MA", "2108")}
HEADER = ["Order No", "Order date", "Customer", "City", "State", "ZIP", "Qty"]


def weekly(customer, week):
    return 10 + week % 4 if customer == "Ash" else 30 * (week % 2)


def lines(written=str):
    """Over 364 days. Birch orders every other week."""
    return [
        [f"{name}-{week}", written(FIRST + datetime.timedelta(7 * week + late)), name, *town, units]
        for week in range(WEEKS)
        for late, (name, town) in zip((0, 6), TOWNS.items(), strict=True)
        if (units := weekly(name, week))
    ]


def files_of(rows, header=HEADER):
    return {"export.csv": text_of([header, *rows])}


def customers_of(files, **answers):
    return instance_of(files, assume=True, **answers).customers


EXPECTED = customers_of(files_of(lines()))


def test_demand_its_variance_and_the_delivery_size():
    totals = [[weekly(name, week) for week in range(WEEKS)] for name in TOWNS]
    assert EXPECTED.ids == ("Ash", "Birch")
    assert EXPECTED.demand == pytest.approx([sum(t) * 365 / 364 for t in totals])
    assert EXPECTED.variance == pytest.approx([statistics.variance(t) * 365 / 7 for t in totals])
    assert EXPECTED.delivery_size == pytest.approx([11.5, 30])


def test_places_come_from_postal_codes_that_lost_a_zero():
    assert EXPECTED.location == pytest.approx(np.array([[-105, 39.75], [-71.06, 42.36]]), abs=0.1)


@pytest.mark.parametrize(
    "written",
    [
        lambda day: f"{day:%d.%m.%Y}",
        lambda day: f"{day.month}/{day.day}/{day:%y} 2:30 PM",
        lambda day: f"{day:%d %b %Y}",
        lambda day: (day - datetime.date(1899, 12, 30)).days,
    ],
)
def test_dates_as_people_write_them(written):
    assert customers_of(files_of(lines(written))) == EXPECTED


def test_parquet_a_workbook_and_a_file_for_each_half_year():
    rows = lines()
    frame = pd.DataFrame(rows, columns=HEADER).astype({"Order date": "datetime64[ns]"})
    halves = {f"{i}.csv": text_of([HEADER, *part]) for i, part in enumerate((rows[:40], rows[40:]))}
    for files in ({"o.parquet": frame.to_parquet()}, {"o.xlsx": workbook({"A": [HEADER, *rows]})}):
        assert customers_of(files) == EXPECTED
    assert customers_of(halves) == EXPECTED


class TestALongFile:
    """It is read by another parser, block by block."""

    @pytest.fixture(autouse=True)
    def every_file_is_long(self, monkeypatch):
        monkeypatch.setattr("locinv.data.formats.delimited.LONG_BYTES", 0)
        monkeypatch.setattr("locinv.data.formats.long_text.BLOCK_BYTES", 1000)

    @pytest.mark.parametrize("above", ["", "Orders\n\n", "sep={}\n"])
    @pytest.mark.parametrize(
        ("encoding", "delimiter", "end"),
        [("utf-8-sig", ",", "\n"), ("cp1252", ";", "\r\n"), ("utf-16", "\t", "\r")],
    )
    def test_reads_as_a_short_one(self, above, encoding, delimiter, end):
        rows = [[*HEADER, "Remark"], *([*row, f"café{delimiter}\nlate"] for row in lines())]
        text = above.format(delimiter) + text_of(rows, delimiter=delimiter, lineterminator="\n")
        data = f"{text}\n".replace("\n", end).encode(encoding)
        assert customers_of({"export.csv": data}) == EXPECTED

    @pytest.mark.parametrize("above", ["", "Orders\n\n", "sep=,\n"])
    @pytest.mark.parametrize("last", ["many", "1,2"])
    def test_a_bad_line_has_the_same_number(self, monkeypatch, above, last):
        text = files_of(lines())["export.csv"] + f"X,2025-03-03,Ash,Denver,CO,80202,{last}\n"
        long = problems_in({"export.csv": above + text}, assume=True)[0]
        monkeypatch.undo()
        assert long.row == problems_in({"export.csv": above + text}, assume=True)[0].row > 70

    def test_a_quotation_mark_that_is_never_closed(self):
        text = files_of(lines())["export.csv"].replace("Ash-45,", '"Ash-45,')
        assert "quotation mark" in str(problems_in({"export.csv": text}, assume=True)[0])


def test_lines_take_their_dates_and_places_from_a_sheet_of_orders():
    files = {
        "orders.csv": text_of([HEADER[:-1], *(row[:-1] for row in lines())]),
        "details.csv": text_of([["Order No", "Qty"], *([row[0], row[-1]] for row in lines())]),
    }
    assert customers_of(files) == EXPECTED


def test_day_and_month_either_way_round_is_asked_even_with_starter_values():
    rows = [
        [i, f"0{day}/0{month}/2025", "Ash", *TOWNS["Ash"], 1]
        for i, (day, month) in enumerate([(1, 2), (3, 2), (5, 4), (2, 3)])
    ]
    problem, *_ = problems_in(files_of(rows), assume=True)
    assert {remedy.value for remedy in problem.remedies} == {"day-first", "month-first"}
    days = {"day-first": 64, "month-first": 123}
    for dates, covered in days.items():
        assert customers_of(files_of(rows), dates=dates).demand == pytest.approx(4 * 365 / covered)


def test_returns_and_cancelled_lines_are_left_out_and_counted():
    rows = [[*row, "Shipped"] for row in lines()]
    rows += [[*rows[5][:6], 500, "Cancelled"], [*rows[9][:6], -4, "Shipped"]]
    instance = instance_of(files_of(rows, [*HEADER, "Status"]), assume=True)
    assert instance.customers == EXPECTED
    notes = " ".join(instance.assumptions)
    assert "1 line of 500 units" in notes
    assert "Returns are left out: 1 line" in notes


def test_a_line_with_no_quantity_is_refused_or_left_out_on_request():
    files = files_of([*lines(), [*lines()[3][:6], ""]])
    assert problems_in(files, assume=True)[0].row == len(lines()) + 2
    assert customers_of(files, skip_incomplete=True) == EXPECTED
    assert "1 line" in warnings_in(files, assume=True, skip_incomplete=True)


def test_a_buyer_with_several_places_is_several_customers():
    rows = [[*row[:2], "Chain", *row[3:]] for row in lines()]
    customers = customers_of(files_of(rows))
    assert customers.ids == ("Denver, CO 80202", "Boston, MA 2108")
    assert customers.demand == pytest.approx(EXPECTED.demand)


def test_todays_dcs_are_placed_by_their_names():
    rows = [[*row, "Omaha, NE" if row[2] == "Ash" else "Albany, NY"] for row in lines()]
    instance = instance_of(files_of(rows, [*HEADER, "Ship from"]), assume=True)
    assert instance.customers.current_dc == ("Omaha, NE", "Albany, NY")
    omaha = instance.dcs.location[instance.dcs.row["Omaha, NE"]]
    assert omaha == pytest.approx([-95.94, 41.26], abs=0.1)


def test_a_list_of_customers_places_them_and_the_orders_give_their_demand():
    files = {
        "orders.csv": text_of(
            [["date", "customer", "quantity"], *(r[1:3] + r[6:] for r in lines())]
        ),
        "customers.csv": "customer,x,y,promised_days\nBirch,0,0,2\nAsh,90,0,1\nIdle,9,9,1\n",
    }
    customers = customers_of(files)
    assert customers.demand == pytest.approx([*EXPECTED.demand[::-1], 0])
    assert customers.promised_days.tolist() == [2, 1, 1]


def test_the_weekly_totals_are_there_to_be_shown():
    totals = reading_of(files_of(lines())).findings.weekly_totals.totals
    assert totals.tolist() == [weekly("Ash", week) + weekly("Birch", week) for week in range(WEEKS)]


def notes_on(files):
    return "\n".join(instance_of(files, assume=True).assumptions)


def test_lines_that_are_there_twice_count_twice_with_a_note():
    rows, header = [[*line, "Mug"] for line in lines()], [*HEADER, "SKU"]
    other_product = [*rows[0][:-1], "Cup"]
    assert "repeat" not in notes_on(files_of([*rows, other_product], header))
    notes = notes_on(files_of([*rows, other_product, rows[0], rows[1]], header))
    assert "order, product, customer, date and quantity are counted too: 2 lines of 21 " in notes


@pytest.mark.parametrize(
    ("header", "more"),
    [("Qty (cases)", {}), ("Qty", {"settings.csv": "setting,value\nunit_name,cases\n"})],
)
def test_notes_call_the_unit_by_its_name(header, more):
    rows = [*lines(), [*lines()[0][:-1], -1]]
    notes = notes_on(files_of(rows, [*HEADER[:-1], header]) | more)
    assert "Demand is the 1,378 cases ordered" in notes
    assert "17.7 cases on average" in notes
    assert "a negative quantity, 1 case," in notes


def test_a_word_for_a_quantity_can_be_left_out():
    files = files_of([*lines(), [*lines()[0][:-1], "tbc"]])
    assert "skip_incomplete" in {q.answer for q in reading_of(files).findings.questions.values()}
    assert '"tbc" is not a number' in str(problems_in(files, assume=True))
    instance = instance_of(files, assume=True, skip_incomplete=True)
    assert instance.customers.demand.tolist() == EXPECTED.demand.tolist()
    assert any("1 line" in note for note in instance.assumptions)


def test_a_word_for_a_demand_can_count_as_none():
    files = replaced("customers", "870", "tbc")
    assert '"tbc" is not a number' in str(problems_in(files))
    instance = instance_of(files, skip_incomplete=True)
    assert instance.customers.demand.tolist() == [12500.5, 3400, 0]
    assert any("no figure (1)" in note for note in instance.assumptions)
