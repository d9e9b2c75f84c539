"""Existing sites, handling, suppliers, rate bands and products, from files and back."""

import math
import statistics

import numpy as np
import pandas as pd
import pytest

import locinv
from locinv.data import editing
from tests.data import test_orders as history
from tests.files import (
    CLEAN,
    changed,
    instance_of,
    problems_in,
    reading_of,
    saved,
    warnings_in,
    with_column,
)

PAPERS = instance_of(CLEAN)
SUPPLIERS = "supplier,lead_time_days,lat,lon\nGenoa,12,44.41,8.93\nLinz,3,48.31,14.29\n"
INBOUND = (
    "supplier,dc,inbound_cost,shipment_cost,lead_time_days\n"
    "Genoa,Lyon,0.4,900,14\nLinz,Lyon,0.9,700,5\nLinz,Köln,0.6,650,4\n"
)
RATES = "up_to_km,unit_cost,transit_days\n250,1.5,1\n600,2.25,2\nnone,4,3\n"
PRODUCTS = "product,demand_share,variance_share,holding_factor\nTea,0.7,0.5,1\nPots,0.3,0.5,2.5\n"
ALL = changed(
    lanes=None,
    customers="customer,demand,demand_std,lat,lon,delivery_size,group\n"
    "Zürich,12500,1200,47.4,8.5,40,Alps\nParis,3400,410,48.9,2.4,5,\n",
    dcs="dc,holding_cost,order_cost,lat,lon,handling_cost,existing,opening_cost,closing_cost\n"
    "Köln,2.5,60,50.9,7,0.2,yes,0,80000\nLyon,3.25,55,45.8,4.8,0.3,no,150000,0\n",
    levels="dc,level,capacity,fixed_cost,handling_cost\n"
    "Köln,small,10000,45000,\nKöln,large,40000,72500,0.1\nLyon,small,18000,41000,\n",
    suppliers=SUPPLIERS,
    inbound=INBOUND,
    rates=RATES,
    products=PRODUCTS,
    settings="setting,value\ndelay_penalty,1\nz,2\nmin_charge,30\npayback_years,4\nroad_factor,1.2\n"
    "currency,EUR\nunit_name,cases\ndisplay_distance,miles\n",
)
EXPECTED = instance_of(ALL)


def edit(table, old, new):
    assert old in ALL[f"{table}.csv"]
    return ALL | {f"{table}.csv": ALL[f"{table}.csv"].replace(old, new)}


def test_every_column_gives_its_figures():
    dcs, inbound, settings = EXPECTED.dcs, EXPECTED.inbound, EXPECTED.settings
    assert EXPECTED.customers.group == ("Alps", "")
    assert dcs.existing.tolist() == [True, False]
    assert [*dcs.opening_cost, *dcs.closing_cost, *dcs.handling_cost] == [0, 15e4, 8e4, 0, 0.2, 0.3]
    assert np.nan_to_num(EXPECTED.levels.handling_cost, nan=-1).tolist() == [-1, 0.1, -1]
    assert EXPECTED.suppliers.location.tolist() == [[8.93, 44.41], [14.29, 48.31]]
    assert [*inbound.supplier, *inbound.dc, *inbound.lead_time_days] == [0, 1, 1, 1, 1, 0, 14, 5, 4]
    assert EXPECTED.rates.up_to_km.tolist() == [250, 600, math.inf]
    assert EXPECTED.products.holding_factor.tolist() == [1, 2.5]
    assert (settings.min_charge, settings.payback_years) == (30, 4)
    assert (settings.currency, settings.unit_name, settings.display_distance) == (
        "EUR",
        "cases",
        "mi",
    )
    assert (warnings_in(ALL), EXPECTED.assumptions) == ("", ())


@pytest.mark.parametrize("name", ["folder", "all.xlsx"])
@pytest.mark.parametrize("without", ["", "suppliers.csv", "inbound.csv"])
def test_they_read_back_identical(tmp_path, name, without):
    files = {file: text for file, text in ALL.items() if file != without}
    fill = {"shipment_cost": 9, "km_per_day": 500, "inbound_cost_per_unit_km": 0.002}
    instance = instance_of(files, fill=fill if without == "inbound.csv" else {})
    locinv.write(instance, tmp_path / name)
    again = locinv.read(tmp_path / name)
    assert again == instance
    assert again.settings.units == instance.settings.units


