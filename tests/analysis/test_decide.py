"""The decisions, against every design of networks small enough to enumerate."""

import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from locinv import Design, InputError, Scenario, price, read, solve
from locinv.analysis.comparison import Case
from locinv.analysis.decide import alternatives, path_from_today, regrets
from locinv.analysis.workers import Workers, local_workers
from locinv.data.generate import generate
from locinv.resources import SAMPLE_DATA

TINY = read(SAMPLE_DATA / "tiny")
QUICK = {"iterations": 1, "threads": 1}


def least_cost(instance, levels):
    """Of the designs with these sites and levels."""
    ids = instance.customers.ids
    designs = (
        Design(dict(zip(ids, dcs, strict=True)), levels)
        for dcs in itertools.product(levels, repeat=len(ids))
    )
    pricings = (price(instance, design) for design in designs)
    return min((p.total_cost for p in pricings if p.feasible), default=math.inf)


def small(seed, customers=3, dcs=4):
    """With one level at each DC, large enough for two of them to do."""
    instance = generate(customers, dcs, seed=seed, style="geographic")
    first = np.unique(instance.levels.dc, return_index=True)[1]
    capacity = np.full(dcs, 0.8 * instance.customers.demand.sum())
    return replace(instance, levels=instance.levels.take(first, capacity=capacity))


def cost_of_each_set(instance):
    level = dict(zip(instance.dcs.ids, instance.levels.name, strict=True))
    sets = (s for n in range(1, 5) for s in itertools.combinations(level, n))
    return {frozenset(s): least_cost(instance, {dc: level[dc] for dc in s}) for s in sets}


@pytest.mark.parametrize("seed", range(3))
def test_the_alternatives_are_the_cheapest_sets_of_sites(seed):
    instance = small(seed)
    scenario = Scenario(force_open=instance.dcs.ids[:1] * (seed == 2))
    truth = cost_of_each_set(scenario.apply(instance))
    ranked = sorted(cost for cost in truth.values() if cost < math.inf)
    with ThreadPoolExecutor(2) as threads:
        workers = Workers(threads, lambda: 2) if seed == 1 else None
        found = alternatives(instance, scenario, count=5, workers=workers, gap=1e-9)
    assert [point.cost for point in found.points] == pytest.approx(ranked[:5])
    assert [truth[frozenset(sites)] for sites in found.sites] == pytest.approx(ranked[:5])
    assert (found.finished, found.complete, found.ordered) == (True, True, True)
    for point in found.points:  # solving what is saved gives the same network
        assert solve(point.scenario.apply(instance)).design.levels == point.design.levels

    seen = []
    everything = alternatives(instance, scenario, count=16, on_progress=seen.append, **QUICK)
    assert len(everything.points) == len(ranked)
    for so_far in seen:  # the bounds hold at every moment
        left_off = [cost for sites, cost in truth.items() if sites not in so_far.sites]
        assert so_far.others_cost_at_least <= min(left_off) * (1 + 1e-9)
        for point, sites in zip(so_far.points, so_far.sites, strict=True):
            assert point.floor <= truth[frozenset(sites)] * (1 + 1e-9)


def test_a_list_that_is_cut_short_claims_no_more_than_it_has_shown():
    instance, seen = generate(60, 15, style="pooling"), []
    stopped = alternatives(
        instance, on_progress=seen.append, should_stop=lambda: len(seen) == 3, **QUICK
    )
    limited = alternatives(instance, most_solves=3, **QUICK)
    for found in (stopped, limited):
        assert (found.solves, found.finished, found.complete) == (3, False, False)
        assert "ended after 3 solves" in found.evidence().not_proven[0]
        assert not any("left off the list costs less" in text for text in found.evidence().proven)


def test_there_may_be_fewer_alternatives_than_asked_for_or_none():
    found = alternatives(TINY, count=9)
    assert found.table()["closes"].tolist() == ["", "South", "North"]
    assert "No other set of sites is feasible." in found.evidence().proven
    with pytest.raises(InputError, match="No feasible design"):
        alternatives(TINY, Scenario(capacity_scale=0.01))


@pytest.mark.parametrize("seed", range(3))
def test_regrets_are_those_of_the_best_assignments(seed):
    instance = small(seed, customers=4)
    futures = [
        Scenario("Dear sites", fixed_cost_scale=30),
        Scenario("Dear freight", outbound_cost_scale=300),
        Scenario("Growth", demand_scale=1.2),
    ]
    found = regrets(instance, futures, gap=1e-9)
    costs = np.array(
        [[least_cost(s.apply(instance), n.levels) for s in futures] for n in found.networks]
    )
    assert len(found.networks) > 1
    assert found.table().to_numpy() == pytest.approx(costs - costs.min(axis=0), abs=1e-3)
    assert found.choice is found.networks[(costs - costs.min(axis=0)).max(axis=1).argmin()]
    assert found.rivals == []


