from dataclasses import replace

import numpy as np
import pytest

from locinv import Scenario, price, read
from locinv.analysis.comparison import Case
from locinv.analysis.moves import next_best
from locinv.analysis.selection import (
    Area,
    Customer,
    Dc,
    dcs_by_distance,
    exists,
    found,
    on_same_spot,
    site_name,
    spot_at,
)
from locinv.resources import SAMPLE_DATA
from tests.tiny import SPLIT, TINY, without_lanes

US = read(SAMPLE_DATA / "us_cities")
GROUPED = replace(TINY, customers=replace(TINY.customers, group=("West", "West", "", "East")))


@pytest.mark.parametrize(
    ("instance", "text", "meant"),
    [
        (US, " memphis ", Dc("Memphis, TN")),
        (US, "Nashville, TN", Customer("Nashville, TN")),
        (GROUPED, "west", Area(("Ash", "Birch"), "West")),
        (TINY, "ced", Customer("Cedar")),
    ],
)
def test_a_typed_name_finds_what_the_data_has(instance, text, meant):
    assert found(instance, text) == meant


def test_a_typed_town_is_a_spot_with_a_short_name_and_its_nearest_dc():
    spot = found(US, "Nashville")
    assert spot.matches == (Customer("Nashville, TN"),)
    assert site_name(US, spot.places[0]) == "Nashville, TN"
    assert next(iter(dcs_by_distance(US, spot.places[0]))) == "Memphis, TN"
    assert found(US, "Qqqzzz").places == found(TINY, "Nashville").places == ()


def test_a_clicked_spot_is_named_after_its_town_but_never_as_another_dc():
    (place,) = spot_at(US, np.array([-90.0, 35.1])).places
    assert (place.lon, place.lat, site_name(US, place)) == (-90.0, 35.1, "Memphis, TN (2)")


def test_a_customer_and_a_dc_on_one_spot_lead_to_each_other():
    assert on_same_spot(US, Customer("Seattle, WA")) == Dc("Seattle, WA")
    assert on_same_spot(US, Dc("Seattle, WA")) == Customer("Seattle, WA")
    assert on_same_spot(TINY, Customer("Ash")) is None


def test_a_selection_lapses_with_what_it_names():
    west = found(GROUPED, "West")
    assert exists(west, GROUPED)
    assert not any(exists(picked, TINY) for picked in (west, Dc("East"), Area(("Ash", "Elm"))))


def test_a_move_costs_what_the_whole_network_then_costs_more():
    (move,) = next_best(Case(Scenario(), TINY, SPLIT), "Dale")
    moved = replace(SPLIT, assignment={**SPLIT.assignment, "Dale": "North"})
    extra = price(TINY, moved).total_cost - price(TINY, SPLIT).total_cost
    assert move == ("North", pytest.approx(extra), 3, False)  # 4,300 units, in room for 4,000
    assert next_best(Case(Scenario(), without_lanes(("North", "Dale")), SPLIT), "Dale") == []
    quick = Scenario(max_transit_days=2)
    assert next_best(Case(quick, quick.apply(TINY), SPLIT), "Dale") == []