def test_other_peoples_names_for_them():
    theirs = {
        "Factories.csv": "Name,Production time (days),Latitude,Longitude\n"
        + SUPPLIERS.partition("\n")[2],
        "Primary freight.csv": "From,To,Freight per unit,Cost per shipment,Transit days\n"
        + INBOUND.partition("\n")[2],
        "Tariff.csv": "Distance band (km),Price,Transit time\n"
        "over 600,4,3\n0-250,1.5,1\n251 – 600 km,2.25,2\n",
        "SKUs.csv": "SKU,Share,Share of variance,Holding cost factor\n"
        "Tea,70%,50%,1\nPots,30%,50%,2.5\n",
        "dcs.csv": "Site,Holding cost,Order cost,lat,lon,Variable cost,Initial state,"
        "Capex,Exit cost\n"
        "Köln,2.5,60,50.9,7,0.2,Existing,,80000\nLyon,3.25,55,45.8,4.8,0.3,Potential,150000,\n",
    }
    ours = {name: ALL[name] for name in ("customers.csv", "levels.csv", "settings.csv")}
    assert instance_of(ours | theirs).fingerprint == EXPECTED.fingerprint


def test_rates_per_truck_in_miles():
    files = ALL | {"rates.csv": "Up to (miles),Rate per truck\n100,300\n500,900\n"}
    assert problems_in(files)[0].remedies[0].answer == "units_per_load"
    rates = instance_of(files, units_per_load=200).rates
    assert [*rates.up_to_km, *rates.unit_cost] == pytest.approx([160.9344, 804.672, 1.5, 4.5])


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (edit("dcs", "yes", "perhaps"), 'row 2, column existing: "perhaps"'),
        (edit("dcs", "150000", "-1"), 'column opening_cost: "-1" is negative'),
        (edit("dcs", "0.3,", ","), "row 3, column handling_cost"),
        (edit("customers", ",40,", ",0,"), "row 2, column delivery_size"),
        (edit("customers", "delivery_size", "remark"), "no column delivery_size"),
        (edit("suppliers", "Linz,", "Genoa,"), 'supplier "Genoa" is a duplicate'),
        (edit("inbound", "Genoa", "Genua"), 'Did you mean "Genoa"'),
        (edit("inbound", "Köln", "Bonn"), '"Bonn" is not a DC'),
        (edit("inbound", "Linz,Köln", "Linz,Lyon"), "row 4, column dc: This supplier's lane"),
        (edit("inbound", "0.4", "x"), "row 2, column inbound_cost"),
        (edit("rates", "600", "250"), "row 3, column up_to_km"),
        (edit("rates", "2.25", "-2"), "row 3, column unit_cost"),
        (ALL | {"rates.csv": "up_to_km,transit_days\n9,1\n"}, "no column unit_cost"),
        (ALL | {"products.csv": "product,demand_share\nTea,0\n"}, "Every demand_share is 0"),
        (ALL | {"products.csv": "product,holding_factor\nTea,1\n"}, "no column demand_share"),
        (edit("settings", "payback_years,4", "payback_years,0"), "payback_years"),
        (edit("settings", "miles", "leagues"), "Type km or mi"),
        (changed(suppliers="supplier,lead_time_days\nWorks 7,3\n"), "or add inbound.csv"),
        (changed(suppliers="supplier,lat,lon\nGenoa,44,9\n"), "no column lead_time_days"),
    ],
)
def test_a_bad_value_is_named(files, cause):
    assert cause in "\n".join(map(str, problems_in(files)))


def test_what_another_table_replaces_is_listed_as_unused():
    unused = reading_of(changed(inbound=INBOUND)).findings.unused
    assert [entry.column for entry in unused] == ["shipment_cost", "inbound_cost", "lead_time_days"]
    assert "lanes.csv gives each lane's cost" in warnings_in(changed(rates=RATES))


def test_inbound_lanes_take_what_they_lack_from_the_dcs():
    files = changed(inbound="supplier,dc,inbound_cost\nLinz,Lyon,0.9\n")
    assert instance_of(files).inbound.shipment_cost.tolist() == [1100]
    assert '"Köln", which therefore cannot open' in warnings_in(files)


def test_a_proposed_site_is_new_and_has_the_suppliers_of_the_nearest():
    instance = instance_of(ALL, candidates=2)
    assert instance.dcs.existing.tolist() == [True, False, False, False]
    assert set(instance.inbound.dc) == {0, 1, 2, 3}