def test_the_range_of_a_regret_holds_however_poor_the_searches():
    instance = generate(50, 12, style="pooling")
    futures = [Scenario(f"×{x}", fixed_cost_scale=x) for x in (0.3, 1, 3)]
    cases = [Case.solved(s, solve(s.apply(instance), **QUICK)) for s in futures]
    rough, fine = regrets(instance, cases, **QUICK), regrets(instance, cases, iterations=40)
    assert (rough.most - rough.least).max() > 1
    assert (rough.least <= fine.most + 1e-6).all()
    assert (fine.least <= rough.most + 1e-6).all()


def test_a_network_that_cannot_cope_is_marked_and_not_chosen():
    futures = [Scenario("Lax", delay_penalty=0), Scenario("Growth", demand_scale=1.6)]
    with local_workers(1) as workers:
        found = regrets(TINY, futures, workers=workers)
    assert found.table().loc["Lax", "Growth"] == math.inf
    assert "these DCs can handle" in found.point(0, 1).infeasible_because[0]
    assert "“Growth” is the only one that copes" in found.summary()


def test_a_rule_on_sites_binds_other_networks_only_when_asked():
    compared = [Scenario(), Scenario("Close South", force_closed=("South",))]
    free, bound = (regrets(TINY, compared, site_rules=rules) for rules in (False, True))
    assert free.table().round().to_dict() == {"Baseline": {"Baseline": 0, "Close South": 95}}
    assert bound.point(0, 1).infeasible_because == ("South must be closed.",)
    assert (free.choice.name, bound.choice.name) == ("Baseline", "Close South")


def test_a_network_takes_its_new_site_into_a_scenario_that_lacks_it():
    instance = small(0)
    lon, lat = instance.customers.location[0].tolist()
    site = {"dc": "New", "like": instance.dcs.ids[0], "lat": lat, "lon": lon}
    adding = Scenario(
        "Add", new_sites=[site], force_open=("New",), dc_fixed_cost_scales={"New": 0.5}
    )
    found = regrets(instance, [adding, Scenario("Fuel", outbound_cost_scale=2)])
    assert [scenario.name for scenario in found.scenarios] == ["Unchanged data", "Fuel"]
    fuel = replace(adding, outbound_cost_scale=2).apply(instance)
    assert found.costs[0, 1] == pytest.approx(least_cost(fuel, found.networks[0].levels))


def with_today(instance, sites):
    served_by = [sites[k % len(sites)] for k in range(len(instance.customers))]
    return replace(instance, customers=replace(instance.customers, current_dc=tuple(served_by)))


@pytest.mark.parametrize("seed", range(3))
def test_each_step_of_the_path_is_the_best_for_its_number_of_changes(seed):
    truth, seen = cost_of_each_set(small(seed)), []
    best = min(truth, key=truth.get)
    today = max((s for s in truth if len(s) < 4), key=lambda sites: (len(sites ^ best), len(sites)))
    instance = with_today(small(seed), sorted(today))
    path = path_from_today(instance, Scenario(max_site_changes=0), on_progress=seen.append)
    limits = range(len(today ^ best) + 1)
    costs = [min(cost for s, cost in truth.items() if len(s ^ today) <= n) for n in limits]
    assert [point.cost for point in path.points] == pytest.approx(costs)
    assert [len(so_far.points) for so_far in seen] == [n + 1 for n in limits]
    origin = path.today.cost if path.today else next(cost for cost in costs if cost < math.inf)
    for step, cost in zip(path.steps, costs, strict=True):
        assert step.point.floor <= cost * (1 + 1e-9)
        if cost < math.inf and origin > costs[-1] * 1.001:
            assert step.share == pytest.approx((origin - cost) / (origin - costs[-1]), abs=1e-9)


def test_the_path_by_hand_from_a_network_that_copes_and_one_that_does_not():
    instance = with_today(TINY, ["North"])
    path = path_from_today(instance)
    assert [(step.label, round(step.saving), step.share) for step in path.steps] == [
        ("Today's sites", 0, 0),
        ("No limit: 1 change", 95, 1),
    ]
    grown = path_from_today(instance, Scenario(demand_scale=1.6))
    assert (grown.today, grown.steps[-1].share) == (None, None)
    assert "Today's network breaks a rule" in grown.origin_note()
    assert "Keeping the scenario's rules takes at least 1 site change." in grown.evidence().proven
    with pytest.raises(InputError, match="which DCs are open today"):
        path_from_today(TINY)


def test_a_stopped_table_names_no_network():
    seen, futures = [], [Scenario("Lax", delay_penalty=0), Scenario("Firm", delay_penalty=9)]
    found = regrets(TINY, futures, on_progress=seen.append, should_stop=lambda: len(seen) == 3)
    assert (found.choice, found.summary()[:6]) == (None, "3 of 4")
    assert np.isnan(found.table().iloc[1, 1])


def test_unnamed_scenarios_get_names_and_a_close_choice_is_not_called_certain():
    found = regrets(TINY, [Scenario(delay_penalty=0), Scenario(delay_penalty=10)])
    assert found.table().columns.tolist() == [f"Late-delivery penalty: {s}" for s in (0, 10)]
    assert "too close" not in found.summary()
    unproven = replace(found, points=tuple(replace(p, lower_bound=None) for p in found.points))
    assert "too close to call" in unproven.summary()
