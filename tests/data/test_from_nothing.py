"""From a list of customers alone: places, groups, proposed sites and starter values."""

import numpy as np
import pytest

import locinv
from locinv.data.starter_values import with_starter_value
from tests.files import CLEAN, changed, instance_of, problems_in, reading_of, text_of, warnings_in

TOWNS = "Shop,Town,Country,Units\nA,Munich,Germany,60\nB,Köln,DE,30\nC,Wien,AUT,10\n"


def scattered(count=120, km=1500.0, units=1000.0, **columns):
    rng = np.random.default_rng(3)
    rows = zip(
        range(count),
        rng.uniform(0.2, 2, count) * units,
        *rng.uniform(0, km, (2, count)),
        strict=True,
    )
    header = ["customer", "demand", "x", "y", *columns]
    return {"customers.csv": text_of([header, *([*row, *columns.values()] for row in rows)])}


def test_towns_are_placed_and_each_match_is_told():
    reading = reading_of({"shops.csv": TOWNS}, assume=True)
    expected = np.array([[11.58, 48.14], [6.95, 50.93], [16.37, 48.21]])
    assert reading.instance.customers.location == pytest.approx(expected, abs=0.05)
    assert [match.demand_share for match in reading.findings.places] == [0.6, 0.3, 0.1]


def test_a_namesake_is_never_picked_silently():
    files = {"shops.csv": "Shop,Town,Country,Units\nA,Springfield,US,25\nB,Chicago,US,75\n"}
    assert '"Springfield, US" (25.0% of demand)' in warnings_in(files, assume=True)
    told = {"assume": True, "places": {"Springfield, US": "Springfield, Oregon"}}
    assert instance_of(files, **told).customers.location[0] == pytest.approx([-123, 44], abs=0.1)
    assert "Springfield" not in warnings_in(files, **told)


def test_a_place_that_is_not_found_is_settled_or_left_out_on_request():
    files = {"shops.csv": TOWNS.replace("Wien", "Qxzzyville")}
    assert "10.0% of demand" in problems_in(files, assume=True)[0].message
    settled = instance_of(files, assume=True, places={"Qxzzyville, AUT": "47.1, 15.4"})
    assert settled.customers.location[2].tolist() == [15.4, 47.1]
    assert instance_of(files, assume=True, skip_incomplete=True).customers.ids == ("A", "B")


def test_groups_keep_demand_and_variance_and_say_how_far_demand_moves():
    files = scattered(demand_std=50)
    whole, grouped = (instance_of(files, assume=True, group_nearby=n) for n in (None, 15))
    assert len(grouped.customers) == 15
    assert grouped.customers.demand.sum() == pytest.approx(whole.customers.demand.sum())
    assert grouped.customers.variance.sum() == pytest.approx(120 * 50**2)
    assert any("km on average" in note for note in grouped.assumptions)


def test_groups_by_postal_prefix():
    files = {"c.csv": "Client,PLZ,Land,Demand\nA,80331,DE,1\nB,80999,DE,2\nC,01067,DE,4\n"}
    assert sorted(instance_of(files, assume=True, group_postal=2).customers.demand) == [3, 4]


def test_sites_beside_the_users_own_copy_the_nearest():
    instance = instance_of(changed(lanes=None), candidates=2)
    assert instance.dcs.ids[:2] == ("Köln", "Lyon")
    assert len(instance.dcs) == 4
    assert set(instance.dcs.holding_cost[2:]) <= {2.5, 3.25}
    assert set(instance.levels.dc) == {0, 1, 2, 3}


def test_no_site_is_added_whose_lanes_cannot_be_priced():
    assert "could not be priced" in problems_in(CLEAN, candidates=2)[0].message


@pytest.mark.parametrize(
    ("shape", "fill"),
    [
        ({}, {}),
        ({"km": 20.0, "units": 3.0}, {}),
        ({"units": 1e7, "unit_price": 0.02}, {}),
        ({"units": 5.0, "unit_price": 4000}, {}),
        ({"demand_cv": 2.5, "unit_price": 50}, {}),
        ({}, {"fixed_cost": 2e6}),
        ({}, {"cost_per_unit_km": 3}),
    ],
)
def test_starter_values_give_a_few_dcs_at_any_scale(shape, fill):
    instance = instance_of(scattered(**shape), assume=True, fill=fill)
    assert (
        2
        <= len(locinv.solve(instance, time_limit=10, gap=0.02).design.levels)
        <= len(instance.dcs) / 2
    )


def test_starter_values_replace_nothing():
    assert instance_of(CLEAN, assume=True) == instance_of(CLEAN)
    instance = instance_of(changed(levels="dc,capacity\nKöln,20000\nLyon,9000\n"), assume=True)
    assert list(instance.starter_values) == ["fixed_cost"]
    assert instance.levels.capacity.tolist() == [20000, 9000]


def test_starter_values_stay_marked_in_files_until_they_are_replaced(tmp_path):
    instance = with_starter_value(instance_of(scattered(10), assume=True), "lead_time_days", 12.5)
    locinv.write(instance, tmp_path)
    assert locinv.read(tmp_path).starter_values == instance.starter_values
    dcs = tmp_path / "dcs.csv"
    dcs.write_text(dcs.read_text().replace(",12.5,", ",3,", 1))
    assert instance.starter_values.keys() - locinv.read(tmp_path).starter_values.keys() == {
        "lead_time_days"
    }
