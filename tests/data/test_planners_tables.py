"""Tables as planners lay them out, and in their own words."""

import io

import pandas as pd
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
    warnings_in,
    with_column,
)

PAPERS = instance_of(CLEAN)
INBOUND = "Genoa,Köln,0.4,900,14\nGenoa,Lyon,0.9,700,5\nLinz,Lyon,0.6,650,4\n"
TOWNS = "customer,demand,lat,lon\nA,10,48.8,2.3\nB,20,45.7,4.8\n"


def settings_from(*rows):
    return instance_of(changed(settings="\n".join(("Parameter,Value", *rows)))).settings


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("Plant to DC", "Plant,Warehouse,Freight per unit,Cost per shipment,Lead time"),
        ("Inbound lanes", "From,To,Cost per unit,Fixed cost per shipment,Transit days"),
        ("primary_freight", "Origin,Destination,Unit cost,Shipment cost,Lead time"),
    ],
)
def test_lanes_that_end_at_the_dcs_are_inbound(name, header):
    instance = instance_of(changed(**{name: f"{header}\n{INBOUND}"}))
    assert instance.suppliers.ids == ("Genoa", "Linz")
    assert instance.inbound.inbound_cost.tolist() == [0.4, 0.9, 0.6]
    assert instance.inbound.shipment_cost.tolist() == [900, 700, 650]
    assert instance.lanes == PAPERS.lanes


def test_inbound_costs_may_be_a_matrix():
    matrix = "Supplier,Lyon,Köln\nGenoa,40,90\nLinz,-,60\n"
    inbound = instance_of(changed(**{"inbound cost (cents)": matrix})).inbound
    assert (inbound.supplier.tolist(), inbound.dc.tolist()) == ([0, 0, 1], [1, 0, 0])
    assert inbound.inbound_cost == pytest.approx([0.4, 0.9, 0.6])
    assert inbound.lead_time_days.tolist() == [9, 7, 7]


def test_a_tariff_may_head_its_prices_with_their_unit_alone():
    rates = instance_of(changed(lanes=None, tariff="Zone,Max miles,$ per unit\nA,500,1.5\n")).rates
    assert (rates.up_to_km[0], rates.unit_cost[0]) == pytest.approx((804.672, 1.5))


def test_bands_that_start_at_zero_are_doubted():
    rates = "Distance (km),Cost\n0,1\n100,2\n900,3\n"
    assert "may be where the bands start" in warnings_in(changed(lanes=None, rates=rates))


def test_one_off_costs_are_no_order_costs():
    files = with_column("dcs", "Set-up cost (one-time)", "n/a", "90000")
    dcs = instance_of(files).dcs
    assert (dcs.opening_cost.tolist(), dcs.order_cost.tolist()) == ([0, 90000], [60, 55])


def test_settings_in_other_units_are_converted():
    settings = settings_from(
        "Transport cost per unit per mile,0.1609344", "Miles per day,500", "Payback (months),30"
    )
    given = settings.cost_per_unit_km, settings.km_per_day, settings.payback_years
    assert given == pytest.approx((0.1, 804.672, 2.5))


@pytest.mark.parametrize("name", ["Transport cost", "Cost per km"])
def test_a_cost_that_is_not_by_unit_and_distance_is_not_the_rate(name):
    (problem,) = problems_in(changed(settings=f"setting,value\n{name},1.4\n"))
    assert "is not a setting" in problem.message


def test_a_first_setting_that_is_a_unit_is_not_part_of_the_header():
    assert settings_from("currency,EUR", "z,2", "road_factor,1.2").currency == "EUR"


def test_the_first_row_of_a_data_frame_is_never_part_of_its_header():
    customers = pd.DataFrame({"customer": list("ABC"), "demand": ["kg", 1, 2], "x": 0, "y": 0})
    with pytest.raises(locinv.InputError, match='"kg" is not a number'):
        locinv.read({"customers": customers}, assume=True)


def test_a_row_of_units_may_have_only_dashes():
    assert instance_of(replaced("levels", "fixed_cost\n", "fixed_cost\n,,-,-\n")) == PAPERS


def test_a_rate_of_exchange_is_only_for_the_rows_in_that_currency():
    files = with_column("levels", "Currency", "EUR", "EUR", "PLN")
    levels = instance_of(files, multiply={"fixed_cost": 0.25}).levels
    assert levels.fixed_cost.tolist() == [45000.5, 72500, 10250]
    files = with_column("levels", "Currency", "EUR", "GBP", "PLN")
    assert "One factor cannot" in problems_in(files, multiply={"fixed_cost": 0.25})[0].message


