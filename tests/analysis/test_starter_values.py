"""What starter values do to a design, against enumeration of a small network."""

import json
from dataclasses import replace
from itertools import product

import pytest

from locinv import Design, Scenario, price, solve
from locinv.analysis.site_counts import best_site_counts, steps
from locinv.analysis.starter_effects import by_importance, starter_effects
from locinv.data.starter_values import confirmed, with_starter_value
from locinv.report.starter_values import effect_sentence, starters_of
from tests.towns import towns

TOWNS = towns()


def cheapest_by_sites(instance):
    customers, costs = instance.customers.ids, {}
    for served_by in product(instance.dcs.ids, repeat=len(customers)):
        design = Design(dict(zip(customers, served_by, strict=True)), dict.fromkeys(served_by, "1"))
        sites, cost = frozenset(served_by), price(instance, design).total_cost
        costs[sites] = min(cost, costs.get(sites, cost))
    return costs


def test_each_count_of_sites_has_its_best_network_and_its_gain_before_rents():
    costs, rent = cheapest_by_sites(TOWNS), TOWNS.starter_values["fixed_cost"]
    best = [min(c for sites, c in costs.items() if len(sites) == n) - n * rent for n in (1, 2, 3)]
    streamed = []
    found = best_site_counts(TOWNS, Scenario(max_dcs=1), on_progress=streamed.append)
    assert found == streamed
    assert [entry.running_cost for entry in found] == pytest.approx(best, rel=2e-4)
    assert steps(found)[0].least <= best[1] - best[0] + 1e-6 <= steps(found)[0].most + 2e-6


def test_counts_start_at_the_fewest_that_the_scenario_allows():
    found = best_site_counts(TOWNS, Scenario(force_open=TOWNS.dcs.ids[:2]))
    assert [entry.dcs for entry in found] == [2, 3]


def test_a_value_changes_the_sites_exactly_when_enumeration_says_so():
    design = solve(TOWNS).design
    effects = starter_effects(TOWNS, design)
    assert {effect.verdict for effect in effects} == {"same", "changes"}
    assert "inbound_cost" not in by_importance(effects)  # it is 0
    for effect in (effect for effect in effects if effect.name in ("fixed_cost", "order_cost")):
        value = effect.factor * TOWNS.starter_values[effect.name]
        costs = cheapest_by_sites(with_starter_value(TOWNS, effect.name, value))
        regret = costs[frozenset(design.levels)] - min(costs.values())
        assert (effect.verdict == "changes") == (regret > 0)
        assert effect.regret.found == pytest.approx(regret, abs=2e-4 * effect.cost)


def test_solves_without_a_bound_prove_neither_a_change_nor_none(monkeypatch):
    def unbounded(*given, **options):
        return replace(solve(*given, **options), lower_bound=None)

    monkeypatch.setattr("locinv.analysis.starter_effects.solve", unbounded)
    effects = starter_effects(TOWNS, solve(TOWNS).design)
    assert {effect.verdict for effect in effects} == {"within the gaps"}
    moved = next(effect for effect in effects if effect.opened or effect.closed)
    assert "within the solves' gaps" in effect_sentence(moved, TOWNS.settings.units)


def test_a_stop_keeps_what_was_finished():
    found = []
    kept = starter_effects(
        TOWNS, solve(TOWNS).design, on_progress=found.append, should_stop=lambda: len(found) == 3
    )
    assert len(kept) == 3


def test_a_proof_never_stands_alone_until_every_figure_is_known():
    result = solve(TOWNS)
    count = len(TOWNS.starter_values)
    assert result.summary().endswith(f"proven optimal, given {count} assumed figures.")
    assert json.loads(json.dumps(result.to_dict()))["starter_values"] == TOWNS.starter_values

    known = confirmed(TOWNS, TOWNS.starter_values)
    assert solve(known).summary().endswith(": proven optimal.")
    assert not any("Starter value" in note for note in known.assumptions)


def test_rates_are_shown_by_the_mile_where_miles_are_wanted():
    settings = replace(TOWNS.settings, currency="USD", unit_name="cases", display_distance="mi")
    instance = with_starter_value(replace(TOWNS, settings=settings), "cost_per_unit_km", 0.01)
    texts = {starter.name: starter.text for starter in starters_of(instance)}
    assert texts["cost_per_unit_km"] == "$0.01609 per case per mi"
    assert texts["km_per_day"] == "372.8 mi a day"
