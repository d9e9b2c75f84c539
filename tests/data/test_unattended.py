"""`read` has nobody to ask. What release 0.1.0 may have read rightly, it reads with a warning."""

import json

import pandas as pd
import pytest

import locinv
from locinv.data.answers import Answers
from locinv.data.reading import examine_path
from tests.files import CLEAN, changed, instance_of, problems_in, replaced, rows_of, saved, text_of

EXPECTED = instance_of(CLEAN)
BORDER = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": []}}


def with_column(table, header, *values, files=CLEAN):
    rows = zip(rows_of(files[f"{table}.csv"]), [header, *values * 6], strict=False)
    return files | {f"{table}.csv": text_of([*row, cell] for row, cell in rows)}


def in_pallets(table, old, new):
    customers = CLEAN["customers.csv"].replace("demand,", "Demand (pallets),")
    return replaced(table, old, new) | {"customers.csv": customers}


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (replaced("levels", "capacity", "Capacity (pallets)"), "taken to be in pallets too"),
        (replaced("lanes", "unit_cost", "Cost ($/case)"), "taken to be in cases too"),
        (in_pallets("levels", "capacity", "Capacity (units)"), "taken to be those of demand"),
        (replaced("levels", "fixed_cost", "Fixed cost (incl. labour)"), 'says "incl labour"'),
        (replaced("customers", "demand,", "Demand (TEU),"), 'says "teu"'),
        (replaced("dcs", "lat", "Latitude (EPSG:4326)"), 'says "epsg 4326"'),
        (
            with_column("lanes", "Freight rate", "9", files=replaced("lanes", "unit_cost", "Cost")),
            'Both this and "Cost" could be unit_cost. The other is read',
        ),
        (with_column("dcs", "Handling cost", "3", ""), "column handling_cost of dcs.csv is left"),
        (with_column("dcs", "Existing", "soon"), "column existing of dcs.csv is left out"),
        (with_column("dcs", "Facility status", "Owned"), "column status of dcs.csv is left out"),
        (changed(products="product\nA\nB\n"), "products.csv is left out, as it cannot be used"),
        (changed(suppliers="supplier,city\nA,Paris\n"), "suppliers.csv is left out"),
        (changed(rates="unit_cost\n3\n"), "rates.csv is left out"),
        (changed(extra="dc,handling_cost\nKöln,1\n"), "extra.csv is left out"),
        (CLEAN | {"border.geojson": json.dumps(BORDER)}, "border.geojson is left out"),
    ],
)
def test_what_the_dashboard_asks_about_is_read_with_a_warning(tmp_path, files, warning):
    assert problems_in(files)
    reading = examine_path(saved(tmp_path, files), Answers())
    assert reading.instance.fingerprint == EXPECTED.fingerprint
    assert warning in "\n".join(map(str, reading.findings.warnings))


def test_what_is_left_out_is_listed_with_its_problem_and_stays_on_record(tmp_path, caplog):
    files = with_column("dcs", "Handling", "3", "", files=changed(products="product\nA\n"))
    with pytest.warns(locinv.DataWarning) as warned:
        instance = locinv.read(saved(tmp_path, files))
    assert "dcs.csv, row 3, column Handling" in str(warned[-1].message)
    assert "products.csv (it cannot be used)" in caplog.text
    assert sum("as it cannot be used" in note for note in instance.assumptions) == 2


@pytest.mark.parametrize(
    ("files", "place"),
    [
        *(
            (with_column("dcs", name, "-3"), f"dcs.csv, row 2, column {name}")
            for name in ("handling_cost", "opening_cost", "closing_cost", "existing")
        ),
        (with_column("levels", "handling_cost", "abc"), "levels.csv, row 2, column handling_cost"),
        (with_column("customers", "delivery_size", "0"), "row 2, column delivery_size"),
        (changed(rates="up_to_km,unit_cost\n100,-1\nnone,2\n"), "rates.csv, row 2, column unit_"),
        (changed(products="product,demand_share\nA,0\n"), "Every demand_share is 0"),
        (changed(rates="up_to_km,unit_cost\n100,1\n100,2\n"), "rates.csv, row 3, column up_to_km"),
        (changed(products="product,demand_share\nA,1\nB,n/a\n"), "products.csv, row 3, column dem"),
        (
            changed(suppliers="supplier,lat,lon,lead_time_days\nA,50,8,-2\n"),
            "suppliers.csv, row 2, column lead_time_days",
        ),
    ],
)
def test_a_bad_value_under_a_standard_header_is_refused(tmp_path, files, place):
    with pytest.raises(locinv.InputError, match=place):
        locinv.read(saved(tmp_path, files))