def in_percent(table, *cells):
    """The clean files with one table as a workbook, and these of its cells shown in percent."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows_of(CLEAN[f"{table}.csv"])):
            sheet.write_row(i, 0, row)
        for cell, value in cells:
            sheet.write(cell, value, book.add_format({"num_format": "0.0%"}))
    return changed(**{table: None}) | {f"{table}.xlsx": packed.getvalue()}


def test_cells_shown_in_percent_are_read_as_in_a_csv_file():
    (problem,) = problems_in(in_percent("dcs", ("B2", 0.2), ("B3", 0.12345)))
    assert "holding cost is in percent" in problem.message
    assert instance_of(in_percent("settings", ("B3", 0.975))) == PAPERS


def test_signs_after_a_number():
    levels = "dc;level;capacity;fixed_cost\nKöln;a;9;40.000,-\nLyon;a;9;55.000,-\n"
    assert instance_of(changed(levels=levels)).levels.fixed_cost.tolist() == [40000, 55000]
    assert instance_of(replaced("dcs", "4.8357", "4.8357-")).dcs.location[1, 0] == -4.8357


def test_a_promise_may_be_in_words():
    files = with_column("customers", "SLA", "Next day", "48h", "same-day", without="promised_days")
    assert instance_of(files).customers.promised_days.tolist() == [1, 2, 0]


def test_merged_cells_repeat_the_name_above():
    files = replaced("levels", "Köln,large", ",large")
    assert instance_of(files).levels == PAPERS.levels
    assert "repeat the name above" in warnings_in(files)
    assert "empty" in problems_in(replaced("lanes", "Köln,NA", ",NA"))[0].message


@pytest.mark.parametrize(
    "rows",
    [
        "Area,Customer,Demand\n,A,5\n,B,7\n,West Total,12\n,Total Wine,9\n,East Total,9\n,Total,21",
        "Area,Customer,Demand\nWest,A,5\nWest,B,7\nWest Total,,12\nEast,C,9\nEast Total,,9",
        "Row Labels,Sum of Quantity\nA,5\nB,7\nC,9\nGrand Total,21",
    ],
)
def test_subtotals_are_not_customers(rows):
    assert reading_of({"customers.csv": rows}).customers.demand.tolist() == [5, 7, 9]


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (with_column("customers", "Active", "Y", "N", "Y"), 'rows with "N" count like the others'),
        (with_column("lanes", "Fuel surcharge %", *["12.5"] * 5, "40"), "are in no total"),
        (with_column("lanes", "Max volume", *["900"] * 5, "50"), "no limit on the lanes"),
        (changed(rates=""), "rates.csv: It is empty"),
    ],
)
def test_what_would_change_the_answer_is_not_left_out_quietly(files, warning):
    assert warning in warnings_in(files)


def test_one_list_may_say_which_locations_are_customers_and_which_are_dcs():
    rows = "Name,Type,X,Y,Demand,Rent\nA,Customer,0,0,9,\nQ,DC,5,0,,70\nP,Plant,9,9,,\n"
    instance = instance_of({"network.csv": rows}, assume=True)
    assert (instance.customers.ids, instance.dcs.ids) == (("A",), ("Q",))
    assert instance.levels.fixed_cost.tolist() == [70]


def test_a_list_of_zones_names_the_customers():
    customers = reading_of({"demand.csv": TOWNS.replace("customer", "zone_id")}).customers
    assert customers.ids == ("A", "B")


def test_orders_are_placed_by_an_address_in_one_cell():
    orders = (
        "Invoice,DOC_DT,Qty,Line value (USD),Street\n"
        '1,2025-01-01,3,9,"12 Elm St, Suite 4, Dallas, TX 75201"\n'
        '2,2025-06-01,4,9,"10400 Oak Ave, Portland, OR 97201"\n'
        '3,2025-12-31,5,9,"7 Pine Rd, Dallas, TX 75201"\n'
    )
    instance = instance_of({"export.csv": orders}, assume=True)
    assert instance.customers.ids == ("Dallas, TX 75201", "Portland, OR 97201")
    assert instance.customers.demand.tolist() == [8, 4]
    assert instance.customers.location.round().tolist() == [[-97, 33], [-123, 46]]
    assert (instance.settings.currency, instance.settings.display_distance) == ("USD", "mi")


def test_orders_under_unknown_headers_get_questions():
    problems = problems_in({"orders.csv": "Wann,Wer,Wieviel\n2025-01-20,A,3\n2025-03-20,B,4\n"})
    assert "There is no column date." in [problem.message for problem in problems]


def test_notes_beside_starter_values_are_read_back(tmp_path):
    instance = instance_of({"customers.csv": TOWNS}, assume=True)
    locinv.write(instance, tmp_path / "clean")
    assert locinv.read(tmp_path / "clean") == instance
