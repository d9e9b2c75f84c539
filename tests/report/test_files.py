import io
import json
from dataclasses import replace

import pandas as pd
import pytest

from locinv import InputError, Result, Scenario, compare, solve, write_report
from locinv.data.samples import read_sample
from locinv.model.today import todays_design
from locinv.report.comparison_workbook import comparison_workbook
from locinv.report.export import result_workbook, save_result
from locinv.report.geojson import result_geojson
from locinv.report.tables import customer_table, to_read
from tests.report.test_recommendation import TOWNS, solved


def sheets(content):
    return pd.read_excel(io.BytesIO(content), None, index_col=0, engine="calamine")


def test_a_comparison_workbook_holds_each_scenarios_figures_sites_and_customers():
    cases = [solved(TOWNS), solved(TOWNS, "=1+1", force_closed=("Reno",))]
    book = sheets(comparison_workbook(cases))
    summary = book["Summary"]
    assert summary.loc["Yearly cost"].tolist() == [case.cost for case in cases]
    assert summary.at["Change from the reference", "=1+1"] == cases[1].cost - cases[0].cost
    assert "assumed" in summary.at["Quality of the answer", "Baseline"]
    for case in cases:
        assert book["Sites"][case.name].dropna().index.sort_values().tolist() == sorted(
            case.design.levels
        )
        assert book["Assignments"][case.name].to_dict() == case.design.assignment
    assert book["Assumptions"].at["Currency", "Value"] == "USD"


@pytest.mark.parametrize("name", ["Item", "DC", "Customer"])
def test_a_scenario_may_bear_the_name_of_a_column(name):
    book = sheets(comparison_workbook([solved(TOWNS), solved(TOWNS, name, z=3)]))
    assert book["Assignments"].shape == (5, 2)


def test_a_results_workbook_marks_its_starter_values():
    summary = sheets(result_workbook(solved(TOWNS).result))["Summary"]["Value"]
    assert "given 10 assumed figures" in summary["Outcome"]
    assert summary["Assumption"].str.startswith("Starter value").sum() == 10


def test_geojson_has_longitude_first_and_a_lane_to_every_customer(tmp_path):
    save_result(solved(TOWNS).result, tmp_path / "network.geojson")
    network = json.loads((tmp_path / "network.geojson").read_bytes())
    found = {kind: [] for kind in ("dc", "customer", "lane")}
    for feature in network["features"]:
        found[feature["properties"]["kind"]].append(feature)
    assert [len(features) for features in found.values()] == [2, 5, 5]
    assert found["lane"][0]["geometry"]["coordinates"] == [[-74.17, 40.74], [-71.06, 42.36]]
    assert sum(dc["properties"]["demand"] for dc in found["dc"]) == 25_500
    assert network["starter_values"] == TOWNS.starter_values


def test_geojson_is_refused_without_latitudes(tmp_path):
    with pytest.raises(InputError, match="latitudes"):
        save_result(solve(read_sample("tiny")), tmp_path / "network.geojson")


def test_tables_are_read_in_miles_and_saved_in_kilometres():
    instance = replace(TOWNS, settings=replace(TOWNS.settings, display_distance="mi"))
    table = customer_table(instance, solved(instance).pricing)
    boston = 1.2 * 316  # from Newark, by road
    assert table["distance_km"][0] == pytest.approx(boston, rel=0.01)
    assert to_read(table, instance)["distance_mi"][0] == pytest.approx(boston / 1.609, rel=0.01)


def test_files_and_tables_hold_the_suppliers_site_changes_and_products():
    data = read_sample("us_redesign")
    today = todays_design(data)
    result = Result(data, "given", replace(today, levels={**today.levels, "Boston, MA": "small"}))
    features = [f["properties"] for f in json.loads(result_geojson(result))["features"]]
    for kind in ("supplier", "inbound"):
        sent = sum(feature["demand"] for feature in features if feature["kind"] == kind)
        assert sent == pytest.approx(data.customers.demand.sum())
    summary = sheets(result_workbook(result))["Summary"]["Value"]
    assert summary["One-off cost of opening Boston, MA"] == 840_000
    tables = result.tables()
    assert tables["site_changes"].to_numpy().tolist() == [["Boston, MA", True, 840_000]]
    stock = tables["stock_by_product"]["safety_stock"].sum()
    assert stock == pytest.approx(result.pricing.safety_stock)


def test_a_comparisons_workbook_names_a_scenario_with_no_design_and_speaks_in_miles(tmp_path):
    data = replace(TOWNS, settings=replace(TOWNS.settings, display_distance="mi"))
    near = Scenario("Near", service_targets=[{"share": 0.1, "within_km": 1609.344}])
    compared = compare(data, [near, Scenario("Too many", min_dcs=9)], iterations=5, threads=1)
    write_report(compared, tmp_path / "compared.xlsx")
    book = sheets((tmp_path / "compared.xlsx").read_bytes())
    assert book["Assumptions"].at["No design", "Value"].startswith("Too many: No feasible design")
    assert book["Summary"].at["Service target", "Near"] == "10% of demand within 1,000 mi"


def test_a_report_on_a_result_alone_names_the_rules_that_it_was_solved_under(tmp_path):
    write_report(solved(TOWNS, max_dcs=1).result, tmp_path / "report.html")
    assert "Most DCs: 1" in (tmp_path / "report.html").read_text("utf-8")
