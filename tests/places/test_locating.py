import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from locinv.model import InputError
from locinv.model.routes import distance_km
from locinv.places import locate, near_a_town, search

BERLIN, BOSTON, LONDON = (13.4, 52.52), (-71.08, 42.35), (-0.13, 51.51)
MEMPHIS, MUNICH, PARIS = (-90.05, 35.15), (11.58, 48.14), (2.35, 48.86)


def one(city="", region="", code="", country="", **options):
    return locate([city], [region], [code], [country], **options)


def is_at(found, where, row=0):
    return distance_km(found.location[row], np.array(where), "geographic") < 20


@pytest.mark.parametrize(
    ("cells", "where"),
    [
        (("München", "", "", "Deutschland"), MUNICH),
        (("MUENCHEN", "Bavaria", "", "DEU"), MUNICH),
        (("munich", "BY", "", "Allemagne"), MUNICH),
        (("Saint Louis", "Missouri", "", "U.S.A."), (-90.2, 38.63)),
        (("Ft. Worth", "TX", "", "us"), (-97.33, 32.75)),
        (("Lodz", "", "", "Polska"), (19.46, 51.76)),
        (("Москва", "", "", "Россия"), (37.62, 55.75)),
        (("Bergamo", "BG", "", "Italia"), (9.67, 45.7)),
        (("Mount Crawford", "VA", "", ""), (-78.94, 38.36)),
        (("Memphis, TN",), MEMPHIS),
        (("Memphis TN",), MEMPHIS),
        (("Memphis, TN 38103, USA",), MEMPHIS),
        (("Paris, France",), PARIS),
        (("Paris, TX",), (-95.56, 33.66)),
        (("Paris Cedex 08", "", "", "FR"), PARIS),
        (("75001, France",), PARIS),
        (("10115 Berlin",), BERLIN),
        (("Berlin, DE",), BERLIN),
        (("Wilmington, DE",), (-75.55, 39.75)),
        (("Frankfurt (Oder)",), (14.55, 52.35)),
        (("", "", "02116-1234", "US"), BOSTON),
        (("", "", "21161234", "US"), BOSTON),
        (("", "", "2116.0", "US"), BOSTON),
        (("", "", "D-10115", "DE"), BERLIN),
        (("", "", "sw1a1aa", "UK"), LONDON),
        (("", "", "EC1A 1BB", ""), LONDON),
        (("", "", "M5V 3L9", ""), (-79.39, 43.64)),
        (("", "", "1012 AB", "Holland"), (4.9, 52.37)),
        (("", "", "01310-100", "Brasil"), (-46.64, -23.55)),
        (("", "", "100-0001", "Japan"), (139.75, 35.68)),
        (("", "", "901", "PR"), (-66.1, 18.46)),
        (("San Juan", "PR", "00901", "US"), (-66.1, 18.46)),
    ],
)
def test_places_as_people_write_them(cells, where):
    found = one(*cells)
    assert found.doubt == ("",)
    assert is_at(found, where)


def test_a_short_code_is_a_prefix_only_where_all_are_short():
    prefixes = locate(postal_code=["606", "21"], default_country="US")
    assert prefixes.method == ("postal prefix",) * 2
    assert is_at(prefixes, (-87.65, 41.88))
    assert is_at(prefixes, BOSTON, row=1)
    whole = locate(postal_code=["184", "20121"], default_country="IT")
    assert whole.method[0] == "postal code with its leading zero restored"
    assert is_at(whole, (12.5, 41.9))


def test_namesakes_are_listed_largest_first():
    found = one("Portland", country="US")
    assert found.method == ("largest of several towns of that name",)
    assert not found.sure[0]
    names = [place.name for place in found.alternatives[0]]
    assert names[:2] == ["Portland, Oregon, US", "Portland, Maine, US"]


def test_a_far_larger_namesake_is_sure_and_says_so():
    found = one("Hamburg")
    assert (found.method[0], found.country[0]) == ("by far the largest town of that name", "DE")
    assert found.sure[0]
    assert len(found.alternatives[0]) > 1


@pytest.mark.parametrize(
    ("cells", "word", "where"),
    [
        (("Memphis", "", "02116", "US"), "km from Memphis", BOSTON),
        (("Memphis", "TN", "02116", "US"), "Boston", MEMPHIS),
        (("", "TN", "02116", "US"), "not in TN", BOSTON),
        (("Memphis", "Narnia", "", "US"), "Narnia", MEMPHIS),
        (("Memphis", "TN", "", "Narnia"), "Narnia", MEMPHIS),
        (("Memphis", "Oregon", "", "US"), "Oregon", MEMPHIS),
        (("Memhpis", "TN", "", "US"), "spelt", MEMPHIS),
        (("Berlin", "", "SW1A 1AA", "DE"), "not a postal code", BERLIN),
        (("", "", "10116", "DE"), "not listed", BERLIN),
        (("Depot Berlin",), "part of it", BERLIN),
        (("", "Berlin", "", "DE"), "Only a region", BERLIN),
    ],
)
def test_doubts_name_their_cause(cells, word, where):
    found = one(*cells)
    assert word in found.doubt[0]
    assert is_at(found, where)
    assert found.alternatives[0]


