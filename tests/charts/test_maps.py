from dataclasses import replace

import numpy as np
import pytest

from locinv import Design, Scenario, price, read
from locinv.analysis.comparison import Case
from locinv.charts.assignment import MOST_DOTS, assignment_map
from locinv.charts.basemap import base_map
from locinv.charts.colours import colours_alike, dc_colours
from locinv.charts.difference import difference_map, maps_alike, moved_demand
from locinv.charts.labels import labels
from locinv.charts.places import MOST_DRAWN, places_of, project
from locinv.data.generate import generate
from locinv.model.routes import distance_km
from locinv.model.today import todays_design
from locinv.resources import SAMPLE_DATA
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny

US = read(SAMPLE_DATA / "us_cities")


def traces(chart, name):
    return [trace for trace in chart.data if trace.name == name]


def lanes(chart, name):
    return sum(len(trace.x) for trace in traces(chart, name)) // 3


def on_land(chart, point):
    """Whether a ray from the point crosses the coast an odd number of times."""
    land = traces(chart, "Outlines")[0]
    x, y = land.x - point[0], land.y - point[1]
    crosses = y[:-1] * y[1:] < 0
    share = y[:-1][crosses] / -np.diff(y)[crosses]
    return (x[:-1][crosses] + share * np.diff(x)[crosses] > 0).sum() % 2 == 1


def test_the_map_shows_every_lane_and_sets_late_ones_and_unused_sites_apart():
    pricing = price(US, todays_design(US))
    chart, late = assignment_map(US, pricing), (pricing.customers.days_late > 0).sum()
    assert (lanes(chart, "Late lanes"), lanes(chart, "Lanes")) == (late, 100 - late)
    assert {trace.line.dash for trace in traces(chart, "Lanes")} == {"solid"}
    assert traces(chart, "Late lanes")[0].line.dash != "solid"

    (opened,), (unused,), (customers,) = (
        traces(chart, name) for name in ("Open DCs", "Unused site", "Customers")
    )
    assert sorted(opened.customdata + unused.customdata) == sorted(US.dcs.ids)
    area = opened.marker.size**2 / pricing.dcs.capacity[pricing.dcs.open]
    assert area == pytest.approx(area[0])
    assert customers.marker.size.argmax() == US.customers.demand.argmax()


def test_a_customer_at_a_site_shows_the_details_of_both():
    (customers,) = traces(assignment_map(US, price(US, todays_design(US))), "Customers")
    text = customers.hovertext[US.customers.row["Seattle, WA"]]
    assert "Not used" in text
    assert "Cost to serve" in text


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ([(-105, 39.7), (-84.4, 33.7)], (-90, 25)),  # Denver, Atlanta; the Gulf of Mexico
        ([(-3.7, 40.4), (21, 52.2)], (-5, 45.5)),  # Madrid, Warsaw; the Bay of Biscay
        ([(-1.9, 52.5), (-3.5, 55.5), (2.3, 48.9)], (2, 55)),  # centred west of Greenwich
        ([(116.4, 39.9), (104, 30.7)], (124, 35)),
        ([(172, 66), (-155, 65)], (-178, 60)),  # across the date line
        ([(-64, -31.4), (-47.9, -15.8)], (-45, -30)),
        ([(36.8, -1.3), (7.5, 9.1)], (3, 0)),  # on the equator
        ([(-105, 39.7), (2.3, 48.9), (104, 30.7), (134, -23.7)], (-35, 30)),
    ],
)
def test_outlines_line_up_with_the_points(land, sea):
    places = project(np.array([sea], float), np.array(land, float), "geographic")
    chart = base_map(places)
    assert all(on_land(chart, point) for point in places.customers)
    assert not on_land(chart, places.dcs[0])
    assert places.locations(places.customers) == pytest.approx(np.array(land))


def test_a_regional_map_keeps_distances():
    places, points = places_of(US), US.dcs.location
    drawn = np.linalg.norm(places.dcs[1:] - places.dcs[0], axis=1)
    assert drawn == pytest.approx(distance_km(points[1:], points[0], "geographic"), rel=0.03)


