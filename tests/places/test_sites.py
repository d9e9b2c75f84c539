import numpy as np
import pytest

from locinv.model.routes import distance_km
from locinv.places import gazetteer, propose_sites


@pytest.fixture(scope="module")
def cities():
    mainland = [t for t in gazetteer.towns("US") if t.population > 100_000 and -125 < t.lon < -67]
    return np.array([(t.lon, t.lat) for t in mainland]), np.array([t.population for t in mainland])


def at(sites):
    return np.array([(site.lon, site.lat) for site in sites])


def km(a, b, coordinates="geographic"):
    return distance_km(a[:, None], b[None], coordinates)


def test_sites_are_towns_that_serve_better_than_the_largest_customers(cities):
    locations, demand = cities
    sites = propose_sites(locations, demand, 20, "geographic")
    assert sites == propose_sites(locations, demand, 20, "geographic")
    assert len({site.name for site in sites}) == 20
    assert {"New York City, NY", "Los Angeles, CA", "Chicago, IL", "Houston, TX"} <= {
        site.name for site in sites
    }
    assert min(site.population for site in sites) >= 10_000
    largest = locations[np.argsort(demand)[-20:]]
    assert demand @ km(locations, at(sites)).min(1) < demand @ km(locations, largest).min(1)


def test_a_remote_region_gets_a_site(cities):
    locations, demand = np.vstack([cities[0], [-157.86, 21.31]]), np.append(cities[1], 20_000)
    assert any(s.name.endswith("HI") for s in propose_sites(locations, demand, 12, "geographic"))


def test_sites_stay_in_the_customers_country():
    mcallen, detroit, new_york, seattle = (-98.23, 26.2), (-83.1, 42.4), (-74, 40.7), (-122.3, 47.6)
    sites = propose_sites([mcallen, detroit, new_york, seattle], [1, 1, 1, 1], 12, "geographic")
    assert "McAllen, TX" in {site.name for site in sites}
    assert all(", " in site.name and not site.name.endswith("ON") for site in sites)


def test_a_district_stands_for_its_town():
    assert propose_sites([(-90.05, 35.08)], [1], 1, "geographic")[0].name == "Memphis, TN"


def test_existing_sites_are_not_repeated(cities):
    existing = at(propose_sites(*cities, 10, "geographic")) + 0.05
    more = propose_sites(*cities, 60, "geographic", np.vstack([existing, [np.nan, np.nan]]))
    assert len(more) == 60
    assert km(at(more), existing).min() > 25


def test_one_customer_gets_one_town_unless_it_has_a_site():
    kassel = np.array([[9.49, 51.31]])
    assert [site.name for site in propose_sites(kassel, [5], 4, "geographic")] == ["Kassel"]
    assert propose_sites(kassel, [5], 4, "geographic", kassel) == []


def test_sites_on_a_plane_are_customers():
    random = np.random.default_rng(0)
    corners = np.array([[0, 0], [0, 900], [900, 0], [900, 900]])
    locations = np.repeat(corners, 500, axis=0) + random.normal(0, 10, (2000, 2))
    sites = propose_sites(locations, np.ones(2000), 3, "plane", existing=corners[:1])
    assert sorted(site.customer // 500 for site in sites) == [1, 2, 3]
    assert (at(sites) == locations[[site.customer for site in sites]]).all()


def test_no_more_sites_than_positions():
    locations = np.array([[0, 0], [0, 0], [5, 5]])
    assert len(propose_sites(locations, np.zeros(3), 10, "plane")) == 2
