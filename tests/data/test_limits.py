"""What is too large is refused before it is parsed."""

import csv
import io
import zipfile

import pytest
import xlsxwriter

import locinv
from locinv.data import limits
from locinv.data.answers import Answers
from locinv.data.formats import encodings, xlsx
from locinv.data.formats.delimited import TextSheet
from locinv.data.formats.sources import open_files
from locinv.data.generate import generate
from locinv.data.reading import examine
from locinv.model import InputError
from tests.files import CLEAN, as_bytes, changed, instance_of, reading_of, saved, workbook


def customers(count):
    return "customer,demand,sd,x,y\n" + "".join(f"C{k},1,1,{k},0\n" for k in range(count))


def dcs(count):
    return "dc,h,p,g,a,lead time,b,f,x,y\n" + "".join(
        f"D{j},1,1,1,1,1,9,9,0,{j}\n" for j in range(count)
    )


def network(customer_count, dc_count):
    return {"customers.csv": customers(customer_count), "dcs.csv": dcs(dc_count)}


def test_the_limits_themselves_are_allowed():
    assert len(instance_of(network(limits.MAX_CUSTOMERS, 1)).customers) == 50_000
    assert len(instance_of(network(1, limits.MAX_DCS)).dcs) == 2_000


@pytest.mark.parametrize(
    ("sizes", "refusal"),
    [
        ((1, 2_001), "more than 2,000 DCs"),
        ((25_001, 2_000), "limit of 50,000,000 pairs"),
    ],
)
def test_one_more_is_refused(sizes, refusal):
    with pytest.raises(InputError, match=refusal):
        reading_of(network(*sizes))
    with pytest.raises(InputError, match="beyond the limit"):
        generate(*sizes)


@pytest.mark.parametrize(
    "lanes",
    [
        "dc,customer,cost\n" + "Lyon,NA,1\n" * 5_000_001,
        "cost,Köln,Lyon\n" + "NA,1,1\n" * 2_600_000,
    ],
    ids=["long", "matrix"],
)
def test_too_many_lanes_are_refused_unparsed(lanes):
    source = open_files(as_bytes(changed(lanes=lanes)))
    with pytest.raises(InputError, match="more than 5,000,000 lanes"):
        examine(source, Answers(), "")
    assert not any("grid" in vars(sheet) for sheet in source.sheets if sheet.name == "lanes")


def test_too_many_customers_are_offered_grouping():
    (problem,) = reading_of(network(limits.MAX_CUSTOMERS + 1, 1)).findings.problems
    assert (problem.message, problem.remedies[0].answer) == (
        f"It has more than {limits.MAX_CUSTOMERS:,} customers, which is the limit.",
        "group_nearby",
    )
    grouped = instance_of(network(limits.MAX_CUSTOMERS + 1, 1), group_nearby=50)
    assert (len(grouped.customers), grouped.customers.demand.sum()) == (
        50,
        limits.MAX_CUSTOMERS + 1,
    )


def test_too_many_to_group_are_refused_before_any_lane_is_parsed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PLACES", 300)
    source = open_files(as_bytes(changed(customers=customers(301))))
    with pytest.raises(InputError, match="more than 300 customers"):
        examine(source, Answers(), "")
    assert not any("grid" in vars(sheet) for sheet in source.sheets if sheet.name == "lanes")


@pytest.mark.parametrize("block", [1, 3, 1000])
def test_rows_and_cells_are_counted_as_the_parser_would(monkeypatch, block):
    monkeypatch.setattr(encodings, "BLOCK_BYTES", block)
    sheet = TextSheet("", "", b'a,b,c\r\n,,\r\n"",""\n"two\nlines, one cell",, 1\n\n  \nlast')
    assert [sheet.holds_more_than(n) for n in (2, 3)] == [True, False]
    assert [sheet.holds_more_than(n, cells=True) for n in (5, 6)] == [True, False]


@pytest.mark.parametrize("member", ["lanes.csv", "xl/worksheets/sheet1.xml"])
def test_a_zip_or_workbook_that_unpacks_to_too_much(monkeypatch, member):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, bytes(2_000_000))
    monkeypatch.setattr(limits, "MAX_BYTES" if "xl/" in member else "MAX_TOTAL_BYTES", 1_000_000)
    monkeypatch.setattr(zipfile.ZipFile, "open", None)  # it must not be unpacked
    with pytest.raises(InputError, match="2 MB is beyond the limit of 1 MB after unzipping"):
        open_files({"small.zip": packed.getvalue()})


def test_a_folder_of_too_many_bytes(tmp_path):
    with (saved(tmp_path, CLEAN) / "lanes.csv").open("wb") as file:
        file.truncate(limits.MAX_TOTAL_BYTES + 1)
    with pytest.raises(InputError, match="limit of 1,200 MB"):
        locinv.read(tmp_path)


def test_a_cell_in_a_workbooks_far_corner_takes_no_room_and_is_listed():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(sheets_of(network(2, 1))["customers"]):
            sheet.write_row(i + 2, 1, row)
        sheet.write("XFD90000", "stray")
    files = {"customers.xlsx": packed.getvalue(), "dcs.csv": dcs(1)}
    reading = reading_of(files)
    assert reading.instance.fingerprint == instance_of(network(2, 1)).fingerprint
    assert (reading.sheets[-1].header_row, reading.findings.unused[-1].column) == (3, "[XFD]")
    assert len(open_files(as_bytes(files)).sheets[-1].grid.text) < 20_000


def test_cells_scattered_over_a_whole_sheet_are_refused(monkeypatch):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet = book.add_worksheet()
        for i in range(200):
            sheet.write(100 * i, 50 * i, "stray")
    monkeypatch.setattr(limits, "MAX_CELLS", 30_000)
    with pytest.raises(InputError, match="spans 40,000 cells"):
        open_files({"book.xlsx": packed.getvalue()})


def sheets_of(files):
    return {name[:-4]: list(csv.reader(io.StringIO(text))) for name, text in files.items()}


def test_a_large_sheet_is_refused_unloaded(monkeypatch):
    monkeypatch.setattr(xlsx, "LARGE_BYTES", 1000)
    monkeypatch.setattr(limits, "MAX_PLACES", 300)
    source = open_files({"book.xlsx": workbook(sheets_of(network(301, 2)))})
    with pytest.raises(InputError, match="more than 300 customers"):
        examine(source, Answers(), "")
    assert sum(1 for _ in source.sheets[0].rows()) < 301
    assert "grid" not in vars(source.sheets[0])


def test_a_large_sheet_within_the_limits_reads_in_full(monkeypatch):
    monkeypatch.setattr(xlsx, "LARGE_BYTES", 1000)
    monkeypatch.setattr(limits, "MAX_PLACES", 300)
    sheets = sheets_of(network(300, 2))
    assert instance_of({"book.xlsx": workbook(sheets)}) == instance_of(network(300, 2))
