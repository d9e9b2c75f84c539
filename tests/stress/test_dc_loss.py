from dataclasses import replace
from functools import cache
from itertools import product

import pytest

from locinv import Design, Result, lose_each_dc, price
from locinv.analysis.stress import enumeration
from locinv.analysis.stress.findings import loss_findings, loss_sentence
from locinv.data.generate import generate
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns, without_lanes

ROOMY = tiny(capacity_scale=3)


def losses_of(instance, design=SPLIT, **options):
    return lose_each_dc(Result(instance, "by hand", design), time_limit=0.4, **options)


def test_with_room_everyone_moves_and_the_lost_dcs_fixed_cost_is_still_paid():
    loss = losses_of(ROOMY)["South"]
    assert (loss.moved, loss.unserved) == ({"Cedar": "North", "Dale": "North"}, ())
    # All at North costs 22,875 with its large level's 5,000, where both small levels cost 7,000.
    assert loss.extra_cost == pytest.approx(22_875.17 - 5000 + 7000 - 22_780, abs=0.01)
    assert (loss.late_demand, loss.extra_late_demand, loss.fixed_cost) == (700, 0, 3000)
    assert loss.proven
    assert "less than its fixed cost of 3,000" in loss_sentence(loss, TINY.settings.units)


def test_without_room_the_most_demand_is_served_and_the_rest_is_no_saving():
    losses = losses_of(tiny(capacity_scale=1.15))  # North has 1,000 to spare, South 700
    assert [loss.dc for loss in losses.ranked] == ["North", "South"]
    north, south = losses.ranked
    assert (north.moved, north.unserved_demand, north.extra_cost) == ({}, 3600, 0)
    assert (south.moved, south.unserved) == ({"Cedar": "North"}, ("Dale",))
    # Cedar's lane costs 900 more. Orders cost √(2Kh·D) = 20·√D, and safety stock 1.6·√V.
    stock = 20 * (4500**0.5 + 700**0.5) + 1.6 * (307_600**0.5 + 180) - 3280
    assert south.extra_cost == pytest.approx(900 + stock)
    assert (south.late_demand, south.extra_late_demand) == (0, 0)
    headlines = [finding.headline for finding in loss_findings(losses)]
    assert headlines == [
        "Losing North hurts most",
        "South is easiest to lose",
        "2 of 2 leave demand unserved",
        "Every reassignment is proven best",
    ]


@pytest.mark.parametrize(
    ("instance", "unserved"),
    [
        (without_lanes(("North", "Cedar"), instance=ROOMY), ("Cedar",)),
        (tiny(ROOMY, max_transit_days=2), ("Dale",)),
        (tiny(ROOMY, pins={"Dale": "South"}, force_open=["South"], min_dcs=2), ()),
        # North's 220 units hold the safety stock of Dale (213) but not of Cedar (222).
        (with_columns(tiny(capacity_rule="storage"), capacity=220), ("Cedar",)),
    ],
)
def test_lanes_limits_and_storage_hold_but_wishes_for_the_lost_dc_lapse(instance, unserved):
    assert losses_of(instance)["South"].unserved == unserved


@pytest.mark.parametrize("seed", range(3))
def test_of_two_customers_as_large_the_one_that_is_cheaper_to_move_gets_the_room(seed):
    instance = with_columns(demand=[1600, 2000, 400, 400])
    assert losses_of(instance, seed=seed)["South"].moved == {"Cedar": "North"}


def test_the_only_dc_leaves_everyone_unserved():
    (loss,) = losses_of(TINY, ALL_NORTH).ranked
    assert (loss.unserved_demand, loss.extra_cost, loss.proven) == (5200, 0, True)
    assert "No other open DC" in loss_sentence(loss, TINY.settings.units)


def test_an_idle_dc_is_no_loss_and_can_stand_in():
    losses = losses_of(TINY, Design(ALL_NORTH.assignment, {"North": "large", "South": "large"}))
    assert (losses["South"].extra_cost, losses["South"].moved) == (0, {})
    assert len(losses["North"].moved) == 4


@cache
def tight_network(style, seed):
    """Nine customers dealt out to three DCs, which then have room for about two fifths more."""
    instance = generate(9, 3, seed, style)
    dcs, level = instance.dcs.ids, instance.levels.name[0]
    assignment = {name: dcs[k % 3] for k, name in enumerate(instance.customers.ids)}
    design = Design(assignment, dict.fromkeys(dcs, level))
    figures = price(instance, design).dcs
    room = 1.15 * figures.policy.safety_stock if style == "storage" else 1.4 * figures.demand
    return Result(with_columns(instance, capacity=room[instance.levels.dc]), "by hand", design)


@cache
def best_by_brute_force(result, lost):
    """The least unserved demand, and the least cost with that much unserved."""
    instance, design = result.instance, result.design
    displaced = [name for name, dc in design.assignment.items() if dc == lost]
    outcomes = []
    for choice in product(design.levels, repeat=len(displaced)):
        assignment = design.assignment | dict(zip(displaced, choice, strict=True))
        pricing = price(instance, Design(assignment, design.levels))
        if pricing.feasible:
            outcomes.append((pricing.dcs.demand[instance.dcs.row[lost]], pricing.total_cost))
    return min(outcomes)


@pytest.mark.parametrize("style", ["paper", "geographic", "storage"])
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("lists_loads", [True, False])
def test_reassignments_and_their_bounds_match_brute_force(style, seed, lists_loads, monkeypatch):
    if not lists_loads:
        monkeypatch.setattr(enumeration, "MOST_LOADS", 0)
    result = tight_network(style, seed)
    losses = lose_each_dc(result, time_limit=1.2).ranked
    assert losses[0].unserved
    for loss in losses:
        unserved, cost = best_by_brute_force(result, loss.dc)
        assert loss.pricing.feasible
        assert loss.least_unserved <= loss.unserved_demand == pytest.approx(unserved)
        assert loss.pricing.total_cost == pytest.approx(cost, rel=1e-4)
        assert result.total_cost + loss.least_extra_cost <= cost * (1 + 1e-9)


def test_without_proof_it_says_how_much_better_one_could_do():
    losses = losses_of(ROOMY)
    worst, other = losses.ranked
    doubted = replace(worst, proven=False, least_extra_cost=worst.extra_cost - 99.2)
    finding = loss_findings(replace(losses, ranked=(doubted, other)))[-1]
    assert finding.headline == "1 of 2 are proven best"
    assert "cost up to 100 a year less" in finding.text


def test_a_stop_keeps_the_dcs_done():
    steps = []
    losses = losses_of(ROOMY, on_progress=steps.append, should_stop=lambda: bool(steps))
    assert (steps, losses.stopped) == ([(1, 2)], True)
    assert [loss.dc for loss in losses.ranked] == ["North"]