def test_an_unknown_region_is_reported_where_code_and_town_agree():
    assert one("Memphis", "South", "38103", "US").method == ("postal code, region not recognised",)


def test_unmatched_rows_keep_their_position():
    found = locate(["Qqqqzz", "Berlin", "", "Berlin"], default_country="DE")
    assert found.matched.tolist() == found.sure.tolist() == [False, True, False, True]
    assert found.method[0] == found.method[2] == "not found"


def test_the_table_settles_its_country():
    found = locate(["Tulsa", "Omaha", "Wichita", "Des Moines", "Fresno", "Tampa", "Paris"])
    assert found.countries_inferred.country == "US"
    assert "Texas" in found.name[-1]
    assert "France" in found.doubt[-1]


def test_european_cities_are_not_taken_for_their_american_namesakes():
    found = locate(["Paris", "Berlin", "Rome", "Vienna", "Madrid", "Warsaw", "Valencia"])
    assert found.countries_inferred.country is None
    assert found.country == ("FR", "DE", "IT", "AT", "ES", "PL", "ES")
    assert not found.sure[-1]


def test_five_digits_alone_are_not_guessed():
    found = locate(postal_code=["10115", "10117"])
    assert found.countries_inferred.country is None
    assert {"US", "DE"} <= set(found.countries_inferred.candidates)
    assert not found.matched.any()
    assert any("Berlin" in place.name for place in found.alternatives[0])


def test_many_codes_do_settle_their_country():
    codes = "1067 4109 10115 20095 28195 30159 34117 40213 44135 50667 60311 70173 80331 90402"
    assert set(locate(postal_code=codes.split()).country) == {"DE"}


def test_a_foreign_code_is_found_among_inferred_ones():
    codes = [
        "74103",
        "68102",
        "38103",
        "60601",
        "2116",
        "94105",
        "98101",
        "33131",
        "80202",
        "85004",
        "37203",
        "64105",
    ]
    assert locate(postal_code=[*codes, "M5V 3L9"]).country == (*["US"] * len(codes), "CA")


def test_a_few_towns_among_firms_settle_no_country():
    firms = [f"Firm{letter}" for letter in "abcdefghijklmnop"]
    assert locate([*firms, "Tulsa", "Omaha", "Wichita"]).countries_inferred.country is None


def test_a_cell_overrules_the_default_country():
    found = locate(
        ["Paris, France", "Paris", "Berlin"], country=["", "", "DE"], default_country="US"
    )
    assert found.country == ("FR", "US", "DE")
    assert found.countries_inferred is None


@pytest.mark.parametrize("pattern", ["Customer {}", "Store {}", "C{}", "{}"])
@pytest.mark.parametrize("first", [1, 1000, 10001])
def test_numbered_customers_are_not_places(pattern, first):
    assert not locate([pattern.format(first + n) for n in range(30)]).sure.any()


def test_bad_arguments():
    with pytest.raises(InputError, match="Narnia"):
        one("Paris", default_country="Narnia")
    with pytest.raises(ValueError, match="one length"):
        locate(["Paris"], [])
    assert locate([]).location.shape == (0, 2)


CELLS = st.lists(
    st.sampled_from([*"0159 ,-.(²٣ßA", "US", "GB", "BR", "CA", "GR", "Paris", "10115", "M1"]),
    max_size=4,
).map("".join)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.tuples(CELLS, CELLS, CELLS, CELLS), min_size=1, max_size=8))
def test_any_row_is_placed_or_explained(rows):
    found = locate(*zip(*rows, strict=True))
    assert (found.matched | ~found.sure).all()
    assert [bool(name) for name in found.name] == found.matched.tolist()


def test_search():
    assert search("Springfield", near=BOSTON)[0].name == "Springfield, Massachusetts, US"
    assert search("10115", near=MUNICH)[0].name.startswith("10115 Berlin")
    assert search("sw1a 1aa")[0].name.endswith("GB")
    assert search("Hambrug")[0].name == "Hamburg, DE"
    assert search("Nashv")[0].name == "Nashville, Tennessee, US"
    assert search(" ") == search("Qqqqzz") == []


def test_near_a_town():
    points = np.array([MEMPHIS, (269.95, 35.15), (-40, 30), (0, 90), (np.nan, 0), (1e300, 1e300)])
    assert near_a_town(points).tolist() == [True, True, False, False, False, False]