def test_planes_have_axes_and_schematics_say_what_they_are():
    plane = assignment_map(TINY, price(TINY, SPLIT))
    assert plane.layout.xaxis.visible
    assert list(traces(plane, "Customers")[0].x) == list(TINY.customers.location[:, 0])

    nowhere = replace(TINY, coordinates=None)
    for pricing in (None, price(nowhere, SPLIT), price(nowhere, ALL_NORTH)):
        assert "Schematic" in assignment_map(nowhere, pricing).layout.annotations[0].text
        places = places_of(nowhere, pricing)
        assert len(np.unique(np.concatenate([places.dcs, places.customers]), axis=0)) == 6


def test_a_large_map_draws_few_dots_but_every_lane_and_every_customers_details():
    large = generate(2 * MOST_DOTS, 3, style="geographic")
    dc, level = large.dcs.ids[0], large.levels.name[0]
    design = Design(dict.fromkeys(large.customers.ids, dc), {dc: level})
    chart = assignment_map(large, price(large, design))
    assert lanes(chart, "Lanes") + lanes(chart, "Late lanes") == 2 * MOST_DOTS
    assert len(traces(chart, "Customers")[0].hovertext) == 2 * MOST_DOTS
    assert max(len(trace.x) for trace in chart.data if "markers" in trace.mode) == MOST_DOTS


def test_a_huge_map_draws_a_spread_of_customers():
    points = np.random.default_rng(0).uniform(0, 1000, (20_000, 2))
    places, demand = project(points[:1], points, "plane"), points[:, 0]
    drawn = places.drawn(demand)
    assert MOST_DRAWN / 2 < len(drawn) <= MOST_DRAWN
    assert demand.argmax() in drawn
    assert (points[drawn, 0] < 500).mean() == pytest.approx(0.5, abs=0.05)


def test_a_lasso_takes_the_customers_inside_it():
    notched = np.array([[-9, 500], [100, 200], [250, 500], [600, -50], [-9, -50]], float)
    assert places_of(TINY).within(notched).tolist() == [True, True, True, True]
    lower = notched - np.array([0, 150])
    assert places_of(TINY).within(lower).tolist() == [True, False, True, False]


def test_a_town_map_names_towns_and_a_national_one_does_not():
    lyon = project(np.array([[4.7, 45.6]]), np.array([[5.1, 45.9]]), "geographic")
    assert "<i>Lyon</i>" in traces(base_map(lyon), "Towns")[0].text
    assert not traces(base_map(places_of(US)), "Towns")


def test_names_that_would_collide_give_way_to_the_more_important():
    points = np.full((12, 2), 200.0)
    names = [f"Warehouse {n}" for n in range(12)]
    look = labels(places_of(TINY), points, names, 300, importance=np.arange(12.0))
    sides = [side for side, text in zip(look["textposition"], look["text"], strict=True) if text]
    assert 2 <= len(sides) == len(set(sides)) < 12
    assert look["text"][11] == "<b>Warehouse 11</b>"
    assert all(look["meta"]["labels"])


def nearest_of(instance, rows):
    """A design with these DCs open, and each customer at the nearest."""
    km = instance.road_km(rows, np.arange(len(instance.customers))[:, None])
    ids, levels = instance.dcs.ids, instance.levels
    served = zip(instance.customers.ids, rows[km.argmin(axis=1)], strict=True)
    opened = {ids[j]: levels.name[np.argmax(levels.dc == j)] for j in rows}
    return price(instance, Design({k: ids[j] for k, j in served}, opened)), km


@pytest.mark.parametrize("count", [7, 10, 24, 60])
def test_open_dcs_that_compete_for_a_customer_never_share_a_colour(count):
    instance, random = generate(600, 120, style="geographic"), np.random.default_rng(count)
    for _ in range(5):
        rows = random.choice(120, count, replace=False)
        pricing, km = nearest_of(instance, rows)
        colours = np.array([*dc_colours(instance, pricing).values()])[rows]
        first, second = np.argsort(km)[:, :2].T
        assert (colours[first] != colours[second]).all()
        assert count > 10 or len(set(colours)) == count


