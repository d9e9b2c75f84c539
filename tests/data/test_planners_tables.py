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
        (
            with_column("dcs", "Supplier", "Linz", "Linz")
            | {"suppliers.csv": "supplier,lead_time_days,lat,lon\nLinz,3,48.31,14.29\n"},
            "any supplier may serve any DC",
        ),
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


def test_a_column_may_say_what_each_cost_is_for_under_any_header():
    files = with_column("lanes", "Rate basis", *["per unit"] * 5, "Per truck")
    assert problems_in(files)[0].remedies[0].answer == "units_per_load"
    costs = instance_of(files, units_per_load=10).lanes.unit_cost
    assert costs[-2:] == pytest.approx([1.05, 0.1125])


def test_quarters_may_lie_across():
    customers = reading_of({"customers.csv": "Customer,Q1,Q2,Q3,Q4\nA,10,20,30,40\n"}).customers
    assert (customers.demand[0], customers.variance[0]) == pytest.approx((100, 2000 / 3))


def test_the_demand_for_one_product_is_not_taken_for_all():
    customers = "Customer,Demand A,Demand B,x,y\nAsh,400,600,0,0\n"
    assert "There is no column demand" in str(problems_in({"c.csv": customers}, assume=True)[0])


def test_a_sheet_of_assumptions_with_values_gives_settings():
    files = changed(settings=None, Assumptions="Assumption,Value\nSafety factor,3\nShifts,2\n")
    assert instance_of(files).settings.z == 3
    assert '"Shifts" is left out' in warnings_in(files)


def test_lines_that_are_no_demand_are_left_out_or_mentioned():
    lines = "\n2025-01-01,A,3,Invoice\n2025-06-01,A,4,Credit note\n2025-12-31,A,5,Credit card\n"
    typed, other = ({"orders.csv": f"date,customer,qty,{h}{lines}"} for h in ("Order type", "Kind"))
    assert reading_of(typed).customers.demand.tolist() == [8]
    assert '"Credit note" count like the others' in warnings_in(other)


def test_an_order_line_may_lack_its_date():
    orders = "date,customer,quantity\n2025-01-01,A,3\n,A,4\n2025-12-31,A,5\n"
    assert reading_of({"orders.csv": orders}, skip_incomplete=True).customers.demand.tolist() == [8]


def titled(title):
    return changed(customers=f"{title}\n{CLEAN['customers.csv']}")


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (titled("Shipments Q3 2025"), "read as a whole year's"),
        (titled("Demand, January to June"), "read as a whole year's"),
        (replaced("lanes", "unit_cost", "Total cost"), "cost of one unit"),
        (replaced("levels", "capacity", "Storage capacity"), ""),
        (replaced("levels", "capacity", "Storage capacity") | {"settings.csv": "z\n2"}, "shipped"),
        (with_column("dcs", "Holding rate", "0.2", "0.25", without="holding_cost"), "share of"),
        (with_column("customers", "SLA", "24", "48", "24", without="promised_days"), "like hours"),
        (changed(settings="setting,value\nspeed,60\n"), "60 km a day"),
        (with_column("dcs", "closing_cost", "900", "800"), "none is marked as existing"),
        (with_column("levels", "Min throughput", "90", "80", "75"), "no minimum"),
        (with_column("lanes", "Cost", *"001021", without="unit_cost"), "3 lanes cost nothing"),
        (titled("Demand, January to December"), ""),
        (titled("Last 12 months, printed 3 March"), ""),
    ],
)
def test_figures_that_may_mean_something_else_get_a_warning(files, warning):
    assert warning in warnings_in(files) if warning else not warnings_in(files)


def test_a_grid_in_metres_gets_a_warning():
    customers = "customer,demand,Easting,Northing\nA,5,530000,180000\nB,7,384000,398000\n"
    assert "If they are metres" in warnings_in({"customers.csv": customers}, assume=True)


def test_the_average_of_months_is_not_a_year():
    files = {"demand.csv": "Customer,Month,Demand\nA,Jan,5\nA,Feb,7\n"}
    assert "average of one month" in warnings_in(files, repeated_rows="average")


@pytest.mark.parametrize(
    "files",
    [
        with_column("customers", "Frequency", "weekly", "monthly", "weekly"),
        with_column("customers", "Order size", "", "0", "12"),
        changed(customers=None) | {"sales.csv": with_column(
            "customers", "Review date", "2020-01-05", "2021-03-04", "2022-05-06"
        )["customers.csv"]},
        changed(suppliers="Supplier,Phone,Lead time\nAcme,555,5\n"),
        replaced("levels", "fixed_cost", "Fixed cost (excl. VAT)"),
        titled("Customer demand (draft)"),
    ],
)  # fmt: skip
def test_what_stands_beside_the_inputs_changes_nothing(files):
    assert instance_of(files) == PAPERS


def test_a_unit_after_a_remark_still_counts():
    files = replaced("levels", "fixed_cost", "Fixed cost (source: finance; per month)")
    assert instance_of(files).levels.fixed_cost[1] == 12 * 72500


def test_a_period_at_the_end_of_the_row_is_that_of_demand():
    files = with_column("customers", "Period", "year", "week", "month")
    assert instance_of(files).customers.demand.tolist() == [12500.5, 52 * 3400, 12 * 870]


def test_an_optional_cost_that_cannot_be_read_may_be_left_out():
    files = with_column("dcs", "Investment", "90000", "tbd")
    assert problems_in(files)[0].remedies[-1] == ("columns", "", "dcs.opening_cost")


def test_the_textbooks_table_has_capacities_beside_the_matrix_and_demand_below():
    tableau = (
        "Cost per unit,Ash,Elm,Supply,Fixed cost ($000)\n"
        "Quay,1,2.125,5000,40\nRidge,3,1.5,6000,55\nDemand,1000,2000,11000,\n"
    )
    instance = instance_of({"case.csv": tableau}, leave_out=True)
    assert (instance.customers.ids, instance.dcs.ids) == (("Ash", "Elm"), ("Quay", "Ridge"))
    assert instance.customers.demand.tolist() == [1000, 2000]
    assert instance.levels.capacity.tolist() == [5000, 6000]
    assert instance.levels.fixed_cost.tolist() == [40000, 55000]
    assert instance.lanes.unit_cost.tolist() == [1, 2.125, 3, 1.5]


def test_our_own_headers_keep_their_meaning_under_a_label():
    products = "Details,Values\nproduct,demand_share\nBolt,0.75\nNut,0.25\n"
    assert instance_of(changed(products=products)).products.demand_share.tolist() == [0.75, 0.25]
