"""Tables that come in pieces, and the exports of other tools."""

import json

import numpy as np
import pytest

from tests.files import CLEAN, changed, instance_of, problems_in, warnings_in

EXPECTED = instance_of(CLEAN)
PLACES = """customer,promised_days,lat,lon
Zürich,2,47.3769,8.5417
00501,1.5,48.8566,2.3522
NA,3,45.4642,9.19
"""
DEMAND = "Client,Demand,Std dev\nNA,870,95\nZürich,12500.5,1200\n00501,3400,410.25\n"
BY_YEAR = (
    "Client,Year,Demand\nNA,2024,10\nNA,2025,30\nZürich,2024,5\nZürich,2025,7\n"
    "00501,2024,1\n00501,2025,3\n"
)  # fmt: skip
DC_FIGURES = "dc,holding_cost,order_cost,shipment_cost,inbound_cost,lead_time_days"


def test_demand_on_a_sheet_of_its_own():
    assert instance_of(changed(customers=PLACES, volumes=DEMAND)) == EXPECTED


def test_a_customer_that_the_sheet_of_demand_lacks_is_named():
    files = changed(customers=PLACES, volumes=DEMAND.replace("NA,870,95\n", ""))
    assert '"NA". Their demand is 0.' in warnings_in(files)


def test_sheets_are_not_joined_on_their_row_numbers():
    rows = "".join(f"{k},5,1,{k},0\n" for k in range(1, 9))
    files = {"customers.csv": f"id,demand,sd,x,y\n{rows}", "kinds.csv": "id,segment\n1,A\n2,B\n"}
    assert instance_of(files, assume=True).customers.group is None


def test_coordinates_from_a_table_of_locations():
    files = changed(
        dcs=f"{DC_FIGURES},Location\nKöln,2.5,60,1250,0.75,7,L-8\nLyon,3.25,55,1100,0.5,9,L-2\n",
        geo="Code,Latitude,Longitude\nL-2,45.764,4.8357\nL-5,40,3\nL-8,50.9375,6.9603\n",
    )
    assert instance_of(files).fingerprint == EXPECTED.fingerprint


def test_points_in_geojson():
    header = DC_FIGURES.split(",")
    rows = [["Köln", 2.5, 60, 1250, 0.75, 7], ["Lyon", 3.25, 55, 1100, 0.5, 9]]
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(header, row, strict=True)),
            "geometry": {"type": "Point", "coordinates": point},
        }
        for row, point in zip(rows, EXPECTED.dcs.location.tolist(), strict=True)
    ]
    sites = {"sites.geojson": json.dumps({"type": "FeatureCollection", "features": features})}
    assert instance_of(changed(dcs=None) | sites).fingerprint == EXPECTED.fingerprint


def test_sizes_across_columns():
    levels = (
        "dc,Capacity small,Capacity large,Fixed cost small,Fixed cost large\n"
        "Köln,10000,40000,45000.5,72500\nLyon,18000,,41000,\n"
    )
    assert instance_of(changed(levels=levels)).levels == EXPECTED.levels


def test_months_across_columns_give_demand_and_its_variance():
    months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
    rows = "".join(f"{name},{','.join(['10', '30'] * 6)}\n" for name in EXPECTED.customers.ids)
    customers = instance_of(changed(customers=f"customer,{','.join(months)}\n{rows}")).customers
    assert customers.demand == pytest.approx([240] * 3)
    assert customers.variance == pytest.approx([12 * np.var([10, 30] * 6, ddof=1)] * 3)


@pytest.mark.parametrize(
    ("answers", "demand"),
    [
        ({"repeated_rows": "sum"}, [12, 4, 40]),
        ({"repeated_rows": "average"}, [6, 2, 20]),
        ({"only": {"Year": "2025"}}, [7, 3, 30]),
    ],
)
def test_several_rows_for_a_customer_are_a_sum_or_a_choice(answers, demand):
    files, given = changed(customers=PLACES, volumes=BY_YEAR), {"fill": {"demand_cv": 0.2}}
    offered = {r.answer for r in problems_in(files, assume=True)[0].remedies}
    assert offered == {"repeated_rows", "only"}
    assert instance_of(files, **given, **answers).customers.demand.tolist() == demand


def test_sites_that_only_a_matrix_names():
    matrix = "Cost,Zürich,00501,NA\nKöln,1.25,1.1,4.75\nLyon,0.95,1.05,1.125\n"
    instance = instance_of(changed(dcs=None, levels=None, lanes=matrix), assume=True)
    assert instance.dcs.ids == ("Köln", "Lyon")
    assert instance.lanes.unit_cost.tolist() == EXPECTED.lanes.unit_cost.tolist()


def test_an_export_of_cosmic_frog():
    files = {
        "Customers.csv": "CustomerName,Status,Latitude,Longitude\n"
        "CZ_1,Include,41.9,-87.6\nCZ_2,Include,32.8,-96.8\nCZ_3,Exclude,40.7,-74\n",
        "Facilities.csv": "FacilityName,Status,FacilityStatus,Latitude,Longitude,"
        "FixedOperatingCost,ThroughputCapacity\n"
        "DC_1,Include,Open,39.1,-94.6,90000,5000\nDC_2,Include,Consider,35.1,-90,70000,\n",
        "CustomerDemand.csv": "CustomerName,ProductName,Quantity\n"
        "CZ_1,P,300\nCZ_2,P,200\nCZ_3,P,9\n",
        "TransportationPolicies.csv": "OriginName,DestinationName,UnitCost\nDCs,CZs,0.5\n",
    }
    instance = instance_of(files, assume=True)
    assert instance.customers.demand.tolist() == [300, 200]
    assert instance.dcs.status == ("open", "candidate")
    assert instance.levels.fixed_cost.tolist() == [90000, 70000]
    assert instance.levels.capacity.tolist() == [5000, np.inf]
    assert "not used: TransportationPolicies" in warnings_in(files, assume=True)


def test_an_export_of_anylogistix_says_that_it_lacks_demand():
    files = {
        "Customers.csv": "Name,Type,Location,Inclusion Type\nShop,Customer,A place,Include\n",
        "DCs and Factories.csv": "Name,Type,Location,Inclusion Type\nD,DC,D place,Consider\n",
        "Locations.csv": "Code,Name,Latitude,Longitude\n,A place,48.1,11.6\n,D place,50.1,8.7\n",
        "Demand.csv": "Customer,Product,Demand Type\nShop,Tea,PeriodicDemand[period=5]\n",
    }
    (problem,) = problems_in(files, assume=True)
    assert "demand" in problem.message
    instance = instance_of(files, assume=True, fill={"demand": 40})
    assert instance.dcs.location.tolist() == [[8.7, 50.1]]
