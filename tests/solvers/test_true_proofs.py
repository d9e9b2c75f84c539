"""What must not pass for a proof, and what is said when there is no design."""

import itertools
import math
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import pytest

from locinv import Design, Scenario, price
from locinv.data.generate import generate
from locinv.solvers import METHODS, solve
from locinv.solvers.conflict import _with_only, find_conflict, rules_of
from locinv.solvers.exact import bridge
from tests.solvers.small import optimum, small_network
from tests.tiny import TINY, tiny, with_columns, without_lanes

NETWORK = generate(40, 8, seed=2, style="geographic")


@pytest.mark.parametrize("seed", range(4))
def test_a_start_that_pays_a_prohibitive_cost_sets_no_scale_for_the_proof(seed):
    instance = generate(14, 5, seed=seed)
    lanes = instance.lanes
    dear = np.random.default_rng(seed).random(len(lanes)) < 0.45
    dear &= lanes.dc != lanes.customer % 5
    forbidden = replace(
        instance, lanes=replace(lanes, unit_cost=np.where(dear, 1e12, lanes.unit_cost))
    )
    kept = (column[~dear] for column in (lanes.dc, lanes.customer, lanes.unit_cost))
    absent = replace(instance, lanes=type(lanes)(*kept, lanes.transit_days[~dear]))
    least = solve(absent, gap=1e-6, iterations=5000)
    assert least.status == "optimal"

    start = solve(instance, iterations=5).design
    assert price(forbidden, start).total_cost > 1e12
    result = solve(forbidden, "exact", gap=1e-6, iterations=1, start=start)
    assert result.lower_bound == pytest.approx(least.total_cost, rel=3e-6)


def test_highs_is_not_believed_when_it_calls_a_model_with_a_design_infeasible(monkeypatch):
    monkeypatch.setattr(bridge, "run_highs", lambda task, listener: "kInfeasible")
    result = solve(NETWORK, "exact", iterations=1)
    assert result.status == "feasible"
    assert "lay above the cost of a known design" in result.notes[0]


def test_a_bound_from_highs_is_withdrawn_when_a_cheaper_design_turns_up(monkeypatch):
    def claims_too_much(task, listener):
        listener.on_bound(0.9999e4)  # just under its start, which costs 1e4 units
        return "kSolveError"

    least = solve(NETWORK, iterations=3000).total_cost
    poor = solve(NETWORK, "sa", iterations=1).design
    monkeypatch.setattr(bridge, "run_highs", claims_too_much)
    monkeypatch.setattr("locinv.solvers.exact.rounds.FIRST_REACH", 1.0)
    monkeypatch.setattr("locinv.solvers.exact.method._until", lambda done, track: iter(()))
    result = solve(NETWORK, "exact", gap=1e-6, start=poor, iterations=3000)
    assert result.history[0].total_cost > least * 1.001
    assert result.lower_bound == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_no_bound_above_the_dearest_design_is_shown(rule):
    # Each DC has room for two customers and a half, so five of the ten would need a fourth.
    instance = with_columns(
        tiny(generate(10, 4, seed=1), capacity_rule=rule, z=1.0),
        demand=100,
        variance=100,
        lead_time_days=365,
        capacity=260 if rule == "throughput" else math.sqrt(260),
    )
    roomy = tiny(instance, capacity_scale=100)
    everything_open = solve(tiny(roomy, min_dcs=4), iterations=5).total_cost
    result = solve(instance, iterations=3000)
    assert (result.status, result.lower_bound) == ("infeasible", None)
    assert max(step.lower_bound or 0 for step in result.history) < 1000 * everything_open


def test_only_the_rules_that_conflict_are_named():
    instance = tiny(
        with_columns(capacity=9000),
        max_dcs=1,
        min_dcs=1,
        max_transit_days=2,
        pins={"Ash": "North"},
    )
    (cause,) = solve(instance).infeasible_because
    assert re.findall(r"\((\w+)\)", cause) == ["max_dcs", "max_transit_days"]
    assert "Ash" not in cause
    assert "Drop any one of them" in cause


def test_closed_dcs_are_named_beside_the_shortfall_that_they_cause():
    instance = tiny(force_closed=["North"], levels_off=["large"], min_dcs=1)
    *_, shortfall, conflict = solve(instance).infeasible_because
    assert "Capacity is short" in shortfall
    assert conflict.startswith("No design can keep the rule “North must be closed”.")


def test_rules_are_not_blamed_for_what_the_data_lacks():
    instance = tiny(with_columns(TINY, demand=[100, 100, 100, 0], capacity=150), min_dcs=1)
    assert "without the rules too. Add capacity" in solve(instance).summary()


