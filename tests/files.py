"""A small network as clean files, and ways to read it after tampering with it."""

import csv
import io
import zipfile

import xlsxwriter

from locinv.data.answers import Answers
from locinv.data.formats.sources import open_files
from locinv.data.reading import examine

CLEAN = {
    "customers.csv": """customer,demand,demand_std,promised_days,lat,lon
Zürich,12500.5,1200,2,47.3769,8.5417
00501,3400,410.25,1.5,48.8566,2.3522
NA,870,95,3,45.4642,9.19
""",
    "dcs.csv": """dc,holding_cost,order_cost,shipment_cost,inbound_cost,lead_time_days,lat,lon
Köln,2.5,60,1250,0.75,7,50.9375,6.9603
Lyon,3.25,55,1100,0.5,9,45.764,4.8357
""",
    "levels.csv": """dc,level,capacity,fixed_cost
Köln,small,10000,45000.5
Köln,large,40000,72500
Lyon,small,18000,41000
""",
    "lanes.csv": """dc,customer,unit_cost,transit_days
Köln,Zürich,1.25,1
Köln,00501,1.1,1.5
Köln,NA,4.75,3.5
Lyon,Zürich,0.95,1
Lyon,00501,1.05,1
Lyon,NA,1.125,2
""",
    "settings.csv": """setting,value
delay_penalty,1.5
service_level,0.975
capacity_rule,throughput
""",
}
IDENTIFIERS = ("customer", "dc", "level", "setting")


def changed(**files):
    """The clean files, with each one named replaced, or left out if None."""
    merged = CLEAN | {f"{name}.csv": text for name, text in files.items()}
    return {name: text for name, text in merged.items() if text is not None}


def replaced(table, old, new):
    assert old in CLEAN[f"{table}.csv"]
    return changed(**{table: CLEAN[f"{table}.csv"].replace(old, new)})


def with_column(table, header, *values, without=None):
    rows = rows_of(CLEAN[f"{table}.csv"])
    kept = [j for j, name in enumerate(rows[0]) if name != without]
    cells = zip(rows, (header, *values), strict=True)
    return changed(**{table: text_of([*(row[j] for j in kept), cell] for row, cell in cells)})


def as_bytes(files):
    return {name: c.encode() if isinstance(c, str) else c for name, c in files.items()}


def reading_of(files, **answers):
    answers = Answers(**answers)
    return examine(open_files(as_bytes(files), answers.encoding), answers, "test")


def instance_of(files, **answers):
    reading = reading_of(files, **answers)
    assert [str(problem) for problem in reading.findings.problems] == []
    return reading.instance


def problems_in(files, **answers):
    reading = reading_of(files, **answers)
    assert reading.instance is None
    return reading.findings.problems


def warnings_in(files, **answers):
    return "\n".join(map(str, reading_of(files, **answers).findings.warnings))


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def text_of(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def saved(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in as_bytes(files).items():
        (folder / name).write_bytes(content)
    return folder


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def typed(text):
    """A table's rows as a spreadsheet holds them: figures as numbers, the rest as text."""
    header, *rows = rows_of(text)
    return [
        header,
        *(
            [
                float(cell) if name not in IDENTIFIERS and cell[0].isdigit() else cell
                for name, cell in zip(header, row, strict=True)
            ]
            for row in rows
        ),
    ]


def workbook(sheets):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
    return packed.getvalue()
