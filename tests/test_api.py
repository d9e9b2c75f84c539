"""What an analyst does from the top level."""

import inspect
import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import locinv
from locinv import Scenario
from tools import api_reference

TINY = locinv.sample("tiny")
CLOSED = Scenario("<b>No South</b>", force_closed=["South"])
NONE_OPEN = Scenario("None", force_closed=["North", "South"])
NAMES = [name for names in api_reference.SECTIONS.values() for name in names]


def test_the_reference_has_every_public_name_and_is_current():
    assert {name.partition(".")[0] for name in NAMES} == set(locinv.__all__) <= set(dir(locinv))
    assert api_reference.PAGE.read_text("utf-8") == api_reference.page()


@pytest.mark.parametrize("name", NAMES)
def test_each_public_name_has_an_example(name):
    assert ">>> " in inspect.getdoc(api_reference.public(name))


def test_an_instances_tables_read_back():
    instance = locinv.sample("us_redesign")
    assert locinv.read(instance.tables()).fingerprint == instance.fingerprint


def test_a_results_tables_add_up():
    result = locinv.solve(TINY)
    tables = result.tables()
    assert tables["costs"]["cost"].sum() == pytest.approx(result.total_cost)
    assert tables["open_dcs"]["total_cost"].sum() == pytest.approx(result.total_cost)
    assert dict(tables["assignments"][["customer", "dc"]].to_numpy()) == result.design.assignment
    assert list(locinv.solve(NONE_OPEN.apply(TINY)).tables()) == ["summary"]


def test_a_comparison_is_measured_from_the_unchanged_data():
    tables = locinv.compare(TINY, [CLOSED, Scenario(demand_scale=1.1), NONE_OPEN]).tables()
    summary = tables["summary"]
    assert summary["status"].tolist() == ["optimal", "optimal", "optimal", "infeasible"]
    assert summary.loc[CLOSED.name, "change"] == pytest.approx(95, abs=0.5)
    assert "Demand" in summary.index[2]
    assert "No feasible design" in summary.loc["None", "cause"]
    assert pd.isna(tables["sites"].loc["South", CLOSED.name])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: locinv.compare(TINY, [CLOSED, replace(CLOSED, z=1)]), "Two scenarios"),
        (lambda: locinv.compare(TINY, [{"z": 1}]), "must be a Scenario"),
        (lambda: locinv.compare(NONE_OPEN.apply(TINY), []), "no baseline"),
        (lambda: locinv.sweep(TINY, {"z": 2}), "a list of values"),
        (lambda: locinv.sweep(TINY, {"colour": [2]}), "colour"),
        (lambda: locinv.sample("moon"), "Choose from"),
        (lambda: locinv.solve(TINY, CLOSED), r"scenario\.apply"),
        (lambda: locinv.solve(TINY.tables()["customers"]), "not a DataFrame"),
        (lambda: CLOSED.apply("tiny"), "An Instance is needed"),
        (lambda: locinv.write_report(locinv.solve(TINY), "a.pdf"), r"saved as \.html"),
        (lambda: locinv.plot.network(locinv.solve(NONE_OPEN.apply(TINY))), "no design to draw"),
        (lambda: locinv.write_report(locinv.compare(TINY, []), "a.pdf"), ".html or .xlsx"),
    ],
)
def test_a_mistake_is_named(call, cause):
    with pytest.raises(locinv.InputError, match=cause):
        call()


def test_names_stay_text_in_notebooks_and_reports(tmp_path):
    tables = {name: t.replace("North", "<i>North") for name, t in TINY.tables().items()}
    instance = replace(locinv.read(tables), name="<i>Mine")
    result, swept = locinv.solve(instance), locinv.sweep(instance, {"z": [1, 2]})
    comparison = locinv.compare(instance, [replace(CLOSED, name="<i>Closed")])
    for shown in (instance, result, comparison, swept):
        assert "&lt;i&gt;" in shown._repr_html_()
        assert "<i>" not in shown._repr_html_()
    for outcome in (result, comparison, swept):
        for name in ("report.html", "report.xlsx"):
            locinv.write_report(outcome, tmp_path / name)
        assert "<i>North" not in (tmp_path / "report.html").read_text("utf-8")
        assert len(pd.read_excel(tmp_path / "report.xlsx", engine="openpyxl")) > 1


def test_the_notebook_runs(tmp_path, monkeypatch):
    notebook = json.loads((Path(__file__).parents[1] / "docs/example.ipynb").read_text("utf-8"))
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "code"):
        exec(compile("".join(cell["source"]), "example.ipynb", "exec"), names)
    assert names["comparison"].tables()["summary"].loc["One DC", "change_at_least"] > 0
    assert "How many DCs" in (tmp_path / "comparison.html").read_text("utf-8")
