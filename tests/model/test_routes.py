import math
from dataclasses import replace

import numpy as np
import pytest

from locinv import InputError
from locinv.model import Lanes, Settings
from locinv.model.routes import EARTH_RADIUS_KM, complete, distance_km
from tests.tiny import TINY, without_lanes

RATES = Settings(cost_per_unit_km=0.02, km_per_day=400, handling_days=0.5, road_factor=1.2)


@pytest.mark.parametrize(
    ("a", "b", "turns"),
    [
        ((0, 0), (0, 90), 1 / 4),
        ((0, 0), (180, 0), 1 / 2),
        ((179.5, 0), (-179.5, 0), 1 / 360),
        ((0, 60), (180, 60), 1 / 6),
        ((12, 34), (12, 34), 0),
    ],
)
def test_great_circles(a, b, turns):
    km = distance_km(np.array(a, dtype=float), np.array(b, dtype=float), "geographic")
    assert km == pytest.approx(turns * 2 * math.pi * EARTH_RADIUS_KM)


def test_coordinates_alone_give_every_lane_by_road():
    routes = replace(TINY, lanes=None, settings=RATES).routes
    (south_to_dale,) = routes.find(np.array([1]), np.array([3]))
    assert len(routes.dc) == 8
    assert routes.unit_cost[south_to_dale] == pytest.approx(200 * 1.2 * 0.02)
    assert routes.transit_days[south_to_dale] == pytest.approx(200 * 1.2 / 400 + 0.5)


def test_a_given_distance_is_by_road_and_fills_only_what_is_missing():
    lanes = Lanes(np.array([0]), np.array([0]), distance_km=np.array([800.0]))
    by_distance = complete(lanes, RATES)
    assert (by_distance.unit_cost[0], by_distance.transit_days[0]) == (16, 2.5)
    with_cost = complete(replace(lanes, unit_cost=np.array([3.0])), RATES)
    assert (with_cost.unit_cost[0], with_cost.transit_days[0]) == (3, 2.5)


def test_lanes_are_found_in_any_order_and_missing_ones_are_not():
    routes = without_lanes(("North", "Ash"), ("South", "Dale")).routes
    rows = routes.find(np.array([1, 0, 0, 1]), np.array([3, 3, 0, 2]))
    assert (rows >= 0).tolist() == [False, True, False, True]
    assert routes.unit_cost[rows[[1, 3]]].tolist() == [3, 1]
    none = complete(Lanes(np.array([], dtype=int), np.array([], dtype=int)), RATES)
    assert none.find(np.array([0]), np.array([0])).tolist() == [-1]


def test_with_neither_lanes_nor_coordinates_the_error_says_what_to_give():
    with pytest.raises(InputError, match="lanes table, or coordinates"):
        _ = replace(TINY, lanes=None, coordinates=None).routes
