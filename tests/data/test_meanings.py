"""Nothing in a file is passed over: it is converted, listed as unused, asked about or refused."""

import io
import math
import zipfile

import numpy as np
import pytest
import xlsxwriter

import locinv
from tests.files import (
    CLEAN,
    changed,
    instance_of,
    problems_in,
    reading_of,
    replaced,
    rows_of,
    saved,
    text_of,
    typed,
    warnings_in,
    with_column,
    workbook,
)

EXPECTED = instance_of(CLEAN)
SHEETS = {name[:-4]: typed(text) for name, text in CLEAN.items()}


def restated(table, column, header, factor=1.0):
    rows = rows_of(CLEAN[f"{table}.csv"])
    j = rows[0].index(column)
    rows[0][j] = header
    for row in rows[1:]:
        row[j] = f"{float(row[j]) * factor:.12e}"
    return changed(**{table: text_of(rows)})


def figures_of(instance, table, column):
    return getattr(getattr(instance, table), column)


def remedies_in(files, **answers):
    return {remedy.answer for p in problems_in(files, **answers) for remedy in p.remedies}


def book_with(change):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        sheets = {name: book.add_worksheet(name) for name in SHEETS}
        for name, rows in SHEETS.items():
            for i, row in enumerate(rows):
                sheets[name].write_row(i, 0, row)
        change(sheets)
    return {"all.xlsx": packed.getvalue()}


@pytest.mark.parametrize(
    ("table", "column", "header", "factor"),
    [
        ("levels", "fixed_cost", "Fixed cost (TEUR)", 1e-3),
        ("levels", "fixed_cost", "Rent, £m", 1e-6),
        ("levels", "fixed_cost", "Fixed cost in lakhs per month", 1e-5 / 12),
        ("levels", "capacity", "Capacity ('000 units per week)", 1e-3 / 52),
        ("lanes", "unit_cost", "Freight [pence/unit]", 100),
        ("lanes", "unit_cost", "Cost per 1000 units", 1000),
        ("lanes", "transit_days", "Transit time (min)", 1440),
        ("dcs", "holding_cost", "Holding cost per unit per month", 1 / 12),
        ("dcs", "lead_time_days", "Lead time, wks", 1 / 7),
    ],
)
def test_a_unit_in_a_header_is_converted_and_listed(table, column, header, factor):
    instance = instance_of(restated(table, column, header, factor))
    assert figures_of(instance, table, column) == pytest.approx(figures_of(EXPECTED, table, column))
    assert any(header in note and "multiplied" in note for note in instance.assumptions)


@pytest.mark.parametrize(
    ("header", "word"),
    [("Fixed cost (excl. labour)", "labour"), ("Fixed cost (per sq ft)", "ft")],
)
def test_an_unknown_unit_is_a_question(header, word):
    files = restated("levels", "fixed_cost", header)
    assert word in str(problems_in(files)[0])
    instance = instance_of(files, multiply={"fixed_cost": 2})
    assert instance.levels.fixed_cost == pytest.approx(2 * EXPECTED.levels.fixed_cost)


def test_a_holding_cost_in_percent_asks_for_the_value_of_a_unit():
    (problem,) = problems_in(restated("dcs", "holding_cost", "Holding cost %"))
    assert "value of one unit" in problem.fix


def test_two_currencies_ask_for_the_exchange_rate():
    files = restated("levels", "fixed_cost", "Fixed cost (USD)")
    files["lanes.csv"] = files["lanes.csv"].replace("unit_cost", "Cost per unit (EUR)")
    assert "exchange rate" in str(problems_in(files)[0])


def test_a_period_in_a_title_is_converted():
    instance = instance_of(changed(customers=f"Monthly demand by shop\n\n{CLEAN['customers.csv']}"))
    assert instance.customers.demand == pytest.approx(12 * EXPECTED.customers.demand)


def test_a_scale_in_the_corner_of_a_matrix_is_converted():
    matrix = "Cost (cents),Zürich,00501,NA\nKöln,125,110,475\nLyon,95,105,112.5\n"
    instance = instance_of(changed(lanes=matrix))
    assert instance.lanes.unit_cost == pytest.approx(EXPECTED.lanes.unit_cost)


@pytest.mark.parametrize("load", ["container", "truck", "FTL"])
def test_freight_by_the_load_asks_for_the_load(load):
    files = restated("lanes", "unit_cost", f"Freight per {load}", 800)
    assert remedies_in(files) == {"units_per_load"}
    instance = instance_of(files, units_per_load=800)
    assert instance.lanes.unit_cost == pytest.approx(EXPECTED.lanes.unit_cost)


def test_every_unused_file_sheet_and_column_is_listed():
    files = with_column("customers", "Manager", "A", "B", "C") | {
        "notes.pdf": b"%PDF",
        "staff.csv": "Surname,Shift\nA,early\n",
    }
    unused = {(entry.file, entry.column) for entry in reading_of(files).findings.unused}
    assert unused == {("customers.csv", "Manager"), ("notes.pdf", ""), ("staff.csv", "")}