def test_a_copy_in_a_newer_format_gives_way(tmp_path):
    saved(tmp_path, CLEAN)
    pd.read_csv(tmp_path / "customers.csv").to_parquet(tmp_path / "customers.parquet")
    with pytest.warns(locinv.DataWarning, match="customers.parquet is left out"):
        assert locinv.read(tmp_path).fingerprint == EXPECTED.fingerprint


def test_degrees_under_x_and_y_are_no_question_where_they_serve_only_the_map(tmp_path):
    files = {name: text.replace("lat,lon", "y,x") for name, text in CLEAN.items()}
    with pytest.warns(locinv.DataWarning, match="taken to be kilometres"):
        assert locinv.read(saved(tmp_path, files)).coordinates == "plane"
    (tmp_path / "lanes.csv").unlink()
    with pytest.raises(locinv.InputError, match="look like degrees"):
        locinv.read(tmp_path)


def test_answers_still_count(tmp_path):
    files = replaced("lanes", "unit_cost", "Cost per pallet")
    files["levels.csv"] = CLEAN["levels.csv"].replace("capacity", "Capacity (pallets)")
    answers = Answers(units_per_load=10, multiply={"capacity": 10})
    instance = examine_path(saved(tmp_path, files), answers).instance
    assert (instance.lanes.unit_cost[0], instance.levels.capacity[0]) == (0.125, 100_000)


@pytest.mark.parametrize(
    ("files", "answers", "problem"),
    [
        (replaced("customers", "demand,", "Demand (Q1),"), {}, '"q1"'),
        (replaced("customers", "demand,", "Demand (last 6 months),"), {}, '"last 6"'),
        (replaced("levels", "capacity", "Capacity (sq ft)"), {}, '"sq ft"'),
        (replaced("lanes", "unit_cost", "Cost per truck"), {}, "per truck"),
        (changed(levels=f"In thousands\n\n{CLEAN['levels.csv']}"), {}, '"thousands"'),
        (with_column("dcs", "status", "clsoed"), {}, "clsoed"),
        (in_pallets("levels", "capacity", "Capacity (kg)"), {}, "demand is in pallets"),
        (
            replaced("levels", "capacity", "Capacity (pallets)")
            | {"dcs.csv": CLEAN["dcs.csv"].replace("holding_cost", "Holding cost per kg")},
            {},
            "another column counts kg",
        ),
        (changed(products="product\nA\n"), {"tables": {"products.csv": "products"}}, "no column"),
        (
            with_column(
                "customers", "Weight", "7", files=replaced("customers", "demand,", "Volume,")
            ),
            {"assume": True},
            "could be demand",
        ),
        (changed(suppliers="supplier\nA\n"), {"leave_out": True}, "places of one kind"),
        (
            with_column("dcs", "Handling", "3", ""),
            {"columns": {"dcs.handling_cost": "Handling"}},
            "The cell is empty",
        ),
    ],
)
def test_what_would_be_wrong_or_was_asked_for_is_still_refused(tmp_path, files, answers, problem):
    with pytest.raises(locinv.InputError, match=problem):
        locinv.read(saved(tmp_path, files), **answers)


@pytest.mark.parametrize(
    "files",
    [
        replaced("customers", "demand,", "Demand (2024/25),"),
        with_column("customers", "Weight", "7", files=replaced("customers", "demand,", "Units,")),
        with_column("dcs", "Capacity", "3", ""),  # the levels give it
    ],
)
def test_other_files_that_the_release_read(tmp_path, files):
    instance = examine_path(saved(tmp_path, files), Answers()).instance
    assert instance.fingerprint == EXPECTED.fingerprint


def test_dcs_keep_the_figures_that_they_lend_to_inbound_lanes():
    instance = instance_of(changed(inbound="supplier,dc\nA,Köln\nA,Lyon\n"))
    assert instance.inbound.shipment_cost.tolist() == [1250, 1100]
    assert instance.dcs.shipment_cost.tolist() == [1250, 1100]
