"""The shapes that people's data has."""

import math

import numpy as np
import pytest

from tests.files import (
    CLEAN,
    changed,
    instance_of,
    problems_in,
    reading_of,
    replaced,
    rows_of,
    text_of,
    warnings_in,
    workbook,
)

EXPECTED = instance_of(CLEAN)
COSTS = ",Zürich,00501,NA\nKöln,1.25,1.1,4.75\nLyon,0.95,1.05,1.125\n"
TIMES = "Days,NA,Zürich,00501\nLyon,2,1,1\nKöln,3.5,1,1.5\n"
RATES = "setting,value\ncost_per_unit_km,0.5\nkm_per_day,400\nhandling_days,0.25\nroad_factor,1.2\n"
DC_VALUES = {
    "holding_cost": 2,
    "order_cost": 50,
    "shipment_cost": 0,
    "inbound_cost": 0,
    "lead_time_days": 7,
    "capacity": 9000,
}


def turned(matrix):
    return text_of(zip(*rows_of(matrix), strict=True))


@pytest.mark.parametrize("turn", [str, turned])
def test_matrices_of_costs_and_times_either_way_round(turn):
    assert instance_of(changed(lanes=None, freight_costs=turn(COSTS), times=TIMES)) == EXPECTED


@pytest.mark.parametrize(
    "matrix",
    [
        ",dc,ZÜRICH,00501,na\n1,Köln,1.25,1.1,4.75\n2,Lyon,0.95,1.05,1.125\n",
        "Zürich,00501,NA,dc\n1.25,1.1,4.75,Köln\n0.95,1.05,1.125,Lyon\n",
        "Tariff\n\n,Zürich,00501,NA,Total,Remark\nKöln,1.25,1.1,4.75,7.1,old\nLyon,0.95,1.05,1.125,3,\n",
    ],
)
def test_an_untidy_matrix(matrix):
    instance = instance_of(changed(lanes=None, costs=matrix, times=TIMES))
    assert instance.fingerprint == EXPECTED.fingerprint


def test_a_gap_in_a_matrix_is_no_lane_and_is_listed():
    instance = instance_of(
        changed(lanes=None, costs=COSTS.replace("1.1,", ",").replace("0.95", "-"))
    )
    assert instance.lanes.unit_cost.tolist() == [1.25, 4.75, 1.05, 1.125]
    assert "(2) are not lanes" in instance.assumptions[0]


def test_a_matrix_says_what_it_holds_or_the_user_does():
    files = changed(lanes=None, export=COSTS)
    assert "nothing says what its cells hold" in problems_in(files)[0].message
    assert (
        instance_of(
            files, tables={"export.csv": "distance-matrix"}, distance_unit="km"
        ).lanes.distance_km[0]
        == 1.25
    )
    assert "costs per unit" in instance_of(changed(lanes=COSTS)).assumptions[0]


def test_a_matrix_with_an_unknown_name_or_a_missing_time():
    (problem,) = problems_in(changed(lanes=COSTS.replace("Zürich", "Zurich")))
    assert (problem.row, problem.value, problem.fix) == (1, "Zurich", 'Did you mean "Zürich"?')
    (problem,) = problems_in(changed(lanes=COSTS, times=TIMES.replace("3.5", "")))
    assert '"Köln" to "NA"' in problem.message


class TestSharedNames:
    PLACES = "city,demand,demand_std,fixed_cost\nAyr,10,1,5\nBath,20,2,6\n"

    def read(self, matrix, **answers):
        files = {"places.csv": self.PLACES, "costs.csv": matrix}
        return reading_of(files, fill=DC_VALUES, **answers)

    def test_a_symmetric_matrix_needs_no_answer(self):
        assert self.read(",Ayr,Bath\nAyr,0,7\nBath,7,0\n").instance is not None

    def test_any_other_does(self):
        matrix = ",Ayr,Bath\nAyr,0,7\nBath,9,0\n"
        assert "rows are the DCs or the customers" in self.read(matrix).findings.problems[0].message
        assert self.read(matrix, matrix_rows="dcs").instance.lanes.unit_cost[1] == 7
        assert self.read(matrix, matrix_rows="customers").instance.lanes.unit_cost[1] == 9
        assert self.read(f"customer \\ dc{matrix}").instance.lanes.unit_cost[1] == 9


@pytest.mark.parametrize(
    ("header", "figure"), [("distance_km", 800), ("Distance (m)", 8e5), ("Miles", 800 / 1.609344)]
)
def test_distances_are_priced_by_the_rate_and_the_speed(header, figure):
    routes = instance_of(
        changed(lanes=f"dc,customer,{header}\nKöln,NA,{figure}\n", settings=RATES)
    ).routes
    assert (routes.unit_cost[0], routes.transit_days[0]) == pytest.approx((400, 2.25))


def test_distances_with_no_unit_are_checked_against_the_coordinates():
    def files(figure):
        return changed(lanes=f"dc,customer,distance\nKöln,NA,{figure}\n", settings=RATES)

    assert "The distances in lanes.csv are in kilometres." in instance_of(files(820)).assumptions
    assert "Metres would fit" in problems_in(files(820_000))[0].fix
    assert "Miles would fit" in problems_in(files(510))[0].fix
    assert instance_of(files(820_000), distance_unit="m").lanes.distance_km[0] == 820


def test_a_rate_per_kilometre_is_not_taken_for_the_cost_of_a_lane():
    (problem,) = problems_in(replaced("lanes", "unit_cost", "Cost ($/km)"))
    assert "no column unit_cost" in problem.message