@pytest.mark.parametrize(
    ("table", "lacks", "header", "values", "meant"),
    [
        ("customers", "promised_days", "Agreed service window", (2, 1.5, 3), "promised_days"),
        ("customers", "promised_days", "XYZ", (2, 1, 3), "promised_days"),
        ("dcs", None, "In use?", ("yes", "no"), "status"),
        ("dcs", None, "Security charge", (1200, 900), "costs"),
    ],
)
def test_an_unused_column_that_may_be_an_input_is_a_warning(table, lacks, header, values, meant):
    said = warnings_in(with_column(table, header, *values, without=lacks))
    assert header in said
    assert meant in said


def test_a_hidden_sheet_that_nothing_replaces_is_read_with_a_warning():
    files = book_with(lambda sheets: sheets["settings"].hide())
    assert instance_of(files).settings == EXPECTED.settings
    assert "hidden" in warnings_in(files)


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#N/A"])
@pytest.mark.parametrize(("sheet", "column"), [("customers", 0), ("customers", 3), ("levels", 2)])
def test_an_error_cell_is_refused_where_it_is(sheet, column, error):
    files = book_with(lambda sheets: sheets[sheet].write_formula(2, column, "=1/0", None, error))
    problem = next(p for p in problems_in(files) if p.value == error)
    assert (problem.file, problem.row) == (f"all.xlsx > {sheet}", 3)


def test_a_formula_that_was_never_calculated_is_refused():
    files = book_with(lambda sheets: sheets["levels"].write_formula(1, 3, "=45000+0.5", None, ""))
    (problem,) = problems_in(files)
    assert "never calculated" in problem.message
    assert (problem.row, problem.column) == (2, "fixed_cost")


def test_a_calculated_formula_gives_its_value():
    files = book_with(lambda sheets: sheets["levels"].write_formula(1, 3, "=A1", None, 45000.5))
    assert instance_of(files).fingerprint == EXPECTED.fingerprint


def test_a_flag_is_not_a_cost():
    levels = "dc,capacity,fixed,Fixed costs p.a.\nKöln,40000,1,72500\nLyon,18000,0,41000\n"
    assert instance_of(changed(levels=levels)).levels.fixed_cost.tolist() == [72500, 41000]


def test_revenue_is_not_demand_when_there_is_a_quantity():
    customers = (
        "customer,Sales ($),Pallets,demand_std\nZürich,9e6,12,1\n00501,2e6,3,1\nNA,1e6,8,1\n"
    )
    assert instance_of(changed(customers=customers)).customers.demand.tolist() == [12, 3, 8]


def test_where_two_columns_fit_the_user_chooses():
    customers = "customer,Weight,Volume,demand_std\nZürich,900,12,1\n00501,200,3,1\nNA,100,8,1\n"
    files = changed(customers=customers)
    assert remedies_in(files) == remedies_in(files, assume=True) == {"columns"}
    instance = instance_of(files, columns={"customers.demand": "Volume"})
    assert instance.customers.demand.tolist() == [12, 3, 8]


def test_degrees_under_x_and_y_are_not_kilometres():
    by_distance = changed(lanes=None)
    files = {name: text.replace("lat,lon", "Y,X") for name, text in by_distance.items()}
    assert remedies_in(files) == {"xy_unit"}
    assert instance_of(files, xy_unit="degrees").fingerprint == instance_of(by_distance).fingerprint
    assert instance_of(files, xy_unit="km").coordinates == "plane"


def test_leaving_the_rest_out_invents_no_limit(tmp_path):
    instance = instance_of(changed(levels="dc,fixed_cost\nKöln,7\nLyon,4\n"), leave_out=True)
    assert instance.levels.capacity.tolist() == [math.inf] * 2
    locinv.write(instance, tmp_path / "again.xlsx")
    assert locinv.read(tmp_path / "again.xlsx") == instance


@pytest.mark.parametrize("answer", ["leave_out", "assume"])
def test_no_default_takes_the_place_of_a_cost_in_the_file(answer):
    files = replaced("levels", "fixed_cost", "Building expenditure")
    (problem,) = problems_in(files, **{answer: True})
    assert problem.column == "Building expenditure"


def test_the_defaults_for_s_and_z_are_listed():
    notes = " ".join(instance_of(changed(settings=None)).assumptions)
    assert "penalty is 2" in notes
    assert "(z) is 1.96" in notes
    assert EXPECTED.assumptions == ()


def test_python_logs_what_is_not_used(tmp_path, caplog):
    locinv.read(saved(tmp_path, with_column("dcs", "Owner", "A", "B")))
    assert "dcs.csv: column Owner" in caplog.text


def test_a_damaged_lzma_zip_is_refused():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_LZMA) as archive:
        archive.writestr("lanes.csv", str(np.arange(500).tolist()))
    data = bytearray(packed.getvalue())
    data[50:90] = b"\xff" * 40
    assert "damaged" in str(problems_in({"all.zip": bytes(data)})[0])


def test_a_workbook_of_the_same_tables_raises_no_doubt():
    findings = reading_of({"all.xlsx": workbook(SHEETS)}).findings
    assert findings.warnings == findings.unused == []