def test_scenarios_with_sites_of_their_own_are_drawn_on_one_map():
    def case(name, lat, lon):
        site = {"dc": name, "lat": lat, "lon": lon, "like": "Memphis, TN"}
        applied = tiny(US, new_sites=[site])
        design = Design(dict.fromkeys(US.customers.ids, name), {name: "large"})
        return Case(Scenario(name), applied, design)

    cases = case("Anchorage", 61.2, -149.9), case("Nashville", 36.2, -86.8)
    one, other = maps_alike(cases)
    assert one.layout.xaxis.range == other.layout.xaxis.range
    change = difference_map(*cases)
    assert traces(change, "Closed")[0].x == traces(one, "Open DCs")[0].x
    assert traces(change, "Opened")[0].x == traces(other, "Open DCs")[0].x
    assert len(traces(change, "Moved customer")[0].x) == 100
    assert moved_demand(*cases).data[0].node.label == ("Anchorage", "Nashville")


def test_suppliers_have_a_lane_to_each_open_dc_and_a_distant_one_stands_at_the_edge():
    study = read(SAMPLE_DATA / "us_redesign")
    location = np.array([[121.5, 31.2], *study.suppliers.location[1:]])  # Shanghai
    study = replace(study, suppliers=replace(study.suppliers, location=location))
    pricing = price(study, todays_design(study))
    chart, (low, high) = assignment_map(study, pricing), places_of(study).extent
    (marks,) = traces(chart, "Supplier")
    assert lanes(chart, "Inbound") == len(pricing.dcs.open)
    assert marks.customdata == study.suppliers.ids
    assert ["(off the map)" in text for text in marks.meta["labels"]] == [True, False, False]
    assert low[0] < marks.x[0] < high[0] < low[0] + 6000


def test_overloads_are_ringed():
    assert not traces(assignment_map(TINY, price(TINY, SPLIT)), "Overloaded")
    grown = tiny(demand_scale=3)
    assert len(traces(assignment_map(grown, price(grown, SPLIT)), "Overloaded")[0].x) == 2


def test_a_dc_keeps_its_colour_and_differs_from_its_three_nearest_neighbours():
    colours = dc_colours(US)
    assert colours == dc_colours(tiny(US, force_closed=US.dcs.ids[:3], holding_cost_scale=2))
    for j, dc in enumerate(US.dcs.ids):
        nearest = np.argsort(distance_km(US.dcs.location, US.dcs.location[j], "geographic"))[1:4]
        assert colours[dc] not in {colours[US.dcs.ids[other]] for other in nearest}


def test_names_stay_text():
    marked = replace(
        TINY,
        dcs=replace(TINY.dcs, ids=("<i>N</i>", "S")),
        customers=replace(TINY.customers, ids=("<i>a</i>", "b", "c", "d")),
    )
    design = Design(dict.fromkeys(marked.customers.ids, "<i>N</i>"), {"<i>N</i>": "large"})
    chart = assignment_map(marked, price(marked, design))
    shown = " ".join(
        text
        for t in chart.data
        for texts in (t.text, t.hovertext)
        if texts is not None
        for text in texts
    )
    assert "<i>" not in shown
    assert "&lt;i&gt;a&lt;/i&gt;" in shown


@pytest.mark.parametrize("seed", range(5))
def test_the_first_of_several_designs_has_the_colours_of_its_own_map(seed):
    rng, pricings = np.random.default_rng(seed), []
    for _ in range(4):
        sites = rng.choice(US.dcs.ids, 7, replace=False).tolist()
        served = dict(zip(US.customers.ids, sites * 15, strict=False))
        pricings.append(price(US, Design(served, dict.fromkeys(sites, US.levels.name[0]))))
    alone, together = dc_colours(US, pricings[0]), colours_alike([(US, p) for p in pricings])
    first, *others = ([US.dcs.ids[j] for j in pricing.dcs.open] for pricing in pricings)
    assert [together[dc] for dc in first] == [alone[dc] for dc in first]
    assert all(len({together[dc] for dc in sites}) == 7 for sites in others)