def test_coordinates_only():
    routes = instance_of(changed(lanes=None, settings=RATES)).routes
    lyon_to_paris = routes.find(np.array([1]), np.array([1]))[0]
    assert routes.unit_cost[lyon_to_paris] == pytest.approx(391.5 * 1.2 * 0.5, rel=1e-3)
    assert "defaults: transport rate 0.01" in instance_of(changed(lanes=None)).assumptions[0]


def test_a_plane():
    files = {n: t.replace("lat,lon", "y,x") for n, t in changed(lanes=None).items()}
    instance = instance_of(files, xy_unit="km")
    assert instance.coordinates == "plane"
    assert instance.routes.unit_cost[0] == pytest.approx(0.01 * math.hypot(3.5606, 1.5814))


def test_one_capacity_and_fixed_cost_in_the_table_of_dcs():
    rows = rows_of(CLEAN["dcs.csv"])
    extra = [["Capacity", "Fixed cost ($000)"], [9000, 40], [8000, 30.5]]
    dcs = text_of(row + more for row, more in zip(rows, extra, strict=True))
    levels = instance_of(changed(dcs=dcs, levels=None)).levels
    assert (levels.capacity.tolist(), levels.fixed_cost.tolist()) == ([9000, 8000], [40000, 30500])


def demand_of(columns, figures, **answers):
    customers = f"customer,{columns}\nNA,{figures}\n"
    instance = instance_of(
        changed(customers=customers, lanes="dc,customer,cost\nLyon,NA,1\n"), **answers
    )
    return instance.customers.demand[0], instance.customers.variance[0]


@pytest.mark.parametrize(
    ("columns", "figures", "answers"),
    [
        ("demand,demand_std", "200,50", {}),
        ("demand,σ²", "200,2500", {}),
        ("demand,CV", "200,25%", {}),
        ("demand,CV (%)", "200,25", {}),
        ("demand,CV (%)", "200,0.25", {}),
        ("demand,demand_std,demand_variance", "200,50,2500", {}),
        ("Demand (std dev),Demand (mean)", "50,200", {}),
        ("demand", "200", {"fill": {"demand_cv": 0.25}}),
    ],
)
def test_variability(columns, figures, answers):
    assert demand_of(columns, figures, **answers) == (200, 2500)


@pytest.mark.parametrize(("period", "count"), [("day", 365), ("week", 52), ("month", 12)])
def test_demand_per_period(period, count):
    yearly = (200 * count, 2500 * count)
    assert demand_of("demand,demand_std", "200,50", demand_per=period) == yearly
    assert demand_of("demand,cv", "200,0.25", demand_per=period) == yearly
    assert demand_of(f"Demand per {period},variance", "200,2500") == yearly


@pytest.mark.parametrize(
    ("header", "figure"),
    [("Lead time (weeks)", "1"), ("Lead time (h)", "168"), ("l", "7"), ("l", str(7 / 365))],
)
def test_lead_times_in_other_units_are_converted_and_listed(header, figure):
    dcs = CLEAN["dcs.csv"].replace("lead_time_days", header)
    instance = instance_of(
        changed(dcs=dcs.replace(",7,", f",{figure},").replace(",9,", f",{figure},"))
    )
    assert instance.dcs.lead_time_days == pytest.approx([7, 7])
    assert len(instance.assumptions) == 1


@pytest.mark.parametrize("order", [list, reversed])
def test_an_export_whose_distances_use_the_names_and_not_the_codes(order):
    files = {
        "tracts_demand.csv": '"","OBJECTID","ID","NAME","POP","long","lat"\n'
        '"1","1","0410101","04101.10",410,-122.68,45.52\n'
        '"2","2","0410102","04101.20",380,-122.61,45.55\n',
        "store_site.csv": '"","OBJECTID","NAME","long","lat"\n"1","1","Shop_1",-122.65,45.5\n',
        "network.csv": "distance,name,DestinationName,demand\n"
        "4100.5,Shop_1,04101.10,410\n7900.25,Shop_1,04101.20,380\n",
    }
    instance = instance_of(
        dict(order(files.items())),
        columns={"customers.demand": "POP"},
        fill=DC_VALUES | {"demand_cv": 0.3, "fixed_cost": 100},
        distance_unit="m",
    )
    assert (instance.customers.ids, instance.dcs.ids) == (("04101.10", "04101.20"), ("Shop_1",))
    assert instance.lanes.distance_km == pytest.approx([4.1005, 7.90025])
    assert "Holding cost (h) is 2 for every DC." in instance.assumptions


def test_one_sheet_of_cities_among_stray_cells_with_longitudes_west():
    rows = [
        ["", "N", "rate"],
        ["index", "demand", "penalty", "fixed cost", "lat", "lon", "", "half"],
        ["", 3, 0.8, "", "", "", "", "", "", "Demands are in thousands"],
        [1, 73.25, 99, 1800, 39.74, 104.99, "", 0],
        [2, 34.5, 99, 2400, 43.62, 116.2, "", 1],
        [3, 27.75, 99, 700, 35.08, 106.65, "", 0],
        [4, 12.5, 99, 900, 46.59, 112.04, "", 0],
        [5, 11, 99, 900, 32.78, 96.8, "", 0],
    ]
    files, fill = {"cities.xlsx": workbook({"data": rows})}, DC_VALUES | {"demand_cv": 0.3}
    assert "row 3" in warnings_in(files, fill=fill)
    assert "degrees west" in warnings_in(files)
    instance = instance_of(files, fill=fill, flip_longitude=True)
    assert instance.customers.ids == instance.dcs.ids == ("1", "2", "3", "4", "5")
    assert instance.dcs.location[0].tolist() == [-104.99, 39.74]
    assert instance.levels.fixed_cost[1] == 2400
