"""Ordinary ways of writing the same figures and names."""

import io
import zipfile
from xml.sax.saxutils import escape

import pandas as pd
import pytest

from tests.files import (
    CLEAN,
    changed,
    instance_of,
    problems_in,
    replaced,
    rows_of,
    typed,
    warnings_in,
    with_column,
)

EXPECTED = instance_of(CLEAN)
CUSTOMERS = CLEAN["customers.csv"]


def ods(sheets, odd_cell=None):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, float) else '"string"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        own = f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"
        return odd_cell if odd_cell and value == 870 else own

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
        + "</table:table-row></table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as book:
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return {"all.ods": packed.getvalue()}


def parquet(text):
    header, *rows = typed(text)
    return pd.DataFrame(rows, columns=header).to_parquet(index=False)


SHEETS = {name[:-4]: typed(text) for name, text in CLEAN.items()}
SAME = {
    "k after a number": replaced("levels", "72500", "72.5k"),
    "units in cells": replaced("dcs", ",7,", ",1 week,"),
    "a clock time": replaced("lanes", "1.1,1.5", "1.1,36:00"),
    "a row of units": replaced("levels", "fixed_cost\n", "fixed_cost\n,,units/yr,per year\n"),
    "a header in two rows": replaced(
        "customers",
        "customer,demand,demand_std,promised_days,lat,lon",
        "Customer,Demand,,Promised days,Latitude,Longitude\n,mean,std dev,,,",
    ),
    "settings across": changed(settings="delay_penalty,service_level\n1.5,97.5%\n"),
    "names in capitals": replaced("lanes", "Lyon,Zürich", "LYON,ZÜRICH"),
    "a row of averages": changed(customers=f"{CUSTOMERS}Average,5590.17,568.42,2.17,,\n"),
    "a point in one cell": changed(
        customers='customer,demand,demand_std,promised_days,GPS\n'
        'Zürich,12500.5,1200,2,"47.3769, 8.5417"\n00501,3400,410.25,1.5,POINT (2.3522 48.8566)\n'
        "NA,870,95,3,45.4642N 9.19E\n"
    ),
    "one file swapped": changed(
        customers=CUSTOMERS.replace("lat,lon", "lon,lat")
        .replace("47.3769,8.5417", "8.5417,47.3769")
        .replace("48.8566,2.3522", "2.3522,48.8566")
        .replace("45.4642,9.19", "9.19,45.4642")
    ),
    "a cell of 200,000 characters": with_column("dcs", "Remark", "a,\n" * 70_000, "b"),
    "ods": ods(SHEETS),
    "Parquet": {
        f"{name[:-4]}.parquet": parquet(text) for name, text in CLEAN.items() if "set" not in name
    }
    | {"settings.csv": CLEAN["settings.csv"]},
}  # fmt: skip


@pytest.mark.parametrize("spelling", SAME)
def test_reads_the_same_as_the_clean_files(spelling):
    assert instance_of(SAME[spelling]).fingerprint == EXPECTED.fingerprint


def test_an_error_cell_of_an_ods_file_is_refused():
    cell = (
        '<table:table-cell office:value-type="string"><text:p>#VALUE!</text:p></table:table-cell>'
    )
    (problem,) = problems_in(ods(SHEETS, cell))
    assert (problem.row, problem.column, problem.value) == (4, "demand", "#VALUE!")


def test_degrees_minutes_and_seconds():
    files = replaced("dcs", "45.764,4.8357", "45°45′50.4″N,4°50′8.52″W")
    assert instance_of(files).dcs.location[1] == pytest.approx([-4.8357, 45.764])


def test_an_accountants_dash_is_zero_and_is_listed():
    instance = instance_of(replaced("dcs", "1100,0.5", "1100,$ -"))
    assert instance.dcs.inbound_cost.tolist() == [0.75, 0]
    assert "dashes" in instance.assumptions[0]


def test_a_promise_that_is_not_available_is_none_with_a_warning():
    files = replaced("customers", "95,3", "95,n/a")
    assert instance_of(files).customers.promised_days[2] == float("inf")
    assert "no promise" in warnings_in(files)


def test_a_deviation_in_percent_is_a_share_of_demand():
    customers = "customer,demand,Std dev\nZürich,100,20%\n00501,50,10%\nNA,10,50%\n"
    variance = instance_of(changed(customers=customers)).customers.variance
    assert variance == pytest.approx([400, 25, 25])


def test_numbered_places_keep_their_names_whatever_a_spreadsheet_adds():
    files = {name: text.replace("Lyon", "17") for name, text in CLEAN.items()}
    files["lanes.csv"] = files["lanes.csv"].replace("17,", "17.0,")
    assert instance_of(files).lanes == EXPECTED.lanes


def test_a_file_that_is_swapped_is_put_right_alone():
    customers = "customer,demand,demand_std,lat,lon\nA,5,1,-104.99,39.74\nB,5,1,-116.2,43.62\n"
    dcs = CLEAN["dcs.csv"].replace("50.9375,6.9603", "35.08,-106.65")
    instance = instance_of(changed(customers=customers, dcs=dcs, lanes=None))
    assert instance.customers.location[0].tolist() == [-104.99, 39.74]
    assert instance.dcs.location[0].tolist() == [-106.65, 35.08]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Přerov", "Děčín", "Třebíč"]),
        ("cp1254", ["Eskişehir", "Iğdır", "Muğla"]),
        ("cp1257", ["Rēzekne", "Jēkabpils", "Cēsis"]),
        ("cp1252", ["Besançon", "Málaga", "Tromsø"]),
    ],
)
def test_the_code_page_is_known_by_the_names(encoding, names):
    old = [row[0] for row in rows_of(CUSTOMERS)[1:]]
    files = {name: text.replace("Köln", "Bonn") for name, text in CLEAN.items()}
    for before, after in zip(old, names, strict=True):
        files = {name: text.replace(f"{before},", f"{after},") for name, text in files.items()}
    encoded = {name: text.encode(encoding) for name, text in files.items()}
    assert list(instance_of(encoded).customers.ids) == names