@pytest.mark.parametrize(
    "stray",
    [
        {"products": "ID,Name,Colour\n1,Tea,green\n"},
        {"suppliers": "Vendor,Phone,City\nAcme,123,Linz\n"},
        {"rates": "Currency,Per euro\nUSD,1.1\n"},
    ],
)
def test_a_sheet_of_that_name_that_holds_something_else_changes_nothing(stray):
    assert instance_of(changed(**stray)).fingerprint == PAPERS.fingerprint
    assert f"{min(stray)}.csv" in warnings_in(changed(**stray))


def test_an_opening_cost_is_the_fixed_cost_only_if_nothing_else_is():
    files = with_column("dcs", "Opening cost", 500, 700)
    assert instance_of(files).dcs.opening_cost.tolist() == [500, 700]
    del files["levels.csv"]
    assert instance_of(files, leave_out=True).levels.fixed_cost.tolist() == [500, 700]
    assert "is the yearly fixed cost" in warnings_in(files, leave_out=True)


def test_a_status_may_say_which_dcs_exist():
    dcs = instance_of(with_column("dcs", "Status", "New", "Existing")).dcs
    assert (dcs.existing.tolist(), dcs.status) == ([False, True], ("candidate", "candidate"))


def test_the_currency_and_the_unit_come_from_the_headers():
    files = changed(customers=CLEAN["customers.csv"].replace(",demand,", ",Demand (pallets),"))
    files["levels.csv"] = files["levels.csv"].replace("fixed_cost", "Fixed cost (£)")
    assert instance_of(files).settings.units.money(5000) == "£5,000"
    assert instance_of(files).settings.unit_name == "pallets"


def test_an_order_history_gives_the_mix_and_the_groups():
    rows = [[*row, "Tea", "West" if row[2] == "Ash" else "East"] for row in history.lines()]
    rows += [[*row[:6], 5, "Pots", "West"] for row in rows if row[2] == "Ash"][::2]
    instance = instance_of(history.files_of(rows, [*history.HEADER, "SKU", "Region"]), assume=True)
    tea = [[history.weekly(name, week) for week in range(52)] for name in history.TOWNS]
    units = np.array([np.sum(tea), 5 * 26])
    variance = np.array([sum(map(statistics.variance, tea)), statistics.variance([5, 0] * 26)])
    assert instance.products.ids == ("Tea", "Pots")
    assert instance.products.demand_share == pytest.approx(units / units.sum())
    assert instance.products.variance_share == pytest.approx(variance / variance.sum())
    assert instance.customers.group == ("West", "East")
    assert any("same mix" in note for note in instance.assumptions)


def test_the_editor_keeps_them_and_follows_a_supplier():
    tables = editing.editable(EXPECTED)
    assert editing.edited(EXPECTED, tables) is EXPECTED
    tables["suppliers"] = tables["suppliers"].loc[[2]].assign(supplier="Wels")
    after = editing.edited(EXPECTED, tables)
    assert (after.suppliers.ids, after.inbound.inbound_cost.tolist()) == (("Wels",), [0.9, 0.6])


def test_an_addition_changes_nothing_until_it_is_filled_in():
    tables = editing.editable(PAPERS)
    for title in editing.possible_additions(tables):
        tables[editing.ADDITIONS[title].table] = editing.with_addition(PAPERS, tables, title)
    assert editing.possible_additions(tables) == []
    design = locinv.Design(dict.fromkeys(PAPERS.customers.ids, "Köln"), {"Köln": "large"})
    before, after = (locinv.price(i, design) for i in (PAPERS, editing.edited(PAPERS, tables)))
    assert after.total_cost == before.total_cost
    tables["products"] = pd.DataFrame({"product": ["A", "B"], "demand_share": [3, 1]})
    assert editing.edited(PAPERS, tables).products.ids == ("A", "B")


def test_dataframes_pass_the_same_checks_as_files(tmp_path):
    frames = {path.stem: pd.read_csv(path) for path in saved(tmp_path, ALL).iterdir()}
    frames["dcs"] = frames["dcs"].set_index("dc").assign(existing=[True, False])
    frames["settings"] = dict(frames["settings"].to_numpy()) | {"road_factor": 1.2}
    assert locinv.read(frames).fingerprint == EXPECTED.fingerprint
    frames["customers"].loc[1, "demand"] = -5
    with pytest.raises(locinv.InputError, match='customers, row 3, column demand: "-5"'):
        locinv.read(frames)
    with pytest.raises(locinv.InputError, match="must be a DataFrame, not list"):
        locinv.read({"customers": [1]})