@pytest.mark.parametrize("rule", ["throughput", "storage"])
def test_a_conflict_is_infeasible_and_none_of_its_rules_can_be_spared(rule):
    def by_enumeration(instance, tests_to_follow=0):
        return optimum(instance) < math.inf

    sizes = []
    for seed in range(1, 30, 3):
        plain = Scenario(capacity_scale=1.5).apply(small_network(seed, rule))
        pins = {"k0": "j0", "k1": f"j{seed % 2}", "k2": "j2"}
        instance = tiny(plain, pins=pins, max_dcs=2, max_transit_days=7, force_open=["j1"])
        conflict = find_conflict(instance, by_enumeration)
        sizes.append(len(conflict.rules))
        assert not by_enumeration(_with_only(instance, conflict.rules))
        for fewer in itertools.combinations(conflict.rules, sizes[-1] - 1) if sizes[-1] else ():
            assert by_enumeration(_with_only(instance, fewer))
        if conflict.rules:
            assert conflict.sentence() in solve(instance, iterations=500).infeasible_because
    assert max(sizes) > 2


def test_a_conflict_claims_no_more_than_was_proven():
    instance = tiny(max_dcs=1, min_dcs=1, max_transit_days=2)
    assert find_conflict(instance, lambda *_: None) is None
    conflict = find_conflict(instance, lambda other, _: None if rules_of(other) else True)
    assert len(conflict.rules) == 3
    assert "no time to check whether fewer" in conflict.sentence()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_a_customer_with_no_demand_goes_to_the_nearest_open_dc(method, seed):
    idle = np.arange(40) % 4 == 0
    customers = NETWORK.customers
    instance = with_columns(
        NETWORK, demand=customers.demand * ~idle, variance=customers.variance * ~idle
    )
    result = solve(instance, method, gap=0.2, iterations=3, seed=seed)
    assert len(result.design.levels) > 1
    for k in np.flatnonzero(idle):
        days = [
            price(instance, Design(dict.fromkeys(customers.ids, dc), {})).customers.transit_days[k]
            for dc in result.design.levels
        ]
        assert result.pricing.customers.transit_days[k] == min(days)
    assert result.notes == ()


@pytest.mark.parametrize("method", METHODS)
def test_a_dc_that_opens_only_for_a_customer_with_no_demand_is_explained(method):
    idle_dale = with_columns(demand=[1600, 2000, 900, 0], variance=0)
    instance = without_lanes(("North", "Dale"), ("South", "Cedar"), instance=idle_dale)
    instance = without_lanes(("South", "Ash"), ("South", "Birch"), instance=instance)
    (note,) = solve(instance, method, iterations=5).notes
    assert note.startswith("South is open, at 3,000 a year, only for Dale, which has no demand.")
    assert solve(tiny(instance, force_open=["South"]), method, iterations=5).notes == ()


def test_a_highs_that_heeds_no_stop_holds_up_neither_the_result_nor_the_exit(tmp_path):
    deaf = tmp_path / "deaf.py"
    deaf.write_text(
        "import os, pathlib, sys, time\n"
        "sys.stdin.buffer.read(1)\n"
        "pathlib.Path(__file__).with_name(f'{os.getpid()}.pid').touch()\n"
        "time.sleep(600)\n"
    )
    code = f"""
import pathlib
from locinv.solvers import solve, warm_up
from locinv.solvers.exact import bridge
from tests.solvers.test_true_proofs import NETWORK

warm_up("exact")
bridge._end_idle_processes()
bridge.PROGRAM = deaf = pathlib.Path({str(deaf)!r})
busy = lambda: any(deaf.parent.glob("*.pid"))
assert solve(NETWORK, "exact", iterations=1, should_stop=busy).design
"""
    subprocess.run(
        [sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True, timeout=300
    )
    (busy,) = tmp_path.glob("*.pid")
    assert not psutil.pid_exists(int(busy.stem))


def test_a_crash_of_highs_leaves_the_heuristics_answer(monkeypatch, tmp_path):
    (tmp_path / "crash.py").write_text("raise SystemExit(1)")
    solve(TINY, "exact")
    monkeypatch.setattr(bridge, "_idle", [])
    monkeypatch.setattr(bridge, "PROGRAM", tmp_path / "crash.py")
    result = solve(NETWORK, "exact", iterations=1)
    assert result.design is not None
    assert result.notes == ("HiGHS failed in round 1: its process ended unexpectedly.",)
