"""Data with no promises, with no limits on capacity, or with very long names."""

import io
import math
import re
import zipfile
from dataclasses import replace

import pytest

from locinv import (
    Result,
    Scenario,
    lose_each_dc,
    simulate,
    solve,
    value_of_joint_model,
    write,
)
from locinv.analysis.capacity import rule_warning
from locinv.analysis.comparison import Case
from locinv.analysis.sensitivity import Plan
from locinv.analysis.service import service_of
from locinv.analysis.stress.findings import COST_GROUPS
from locinv.analysis.sweep import sweep
from locinv.charts.assignment import assignment_map
from locinv.cli import main
from locinv.model import price
from locinv.report.comparison_report import comparison_report
from locinv.report.export import result_zip
from locinv.report.scenario_report import scenario_report
from locinv.report.stress import stress_section
from locinv.report.stress_tables import MEASURE_LABELS
from locinv.report.sweeps import sweep_section, sweep_table
from locinv.ui.design.headline import headline
from locinv.ui.text import labels_of
from tests.report.page import Page
from tests.tiny import SPLIT, TINY, with_columns

WITH_TODAY = replace(TINY, customers=replace(TINY.customers, current_dc=("South",) * 4))
_SHOWN = ("text", "hovertext", "ticktext", "name", "label")


def drawn(part, shown=False):
    """The texts in a figure's JSON that a reader can see."""
    if isinstance(part, dict):
        return [text for key, value in part.items() for text in drawn(value, key in _SHOWN)]
    if isinstance(part, list):
        return [text for value in part for text in drawn(value, shown)]
    return [part] if shown and isinstance(part, str) else []


def shown_of(instance):
    """All that the reports, with their sweeps and stress tests, and the headline say."""
    scenarios = Scenario(), Scenario("Two DCs", min_dcs=2, fixed_cost_scale=2)
    first, second = (Case.solved(s, solve(s.apply(instance))) for s in scenarios)
    result, today = second.result, Case.today(instance, Scenario())
    plans = Plan(instance, Scenario(), {"dcs": [1, 2]}), Plan(instance, Scenario())
    tests = simulate(result, years=50), lose_each_dc(result), value_of_joint_model(result)
    sections = [sweep_section(plan, sweep(instance, plan.points()), first) for plan in plans]
    sections += map(stress_section, tests)
    pages = [
        Page(comparison_report([today, first, second])),
        Page(scenario_report(result, second.scenario, sections, reference=first, today=today)),
    ]
    tiles = [f"{f.label} {f.value} {f.change} {f.note}" for f in headline(second, first, today)]
    return " ".join([*(page.text for page in pages), *tiles]), drawn([p.figures for p in pages])


def exported(result):
    with zipfile.ZipFile(io.BytesIO(result_zip(result))) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist())


def test_nothing_is_on_time_when_nothing_was_promised(tmp_path, capsys):
    instance = with_columns(WITH_TODAY, promised_days=math.inf)
    text, labels = shown_of(instance)
    assert "Average transit" in text
    write(instance, tmp_path / "data")
    assert main(["solve", str(tmp_path / "data"), "--quiet"]) == 0
    assert "on time" not in " ".join([text, *labels, capsys.readouterr().out]).lower()
    assert "on time,nothing is promised" in exported(Result(instance, "exact", SPLIT))
    assert sweep_table(instance, sweep(instance, [{}]))["on_time_share"].isna().all()


def test_demand_with_no_promise_does_not_count_as_on_time():
    instance = with_columns(promised_days=[math.inf, math.inf, 99, 0])
    service = service_of(instance, price(instance, SPLIT))
    assert service.on_time_share == pytest.approx(900 / 1600)  # Cedar, of Cedar and Dale
    assert service.demand_counted == "promised demand"


@pytest.mark.parametrize("rule", ["throughput", "storage"])
@pytest.mark.parametrize("capacity", [math.inf, [math.inf, math.inf, 4000, 6000]])
def test_an_unlimited_capacity_reads_as_no_limit(capacity, rule):
    instance = Scenario(capacity_rule=rule).apply(with_columns(WITH_TODAY, capacity=capacity))
    text, labels = shown_of(instance)
    assert "no limit" in text
    assert "No limit on capacity" in " ".join(labels)
    files = exported(Result(instance, "exact", SPLIT))
    assert "North,small,2,3600.0,no limit,," in files
    assert not re.search(r"\b(inf|nan|None)\b|(?<![\d.])0% of", " ".join([text, *labels, files]))
    assert ("Utilisation" in text) == (capacity != math.inf)


def test_unlimited_dcs_are_sized_by_demand_and_their_capacity_is_not_swept():
    instance = with_columns(capacity=math.inf)
    traces = {trace.name: trace for trace in assignment_map(instance, price(instance, SPLIT)).data}
    north, south = traces["Open DCs"].marker.size
    assert (north / south) ** 2 == pytest.approx(3600 / 1600)
    assert "DC, by demand" in traces
    assert not any("capacity_scale" in point for point in Plan(instance, Scenario()).points())


def test_long_names_are_cut_in_charts_and_controls_and_can_still_be_told_apart():
    def long(names):
        return tuple(f"{'W' * 300}{name}" for name in names)

    customers = replace(
        TINY.customers, ids=long(TINY.customers.ids), current_dc=long(["South"] * 4)
    )
    instance = replace(
        TINY,
        customers=customers,
        dcs=replace(TINY.dcs, ids=long(TINY.dcs.ids)),
        levels=replace(TINY.levels, name=long(TINY.levels.name)),
    )
    _, labels = shown_of(instance)
    assert not any("W" * 41 in label for label in labels)
    assert all(any(label.endswith(dc) for label in labels) for dc in TINY.dcs.ids)
    alike = [f"{'W' * 50}{n}{'W' * 50}" for n in (1, 2)]
    assert len(set(labels_of(alike).values())) == 2


def test_switching_the_capacity_rule_comes_with_a_warning(tmp_path, capsys):
    storage = Scenario("Storage", capacity_rule="storage")
    cases = [Case.solved(s, Result(s.apply(TINY), "exact", SPLIT)) for s in (Scenario(), storage)]
    write(TINY, tmp_path / "data")
    for rule in ("throughput", "storage"):  # the first is the data's own
        main(["solve", str(tmp_path / "data"), "--quiet", "--capacity-rule", rule])
        assert ("not been converted" in capsys.readouterr().err) == (rule == "storage")
    vary = ["--vary", "capacity_rule=throughput,storage", "--workers", "1"]
    main(["sweep", str(tmp_path / "data"), "--quiet", *vary])
    assert capsys.readouterr().err.count("not been converted") == 1
    for html in (comparison_report(cases), scenario_report(cases[1].result, storage)):
        assert "read as the units that a DC holds at one time" in Page(html).text
    assert not rule_warning(storage, storage.apply(with_columns(capacity=math.inf)))


def test_the_simulated_cost_is_named_for_the_categories_that_it_adds_up():
    result = Result(TINY, "exact", SPLIT)
    costs = result.costs._asdict()
    stock = sum(costs[name] for name in COST_GROUPS["stock (ordering and holding)"])
    predicted = simulate(result, years=50).network.stock_cost.predicted
    assert predicted == pytest.approx(costs["inbound"] + stock)
    assert MEASURE_LABELS["stock_cost"] == "Inbound and stock cost"
