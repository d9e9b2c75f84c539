import numpy as np
import pytest

from locinv.places import group_by_nearness, group_by_postal_prefix, locate


def test_centres_and_moves_are_weighted_by_demand():
    locations = np.array([[0, 0], [4, 0], [100, 0], [100, 2]])
    grouping = group_by_nearness(locations, [3, 1, 0, 0], 2, "plane")
    assert grouping.centres[grouping.group].tolist() == [[1, 0], [1, 0], [100, 1], [100, 1]]
    assert (grouping.mean_move_km, grouping.greatest_move_km) == (1.5, 3)


def test_groups_are_named_after_towns_and_never_alike():
    random = np.random.default_rng(0)
    locations = np.repeat([[9.49, 51.31], [4.84, 45.76]], 200, axis=0) + random.normal(
        0, 0.005, (400, 2)
    )
    assert set(group_by_nearness(locations, np.ones(400), 2, "geographic").names) == {
        "Kassel",
        "Lyon",
    }
    many = group_by_nearness(locations, np.ones(400), 50, "geographic")
    assert len(set(many.names)) == len(set(many.group)) == 50


def test_a_group_may_span_the_date_line():
    grouping = group_by_nearness([[179.9, -16.8], [-179.9, -16.8]], [1, 1], 1, "geographic")
    assert grouping.greatest_move_km == pytest.approx(10.6, abs=0.1)


def test_places_that_coincide_stay_together():
    grouping = group_by_nearness([[0.1, 0.7]] * 7 + [[3, 3]], np.arange(8), 5, "plane")
    assert grouping.group.tolist() == [0] * 7 + [1]


def test_groups_are_nearly_as_tight_as_a_grid():
    locations = np.random.default_rng(0).uniform(0, 100, (20_000, 2))
    in_squares_of_ten = 3.826
    assert (
        group_by_nearness(locations, np.ones(20_000), 100, "plane").mean_move_km
        < 1.05 * in_squares_of_ten
    )


def by_prefix(codes, countries, digits):
    found = locate(postal_code=codes, country=countries)
    return group_by_postal_prefix(
        codes, countries, digits, found.location, np.ones(len(codes)), "geographic"
    )


def test_prefixes_restore_zeros_and_keep_countries_apart():
    grouping = by_prefix(["2116", "02134-1234", "21201", "10115", "10115"], ["US"] * 4 + ["DE"], 3)
    names = [grouping.names[group] for group in grouping.group]
    assert names[:3] == ["021 Boston, MA", "021 Boston, MA", "212 Baltimore, MD"]
    assert names[4] == "101 Berlin" != names[3]


def test_british_codes_group_by_area():
    grouping = by_prefix(["M1 1AE", "M20 2AA", "ME1 1AA"], ["UK"] * 3, 2)
    assert [grouping.names[group].split()[0] for group in grouping.group] == ["M", "M", "ME"]


def test_rows_without_a_code_are_not_moved():
    locations = [[0, 0], [9, 9], [5, 5]]
    grouping = group_by_postal_prefix(["", "", "123"], None, 2, locations, [1, 1, 1], "plane")
    assert (len(set(grouping.names)), grouping.greatest_move_km) == (3, 0)


def test_a_place_without_coordinates_is_refused():
    with pytest.raises(ValueError, match="coordinates"):
        group_by_nearness([[np.nan, 0]], [1], 1, "plane")
